import { ByteBuffer, appendUtf8 } from "as-thrift/assembly";
import { takeBuffer } from "../../iotdb/buffer-pool";
import { DataType, isTextType } from "../../iotdb/data-type";
import { Page, ResultColumn } from "../../iotdb/rows";

const FOUR_BYTE_ENCODING = 1;
const EIGHT_BYTE_ENCODING = 2;
const BINARY_ENCODING = 3;
const CONSTANT_ENCODING = 4;

function appendInt32(buffer: ByteBuffer, value: i32): void {
  store<i32>(buffer.extend(4), bswap<i32>(value));
}

class ColumnWriter {
  readonly nulls: ByteBuffer = new ByteBuffer();
  readonly cells: ByteBuffer = new ByteBuffer();

  constructor(readonly type: DataType) {}
}

/** Writes rows of text and integers, cell after cell, as a block of the kind that the server sends. */
export class BlockWriter {
  rowCount: i32 = 0;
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
    block.appendByte(CONSTANT_ENCODING);
    for (let i = 0; i < columns.length; i++) block.appendByte(isTextType(columns[i].type) ? BINARY_ENCODING : FOUR_BYTE_ENCODING);
    // Every block has a time column. Ours has no NULLs and is 0 throughout.
    block.appendByte(EIGHT_BYTE_ENCODING);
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
    this.rowCount = 0;
    const page = new Page(block.start, block.size);
    page.lastOf = block;
    return page;
  }

  private startCell(isNull: bool): ByteBuffer {
    const column = this.columns[this.position];
    const bit = this.rowCount & 7;
    if (bit == 0) column.nulls.appendByte(0);
    const flags = column.nulls.start + <usize>column.nulls.size - 1;
    if (isNull) store<u8>(flags, (<i32>load<u8>(flags)) | (0x80 >> bit));
    if (++this.position == this.columns.length) {
      this.position = 0;
      this.rowCount++;
    }
    return column.cells;
  }
}
