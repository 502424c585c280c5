/** What the replays share. Their programs name a table only from the driver's own answers. */
import type { FunctionName } from "../../../host/node/bindings.ts";
import { type Connection, odbc } from "../../support/driver.ts";
import { textInfo } from "../../support/info.ts";

/** A catalog function's rows. A name, or null for none, stands for itself and its length. */
export function listed(connection: Connection, name: FunctionName, ...args: (string | number | null)[]): unknown[][] {
  const statement = connection.statement();
  statement.ok(name, ...args.flatMap((arg) => (typeof arg === "number" ? [arg] : [arg, arg === null ? 0 : odbc.SQL_NTS])));
  const rows = statement.fetchAll();
  statement.free();
  return rows;
}

/** Puts the driver's quotes round the names that a statement has in brackets. */
export function quoted(connection: Connection, sql: string): string {
  const mark = textInfo(connection, odbc.SQL_IDENTIFIER_QUOTE_CHAR);
  return sql.replace(/\[([^\]]+)\]/g, `${mark}$1${mark}`);
}
