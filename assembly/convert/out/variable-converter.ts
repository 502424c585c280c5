import { ByteBuffer } from "as-thrift/assembly";
import { SQL_C_CHAR, SQL_C_WCHAR, SQL_NULL_DATA } from "../../../idl/odbc-constants";
import { App, AppPointer, STAGING_BYTES } from "../../host/app";
import { Cell, Column } from "../../iotdb/results/column";
import { Converter } from "./converter";
import { Fault, FaultSink, Faults, isRefusal } from "../fault";
import { CHUNK_ROWS, Lengths } from "./lengths";
import { PlainForm } from "./plain-cell";
import { packShortText } from "./short-text";
import { Progress, Target } from "./target";

/** A longer value gets a copy of its own, so that it does not widen the run of its chunk. */
const MAX_RUN_VALUE_BYTES = 512;
const MAX_CHUNK_BYTES = 256 * 1024;

/** Where each row's bytes are: in `chunk`, or for a verbatim converter in memory. */
const POSITIONS = memory.data(CHUNK_ROWS * 4, 4);
const chunk = new ByteBuffer();

/** Copies, then writes from 1 to 16 zeros. It reads up to 16 bytes past the source. */
function copyPadded(out: usize, source: usize, size: usize): void {
  let at: usize = 0;
  for (; at + 16 <= size; at += 16) v128.store(out + at, v128.load(source + at));
  const kept = i8x16.lt_s(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(<i8>(size - at)));
  v128.store(out + at, v128.and(v128.load(source + at), kept));
}

/** A converter to SQL_C_CHAR, SQL_C_WCHAR or SQL_C_BINARY, whose values may not fit their buffer. */
export abstract class VariableConverter extends Converter {
  /** The cell's own bytes are the C value. */
  protected isVerbatim: bool = false;
  /** Set by `append`: a value cut to fewer bytes would be another value. */
  protected essentialBytes: i32 = 0;
  protected readonly terminatorBytes: i32;

  constructor(cType: i32) {
    super();
    this.terminatorBytes = cType == SQL_C_WCHAR ? 2 : i32(cType == SQL_C_CHAR);
  }

  /** Appends the whole C value of a cell that is not NULL, without a terminator. */
  protected abstract append(cell: usize, target: Target, out: ByteBuffer): Fault | null;

  readCell(cell: usize, target: Target, progress: Progress): Fault | null {
    if (cell == 0) {
      progress.finished = target.indicator != 0;
      return Lengths.writeNull(target, 0);
    }
    const asksLength = target.value == 0 || target.capacity <= 0;
    const room = asksLength ? -this.terminatorBytes : this.roomIn(target);
    const converted = progress.converted;
    if (!this.isVerbatim && progress.deliveredBytes == 0) {
      converted.clear();
      const fault = this.append(cell, target, converted);
      if (isRefusal(fault)) return fault;
      if (!asksLength && max(room, 0) < this.essentialBytes) return Faults.bufferTooSmall;
      // pyodbc takes any warning here for truncation, and drops the last character. U+FFFD itself shows what was lost.
      progress.loss = fault === Faults.notUtf8 ? null : fault;
    }
    const start = this.isVerbatim ? Cell.bytes(cell) : converted.start;
    const left = max(0, (this.isVerbatim ? Cell.size(cell) : converted.size) - progress.deliveredBytes);
    if (room >= 0 && !asksLength) {
      this.writeValue(target.value, start + <usize>progress.deliveredBytes, min(left, room));
      progress.deliveredBytes += min(left, room);
    }
    Lengths.writeOne(target, 0, left);
    progress.finished = left <= room;
    if (left > room) return Faults.truncated;
    return this.isVerbatim ? null : progress.loss;
  }

  readRows(column: Column, firstRow: i32, count: i32, target: Target, firstSlot: i32, faults: FaultSink): void {
    const room = target.value == 0 ? i32.MAX_VALUE : this.roomIn(target);
    for (let done = 0; done < count;) {
      const slot = firstSlot + done;
      if (this.writeShortChunk(column, firstRow + done, min(CHUNK_ROWS, count - done), target, slot)) {
        done += CHUNK_ROWS;
        continue;
      }
      const rows = this.convertChunk(column, firstRow + done, min(CHUNK_ROWS, count - done), room, target, slot, faults);
      if (target.value != 0 && room >= 0) this.writeChunk(rows, room, target, slot);
      if (rows == 1 && Lengths.get(0) >= 0) Lengths.writeOne(target, slot, Lengths.get(0));
      else Lengths.writeChunk(target, slot, rows);
      done += rows;
    }
    if (chunk.capacity > 4 * MAX_CHUNK_BYTES) chunk.release();
  }

  /** The bytes of whole characters that fit before the terminator; negative if the terminator does not fit. */
  @inline private roomIn(target: Target): i32 {
    return (max(target.capacity, 0) - this.terminatorBytes) & ~(this.terminatorBytes >> 1);
  }

  private writeValue(to: AppPointer, source: usize, size: i32): void {
    if (size > STAGING_BYTES / 2) {
      App.write(to, source, size);
      if (this.terminatorBytes > 0) App.writeInteger(to + <u64>size, 0, this.terminatorBytes);
    } else if (size + this.terminatorBytes > 0) {
      const out = App.stage(to, size + this.terminatorBytes);
      copyPadded(out, source, size);
      store<u16>(out + <usize>size, 0);
    }
  }

  @inline private writeShortChunk(column: Column, firstRow: i32, rows: i32, target: Target, slot: i32): bool {
    if (rows == 1 || this.plainForm == PlainForm.None) return false;
    if (target.value == 0 || target.indicator == 0 || target.capacity < 16) return false;
    const width = target.capacity < 32 ? 16 : 32;
    App.makeRoom(1, width * rows);
    if (!packShortText(column, firstRow, rows, width, this.plainForm == PlainForm.ShortWideText, App.nextStaged())) return false;
    App.stageRun(Lengths.slotAddress(target.value, slot, target.valueStride), width, rows, target.valueStride);
    Lengths.writeChunk(target, slot, rows);
    return true;
  }

  /** Notes the position and length of up to `rows` rows, and returns how many it took. */
  private convertChunk(column: Column, firstRow: i32, rows: i32, room: i32, target: Target, slot: i32, faults: FaultSink): i32 {
    let converted: usize = usize.MAX_VALUE;
    let position: usize = 0;
    let length = 0;
    let fault: Fault | null = null;
    chunk.clear();
    for (let i = 0; i < rows; i++) {
      const cell = column.cell(firstRow + i);
      if (cell == 0) {
        Lengths.set(i, SQL_NULL_DATA);
        if (target.indicator == 0) faults.report(slot + i, Faults.noIndicator);
        continue;
      }
      if (this.isVerbatim) {
        position = Cell.bytes(cell);
        length = Cell.size(cell);
      } else if (cell != converted) {
        if (chunk.size > MAX_CHUNK_BYTES) return i;
        converted = cell;
        position = chunk.size;
        fault = this.append(cell, target, chunk);
        if (!isRefusal(fault) && max(room, 0) < this.essentialBytes) fault = Faults.bufferTooSmall;
        length = isRefusal(fault) ? 0 : chunk.size - <i32>position;
      }
      store<u32>(POSITIONS + ((<usize>i) << 2), position);
      Lengths.set(i, length);
      if (fault !== null) faults.report(slot + i, fault);
      if (length > room && !isRefusal(fault)) faults.report(slot + i, Faults.truncated);
    }
    return rows;
  }

  /** One run as wide as the longest short value, however wide the buffers are; then each long value. */
  private writeChunk(rows: i32, room: i32, target: Target, slot: i32): void {
    const base: usize = this.isVerbatim ? 0 : chunk.start;
    const to = Lengths.slotAddress(target.value, slot, target.valueStride);
    let longest = -1;
    let hasLongValue = false;
    for (let i = 0; i < rows; i++) {
      const size = min(Lengths.get(i), room);
      if (size > MAX_RUN_VALUE_BYTES) hasLongValue = true;
      else longest = max(longest, size);
    }
    const width = longest + this.terminatorBytes;
    if (longest >= 0 && width > 0) {
      let out = App.stageRun(to, width, rows, target.valueStride);
      for (let i = 0; i < rows; i++, out += width) {
        const size = min(Lengths.get(i), room);
        const kept = <u32>size <= <u32>MAX_RUN_VALUE_BYTES ? size : 0;
        copyPadded(out, kept == 0 ? POSITIONS : base + load<u32>(POSITIONS + ((<usize>i) << 2)), kept);
        for (let at = (kept | 15) + 1; at < width; at += 16) v128.store(out + <usize>at, i64x2.splat(0));
      }
    }
    for (let i = 0; hasLongValue && i < rows; i++) {
      const size = min(Lengths.get(i), room);
      if (size <= MAX_RUN_VALUE_BYTES) continue;
      this.writeValue(Lengths.slotAddress(to, i, target.valueStride), base + load<u32>(POSITIONS + ((<usize>i) << 2)), size);
    }
  }
}
