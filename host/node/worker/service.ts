import * as odbc from "../../../idl/odbc-constants.ts";
import type { Host } from "../host.ts";
import { Handle, Refusal, wideText } from "./calls.ts";
import type { Description, Diagnostic, ParameterColumn, WireBatch } from "./messages.ts";
import { withParameters } from "./parameters.ts";
import { Reader } from "./reader.ts";

/** SQLGetTypeInfo's column size for a timestamp with a fraction of no digits. */
const WHOLE_TIMESTAMP_SIZE = 20;
const CHORE_CHECK_MS = 100;

/** One connection's side of the API. Each method is a request, and blocks its thread. */
export class Service {
  private readonly connection: Handle;
  private readonly readers = new Map<number, Reader>();
  private ticksPerMs: bigint | undefined;
  /** The last INSERT of many rows, since a prepared one is checked less often. */
  private prepared: { sql: string; statement: Handle } | undefined;

  constructor(private readonly host: Host) {
    const environment = new Handle(host).allocate(odbc.SQL_HANDLE_ENV);
    environment.call("SQLSetEnvAttr", odbc.SQL_ATTR_ODBC_VERSION, odbc.SQL_OV_ODBC3_80, 0);
    this.connection = environment.allocate(odbc.SQL_HANDLE_DBC);
  }

  takeWarnings(): Diagnostic[] {
    return this.connection.warnings.splice(0);
  }

  /** The one that an interrupt names. */
  handle(): number {
    return this.connection.id;
  }

  connect(keys: string): void {
    this.connection.call("SQLDriverConnectW", 0, keys, 0, 0, 0, odbc.SQL_DRIVER_NOPROMPT);
  }

  /** True if the core has chores left. The thread then ends by itself, once they are done. */
  disconnect(): boolean {
    this.connection.call("SQLDisconnect");
    if (this.host.hasChores) setInterval(() => this.host.hasChores || process.exit(), CHORE_CHECK_MS);
    return this.host.hasChores;
  }

  info(type: number): string {
    const text = new Uint16Array(1024);
    this.connection.call("SQLGetInfoW", type, text, text.byteLength, 0);
    return wideText(text);
  }

  execute(sql: string, parameters: ParameterColumn[], asText: boolean): Description {
    return this.open(asText, (statement) => {
      const markers = new Int16Array(1);
      statement.call("SQLPrepareW", sql);
      statement.call("SQLNumParams", markers);
      if (markers[0] !== parameters.length) {
        const message = `The statement has ${markers[0]} markers, but ${parameters.length} values were given`;
        throw new Refusal([{ sqlState: "07002", nativeCode: 0, message }]);
      }
      this.run(statement, parameters);
    });
  }

  insert(sql: string, columns: ParameterColumn[]): void {
    const statement = this.prepared?.statement ?? this.connection.allocate(odbc.SQL_HANDLE_STMT);
    const isPrepared = this.prepared?.sql === sql;
    this.prepared = { sql: "", statement };
    if (!isPrepared) statement.call("SQLPrepareW", sql);
    this.prepared.sql = sql;
    this.run(statement, columns);
  }

  /** The names are patterns. */
  listTables(database: string): Description {
    return this.open(false, (statement) => statement.call("SQLTablesW", database, 0, 0, "%", 0, 0));
  }

  listColumns(database: string, table: string): Description {
    return this.open(false, (statement) => statement.call("SQLColumnsW", database, 0, 0, table, 0, 0));
  }

  fetch(statement: number): WireBatch {
    const batch = this.readers.get(statement)!.next();
    if (batch.isLast) this.free(statement);
    return batch;
  }

  free(statement: number): void {
    this.readers.get(statement)?.statement.call("SQLFreeHandle");
    this.readers.delete(statement);
  }

  private run(statement: Handle, parameters: ParameterColumn[]): void {
    const toTicks = (date: Date): bigint => BigInt(date.getTime()) * (this.ticksPerMs ??= this.askTicksPerMs());
    withParameters(statement, parameters, toTicks, () => statement.call("SQLExecute"));
  }

  private askTicksPerMs(): bigint {
    const { statement } = this.open(true, (types) => types.call("SQLGetTypeInfoW", odbc.SQL_TYPE_TIMESTAMP));
    const { whole } = this.fetch(statement).columns[2] as { whole: string };
    return 10n ** BigInt(Number(whole) - WHOLE_TIMESTAMP_SIZE - 3);
  }

  /** A statement without a result is freed at once. */
  private open(asText: boolean, start: (statement: Handle) => unknown): Description {
    const statement = this.connection.allocate(odbc.SQL_HANDLE_STMT);
    try {
      start(statement);
      const rowCount = new BigInt64Array(1);
      statement.call("SQLRowCount", rowCount);
      const reader = new Reader(statement, asText);
      if (reader.columns.length > 0) this.readers.set(statement.id, reader);
      return { statement: statement.id, columns: reader.columns, rowCount: Number(rowCount[0]) };
    } finally {
      if (!this.readers.has(statement.id)) statement.call("SQLFreeHandle");
    }
  }
}
