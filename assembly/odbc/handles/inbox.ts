import { ByteBuffer } from "as-thrift/assembly";

/** Bytes that the host hands to the next call: a trap's text, or the snapshot of a handle of another instance. */
export const INBOX = new ByteBuffer();

/** Where the snapshot of a peer handle starts, or 0 if the host has delivered none of at least this size. */
export function peerSnapshot(id: i32, minimumBytes: i32): usize {
  return INBOX.size >= 4 + minimumBytes && load<i32>(INBOX.start) == id ? INBOX.start + 4 : 0;
}
