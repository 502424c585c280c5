import { ByteBuffer } from "as-thrift/assembly";
import { Cell } from "../../iotdb/results/column";

const FIRST_CHUNK_BYTES = 1024;
const MAX_CHUNK_BYTES = 1024 * 1024;

/** Memory that is handed out in pieces which never move, and given back all at once. */
export class Arena {
  /** Of all its chunks. */
  heldBytes: i64 = 0;
  private chunks: ByteBuffer[] = [];
  private current: i32 = -1;

  /** It keeps its chunks for the next pieces. */
  @inline reset(): void {
    for (; this.current >= 0; this.current--) unchecked(this.chunks[this.current]).clear();
  }

  release(): void {
    ByteBuffer.allocatedBytes += this.heldBytes;
    this.chunks = [];
    this.current = -1;
    this.heldBytes = 0;
  }

  allocate(size: i32): usize {
    size = (size + 7) & ~7;
    if (this.current < 0 || this.chunks[this.current].capacity - this.chunks[this.current].size < size) this.advance(size);
    return unchecked(this.chunks[this.current]).extend(size);
  }

  /** A cell of this size, whose bytes the caller writes. */
  newCell(size: i32): usize {
    const cell = this.allocate(4 + size);
    store<i32>(cell, bswap<i32>(size));
    return cell;
  }

  cellOf(start: usize, size: i32): usize {
    const cell = this.newCell(size);
    memory.copy(Cell.bytes(cell), start, size);
    return cell;
  }

  private advance(size: i32): void {
    if (++this.current == this.chunks.length) this.chunks.push(new ByteBuffer());
    const chunk = this.chunks[this.current];
    if (chunk.capacity >= size) return;
    this.heldBytes -= chunk.capacity;
    chunk.release();
    chunk.ensure(max(size, <i32>min<i64>(max<i64>(this.heldBytes, FIRST_CHUNK_BYTES), MAX_CHUNK_BYTES)));
    this.heldBytes += chunk.capacity;
  }
}
