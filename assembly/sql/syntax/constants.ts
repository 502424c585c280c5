import { ByteBuffer, appendUtf8, decodeUtf8 } from "as-thrift/assembly";
import { Decimal } from "../../convert/number/decimal";
import { decimalToDouble } from "../../convert/number/float-rounding";
import { Cell } from "../../iotdb/results/column";
import { DataType } from "../../iotdb/data-type";
import { Flag, Kind, Node } from "./node";

/** A double tells apart all decimals of this many digits. */
const EXACT_DIGITS = 15;
/** Vector code reads past a cell. */
const CELL_SLACK_BYTES = 16;

const decimal = new Decimal();

export function constant(type: DataType, bits: i64): Node {
  const node = new Node(Kind.Constant).typed(type);
  node.bits = bits;
  return node;
}

export function nullConstant(type: DataType = DataType.Unknown): Node {
  return constant(type, 0).with(Flag.Null);
}

export function truthConstant(truth: bool): Node {
  return constant(DataType.Boolean, i64(truth));
}

/** Of the narrowest type, as the server reads digits. */
export function integerConstant(value: i64): Node {
  return constant(value == <i64>(<i32>value) ? DataType.Int32 : DataType.Int64, value);
}

export function realConstant(value: f64, type: DataType = DataType.Double): Node {
  return constant(type, reinterpret<i64>(value));
}

function newCell(start: usize, size: i32): ArrayBuffer {
  const cell = new ArrayBuffer(4 + size + CELL_SLACK_BYTES);
  store<i32>(changetype<usize>(cell), bswap<i32>(size));
  memory.copy(Cell.bytes(changetype<usize>(cell)), start, size);
  ByteBuffer.allocatedBytes += size;
  return cell;
}

/** Copies the bytes. */
export function bytesConstant(start: usize, size: i32, type: DataType = DataType.String): Node {
  const cell = newCell(start, size);
  const node = constant(type, changetype<usize>(cell));
  node.storage = cell;
  return node;
}

export function textConstant(text: string): Node {
  const bytes = new ByteBuffer();
  appendUtf8(bytes, text);
  return bytesConstant(bytes.start, bytes.size);
}

export function textOf(node: Node): string {
  return decodeUtf8(Cell.bytes(<usize>node.bits), Cell.size(<usize>node.bits));
}

/** An integer if it is spelt as one and fits, else a double that keeps the digits which it cannot hold. Null if it is no number. */
export function numberConstant(start: usize, size: i32): Node | null {
  if (!decimal.parse(start, size)) return null;
  let isWhole = decimal.fitsU64 && decimal.whole <= <u64>i64.MAX_VALUE + u64(decimal.negative);
  for (let i = 0; i < size && isWhole; i++) isWhole = load<u8>(start + i) <= 0x39 && load<u8>(start + i) != 0x2e;
  if (isWhole) return integerConstant(decimal.negative ? -(<i64>decimal.whole) : <i64>decimal.whole);
  const node = realConstant(decimalToDouble(decimal));
  if (max(decimal.count, decimal.point) > EXACT_DIGITS) node.storage = newCell(start, size);
  return node;
}

/** The digits of a double that has kept them. The next call reuses the answer. */
export function exactDecimalOf(node: Node): Decimal | null {
  const cell = changetype<usize>(node.storage);
  return cell != 0 && decimal.parse(Cell.bytes(cell), Cell.size(cell)) ? decimal : null;
}
