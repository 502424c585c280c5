import { DataType } from "../../iotdb/data-type";
import { Binder } from "../meaning/binder";
import { Block } from "../meaning/scope";
import { Kind, Node } from "../syntax/node";
import { Scalar } from "../values/scalars";
import { Stage } from "./plan";

/** Whether the evaluator knows this operation, whatever its operands. */
function isKnownOperation(node: Node): bool {
  const kind = node.kind;
  if (kind == Kind.Constant) return true;
  if (node.type == DataType.Unknown || kind == Kind.Between || kind >= Kind.Subquery) return false;
  return kind != Kind.Call || node.op != Scalar.ServersOwn;
}

function hasKnownOperands(node: Node): bool {
  return node.args.every((part: Node): bool => part.type != DataType.Unknown || part.isConstant);
}

export function isComputable(node: Node): bool {
  return isKnownOperation(node) && node.args.every((part: Node): bool => isComputable(part));
}

function slotNode(slot: i32, like: Node): Node {
  const node = new Node(Kind.Column).typed(like.type).at(like);
  node.bits = slot;
  return node;
}

/** Expressions, each of which has a slot in a row. */
export class Slots {
  readonly nodes: Node[] = [];
  private readonly byField: Map<i64, i32> = new Map<i64, i32>();

  find(node: Node): i32 {
    if (node.isColumn) return this.byField.has(node.bits) ? this.byField.get(node.bits) : -1;
    for (let i = 0; i < this.nodes.length; i++) if (this.nodes[i].equals(node)) return i;
    return -1;
  }

  /** Whether it is there or not. */
  append(node: Node): i32 {
    if (node.isColumn && !this.byField.has(node.bits)) this.byField.set(node.bits, this.nodes.length);
    return this.nodes.push(node) - 1;
  }

  slotOf(node: Node): i32 {
    const slot = this.find(node);
    return slot >= 0 ? slot : this.append(node);
  }
}

/** Turns a block into a Stage, and finds what the rows that it reads must hold. */
export class StageBuilder {
  readonly stage: Stage = new Stage();
  /** Columns, and what the server is to compute. */
  readonly inputs: Slots = new Slots();
  /** The server may compute what only it can, or the aggregates too. */
  mayAskServer: bool = false;
  areAggregatesInputs: bool = false;
  private readonly groups: Slots = new Slots();

  constructor(
    private readonly binder: Binder,
    private readonly block: Block,
  ) {}

  /** `wanted` are the outputs that the next stage reads. Filters, sort keys and limits are the block's. */
  build(wanted: Node[]): Stage {
    const block = this.block;
    const stage = this.stage;
    stage.isGrouped = block.isGrouped && !this.areAggregatesInputs;
    stage.isDistinct = block.isDistinct;
    stage.limit = block.limit;
    stage.offset = block.offset;
    for (let i = 0; i < block.filters.length; i++) stage.filters.push(this.overInputs(block.filters[i]));
    for (let i = 0; i < block.groupKeys.length; i++) {
      this.groups.append(block.groupKeys[i]);
      stage.groupKeys.push(this.overInputs(block.groupKeys[i]));
    }
    if (block.having !== null) stage.having = this.result(block.having!);
    const outputs = new Slots();
    for (let i = 0; i < wanted.length; i++) outputs.append(wanted[i]);
    if (block.isDistinct) for (let i = 0; i < block.outputs.length; i++) outputs.slotOf(block.outputs[i].value);
    const distinctCount = outputs.nodes.length;
    for (let i = 0; i < block.sortKeys.length; i++) {
      const key = block.sortKeys[i].withArgs([]);
      const value = block.sortKeys[i].args[0];
      key.bits = outputs.slotOf(value.referent);
      stage.sortKeys.push(key.typed(value.type));
      if (block.isDistinct && key.bits >= distinctCount && !isFunctionOf(value, outputs, distinctCount))
        this.binder.fail(value, "42000", `With DISTINCT, ${this.binder.quote(value)} must be in the select list to be sorted by`);
    }
    for (let i = 0; i < outputs.nodes.length; i++) stage.outputs.push(this.result(outputs.nodes[i]));
    return stage;
  }

  private result(node: Node): Node {
    return this.block.isGrouped ? this.overGroups(node) : this.overInputs(node);
  }

  private overInputs(node: Node): Node {
    if (node.isConstant) return node;
    if (node.kind == Kind.Reference) return this.overInputs(node.args[0]);
    const isKnown = isKnownOperation(node) && hasKnownOperands(node);
    if (node.type != DataType.Unknown && (node.isColumn || (!isKnown && this.mayAskServer && !node.contains(Kind.Aggregate))))
      return slotNode(this.inputs.slotOf(node), node);
    if (!isKnown) return this.refuse(node);
    const args = new Array<Node>(node.args.length);
    for (let i = 0; i < args.length; i++) args[i] = this.overInputs(node.args[i]);
    return node.withArgs(args);
  }

  private overGroups(node: Node): Node {
    if (node.isConstant) return node;
    if (node.kind == Kind.Reference) return this.overGroups(node.args[0]);
    if (node.kind == Kind.Aggregate && this.areAggregatesInputs) return slotNode(this.inputs.slotOf(node), node);
    const known = this.groups.find(node);
    if (known >= 0) return slotNode(known, node);
    if (node.isColumn) return this.binder.fail(node, "42000", `${node.name} must be in the GROUP BY, or inside an aggregate`);
    if (!isKnownOperation(node) || !hasKnownOperands(node)) return this.refuse(node);
    const isAggregate = node.kind == Kind.Aggregate;
    const args = new Array<Node>(node.args.length);
    for (let i = 0; i < args.length; i++) args[i] = isAggregate ? this.overInputs(node.args[i]) : this.overGroups(node.args[i]);
    if (!isAggregate) return node.withArgs(args);
    this.stage.aggregates.push(node.withArgs(args));
    return slotNode(this.groups.append(node), node);
  }

  private refuse(node: Node): Node {
    const binder = this.binder;
    if (node.kind == Kind.Interval)
      return binder.fail(node, "42000", "An interval can only be added to a date or timestamp, or be taken from one");
    return binder.fail(
      node,
      "42000",
      `The driver has to finish this query, and only the server can compute ${binder.quote(node)}; move that into a derived table`,
    );
  }
}

function isFunctionOf(node: Node, outputs: Slots, count: i32): bool {
  if (<u32>outputs.find(node) < <u32>count) return true;
  if (node.isColumn || node.kind == Kind.Aggregate) return false;
  for (let i = 0; i < node.args.length; i++) if (!isFunctionOf(node.args[i], outputs, count)) return false;
  return true;
}
