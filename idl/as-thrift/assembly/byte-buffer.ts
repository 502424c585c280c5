const SLACK_BYTES = 16;
const MIN_CAPACITY = 64;
/** Doubling a huge buffer would spend most of a bounded memory on room that is never used. */
const MAX_GROWTH_BYTES = 32 << 20;
const NO_STORAGE = memory.data(SLACK_BYTES, 16);

/** Growable bytes, not zero-filled. The 16 bytes past `capacity` can be read and written, so vector code needs no tail loop. */
export class ByteBuffer {
  /** Grows with every allocation, for a program that decides by itself when to collect. It may reset this. */
  static allocatedBytes: i64 = 0;
  /** Of the allocation in progress, and so after a trap of the one that failed. */
  static requestedBytes: i32 = 0;

  /** Changes when the buffer grows. */
  start: usize = NO_STORAGE;
  size: i32 = 0;
  capacity: i32 = 0;
  private storage: ArrayBuffer | null = null;

  @inline clear(): void {
    this.size = 0;
  }

  /** Makes room at the end and returns where it starts. The size stays. */
  @inline ensure(extraBytes: i32): usize {
    if (<u32>extraBytes > <u32>(this.capacity - this.size)) this.grow(extraBytes);
    return this.start + <usize>this.size;
  }

  /** Adds to the size and returns where the new bytes go. */
  @inline extend(bytes: i32): usize {
    const end = this.ensure(bytes);
    this.size += bytes;
    return end;
  }

  append(source: usize, bytes: i32): void {
    memory.copy(this.extend(bytes), source, <usize>bytes);
  }

  @inline appendByte(byte: i32): void {
    store<u8>(this.extend(1), byte);
  }

  /** Empties the buffer and leaves its storage to the collector. */
  release(): void {
    this.storage = null;
    this.start = NO_STORAGE;
    this.size = 0;
    this.capacity = 0;
  }

  private grow(extraBytes: i32): void {
    const needed = <u64>this.size + <u64>(<u32>extraBytes);
    // A negative or absurd size is the caller's bug, and must not wrap around into a small allocation.
    if (needed > <u64>(i32.MAX_VALUE - SLACK_BYTES)) unreachable();
    const capacity = max(<i32>needed, max(MIN_CAPACITY, this.capacity + min(this.capacity, MAX_GROWTH_BYTES)));
    ByteBuffer.requestedBytes = capacity;
    const start = __new(<usize>(capacity + SLACK_BYTES), idof<ArrayBuffer>());
    ByteBuffer.requestedBytes = 0;
    memory.copy(start, this.start, <usize>this.size);
    this.storage = changetype<ArrayBuffer>(start);
    this.start = start;
    this.capacity = capacity;
    ByteBuffer.allocatedBytes += capacity;
  }
}
