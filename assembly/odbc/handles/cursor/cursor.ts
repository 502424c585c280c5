import { Progress } from "../../../convert/out/target";
import { AppPointer } from "../../../host/app";
import { ResultColumn, RowSource, SourceTable } from "../../../iotdb/results/rows";
import { AHEAD_TABLE, AheadTable } from "./ahead-table";
import { DescribedColumn } from "./described-column";
import { ReadAhead } from "./read-ahead";
import { RowBindings } from "./row-bindings";
import { RowStore } from "./row-store";

export const BEFORE_START: i64 = -1;
export const AFTER_END: i64 = i64.MAX_VALUE;

/** A position in a result, whether the server or the catalog makes its rows. */
export class Cursor {
  readonly rows: RowStore;
  readonly bindings: RowBindings;
  /** Counts from 0. */
  rowsetStart: i64 = BEFORE_START;
  /** How many rows the last fetch asked for, and how many it got. */
  rowsetSize: i32 = 0;
  rowsetRows: i32 = 0;
  /** The row that SQLGetData reads, and how far it has come. */
  currentRow: i64 = 0;
  progressColumn: i32 = 0;
  progressType: i32 = 0;
  readonly progress: Progress = new Progress();
  /** SQLExtendedFetch has moved it, and SQLSetPos reports to the status array of that call. */
  isExtended: bool = false;
  extendedStatuses: AppPointer = 0;
  /** Null if it is read-only. */
  appendsTo: SourceTable | null = null;
  /** Made once some rows have been fetched one at a time. */
  ahead: ReadAhead | null = null;
  /** The one whose rows the host has on offer. */
  static offered: Cursor | null = null;

  constructor(
    source: RowSource,
    shape: ResultColumn[],
    readonly columns: DescribedColumn[],
    maxRows: i64,
    readonly isScrollable: bool,
    readonly isTableModel: bool,
  ) {
    this.rows = new RowStore(source, shape, maxRows, isScrollable);
    this.bindings = new RowBindings(columns);
  }

  /** -1 until the end has been seen. */
  get totalRows(): i64 {
    return this.rows.isComplete ? this.rows.knownRows : -1;
  }

  @inline get nextStart(): i64 {
    const start = this.rowsetStart;
    return start == BEFORE_START ? 0 : start == AFTER_END ? AFTER_END : start + this.rowsetSize;
  }

  @inline standOn(row: i64): void {
    this.currentRow = row;
    this.progressColumn = 0;
  }

  /** Ends the offer, and moves the cursor as the calls that the host has answered would have. Every call starts with this. */
  static takeBack(): void {
    const cursor = Cursor.offered!;
    const table = changetype<AheadTable>(AHEAD_TABLE);
    Cursor.offered = null;
    table.handle = 0;
    if (table.wasUsed == 0) return;
    const ahead = cursor.ahead!;
    cursor.rowsetStart = cursor.currentRow = cursor.rows.keepFrom = ahead.start + table.row;
    ahead.noteServed(cursor.currentRow);
    cursor.progressColumn = table.lastColumn;
    if (table.lastColumn == 0) return;
    cursor.progressType = ahead.slotAt(table.lastColumn - 1).type;
    cursor.progress.finished = true;
  }

  close(): void {
    this.rows.close();
  }
}
