import { Column } from "./column";
import { ColumnDecoder, DecodedColumn } from "./column-decoder";
import { DataType, dataTypeName, fixedSizeOf } from "../data-type";
import { Failure, malformed } from "../failure";
import { Page, ResultColumn, TIME_BLOCK_COLUMN } from "./rows";

/** A block names only how a type is stored: a DATE may come as INT32, and a BLOB as TEXT. */
function storageTypeOf(type: i32): i32 {
  if (type == DataType.Date) return DataType.Int32;
  if (type == DataType.Timestamp) return DataType.Int64;
  return type == DataType.String || type == DataType.Blob ? DataType.Text : type;
}

/** One TsBlock at a time, indexed in place and checked against the result's columns. */
export class Block {
  rowCount: i32 = 0;
  /** In the order of the result's columns. */
  readonly columns: StaticArray<Column>;
  /** The time column, and then the value columns. */
  private readonly decoded: DecodedColumn[] = [];
  private readonly boxed: Map<i32, DecodedColumn> = new Map<i32, DecodedColumn>();
  private readonly decoder: ColumnDecoder = new ColumnDecoder();

  constructor(private readonly shape: ResultColumn[]) {
    this.columns = new StaticArray<Column>(shape.length);
  }

  load(page: Page): Failure | null {
    const decoder = this.decoder;
    decoder.reset(page.start, page.size);
    this.rowCount = 0;
    const valueCount = decoder.takeCount();
    if (valueCount > <i32>u16.MAX_VALUE) decoder.fail(`a result block claims ${valueCount} columns`);
    const types = decoder.take(valueCount);
    const rows = decoder.takeCount();
    const encodings = decoder.take(<i64>valueCount + 1);
    for (let i = 0; i <= valueCount && decoder.error === null; i++) {
      if (i == this.decoded.length) this.decoded.push(new DecodedColumn());
      decoder.decode(this.decoded[i], load<u8>(encodings + i), rows);
    }
    if (decoder.remainingBytes != 0) decoder.fail("a result block has bytes left over");
    for (let i = 0; i < this.shape.length && rows > 0 && decoder.error === null; i++) this.attach(i, valueCount, types, rows);

    const error = decoder.error;
    if (error !== null) return malformed(error);
    this.rowCount = rows;
    return null;
  }

  private attach(position: i32, valueCount: i32, types: usize, rows: i32): void {
    const wanted = this.shape[position];
    if (wanted.blockColumn >= valueCount) return this.decoder.fail(`a result block lacks column ${wanted.label}`);
    const column = this.decoded[wanted.blockColumn + 1];
    this.columns[position] = column;
    if (wanted.type == DataType.Unknown) {
      if (column.cellBytes != 0) this.columns[position] = this.box(position, column, rows);
      return;
    }
    const sentType: i32 = wanted.blockColumn == TIME_BLOCK_COLUMN ? DataType.Int64 : load<u8>(types + wanted.blockColumn);
    const matches = storageTypeOf(sentType) == storageTypeOf(wanted.type) && column.cellBytes == fixedSizeOf(wanted.type);
    if (matches) return;
    // A column of nothing but NULLs comes with any type.
    if (column.hasValues(rows))
      this.decoder.fail(`column ${wanted.label} does not hold the ${dataTypeName(wanted.type)} it declares`);
  }

  /** Gives the fixed-size cells of an unknown type the form of a BLOB's. */
  private box(position: i32, source: DecodedColumn, rows: i32): Column {
    if (!this.boxed.has(position)) this.boxed.set(position, new DecodedColumn());
    const column = this.boxed.get(position);
    let cell = this.decoder.startIndex(column, rows, <i64>rows * 12);
    for (let row = 0; row < rows && this.decoder.error === null; row++, cell += 12) {
      const value = source.cell(row);
      store<u32>(column.index + <usize>row * 4, value == 0 ? <usize>0 : cell);
      store<i32>(cell, bswap<i32>(source.cellBytes));
      store<u64>(cell, load<u64>(value), 4);
    }
    return column;
  }
}
