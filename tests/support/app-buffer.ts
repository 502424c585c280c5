import type { AppMemory } from "../../host/node/app-memory.ts";

export const UNTOUCHED = 0xaa;

/** Application memory, filled with UNTOUCHED. Any access by the core past either end throws an AddressError from the call. */
export class AppBuffer {
  readonly address: bigint;
  /** Live: write inputs here, and read outputs. */
  readonly bytes: Buffer;

  constructor(
    private readonly memory: AppMemory,
    content: number | Uint8Array,
  ) {
    this.bytes = typeof content === "number" ? Buffer.alloc(content, UNTOUCHED) : Buffer.from(content);
    this.address = memory.lend(this.bytes);
  }

  get size() {
    return this.bytes.length;
  }

  at(offset: number) {
    return this.address + BigInt(offset);
  }

  i16(offset = 0) {
    return this.bytes.readInt16LE(offset);
  }

  u16(offset = 0) {
    return this.bytes.readUInt16LE(offset);
  }

  i32(offset = 0) {
    return this.bytes.readInt32LE(offset);
  }

  u32(offset = 0) {
    return this.bytes.readUInt32LE(offset);
  }

  i64(offset = 0) {
    return this.bytes.readBigInt64LE(offset);
  }

  /** An SQLLEN, an indicator or a handle. */
  len(offset = 0) {
    return Number(this.i64(offset));
  }

  setLen(value: number | bigint, offset = 0) {
    this.bytes.writeBigInt64LE(BigInt(value), offset);
    return this;
  }

  /** Narrow text, up to the terminator that it must have. */
  text(offset = 0) {
    return this.bytes.toString("utf8", offset, offset + this.memory.measure(this.at(offset), 1, Infinity));
  }

  wideText(offset = 0) {
    return this.bytes.toString("utf16le", offset, offset + 2 * this.memory.measure(this.at(offset), 2, Infinity));
  }

  isUntouched(from = 0, to = this.size) {
    return this.bytes.subarray(from, to).every((byte) => byte === UNTOUCHED);
  }

  reset() {
    this.bytes.fill(UNTOUCHED);
  }

  free() {
    this.memory.free(this.address);
  }
}
