import { ByteBuffer } from "as-thrift/assembly";
import { SQL_ROW_SUCCESS } from "../../../../idl/odbc-constants";
import { Converter } from "../../../convert/out/converter";
import { App, AppPointer } from "../../../host/app";
import { fixedSizeOf } from "../../../iotdb/data-type";
import { Descriptor } from "../descriptor";
import { AheadColumn, AheadRun, areShort } from "./ahead-run";
import { AHEAD_TABLE, AheadSlot, AheadTable, SLOT_BYTES } from "./ahead-table";
import { DescribedColumn } from "./described-column";
import { RowBindings } from "./row-bindings";
import { RowStore } from "./row-store";

const MIN_RUN_ROWS = 4;
const MAX_RUN_ROWS = 256;
const MAX_RUN_BYTES = 128 * 1024;

/**
 * Converts a run of rows into the C types that the program has been reading, so that the host can answer its next calls with a copy.
 * A run is never longer than the rows that the program has just read in the same way, so little is converted in vain.
 */
export class ReadAhead {
  static isWanted: bool = false;
  /** Of the rows that the host has fetched. */
  servedRows: i64 = 0;
  /** The rows of the present run. */
  start: i64 = 0;
  private end: i64 = 0;
  private streakStart: i64 = 0;
  private nextRow: i64 = -1;

  /** What a fetch wrote to when the streak began. */
  private descriptor: Descriptor | null = null;
  private revision: i32 = 0;
  private statuses: AppPointer = 0;
  private fetched: AppPointer = 0;

  /** By the column's index; null for one that SQLGetData has not read lately. */
  private readonly asked: Array<AheadColumn | null>;
  private readonly bound: AheadColumn[] = [];
  private readonly run: AheadRun = new AheadRun();
  private readonly slots: ByteBuffer = new ByteBuffer();
  private boundCount: i32 = 0;

  constructor(private readonly columns: DescribedColumn[]) {
    this.asked = new Array<AheadColumn | null>(columns.length);
    this.clearSlots(columns.length);
  }

  noteAsked(index: i32, cType: i32, converter: Converter): void {
    const known = this.asked[index];
    if (known === null || known.askedType != cType)
      this.asked[index] = new AheadColumn(index, cType, this.columns[index].resolve(cType), converter, null);
    this.slotAt(index).wasUsed = 1;
  }

  noteServed(row: i64): void {
    this.servedRows += row + 1 - this.nextRow;
    this.nextRow = row + 1;
  }

  /** After the fetch of one row. */
  noteFetched(row: i64, rows: RowStore, bindings: RowBindings, descriptor: Descriptor, result: Descriptor): void {
    if (row != this.nextRow || !this.writesAsBefore(descriptor, result)) {
      this.descriptor = descriptor;
      this.revision = descriptor.revision;
      this.statuses = result.statusArray;
      this.fetched = result.processedPointer;
      this.streakStart = this.start = this.end = row;
      this.bound.length = 0;
    }
    this.nextRow = row + 1;
    const rowCount = <i32>min<i64>(min<i64>(row - this.streakStart, rows.blockEnd - row), MAX_RUN_ROWS);
    if (row < this.end || rowCount < MIN_RUN_ROWS) return;
    if (this.bound.length == 0 && !bindings.addAhead(this.bound)) this.streakStart = row;
    else this.convert(row, rowCount, rows);
  }

  /** Fills in the table, if the run has this row and a fetch would still do what it did then. */
  offer(handle: i32, row: i64, lastColumn: i32, descriptor: Descriptor, result: Descriptor): bool {
    if (row + 1 != this.nextRow || row < this.start || row >= this.end || !this.writesAsBefore(descriptor, result)) return false;
    const table = changetype<AheadTable>(AHEAD_TABLE);
    table.handle = handle;
    table.row = <i32>(row - this.start);
    table.rowCount = this.run.rowCount;
    table.lastColumn = lastColumn;
    table.wasUsed = 0;
    table.barredRows = this.run.barredRows;
    table.slots = this.slots.start;
    table.columnCount = this.columns.length;
    table.boundCount = this.boundCount;
    return true;
  }

  private writesAsBefore(descriptor: Descriptor, result: Descriptor): bool {
    const isSameLayout = descriptor === this.descriptor && descriptor.revision == this.revision;
    return isSameLayout && result.statusArray == this.statuses && result.processedPointer == this.fetched;
  }

  slotAt(index: i32): AheadSlot {
    return changetype<AheadSlot>(this.slots.start + <usize>index * SLOT_BYTES);
  }

  private clearSlots(count: i32): void {
    this.slots.clear();
    memory.fill(this.slots.extend(count * SLOT_BYTES), 0, count * SLOT_BYTES);
  }

  /** Forgets the columns that were not read since the last run. */
  private bytesInRow(): i32 {
    let bytes = 2 * (8 + App.lengthBytes);
    for (let i = 0; i < this.asked.length; i++) {
      if (this.slotAt(i).wasUsed == 0) this.asked[i] = null;
      if (this.asked[i] !== null) bytes += this.asked[i]!.width + App.lengthBytes;
    }
    for (let i = 0; i < this.bound.length; i++) bytes += this.bound[i].width + App.lengthBytes;
    return bytes;
  }

  private convert(row: i64, wantedRows: i32, rows: RowStore): void {
    const rowBytes = this.bytesInRow();
    const rowCount = min(wantedRows, MAX_RUN_BYTES / rowBytes);
    if (rowCount < MIN_RUN_ROWS) return;
    const run = this.run;
    const columnCount = this.columns.length;
    const firstRow = <i32>(row - rows.blockStart);
    this.clearSlots(columnCount + this.bound.length + 2);
    run.begin(rowCount, rowBytes, columnCount + this.bound.length + 2);
    let next = 0;
    for (; next < columnCount + this.bound.length; next++) {
      const column: AheadColumn | null = next < columnCount ? this.asked[next] : this.bound[next - columnCount];
      if (column === null) continue;
      const cells = rows.block.columns[column.index];
      const isShort = fixedSizeOf(this.columns[column.index].type.dataType) != 0 || areShort(cells, firstRow, rowCount);
      if (isShort) column.convert(run, cells, firstRow, this.slotAt(next));
      else if (next >= columnCount) run.barAllRows();
    }
    if (this.fetched != 0) run.addConstant(this.slotAt(next++), this.fetched, 1, App.lengthBytes);
    if (this.statuses != 0) run.addConstant(this.slotAt(next++), this.statuses, SQL_ROW_SUCCESS, 2);
    this.boundCount = next - columnCount;
    this.start = row;
    this.end = row + rowCount;
  }
}
