import { SQL_DATABASE_NAME, SQL_DBMS_VER, SQL_IDENTIFIER_QUOTE_CHAR } from "../../../idl/odbc-constants.ts";
import type { ColumnInfo, Description, Diagnostic, Parameter, Sandbox, Step, WireBatch } from "../worker/messages.ts";
import { exactly, tableNameOf, type ColumnListing, type TableName } from "./catalog.ts";
import { Cursor } from "./cursor.ts";
import { abortError, OdbcError } from "./errors.ts";
import { checkParameter, chunksOf, insertStatement, lengthOf, type InsertData } from "./insert.ts";
import { connectionString, type Keys } from "./keys.ts";
import { Link } from "./link.ts";
import { columnSetOf, joinedColumns, rowsOf, type ColumnSet, type Row } from "./results.ts";

const TREE_QUOTE = "`";

interface Cancellable {
  signal?: AbortSignal;
}

export interface ConnectOptions extends Cancellable {
  /** Without one, the connection may do whatever the process may. */
  sandbox?: Sandbox;
  /** Hears of an unknown key, for example. The default is process.emitWarning. */
  onWarning?(warning: Diagnostic): void;
  /** Hears how far each socket gets. */
  onStep?(step: Step): void;
}

export interface QueryOptions extends Cancellable {
  /** Gives every value as the driver's text for it. */
  asText?: boolean;
}

export interface QueryResult<Shape = Row> {
  rows: Shape[];
  columns: ColumnInfo[];
  /** The rows read, or those that an INSERT sent; otherwise -1. */
  rowCount: number;
}

/** Its calls take turns, in the order in which they were made. */
export class Connection {
  private closing: Promise<void> | undefined;

  constructor(
    private readonly link: Link,
    readonly serverVersion: string,
  ) {}

  /** Runs any statement, with a value for each `?`, and reads all its rows. */
  async query<Shape = Row>(
    sql: string,
    parameters: readonly Parameter[] = [],
    options: QueryOptions = {},
  ): Promise<QueryResult<Shape>> {
    const cursor = await this.open(sql, parameters, options);
    const rows = (await allRows(cursor)) as Shape[];
    return { rows, columns: cursor.columns, rowCount: cursor.columns.length > 0 ? rows.length : cursor.rowCount };
  }

  /** Reads rows only as fast as they are taken. */
  async *iterate<Shape = Row>(
    sql: string,
    parameters: readonly Parameter[] = [],
    options: QueryOptions = {},
  ): AsyncGenerator<Shape> {
    const cursor = await this.open(sql, parameters, options);
    for await (const batch of cursor.batches()) {
      for (const row of rowsOf(cursor.columns, batch)) {
        if (options.signal?.aborted) throw abortError(options.signal);
        yield row as Shape;
      }
    }
  }

  /** Reads all rows, as an array for each column. */
  async queryColumns(sql: string, parameters: readonly Parameter[] = [], options: QueryOptions = {}): Promise<ColumnSet> {
    const cursor = await this.open(sql, parameters, options);
    const batches: WireBatch[] = [];
    for await (const batch of cursor.batches()) batches.push(batch);
    return joinedColumns(cursor.columns, batches);
  }

  /** As queryColumns, a few megabytes at a time. The last part may have no rows. */
  async *iterateColumns(
    sql: string,
    parameters: readonly Parameter[] = [],
    options: QueryOptions = {},
  ): AsyncGenerator<ColumnSet> {
    const cursor = await this.open(sql, parameters, options);
    for await (const batch of cursor.batches()) yield columnSetOf(cursor.columns, batch);
  }

  /** Writes rows, or an object of columns, and returns how many rows. An error ends it, and earlier rows stay. */
  async insert(table: string | TableName, data: InsertData, { signal }: Cancellable = {}): Promise<number> {
    const quote = await this.link.ask("info", [SQL_IDENTIFIER_QUOTE_CHAR], signal);
    const name = tableNameOf(table, quote === TREE_QUOTE);
    let count = 0;
    for await (const chunk of chunksOf(data)) {
      try {
        await this.link.ask("insert", [insertStatement(name, Object.keys(chunk), quote), Object.values(chunk)], signal);
      } catch (error) {
        if (error instanceof OdbcError && error.diagnostics[0].row !== undefined) error.row = count + error.diagnostics[0].row;
        throw error;
      }
      count += lengthOf(chunk);
    }
    return count;
  }

  /** Empty if there is none. */
  currentDatabase(): Promise<string> {
    return this.link.ask("info", [SQL_DATABASE_NAME]);
  }

  /** Of one database; by default the current one, or all if there is none. */
  async listTables(database: string = "", { signal }: Cancellable = {}): Promise<TableName[]> {
    const rows = await this.listed(this.link.ask("listTables", [exactly(database)], signal), signal);
    return rows.map((row) => ({ database: String(row.TABLE_CAT), name: String(row.TABLE_NAME) }));
  }

  /** Empty if there is no such table. */
  async listColumns(table: string | TableName, { signal }: Cancellable = {}): Promise<ColumnListing[]> {
    const { database, name } = tableNameOf(
      table,
      (await this.link.ask("info", [SQL_IDENTIFIER_QUOTE_CHAR], signal)) === TREE_QUOTE,
    );
    const rows = await this.listed(this.link.ask("listColumns", [database, exactly(name)], signal), signal);
    if (name === "" || rows.some((row) => row.TABLE_CAT !== rows[0].TABLE_CAT))
      throw new TypeError(`"${name}" does not name one table; give its database too`);
    return rows.map((row) => ({ name: String(row.COLUMN_NAME), type: String(row.TYPE_NAME), nullable: row.NULLABLE !== 0 }));
  }

  /** Waits for the request in progress. A result that is still being read fails. */
  close(): Promise<void> {
    // A connection that is broken is as good as closed.
    return (this.closing ??= this.link
      .ask("disconnect", [])
      .catch(() => false)
      .then((endsByItself) => this.link.close(endsByItself)));
  }

  /** @internal */
  async open(sql: string, parameters: readonly Parameter[], { signal, asText = false }: QueryOptions): Promise<Cursor> {
    if (typeof sql !== "string" || !Array.isArray(parameters))
      throw new TypeError("A statement is a string, and its parameters an array");
    const columns = Array.from(parameters, (value, i) => (checkParameter(value, `Parameter ${i + 1}`), [value]));
    return new Cursor(this.link, await this.link.ask("execute", [sql, columns, asText], signal), signal);
  }

  private async listed(description: Promise<Description>, signal?: AbortSignal): Promise<Row[]> {
    return allRows(new Cursor(this.link, await description, signal));
  }
}

async function allRows(cursor: Cursor): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const batch of cursor.batches()) rows.push(...rowsOf(cursor.columns, batch));
  return rows;
}

function emitWarning({ message, sqlState }: Diagnostic): void {
  process.emitWarning(message, "OdbcWarning", sqlState);
}

/** Logs in, with a connection string or an object of its keys. */
export async function connect(keys: string | Keys = {}, options: ConnectOptions = {}): Promise<Connection> {
  const text = connectionString(keys);
  const link = await Link.start({ ...options, onWarning: options.onWarning ?? emitWarning });
  try {
    await link.ask("connect", [text], options.signal);
    // ODBC puts its own form of the number first.
    const version = await link.ask("info", [SQL_DBMS_VER]);
    return new Connection(link, version.slice(version.indexOf(" ") + 1));
  } catch (error) {
    await link.close();
    throw error;
  }
}
