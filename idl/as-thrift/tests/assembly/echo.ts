import { ByteBuffer, Reader, Writer } from "as-thrift/assembly";
import { readEcho, writeEcho } from "../../../../build/generated/as-thrift/sample";

const input = new ByteBuffer();
const output = new ByteBuffer();
const reader = new Reader();

export function inbox(size: i32): usize {
  __collect();
  input.clear();
  return input.extend(size);
}

/** Reads the inbox as a reply, and writes its result as a call. Returns the frame, or 0 after a fault. */
export function echo(compact: bool, sequenceId: i32): usize {
  reader.compact = compact;
  reader.reset(input.start, input.size);
  const sample = readEcho(reader, sequenceId);
  if (!reader.ok) return 0;
  output.clear();
  const writer = new Writer(output);
  writer.compact = compact;
  writeEcho(writer, sequenceId, sample);
  return output.start;
}

export function error(): string | null {
  return reader.error;
}

export function isRemoteException(): bool {
  return reader.remoteException;
}
