import { Ascii } from "../../convert/text/ascii";
import { DataType } from "../../iotdb/data-type";
import { Block } from "../meaning/scope";
import { Kind, Node } from "../syntax/node";
import { isPlainFilter } from "./abilities";
import { isWrittenAsCase } from "./templates";

// The server counts the uses of an operand to know when to drop its column, and a CASE upsets the count. What is computed after
// the CASE then keeps its column for the next block of rows. Inside a CASE of its own, an expression leaves nothing behind.

/** Always true, with an operand that nothing else has. */
export const SEAL_OPENING = "CASE WHEN sign(7919) IS NOT NULL THEN ";

export function isDivision(node: Node): bool {
  return node.kind == Kind.Arithmetic && (node.op == Ascii.Slash || node.op == Ascii.Percent);
}

export function mayDivideByZero(node: Node): bool {
  if (isDivision(node) && (!node.args[1].isConstant || node.args[1].bits == 0)) return true;
  return node.kind != Kind.Query && node.args.some((part: Node): bool => mayDivideByZero(part));
}

/** As it is written for the server. An aggregate's operand and a subquery are computed in another step. */
function hasCase(node: Node): bool {
  const kind = node.kind;
  if (kind == Kind.Aggregate || kind == Kind.Query) return false;
  if (kind == Kind.Case || (kind == Kind.Or && mayDivideByZero(node))) return true;
  if (kind == Kind.Call && isWrittenAsCase(node.op)) return true;
  return node.args.some((part: Node): bool => hasCase(part));
}

function addAggregated(node: Node, operands: Node[]): void {
  for (let i = 0; i < node.args.length && node.kind != Kind.Query; i++) {
    if (node.kind == Kind.Aggregate) operands.push(node.args[i]);
    else addAggregated(node.args[i], operands);
  }
}

/** The lists of expressions that the server computes together. */
function stepsOf(block: Block): Node[][] {
  const results = block.results;
  const grouped = block.groupKeys.slice();
  for (let i = 0; i < results.length; i++) addAggregated(results[i], grouped);
  const finals: Node[] = [];
  for (let i = 0; i < results.length; i++) if (!isAmong(results[i], block.groupKeys)) finals.push(results[i]);
  return [computedFilters(block.filters), grouped, finals];
}

export function computedFilters(filters: Node[]): Node[] {
  return filters.filter((filter: Node): bool => !isPlainFilter(filter) && !isJoining(filter));
}

function isJoining(filter: Node): bool {
  return filter.kind == Kind.Compare && filter.args[0].isColumn && filter.args[1].isColumn;
}

export function isAmong(node: Node, nodes: Node[]): bool {
  for (let i = 0; i < nodes.length; i++) if (nodes[i].equals(node)) return true;
  return false;
}

function needsSeal(node: Node): bool {
  const kind = node.kind;
  if (kind == Kind.Aggregate || kind == Kind.Reference || node.args.length == 0) return false;
  return node.type != DataType.Unknown && !node.contains(Kind.Subquery);
}

/** Finds the expressions of a statement that need such a CASE. */
export class Seals {
  /** The optimiser moves expressions between a derived table and its query. */
  private hasCaseToMove: bool = false;
  /** The statement has a CASE, so that even a constant that is computed needs one. */
  hasAny: bool = false;

  constructor(blocks: Block[]) {
    for (let i = 0; i < blocks.length; i++)
      if (stepsOf(blocks[i]).some((step: Node[]): bool => step.some((node: Node): bool => hasCase(node)))) this.hasAny = true;
    this.hasCaseToMove = this.hasAny && blocks.length > 1;
  }

  of(block: Block): Node[] {
    if (!this.hasAny) return [];
    const steps = stepsOf(block);
    let sealed: Node[] = [];
    for (let i = 0; i < steps.length; i++) sealed = sealed.concat(this.among(steps[i]));
    return sealed;
  }

  among(step: Node[]): Node[] {
    const isAtRisk = this.hasCaseToMove || step.some((node: Node): bool => hasCase(node));
    // The first condition of a CASE is computed outside it, and so can read what a bare column has left.
    const isLoneCase = step.length == 1 && step[0].kind == Kind.Case && !this.hasCaseToMove;
    return isAtRisk && !isLoneCase ? step.filter((node: Node): bool => needsSeal(node)) : [];
  }
}
