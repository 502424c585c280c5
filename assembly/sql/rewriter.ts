import { ByteBuffer, appendUtf8 } from "as-thrift/assembly";

/** Copies a text into a fresh buffer, with replacements that are made from left to right. */
export class Rewriter {
  private readonly out: ByteBuffer = new ByteBuffer();
  private copied: i32 = 0;

  constructor(private readonly source: ByteBuffer) {}

  /** Of what has been written so far. */
  get size(): i32 {
    return this.out.size;
  }

  /** Leaves out a range, and returns the buffer to which whatever takes its place is appended. */
  cut(start: i32, end: i32): ByteBuffer {
    this.out.append(this.source.start + <usize>this.copied, start - this.copied);
    this.copied = end;
    return this.out;
  }

  replace(start: i32, end: i32, text: string): void {
    appendUtf8(this.cut(start, end), text);
  }

  finish(end: i32 = this.source.size): ByteBuffer {
    return this.cut(end, end);
  }
}
