/** Puts JavaScript values into a cursor's bound columns, to add them as rows. */
import type { Connection, Statement } from "./handles.ts";
import * as odbc from "./odbc-constants.ts";
import { arrayOf } from "./parameters.ts";

export const IGNORED = Symbol("SQL_COLUMN_IGNORE");
export const DEFERRED = Symbol("SQL_DATA_AT_EXEC");
const INDICATORS = { [IGNORED]: odbc.SQL_COLUMN_IGNORE, [DEFERRED]: odbc.SQL_DATA_AT_EXEC };
/** What a status array holds before the call. */
export const UNTOUCHED = 0x7777;

export function openForAppending(connection: Connection, sql: string): Statement {
  return connection.statement().set(odbc.SQL_ATTR_CONCURRENCY, odbc.SQL_CONCUR_VALUES).exec(sql);
}

/** Column-wise, from column 1 on, with a status array. */
export function fillRowset(statement: Statement, rows: unknown[][]) {
  statement.ok("SQLFreeStmt", odbc.SQL_UNBIND);
  const columns = rows[0].map((_, i) => {
    const cells = rows.map((row) => row[i]);
    const array = arrayOf(
      statement,
      cells.map((cell) => (typeof cell === "symbol" ? null : cell)),
    );
    cells.forEach((cell, row) => typeof cell === "symbol" && array.indicators.setLen(INDICATORS[cell], 8 * row));
    statement.ok("SQLBindCol", i + 1, array.cType, array.buffer, array.width, array.indicators);
    return array;
  });
  const array = statement.driver.buffer(2 * rows.length);
  array.bytes.fill(UNTOUCHED & 0xff);
  statement.set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, rows.length).set(odbc.SQL_ATTR_ROW_STATUS_PTR, array);
  return { columns, statuses: () => rows.map((_, row) => array.u16(2 * row)) };
}

/** The SQLSTATE, row and column of each record. */
export function placedStates(statement: Statement): [string, number, number][] {
  return statement.driver.withBuffers([8, 4], (row, column) =>
    statement.states().map((state, i) => {
      statement.call("SQLGetDiagField", i + 1, odbc.SQL_DIAG_ROW_NUMBER, row, 0, null);
      statement.call("SQLGetDiagField", i + 1, odbc.SQL_DIAG_COLUMN_NUMBER, column, 0, null);
      return [state, row.len(), column.i32()];
    }),
  );
}

export function addRows(statement: Statement, rows: unknown[][]) {
  const { statuses } = fillRowset(statement, rows);
  const result = statement.call("SQLBulkOperations", odbc.SQL_ADD);
  const [records, messages] = [placedStates(statement), statement.diagnostics().map(({ message }) => message)];
  return { result, records, messages, statuses: statuses(), count: statement.rowCount() };
}
