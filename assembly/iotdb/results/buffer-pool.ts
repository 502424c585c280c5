import { ByteBuffer } from "as-thrift/assembly";
import { noteGarbage } from "../../host/garbage";

const MAX_SPARE_BYTES = 24 * 1024 * 1024;
const MAX_SPARE_BUFFERS = 80;

const spare: ByteBuffer[] = [];
let spareBytes = 0;

/** Replies are received into reused buffers, since WebAssembly memory never shrinks. */
export function takeBuffer(): ByteBuffer {
  if (spare.length == 0) return new ByteBuffer();
  const buffer = spare.pop();
  spareBytes -= buffer.capacity;
  buffer.clear();
  return buffer;
}

export function recycleBuffer(buffer: ByteBuffer | null): void {
  if (buffer === null) return;
  if (spare.length < MAX_SPARE_BUFFERS && spareBytes + buffer.capacity <= MAX_SPARE_BYTES) {
    spare.push(buffer);
    spareBytes += buffer.capacity;
  } else {
    discardStorage(buffer);
  }
}

export function discardStorage(buffer: ByteBuffer): void {
  noteGarbage(buffer.capacity);
  buffer.release();
}
