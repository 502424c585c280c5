import { SQL_NO_COLUMN_NUMBER, SQL_NO_ROW_NUMBER } from "../../../idl/odbc-constants";

/** A block of rows can go wrong in every cell, and nobody reads that many records. */
const MAX_RECORDS = 64;
/** Keeps a message's length within an SQLSMALLINT in any encoding. */
const MAX_MESSAGE_UNITS = 4000;

export class Diagnostic {
  nativeCode: i32 = 0;
  isFromServer: bool = false;
  rowNumber: i64 = SQL_NO_ROW_NUMBER;
  columnNumber: i32 = SQL_NO_COLUMN_NUMBER;

  constructor(
    readonly sqlState: string,
    public cause: string,
  ) {}

  get isWarning(): bool {
    return this.sqlState.startsWith("01");
  }

  get message(): string {
    const cause = this.cause.length > MAX_MESSAGE_UNITS ? `${this.cause.substring(0, MAX_MESSAGE_UNITS)}...` : this.cause;
    return `[Apache IoTDB][ODBC Driver]${this.isFromServer ? "[Server]" : ""}${cause}`;
  }

  at(rowNumber: i64, columnNumber: i32 = SQL_NO_COLUMN_NUMBER): Diagnostic {
    this.rowNumber = rowNumber;
    this.columnNumber = columnNumber;
    return this;
  }
}

/** The records of a handle's last call. Errors come before warnings, since many programs read only the first, but see sortByRow. */
export class Diagnostics {
  readonly records: Diagnostic[] = [];
  /** The row of parameters that new records are about. */
  rowNumber: i64 = SQL_NO_ROW_NUMBER;
  errorCount: i32 = 0;
  /** Counts also those that found no room. */
  warningCount: i32 = 0;

  @inline get isEmpty(): bool {
    return this.records.length == 0;
  }

  hasRoomFor(isWarning: bool): bool {
    return (isWarning ? this.records.length - this.errorCount : this.errorCount) < MAX_RECORDS;
  }

  clear(): void {
    this.records.length = 0;
    this.errorCount = 0;
  }

  /** Takes back the errors that came after the first `count`. */
  keepErrors(count: i32): void {
    if (this.errorCount > count) this.records.splice(count, this.errorCount - count);
    this.errorCount = count;
  }

  add(record: Diagnostic): void {
    this.warningCount += i32(record.isWarning);
    if (!this.hasRoomFor(record.isWarning)) return;
    if (record.rowNumber == SQL_NO_ROW_NUMBER) record.rowNumber = this.rowNumber;
    const records = this.records;
    records.push(record);
    if (record.isWarning) return;
    for (let i = records.length - 1; i > this.errorCount; i--) records[i] = records[i - 1];
    records[this.errorCount++] = record;
  }

  /** Whether a rowset's record would be kept. Its faults are found column by column, and those of its first rows stay. */
  hasRoomInRow(isWarning: bool, rowNumber: i64): bool {
    return this.hasRoomFor(isWarning) || rowNumber < this.records[this.endOf(isWarning) - 1].rowNumber;
  }

  /** For a record that hasRoomInRow admits. */
  addInRow(record: Diagnostic): void {
    const isWarning = record.isWarning;
    if (this.hasRoomFor(isWarning)) this.add(record);
    else this.records[this.endOf(isWarning) - 1] = record;
    this.moveForward(this.endOf(isWarning) - 1, isWarning ? this.errorCount : 0);
  }

  /** ODBC's order for a rowset: records of no row, then row by row, with a row's errors first. It ends a call that has not failed. */
  sortByRow(): void {
    for (let i = 1; i < this.records.length; i++) this.moveForward(i, 0);
  }

  private endOf(isWarning: bool): i32 {
    return isWarning ? this.records.length : this.errorCount;
  }

  private moveForward(index: i32, first: i32): void {
    const records = this.records;
    const record = records[index];
    for (; index > first && records[index - 1].rowNumber > record.rowNumber; index--) records[index] = records[index - 1];
    records[index] = record;
  }
}
