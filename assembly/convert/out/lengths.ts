import { SQL_NULL_DATA } from "../../../idl/odbc-constants";
import { App, AppPointer } from "../../host/app";
import { Fault, Faults } from "../fault";
import { Target } from "./target";

/** Rows converted together: few enough for their staged values to stay in the processor's cache. */
export const CHUNK_ROWS = 256;

const LENGTHS = memory.data(CHUNK_ROWS * 8, 16);

/** Writes the application's lengths and indicators, for one row or for a chunk. */
export class Lengths {
  @inline static slotAddress(first: AppPointer, slot: i32, stride: i32): AppPointer {
    return first == 0 ? 0 : first + <u64>slot * <u64>stride;
  }

  @inline static writeOne(target: Target, slot: i32, length: i32): void {
    App.writeLength(Lengths.slotAddress(target.length, slot, target.lengthStride), length);
    if (target.indicator != target.length) App.writeLength(Lengths.slotAddress(target.indicator, slot, target.lengthStride), 0);
  }

  static writeNull(target: Target, slot: i32): Fault | null {
    if (target.indicator == 0) return Faults.noIndicator;
    App.writeLength(Lengths.slotAddress(target.indicator, slot, target.lengthStride), SQL_NULL_DATA);
    return null;
  }

  /** Notes the length of a chunk's row, or SQL_NULL_DATA. */
  @inline static set(index: i32, length: i32): void {
    store<i64>(LENGTHS + ((<usize>index) << 3), length);
  }

  @inline static get(index: i32): i32 {
    return load<i32>(LENGTHS + ((<usize>index) << 3));
  }

  static setAll(count: i32, length: i32): void {
    const pair = i64x2.splat(length);
    for (let i = 0; i < count; i += 2) v128.store(LENGTHS + ((<usize>i) << 3), pair);
  }

  /** Writes what `set` noted. */
  static writeChunk(target: Target, firstSlot: i32, count: i32): void {
    Lengths.writeRun(target.length, target.lengthStride, firstSlot, count);
    if (target.indicator == target.length) return;
    for (let i = 0; i < count; i++) Lengths.set(i, min(Lengths.get(i), 0));
    Lengths.writeRun(target.indicator, target.lengthStride, firstSlot, count);
  }

  private static writeRun(first: AppPointer, stride: i32, firstSlot: i32, count: i32): void {
    if (first == 0) return;
    const out = App.stageRun(Lengths.slotAddress(first, firstSlot, stride), App.lengthBytes, count, stride);
    if (App.lengthBytes == 8) memory.copy(out, LENGTHS, (<usize>count) << 3);
    else for (let i = 0; i < count; i++) store<i32>(out + ((<usize>i) << 2), Lengths.get(i));
  }
}
