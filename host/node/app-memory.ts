const OFFSET_BITS = 32n;
/** A sink's addresses lie above every block's, and have room for a rowset of huge buffers. */
const FIRST_SINK = 1n << 62n;
const MAX_BLOCK = Number(FIRST_SINK >> OFFSET_BITS) - 1;
const SINK_OFFSET_BITS = 46n;

/** Takes the place of memory that the core only writes. */
export interface Sink {
  write(offset: number, packed: Uint8Array, size: number, count: number): void;
}

/** The core named application bytes that are not there. In a native program this would be a crash or a corruption. */
export class AddressError extends Error {}

/**
 * The application's memory. An address is a block's number in the high half and an offset in the low half, so 0 is null,
 * and a stray access can never land in a neighbouring or a freed block.
 */
export class AppMemory {
  private readonly blocks = new Map<number, Uint8Array>();
  private lastBlock = 0;
  private readonly sinks = new Map<bigint, Sink>();

  allocate(sizeBytes: number): bigint {
    return this.lend(new Uint8Array(sizeBytes));
  }

  /** Gives existing bytes an address, so that the core writes straight into them. */
  lend(bytes: Uint8Array): bigint {
    // A connection can live long enough to use every number.
    do this.lastBlock = (this.lastBlock % MAX_BLOCK) + 1;
    while (this.blocks.has(this.lastBlock));
    this.blocks.set(this.lastBlock, bytes);
    return BigInt(this.lastBlock) << OFFSET_BITS;
  }

  /** Sinks that are lent together are freed together. */
  lendSink(sink: Sink): bigint {
    const address = FIRST_SINK + (BigInt(this.sinks.size) << SINK_OFFSET_BITS);
    this.sinks.set(address, sink);
    return address;
  }

  free(address: bigint): void {
    if (this.sinks.delete(address)) return;
    if (!this.blocks.delete(Number(address >> OFFSET_BITS))) throw new AddressError(`0x${address.toString(16)} is not allocated`);
  }

  /** A live view from the address to the end of its block, which must hold at least `sizeBytes` more. */
  from(address: bigint, sizeBytes: number): Uint8Array {
    const block = this.blocks.get(Number(address >> OFFSET_BITS));
    const offset = Number(BigInt.asUintN(Number(OFFSET_BITS), address));
    if (!block) throw new AddressError(`0x${address.toString(16)} is not allocated`);
    if (offset + sizeBytes > block.length) {
      throw new AddressError(`${sizeBytes} bytes at offset ${offset} overrun a buffer of ${block.length}`);
    }
    return offset === 0 ? block : block.subarray(offset);
  }

  /** Spreads `count` packed pieces `stride` apart. */
  scatter(address: bigint, packed: Uint8Array, size: number, count: number, stride: number): void {
    if (packed.length === 0) return;
    if (address >= FIRST_SINK) {
      const offset = BigInt.asUintN(Number(SINK_OFFSET_BITS), address);
      const sink = this.sinks.get(address - offset);
      if (sink) return sink.write(Number(offset), packed, size, count);
    }
    const target = this.from(address, (count - 1) * stride + size);
    if (count === 1 || stride === size) return target.set(packed);
    for (let i = 0; i < count; i++) target.set(packed.subarray(i * size, (i + 1) * size), i * stride);
  }

  gather(address: bigint, packed: Uint8Array, size: number, count: number, stride: number): void {
    if (packed.length === 0) return;
    const source = this.from(address, (count - 1) * stride + size);
    if (count === 1 || stride === size) return packed.set(source.subarray(0, packed.length));
    for (let i = 0; i < count; i++) packed.set(source.subarray(i * stride, i * stride + size), i * size);
  }

  measure(address: bigint, unitBytes: number, maxUnits: number): number {
    if (maxUnits <= 0) return 0;
    const text = this.from(address, 0);
    for (let units = 0, at = 0; units < maxUnits; units++, at += unitBytes) {
      if (at + unitBytes > text.length) throw new AddressError(`Text has no terminator within its ${text.length} bytes`);
      if (text[at] === 0 && text[at + unitBytes - 1] === 0) return units;
    }
    return maxUnits;
  }
}
