import { ByteBuffer, appendUtf8 } from "as-thrift/assembly";
import { takeBuffer } from "./buffer-pool";
import { Cell } from "./column";
import { Encoding } from "./column-decoder";
import { DataType, fixedSizeOf } from "../data-type";
import { Page, ResultColumn } from "./rows";

function encodingOf(type: DataType): Encoding {
  const size = fixedSizeOf(type);
  return size == 0 ? Encoding.Binary : size == 1 ? Encoding.Bits : size == 4 ? Encoding.FourBytes : Encoding.EightBytes;
}

/** The high bit comes first. */
function appendBit(bits: ByteBuffer, row: i32, isSet: bool): void {
  if ((row & 7) == 0) bits.appendByte(0);
  const last = bits.start + <usize>bits.size - 1;
  if (isSet) store<u8>(last, (<i32>load<u8>(last)) | (0x80 >> (row & 7)));
}

function appendInt32(buffer: ByteBuffer, value: i32): void {
  store<i32>(buffer.extend(4), bswap<i32>(value));
}

class ColumnWriter {
  readonly nulls: ByteBuffer = new ByteBuffer();
  readonly cells: ByteBuffer = new ByteBuffer();

  constructor(readonly type: DataType) {}
}

/** Writes rows, cell after cell, as a block of the kind that the server sends. */
export class BlockWriter {
  rowCount: i32 = 0;
  /** About the bytes that `value` has written since the last page. */
  size: i32 = 0;
  private readonly columns: ColumnWriter[] = [];
  private position: i32 = 0;

  constructor(shape: ResultColumn[]) {
    for (let i = 0; i < shape.length; i++) this.columns.push(new ColumnWriter(shape[i].type));
  }

  none(): BlockWriter {
    this.startCell(true);
    return this;
  }

  /** NULL for the rest of a row that has been started. */
  noneToEnd(): void {
    while (this.position > 0) this.none();
  }

  text(value: string): BlockWriter {
    const cells = this.startCell(false);
    appendInt32(cells, 0);
    const start = cells.size;
    appendUtf8(cells, value);
    store<i32>(cells.start + <usize>start - 4, bswap<i32>(cells.size - start));
    return this;
  }

  number(value: i32): BlockWriter {
    appendInt32(this.startCell(false), value);
    return this;
  }

  /** Of the column's type: an integer, the bits of a double, or the address of a cell of bytes. */
  value(value: i64, isNull: bool): void {
    const type = this.columns[this.position].type;
    const row = this.rowCount;
    const cells = this.startCell(isNull);
    const before = cells.size;
    if (type == DataType.Boolean) appendBit(cells, row, value != 0);
    else if (isNull) return;
    else if (type == DataType.Float) appendInt32(cells, reinterpret<i32>(<f32>reinterpret<f64>(value)));
    else if (fixedSizeOf(type) == 4) appendInt32(cells, <i32>value);
    else if (fixedSizeOf(type) == 8) store<i64>(cells.extend(8), bswap<i64>(value));
    else cells.append(<usize>value, 4 + Cell.size(<usize>value));
    this.size += cells.size - before;
  }

  /** NULL for "". */
  optionalText(value: string): BlockWriter {
    return value == "" ? this.none() : this.text(value);
  }

  /** NULL for a negative value. */
  optionalNumber(value: i32): BlockWriter {
    return value < 0 ? this.none() : this.number(value);
  }

  /** Hands over the rows written so far, and starts anew. */
  takePage(): Page {
    const columns = this.columns;
    const block = takeBuffer();
    appendInt32(block, columns.length);
    for (let i = 0; i < columns.length; i++) block.appendByte(columns[i].type);
    appendInt32(block, this.rowCount);
    block.appendByte(Encoding.Constant);
    for (let i = 0; i < columns.length; i++) block.appendByte(encodingOf(columns[i].type));
    // Every block has a time column. Ours has no NULLs and is 0 throughout.
    block.appendByte(Encoding.EightBytes);
    block.appendByte(0);
    store<i64>(block.extend(8), 0);
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      block.appendByte(1);
      block.append(column.nulls.start, column.nulls.size);
      block.append(column.cells.start, column.cells.size);
      column.nulls.clear();
      column.cells.clear();
    }
    this.rowCount = this.size = 0;
    const page = new Page(block.start, block.size);
    page.lastOf = block;
    return page;
  }

  private startCell(isNull: bool): ByteBuffer {
    const column = this.columns[this.position];
    appendBit(column.nulls, this.rowCount, isNull);
    if (++this.position == this.columns.length) {
      this.position = 0;
      this.rowCount++;
    }
    return column.cells;
  }
}
