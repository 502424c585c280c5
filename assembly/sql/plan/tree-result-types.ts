import { Ascii } from "../../convert/text/ascii";
import { DataType } from "../../iotdb/data-type";
import { Kind, Node } from "../syntax/node";
import { Scalar } from "../values/scalars";
import { isIntegerType } from "../values/types";

const EXACT_BITS = 53;
const ALL_BITS = 64;

/** How many bits an integer expression can need, less its sign. */
function bitsOf(node: Node): i32 {
  const args = node.args;
  if (!isIntegerType(node.type)) return ALL_BITS;
  if (node.isConstant) return ALL_BITS - <i32>clz(abs(node.bits));
  if (node.type == DataType.Int32) return 32;
  if (node.kind == Kind.Cast || node.kind == Kind.Negate || isAbsolute(node)) return bitsOf(args[0]);
  if (node.kind != Kind.Arithmetic) return ALL_BITS;
  if (node.op == Ascii.Slash || node.op == Ascii.Percent) return bitsOf(args[0]);
  return node.op == Ascii.Star ? bitsOf(args[0]) + bitsOf(args[1]) : max(bitsOf(args[0]), bitsOf(args[1])) + 1;
}

function isAbsolute(node: Node): bool {
  return node.kind == Kind.Call && node.op == Scalar.Abs;
}

/** The tree model's arithmetic gives a DOUBLE, and programs expect one. It is a BIGINT only where a DOUBLE could lose digits. */
export function inTreeResultType(node: Node): Node {
  const isArithmetic = (isAbsolute(node) ? node.args[0] : node).kind == Kind.Arithmetic;
  if (!isArithmetic || bitsOf(node) > EXACT_BITS) return node;
  return new Node(Kind.Cast, [node]).typed(DataType.Double).at(node);
}
