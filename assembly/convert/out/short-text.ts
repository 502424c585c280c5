import { SQL_NULL_DATA } from "../../../idl/odbc-constants";
import { Cell, Column } from "../../iotdb/results/column";
import { Lengths } from "./lengths";

const MASKS = memory.data<i64>([-1, -1, -1, -1, 0, 0, 0, 0], 16);

/** The first `size` bytes of a vector, and then zeros. `size` is from 0 to 32. */
function keep(bytes: v128, size: i32): v128 {
  return v128.and(bytes, v128.load(MASKS + 32 - <usize>size));
}

/** Writes 32 bytes: a short value and then zeros. False if it is to be widened and is not ASCII. */
export function packText(cell: usize, size: i32, widens: bool, out: usize): bool {
  const head = keep(v128.load(cell, 4), size);
  if (widens) {
    v128.store(out, i16x8.extend_low_i8x16_u(head));
    v128.store(out, i16x8.extend_high_i8x16_u(head), 16);
    return i8x16.bitmask(head) == 0;
  }
  v128.store(out, head);
  v128.store(out, size > 16 ? keep(v128.load(cell, 20), size - 16) : i64x2.splat(0), 16);
  return true;
}

/**
 * Most text in a time series is a short name. This writes a chunk of it in one pass, each value with its zeros as one or two
 * vectors, and notes the lengths. It gives up, and returns false, at a value that is too long or, if `widens`, not ASCII.
 */
export function packShortText(column: Column, firstRow: i32, rows: i32, width: i32, widens: bool, out: usize): bool {
  const index: usize = column.index == 0 ? 0 : column.index + <usize>firstRow * 4;
  const constant = column.first;
  const limit = <u32>(widens ? width >> 1 : width);
  for (let i = 0; i < (index == 0 ? 1 : rows); i++, out += width) {
    const cell = index == 0 ? constant : <usize>load<u32>(index + <usize>i * 4);
    const size = cell == 0 ? 0 : Cell.size(cell);
    if (<u32>size >= limit) return false;
    Lengths.set(i, cell == 0 ? SQL_NULL_DATA : widens ? size * 2 : size);
    if (!inline.always(packText(cell, size, widens, out))) return false;
  }
  if (index == 0) repeatFirst(rows, width, out - <usize>width);
  return true;
}

function repeatFirst(rows: i32, width: i32, first: usize): void {
  const head = v128.load(first);
  const tail = width == 16 ? head : v128.load(first, 16);
  for (let at = first, end = first + <usize>(rows * width); at < end; at += 32) {
    v128.store(at, head);
    v128.store(at, tail, 16);
  }
  Lengths.setAll(rows, Lengths.get(0));
}
