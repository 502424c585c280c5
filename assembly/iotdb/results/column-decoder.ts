import { ByteBuffer } from "as-thrift/assembly";
import { Cell, Column } from "./column";

export const enum Encoding {
  Bits,
  FourBytes,
  EightBytes,
  Binary,
  Constant,
  Dictionary,
}

const MAX_ENCODING_DEPTH = 4;
/** A bit in a reply can cost four bytes of index. */
const MAX_INDEX_BYTES = 256 * 1024 * 1024;
const BOOLEAN_CELLS = memory.data<u8>([0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);

/** A column with the storage of its index, which the next block reuses. */
export class DecodedColumn extends Column {
  /** Of a value as it was sent, or 0 if each has its own. */
  cellBytes: i32 = 0;
  readonly storage: ByteBuffer = new ByteBuffer();
  /** The entries of a dictionary. */
  private innerColumn: DecodedColumn | null = null;

  get inner(): DecodedColumn {
    if (this.innerColumn === null) this.innerColumn = new DecodedColumn();
    return this.innerColumn!;
  }

  hasValues(rows: i32): bool {
    for (let row = 0; row < (this.isConstant ? min(rows, 1) : rows); row++) if (this.cell(row) != 0) return true;
    return false;
  }
}

function isSet(bitmap: usize, row: i32): bool {
  return (load<u8>(bitmap + <usize>(row >> 3)) & (0x80 >> (row & 7))) != 0;
}

/** Writes a byte 0 or 1 for each bit, sixteen at a time. */
function spreadBits(bits: usize, count: i32, out: usize): void {
  const places = i8x16(-128, 64, 32, 16, 8, 4, 2, 1, -128, 64, 32, 16, 8, 4, 2, 1);
  for (let at: usize = 0; at < <usize>count; at += 16) {
    const two = v128.load16_splat(bits + (at >> 3));
    const bytes = i8x16.shuffle(two, two, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
    v128.store(out + at, i8x16.min_u(v128.and(bytes, places), i8x16.splat(1)));
  }
}

/** Walks a block's bytes, checking every size against what is left. */
export class ColumnDecoder {
  error: string | null = null;
  private position: usize = 0;
  private end: usize = 0;
  private indexBytes: i64 = 0;

  reset(start: usize, size: i32): void {
    this.position = start;
    this.end = start + <usize>size;
    this.error = null;
    this.indexBytes = 0;
  }

  get remainingBytes(): i32 {
    return <i32>(this.end - this.position);
  }

  fail(error: string): void {
    if (this.error === null) this.error = error;
    this.position = this.end;
  }

  /** Returns where the bytes start, or 0 if they are not there. */
  take(size: i64): usize {
    if (size < 0 || size > this.remainingBytes) this.fail("a result block is cut short");
    if (this.error !== null) return 0;
    this.position += <usize>size;
    return this.position - <usize>size;
  }

  takeByte(): i32 {
    const at = this.take(1);
    return at == 0 ? 0 : load<u8>(at);
  }

  takeCount(): i32 {
    const at = this.take(4);
    const count = at == 0 ? 0 : Cell.i32(at);
    if (count < 0) this.fail("a result block has a negative count");
    return max(count, 0);
  }

  decode(column: DecodedColumn, encoding: i32, rows: i32, depth: i32 = 0): void {
    if (depth > MAX_ENCODING_DEPTH) this.fail("a result block nests its encodings too deep");
    else if (encoding == Encoding.Constant) this.decodeConstant(column, depth);
    else if (encoding == Encoding.Dictionary) this.decodeDictionary(column, rows, depth);
    else if (encoding > Encoding.Dictionary) this.fail(`a result block has the unknown encoding ${encoding}`);
    else {
      const nulls = this.takeByte() != 0 ? this.take((<i64>rows + 7) >> 3) : 0;
      if (encoding == Encoding.Bits) this.decodeBits(column, rows, nulls);
      else if (encoding == Encoding.Binary) this.decodeBinary(column, rows, nulls);
      else this.decodeFixed(column, rows, nulls, encoding == Encoding.FourBytes ? 4 : 8);
    }
  }

  /** Returns room for `extraBytes` after the column's new index, or 0. */
  startIndex(column: DecodedColumn, rows: i32, extraBytes: i64 = 0): usize {
    const size = <i64>rows * 4 + extraBytes;
    this.indexBytes += size;
    if (this.indexBytes > MAX_INDEX_BYTES) this.fail("a result block has more cells than fit the limit of 256 MiB");
    if (this.error !== null) return 0;
    column.storage.clear();
    column.index = column.storage.ensure(<i32>size + 4);
    return column.index + <usize>rows * 4;
  }

  private decodeConstant(column: DecodedColumn, depth: i32): void {
    this.decode(column, this.takeByte(), 1, depth + 1);
    if (this.error === null) column.setSpaced(column.cell(0), 0);
  }

  private decodeDictionary(column: DecodedColumn, rows: i32, depth: i32): void {
    const encoding = this.takeByte();
    const entryCount = this.takeCount();
    const entries = column.inner;
    this.decode(entries, encoding, entryCount, depth + 1);
    if (this.takeCount() != rows) this.fail("a dictionary column has the wrong number of rows");
    const ids = this.take(<i64>rows * 4);
    if (this.startIndex(column, rows) == 0) return;
    column.cellBytes = entries.cellBytes;
    for (let row = 0; row < rows; row++) {
      const id = Cell.i32(ids + <usize>row * 4);
      if (<u32>id >= <u32>entryCount) return this.fail("a dictionary column refers to an entry that it lacks");
      store<u32>(column.index + <usize>row * 4, entries.cell(id));
    }
  }

  private decodeBits(column: DecodedColumn, rows: i32, nulls: usize): void {
    const bits = this.take((<i64>rows + 7) >> 3);
    if (this.startIndex(column, rows) == 0) return;
    column.cellBytes = 1;
    const index = column.index;
    if (nulls == 0) {
      spreadBits(bits, rows, index);
      return column.setSpaced(index, 1);
    }
    for (let row = 0; row < rows; row++) {
      store<u32>(index + <usize>row * 4, nulls != 0 && isSet(nulls, row) ? <usize>0 : BOOLEAN_CELLS + <usize>isSet(bits, row));
    }
  }

  private decodeFixed(column: DecodedColumn, rows: i32, nulls: usize, cellBytes: i32): void {
    column.cellBytes = cellBytes;
    if (nulls == 0) return column.setSpaced(this.take(<i64>rows * cellBytes), cellBytes);
    if (this.startIndex(column, rows) == 0) return;
    const index = column.index;
    let cell = this.position;
    for (let row = 0; row < rows; row++) {
      const isNull = isSet(nulls, row);
      store<u32>(index + <usize>row * 4, isNull ? <usize>0 : cell);
      cell += isNull ? 0 : <usize>cellBytes;
    }
    this.take(cell - this.position);
  }

  private decodeBinary(column: DecodedColumn, rows: i32, nulls: usize): void {
    if (nulls == 0 && <i64>rows * 4 > this.remainingBytes) this.fail("a result block is cut short");
    if (this.startIndex(column, rows) == 0) return;
    column.cellBytes = 0;
    const index = column.index;
    const end = this.end;
    let cell = this.position;
    for (let row = 0; row < rows; row++) {
      if (nulls != 0 && isSet(nulls, row)) {
        store<u32>(index + <usize>row * 4, 0);
        continue;
      }
      // The buffer's slack makes this read safe even at the very end.
      const size = <usize>Cell.size(cell);
      if (end - cell < 4 || size > end - cell - 4) return this.fail("a value runs past the end of its result block");
      store<u32>(index + <usize>row * 4, cell);
      cell += 4 + size;
    }
    this.position = cell;
  }
}
