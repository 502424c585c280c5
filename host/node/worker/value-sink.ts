import type { Sink } from "../app-memory.ts";
import type { Dictionary } from "./messages.ts";

/** More than any value has, so that none is cut. */
export const SINK_CAPACITY = 2 ** 30;
export const MAX_SINK_ROWS = 16_384;
const SLOT_BITS = 15;
const SLOT_MASK = (1 << SLOT_BITS) - 1;
/** A search that takes longer gives up, and the value is merely stored twice. */
const MAX_PROBES = 8;
/** Looking for one value throughout fewer rows costs more than it saves. */
const MIN_RUN = 32;
const slots = new Int16Array(1 << SLOT_BITS);
const entryStarts = new Uint32Array(MAX_SINK_ROWS);
const sizes = new Int32Array(MAX_SINK_ROWS);

function isSame(bytes: DataView, first: number, second: number, size: number): boolean {
  let at = 0;
  while (at + 4 <= size && bytes.getInt32(first + at, true) === bytes.getInt32(second + at, true)) at += 4;
  while (at < size && bytes.getUint8(first + at) === bytes.getUint8(second + at)) at++;
  return at === size;
}

/** Of the last few bytes, where names tend to differ. */
function slotOf(bytes: DataView, start: number, size: number): number {
  let hash = size;
  for (let at = size - 4; at >= 0 && at >= size - 16; at -= 4)
    hash = Math.imul(hash ^ bytes.getInt32(start + at, true), 0x9e3779b1);
  return hash >>> (32 - SLOT_BITS);
}

/** Stands for a bound array of buffers without end, and keeps only what the core writes. */
export class ValueSink implements Sink {
  private arena = Buffer.alloc(1 << 12);
  writtenBytes = 0;
  private usedBytes = 0;
  private starts = new Uint32Array();

  expect(rows: number): this {
    if (rows > this.starts.length) this.starts = new Uint32Array(rows);
    this.usedBytes = this.writtenBytes = 0;
    return this;
  }

  write(offset: number, packed: Uint8Array, size: number, count: number): void {
    // What starts within a buffer is a long value's terminator.
    if (offset % SINK_CAPACITY !== 0) return;
    const { starts, usedBytes } = this;
    const isConstant = count >= MIN_RUN && Buffer.compare(packed.subarray(size), packed.subarray(0, packed.length - size)) === 0;
    this.writtenBytes += packed.length;
    this.usedBytes += isConstant ? size : packed.length;
    if (this.usedBytes > this.arena.length) this.arena = Buffer.concat([this.arena.subarray(0, usedBytes)], 2 * this.usedBytes);
    this.arena.set(isConstant ? packed.subarray(0, size) : packed, usedBytes);
    const row = (offset / SINK_CAPACITY) | 0;
    if (isConstant) starts.fill(usedBytes, row, row + count);
    else for (let i = 0; i < count; i++) starts[row + i] = usedBytes + i * size;
  }

  /**
   * The rowset's values, given its lengths as pairs of words. A NULL is empty. Most text in a time series repeats, and making
   * a string of each cell would cost more than all the rest of a read.
   */
  take(lengths: Int32Array, rowCount: number): Dictionary<Buffer> {
    const { arena, starts } = this;
    const bytes = new DataView(arena.buffer, arena.byteOffset, arena.length);
    const codes = new Uint16Array(rowCount);
    let count = 0;
    slots.fill(-1);
    for (let row = 0; row < rowCount;) {
      const start = starts[row];
      const length = lengths[2 * row];
      const size = Math.max(0, length);
      let code: number;
      for (let probes = 0, slot = slotOf(bytes, start, size); ; probes++, slot = (slot + 1) & SLOT_MASK) {
        code = slots[slot];
        if (code >= 0 && sizes[code] === size && isSame(bytes, start, entryStarts[code], size)) break;
        if (code >= 0 && probes < MAX_PROBES) continue;
        code = slots[slot] = count++;
        entryStarts[code] = start;
        sizes[code] = size;
        break;
      }
      do codes[row++] = code;
      while (row < rowCount && starts[row] === start && lengths[2 * row] === length);
    }

    let total = 0;
    const ends = sizes.subarray(0, count).map((size) => (total += size));
    const whole = Buffer.allocUnsafeSlow(total);
    ends.forEach((end, code) => whole.set(arena.subarray(entryStarts[code], entryStarts[code] + sizes[code]), end - sizes[code]));
    return { whole, ends, codes };
  }
}
