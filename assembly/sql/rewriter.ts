import { ByteBuffer, appendUtf8 } from "as-thrift/assembly";
import { Effort } from "./effort";

/** Copies a text into another buffer, with replacements that are made from left to right. */
export class Rewriter {
  private copied: i32 = 0;

  constructor(
    private readonly source: ByteBuffer,
    private readonly out: ByteBuffer = new ByteBuffer(),
  ) {}

  /** Of what has been written so far. */
  get size(): i32 {
    return this.out.size;
  }

  /** Leaves out a range, and returns the buffer to which whatever takes its place is appended. */
  cut(start: i32, end: i32): ByteBuffer {
    if (Effort.isSpent) return this.out;
    // Growing step by step would leave several times a long text behind.
    const size = this.source.size;
    if (this.out.capacity < size) this.out.ensure(size + (size >> 6) + 256);
    this.out.append(this.source.start + <usize>this.copied, start - this.copied);
    this.copied = end;
    return this.out;
  }

  replace(start: i32, end: i32, text: string): void {
    Effort.spend(64);
    appendUtf8(this.cut(start, end), text);
  }

  finish(end: i32 = this.source.size): ByteBuffer {
    return this.cut(end, end);
  }
}
