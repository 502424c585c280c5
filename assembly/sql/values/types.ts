import { isFloatingType } from "../../convert/out/to-number";
import { Cell } from "../../iotdb/results/column";
import { DataType, fixedSizeOf } from "../../iotdb/data-type";

// A value is 64 bits: an integer, the bits of a double (also for a FLOAT), a date as yyyymmdd, or the address of a cell of bytes.

export const TWO_TO_THE_53: i64 = 1 << 53;
const TWO_TO_THE_63: f64 = 9223372036854775808.0;

export function isIntegerType(type: DataType): bool {
  return type == DataType.Int32 || type == DataType.Int64;
}

export function isNumberType(type: DataType): bool {
  return isIntegerType(type) || isFloatingType(type);
}

export function isMomentType(type: DataType): bool {
  return type == DataType.Date || type == DataType.Timestamp;
}

export function isLongType(type: DataType): bool {
  return type == DataType.Int64 || type == DataType.Timestamp;
}

export function isBytesType(type: DataType): bool {
  return fixedSizeOf(type) == 0;
}

/** For a cell that is not NULL. */
export function valueOfCell(type: DataType, cell: usize): i64 {
  if (type == DataType.Double || isLongType(type)) return Cell.i64(cell);
  if (type == DataType.Int32 || type == DataType.Date) return Cell.i32(cell);
  if (type == DataType.Float) return reinterpret<i64>(<f64>Cell.f32(cell));
  return type == DataType.Boolean ? <i64>load<u8>(cell) : <i64>cell;
}

function order<T>(a: T, b: T): i32 {
  return i32(a > b) - i32(a < b);
}

/** NaN is equal to itself and above all else, as on the server. */
function compareReals(a: f64, b: f64): i32 {
  return isNaN(a) || isNaN(b) ? i32(isNaN(a)) - i32(isNaN(b)) : order<f64>(a, b);
}

export function compareIntegerWithReal(integer: i64, real: f64): i32 {
  if (!(real < TWO_TO_THE_63)) return -1;
  if (real < -TWO_TO_THE_63) return 1;
  const whole = <i64>real;
  return integer != whole ? order<i64>(integer, whole) : order<f64>(trunc(real), real);
}

export function compareCells(a: usize, b: usize): i32 {
  const difference = memory.compare(Cell.bytes(a), Cell.bytes(b), min(Cell.size(a), Cell.size(b)));
  return order<i32>(difference != 0 ? difference : Cell.size(a) - Cell.size(b), 0);
}

/** -1, 0 or 1, for two values of one type. */
export function compareAlike(type: DataType, a: i64, b: i64): i32 {
  if (isFloatingType(type)) return compareReals(reinterpret<f64>(a), reinterpret<f64>(b));
  return isBytesType(type) ? compareCells(<usize>a, <usize>b) : order<i64>(a, b);
}

/** As compareAlike, and exact between an integer and a real. */
export function compareValues(aType: DataType, a: i64, bType: DataType, b: i64): i32 {
  if (isFloatingType(aType) == isFloatingType(bType)) return compareAlike(aType, a, b);
  return isFloatingType(bType) ? compareIntegerWithReal(a, reinterpret<f64>(b)) : -compareIntegerWithReal(b, reinterpret<f64>(a));
}

export function mixHash(hash: u64, word: u64): u64 {
  const mixed = (hash ^ word) * 0x9e3779b97f4a7c15;
  return mixed ^ (mixed >> 32);
}

/** It reads up to 7 bytes too many. */
export function hashBytes(hash: u64, start: usize, size: i32): u64 {
  let at = 0;
  for (; at + 8 <= size; at += 8) hash = mixHash(hash, load<u64>(start + at));
  const tail = load<u64>(start + at) & (((<u64>1) << (8 * (size - at))) - 1);
  return mixHash(mixHash(hash, tail), size);
}

/** The same for values that compare as equal. */
export function hashValue(hash: u64, type: DataType, value: i64): u64 {
  if (isBytesType(type)) return hashBytes(hash, Cell.bytes(<usize>value), Cell.size(<usize>value));
  const real = reinterpret<f64>(value);
  return mixHash(hash, isFloatingType(type) && (real == 0 || isNaN(real)) ? 0 : value);
}
