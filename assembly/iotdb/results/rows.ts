import { ByteBuffer } from "as-thrift/assembly";
import { DataType } from "../data-type";
import { Failure } from "../failure";

export const TIME_BLOCK_COLUMN = -1;
export const TIME_LABEL = "Time";

/** By the names that the catalog has for it. */
export class SourceTable {
  constructor(
    readonly catalog: string,
    readonly name: string,
    /** The result is made of its rows alone, each at most once. */
    readonly isAlone: bool,
  ) {}
}

/** The column of a table that a result's column shows. */
export class ColumnOrigin {
  constructor(
    readonly table: SourceTable,
    readonly name: string,
    readonly isTime: bool,
  ) {}
}

export class ResultColumn {
  isNullable: bool = true;
  /** Null for an expression, and where only the server knows. */
  origin: ColumnOrigin | null = null;
  /** It is known to be an expression. */
  isComputed: bool = false;
  /** In characters, if the driver made this text column and knows better than the connection's `textsize`. */
  size: i32 = 0;

  constructor(
    public label: string,
    readonly type: DataType,
    /** Which of a block's value columns holds it, or TIME_BLOCK_COLUMN. */
    readonly blockColumn: i32,
  ) {}
}

/** The bytes of one block. */
export class Page {
  /** Set on the last page that lies in a buffer: whoever drops the page recycles the buffer. */
  lastOf: ByteBuffer | null = null;
  /** Filled in by the reader. */
  firstRow: i64 = 0;
  rowCount: i32 = 0;

  constructor(
    readonly start: usize,
    readonly size: i32,
  ) {}
}

/** A result, whether the server or the driver makes its rows. */
export abstract class RowSource {
  columns: ResultColumn[] = [];
  /** Set once `nextPage` has returned null for any reason but the result's true end. */
  failure: Failure | null = null;

  /** Whether `nextPage` would return without waiting. */
  isReady(): bool {
    return true;
  }

  abstract nextPage(): Page | null;
  abstract close(): void;
}
