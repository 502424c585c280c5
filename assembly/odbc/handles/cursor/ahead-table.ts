import { AppPointer } from "../../../host/app";

/** What the host reads and writes to answer calls by itself. docs/reference/embedding.md has the rules. */
@unmanaged
export class AheadTable {
  /** 0 while the table offers nothing. */
  handle: i32;
  row: i32;
  rowCount: i32;
  /** The column that was last read in this row, or 0. */
  lastColumn: i32;
  wasUsed: i32;
  /** A byte for each row: 1 if its fetch is the core's. */
  barredRows: usize;
  /** One for each column, and then those that a fetch copies. */
  slots: usize;
  columnCount: i32;
  boundCount: i32;
}

/** A column's values as one C type. */
@unmanaged
export class AheadSlot {
  boundValue: AppPointer;
  boundLength: AppPointer;
  type: i32;
  /** 0 in an empty slot. */
  values: usize;
  stride: i32;
  /** An SQLLEN for each row. */
  lengths: usize;
  terminatorBytes: i32;
  /** 1 if the application's capacity counts. */
  needsRoom: i32;
  wasUsed: i32;
  unused: i32;
}

export const SLOT_BYTES = <i32>offsetof<AheadSlot>();
export const AHEAD_TABLE = memory.data(offsetof<AheadTable>(), 8);
/** As a length: the cell is the core's. */
export const BARRED_CELL = -2;
