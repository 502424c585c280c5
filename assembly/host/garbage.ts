import { ByteBuffer } from "as-thrift/assembly";

const COLLECT_AT_BYTES = 1024 * 1024;
/** A guess at the small objects that a call or a trip to the server leaves behind. */
const SMALL_OBJECT_BYTES = 16 * 1024;

/** A new instance has no garbage worth the time of a collection. */
let pagesAtLastCollection = memory.size() + 2;
/** A collection visits all that is held, so at fixed intervals their time would grow with its square. */
let collectAtBytes: i64 = COLLECT_AT_BYTES;

/**
 * The runtime never collects by itself, which keeps barriers and a shadow stack out of the per-cell paths. Buffers count
 * themselves as they are allocated; this counts all else.
 */
export function noteGarbage(bytes: i32 = 0): void {
  ByteBuffer.allocatedBytes += SMALL_OBJECT_BYTES + <i64>bytes;
}

/** A safe point. Whatever is not reachable from a global is freed, so no caller may hold a temporary object across it. */
export function collectIfDue(): void {
  if (ByteBuffer.allocatedBytes >= collectAtBytes || memory.size() > pagesAtLastCollection) collect();
}

function collect(): void {
  __collect();
  ByteBuffer.allocatedBytes = 0;
  pagesAtLastCollection = memory.size();
  collectAtBytes = max<i64>(COLLECT_AT_BYTES, ((<i64>memory.size()) << 16) / 32);
}
