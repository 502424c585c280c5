/** The driver under test, on the real server. */
import { type Connection, Driver, odbc, OdbcError, type Statement } from "../driver.ts";
import { naturalCType } from "../c-values.ts";
import { bindColumn } from "../parameters.ts";
import type { Written } from "./driver-sql.ts";
import type { Value } from "./tree.ts";

/** A trap has the state "trap". */
export type Answer = { rows: Value[][] } | { state: string; message: string };

/** In the form that the reference has: a timestamp as ticks, and a boolean as 1 or 0. */
function readRows(statement: Statement): Value[][] {
  const cTypes = statement
    .columns()
    .map(({ type }) => (type === odbc.SQL_TYPE_TIMESTAMP ? odbc.SQL_C_SBIGINT : naturalCType(type)));
  const rows: Value[][] = [];
  while (statement.fetch()) {
    const cells = cTypes.map((cType, i) => statement.getData(i + 1, cType));
    rows.push(cells.map((cell) => (typeof cell === "boolean" ? Number(cell) : (cell as Value))));
  }
  return rows;
}

export class Subject {
  private open?: Connection;

  constructor(private readonly keys: string) {}

  get connection(): Connection {
    return (this.open ??= Driver.real().connect(`${this.keys};loglevel=0;sessiontimeoutms=30000`));
  }

  answer({ sql, parameters }: Written): Answer {
    const statement = this.connection.statement();
    const buffers = parameters.flatMap((value, i) => Object.values(bindColumn(statement, i + 1, [value])));
    return this.guarded(() => {
      try {
        return { rows: readRows(statement.exec(sql)) };
      } finally {
        statement.call("SQLFreeHandle");
        for (const buffer of buffers) buffer.free();
      }
    });
  }

  nativeSql(sql: string): string {
    const { connection } = this;
    const native = this.guarded(() =>
      connection.driver.withBuffers([65536], (out) => {
        connection.ok("SQLNativeSqlW", sql, odbc.SQL_NTS, out, out.size / 2, null);
        return out.wideText();
      }),
    );
    return typeof native === "string" ? native : `(${native.state})`;
  }

  close(): void {
    this.open?.close();
  }

  private guarded<T>(action: () => T): T | { state: string; message: string } {
    try {
      return action();
    } catch (error) {
      if (error instanceof OdbcError)
        return { state: error.state ?? "none", message: error.diagnostics[0]?.message ?? error.message };
      // A trap ends its connection, and the run goes on with another.
      this.open = undefined;
      return { state: "trap", message: String(error) };
    }
  }
}
