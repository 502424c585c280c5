/** ODBC handles for tests; see driver.ts. */
import { bindingOf, type FunctionName } from "../../host/node/bindings.ts";
import * as odbc from "./odbc-constants.ts";
import type { AppBuffer } from "./app-buffer.ts";
import { cTypeOf, naturalCType } from "./c-values.ts";
import type { Driver } from "./driver.ts";

/** A string becomes terminated text of the function's form, and bytes a buffer; the length is still a separate argument. */
export type Argument = number | bigint | null | string | Uint8Array | AppBuffer | Handle;

export interface Diagnostic {
  state: string;
  native: number;
  message: string;
}

/** Has the fields of its first diagnostic. */
export class OdbcError extends Error {
  readonly state?: string;
  readonly native?: number;

  constructor(
    name: string,
    readonly result: number,
    readonly diagnostics: Diagnostic[],
  ) {
    super(`${name} returned ${result}${diagnostics.map(({ state, message }) => `: ${state} ${message}`).join("")}`);
    this.state = diagnostics[0]?.state;
    this.native = diagnostics[0]?.native;
  }
}

/** The first diagnostic of the SQL_ERROR that the action must meet. */
export function failureOf(action: () => unknown): Diagnostic {
  try {
    action();
  } catch (error) {
    if (error instanceof OdbcError && error.result === odbc.SQL_ERROR && error.diagnostics.length > 0)
      return error.diagnostics[0];
    throw error;
  }
  throw new Error("An ODBC error was expected, and none came");
}

export class Handle {
  constructor(
    readonly driver: Driver,
    readonly type: number,
    readonly id: number,
  ) {}

  /** Puts this handle first, with its type if the function takes one, and returns the SQLRETURN. */
  call(name: FunctionName, ...rest: Argument[]): number {
    const takesType = bindingOf(name).row.parameters[0].name === "handleType";
    return this.driver.call(name, ...(takesType ? [this.type] : []), this.id, ...rest);
  }

  /** As `call`, but throws an OdbcError for a negative result. */
  ok(name: FunctionName, ...rest: Argument[]): number {
    return this.check(name, this.call(name, ...rest));
  }

  /** As `call`, but it must fail. Returns the first diagnostic. */
  fails(name: FunctionName, ...rest: Argument[]): Diagnostic {
    return failureOf(() => this.ok(name, ...rest));
  }

  diagnostics(): Diagnostic[] {
    return this.driver.withBuffers([12, 4, 32768], (state, native, message) => {
      const records: Diagnostic[] = [];
      while ([0, 1].includes(this.call("SQLGetDiagRecW", records.length + 1, state, native, message, message.size / 2, null))) {
        records.push({ state: state.wideText(), native: native.i32(), message: message.wideText() });
      }
      return records;
    });
  }

  states(): string[] {
    return this.diagnostics().map(({ state }) => state);
  }

  /** The id of a new child handle. */
  allocate(type: number): number {
    return this.driver.withBuffers([8], (result) => {
      this.check("SQLAllocHandle", this.driver.call("SQLAllocHandle", type, this.id, result));
      return result.len();
    });
  }

  free(): void {
    this.ok("SQLFreeHandle");
  }

  private check(name: string, result: number): number {
    if (result < 0) throw new OdbcError(name, result, this.diagnostics());
    return result;
  }
}

export class Connection extends Handle {
  connect(keys = ""): this {
    this.ok("SQLDriverConnectW", null, keys, odbc.SQL_NTS, null, 0, null, odbc.SQL_DRIVER_NOPROMPT);
    return this;
  }

  statement(): Statement {
    return new Statement(this.driver, odbc.SQL_HANDLE_STMT, this.allocate(odbc.SQL_HANDLE_STMT));
  }

  /** Runs the text on a new statement. */
  exec(sql: string): Statement {
    return this.statement().exec(sql);
  }

  /** All the rows, or none if the statement has no result. */
  query(sql: string): unknown[][] {
    const statement = this.statement();
    try {
      return statement.exec(sql).fetchAll();
    } finally {
      statement.call("SQLFreeHandle");
    }
  }

  isDead(): boolean {
    return this.driver.withBuffers([8], (value) => {
      this.ok("SQLGetConnectAttr", odbc.SQL_ATTR_CONNECTION_DEAD, value, 0, null);
      return value.u32() === odbc.SQL_CD_TRUE;
    });
  }

  close(): void {
    this.ok("SQLDisconnect");
    this.free();
  }
}

export class Statement extends Handle {
  exec(sql: string): this {
    this.ok("SQLExecDirectW", sql, odbc.SQL_NTS);
    return this;
  }

  /** For an attribute that is a number or an address. */
  set(attribute: number, value: Argument): this {
    this.ok("SQLSetStmtAttr", attribute, value, 0);
    return this;
  }

  /** The one that an attribute such as SQL_ATTR_APP_ROW_DESC names. */
  descriptor(attribute: number): Handle {
    return this.driver.withBuffers([8], (id) => {
      this.ok("SQLGetStmtAttr", attribute, id, 0, null);
      return new Handle(this.driver, odbc.SQL_HANDLE_DESC, id.len());
    });
  }

  columns() {
    return this.driver.withBuffers([2, 2048, 2, 8, 2, 2], (count, name, type, size, digits, nullable) => {
      this.ok("SQLNumResultCols", count);
      return Array.from({ length: count.i16() }, (_, i) => {
        this.ok("SQLDescribeColW", i + 1, name, name.size / 2, null, type, size, digits, nullable);
        return { name: name.wideText(), type: type.i16(), size: size.len(), digits: digits.i16(), nullable: nullable.i16() };
      });
    });
  }

  rowCount(): number {
    return this.driver.withBuffers([8], (count) => {
      this.ok("SQLRowCount", count);
      return count.len();
    });
  }

  /** False at SQL_NO_DATA. */
  fetch(): boolean {
    return this.ok("SQLFetch") !== odbc.SQL_NO_DATA;
  }

  /** The whole value, read in pieces if it is long. See c-values.ts for its form. */
  getData(column: number, cType = naturalCType(this.columns()[column - 1].type)): unknown {
    const { size, read, terminatorBytes } = cTypeOf(cType);
    return this.driver.withBuffers([size || 4096, 8], (value, indicator) => {
      const room = value.size - terminatorBytes;
      const pieces: Buffer[] = [];
      for (;;) {
        const result = this.ok("SQLGetData", column, cType, value, value.size, indicator);
        if (result === odbc.SQL_NO_DATA) throw new OdbcError("SQLGetData", result, []);
        const length = indicator.len();
        if (length === odbc.SQL_NULL_DATA) return null;
        if (size > 0) return read(value.bytes);
        if (length >= 0 && length <= room) return read(Buffer.concat([...pieces, value.bytes.subarray(0, length)]));
        pieces.push(Buffer.from(value.bytes.subarray(0, room)));
      }
    });
  }

  /** The remaining rows through SQLGetData, each value in its natural C type. */
  *rows(): Generator<unknown[]> {
    const cTypes = this.columns().map(({ type }) => naturalCType(type));
    while (cTypes.length > 0 && this.fetch()) yield cTypes.map((cType, i) => this.getData(i + 1, cType));
  }

  fetchAll(): unknown[][] {
    return [...this.rows()];
  }

  /** Binds column-wise arrays. `get(row)` reads what a fetch has put there. */
  bind(column: number, cType: number, { capacity = cTypeOf(cType).size || 256, rows = 1 } = {}) {
    const { size, read, terminatorBytes } = cTypeOf(cType);
    const values = this.driver.buffer((size || capacity) * rows);
    const indicators = this.driver.buffer(8 * rows);
    this.ok("SQLBindCol", column, cType, values, capacity, indicators);
    const get = (row = 0): unknown => {
      const length = indicators.len(8 * row);
      const cell = values.bytes.subarray((size || capacity) * row);
      return length === odbc.SQL_NULL_DATA ? null : read(cell.subarray(0, size || Math.min(length, capacity - terminatorBytes)));
    };
    return { values, indicators, get };
  }

  closeCursor(): this {
    this.ok("SQLFreeStmt", odbc.SQL_CLOSE);
    return this;
  }
}
