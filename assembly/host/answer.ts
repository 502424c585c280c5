import { ByteBuffer, appendUtf8, decodeUtf8 } from "as-thrift/assembly";
import { error_text } from "../../build/generated/core/host";

/** An import that fills `out` and returns the size of its whole answer. */
type Question = (out: usize, capacity: i32) => i32;

/** The host's answer as text, or "" if it has none. */
export function askText(question: Question): string {
  const buffer = new ByteBuffer();
  let size = question(buffer.ensure(256), 256);
  if (size > 256) size = question(buffer.ensure(size), size);
  return size > 0 && size <= buffer.capacity ? decodeUtf8(buffer.start, size) : "";
}

export function lastHostError(): string {
  return askText((out: usize, capacity: i32): i32 => error_text(out, capacity));
}

export function toUtf8(text: string): ByteBuffer {
  const buffer = new ByteBuffer();
  appendUtf8(buffer, text);
  return buffer;
}

export function stringFromUnits(source: usize, units: i32): string {
  return String.UTF16.decodeUnsafe(source, (<usize>units) << 1);
}
