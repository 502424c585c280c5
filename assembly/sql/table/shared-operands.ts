import { Flag, Kind, Node } from "../syntax/node";
import { Scalar } from "../values/scalars";
import { isWrittenAsCase } from "./templates";

// The server computes equal expressions once, and keeps the column. Whatever computes only some rows, as CASE and AND do, clears
// the columns of all its parts. An operation whose first operand is such a part of a later one then gives NULL for every row.

/** Past this, looking costs more than it is worth. */
const MAX_SEARCHED_WEIGHT = 4096;

/** As it is written for the server. */
function computesSomeRows(node: Node): bool {
  const kind = node.kind;
  if (kind == Kind.Call) return isWrittenAsCase(node.op);
  // An equality of two columns becomes an AND, and an OR that divides becomes a CASE.
  return kind == Kind.Case || kind == Kind.And || kind == Kind.Or || (kind == Kind.Compare && !node.args[1].isConstant);
}

function clears(node: Node, operand: Node, isInPart: bool): bool {
  if (
    isInPart &&
    (node.isConstant && operand.isConstant ? node.bits == operand.bits || node.equals(operand) : node.equals(operand))
  )
    return true;
  if (node.kind == Kind.Aggregate || node.kind == Kind.Query) return false;
  const areParts = isInPart || computesSomeRows(node);
  // What the driver writes for a function or a rule has constants of its own.
  if (areParts && operand.isConstant && node.args.length > 0 && (node.kind == Kind.Call || !node.has(Flag.AsWritten)))
    return true;
  for (let i = 0; i < node.args.length; i++) if (clears(node.args[i], operand, areParts)) return true;
  return false;
}

/** Which of an operation's operands a later one clears, or -1. The operation may itself be such a part. */
export function clearedOperandOf(node: Node): i32 {
  const kind = node.kind;
  const args = node.args;
  const isEager =
    kind == Kind.Arithmetic ||
    kind == Kind.Compare ||
    kind == Kind.Or ||
    kind == Kind.Like ||
    (kind == Kind.Call && node.op != Scalar.Coalesce);
  if (!isEager || node.weight > MAX_SEARCHED_WEIGHT) return -1;
  for (let later = 1; later < args.length; later++) {
    if (
      args[later].args.length == 0 ||
      (kind == Kind.Or && !args[later].contains(Kind.Case) && !args[later].contains(Kind.And) && !args[later].contains(Kind.Call))
    )
      continue;
    for (let i = 0; i < later; i++) {
      // A function takes a constant text as its own setting.
      if (
        args[i].kind != Kind.Hidden &&
        !(kind == Kind.Call && args[i].isConstant) &&
        clears(args[later], args[i], kind != Kind.Or)
      )
        return i;
    }
  }
  return -1;
}
