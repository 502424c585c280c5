import { App, AppPointer } from "../host/app";
import { LogLevel } from "../host/log";
import { Appetite } from "../iotdb/session";
import { changedNothing } from "../iotdb/status";
import { sqlForLog } from "../sql/log-text";
import { SqlText, StatementKind } from "../sql/sql-text";
import { translateSql } from "../sql/translate";
import { SqlContext } from "../sql/translation";
import { DescribedColumn } from "./described-column";
import { Outcome } from "./outcome";
import { Statement } from "./statement";
import { BAD_CURSOR_STATE, SEQUENCE_ERROR, SYNTAX_OR_ACCESS, WRONG_PARAMETER_COUNT } from "./states";
import { readUtf8 } from "./text-in";

function readSql(statement: Statement, address: AppPointer, length: i32): SqlText | null {
  if (!statement.mayRun()) return null;
  statement.forgetSql();
  const text = readUtf8(statement, address, length, "the SQL");
  if (text === null) return null;
  const sql = new SqlText(text, statement.connection.isTableModel);
  const fault = sql.fault;
  if (fault !== null) statement.reportFault(fault);
  return fault === null ? sql : null;
}

/** Sends the statement and takes over what comes back. */
function run(statement: Statement, sql: SqlText, appetite: Appetite): Outcome {
  const connection = statement.connection;
  const isWrite = sql.kind == StatementKind.Write;
  if (sql.markerCount > 0)
    return statement.fail(WRONG_PARAMETER_COUNT, "The statement has parameter markers, and nothing is bound");
  if (isWrite && connection.isReadOnly)
    return statement.fail(SYNTAX_OR_ACCESS, "The connection is read-only (SQL_ATTR_ACCESS_MODE)");
  const session = statement.reachServer();
  if (session === null) return Outcome.Error;
  const context = new SqlContext(connection.currentCatalog, session.options.user, session.server, connection.settings);
  const translation = translateSql(sql, context);
  const fault = translation.fault;
  if (fault !== null) return statement.reportFault(fault);

  if (connection.log.wants(LogLevel.Trace)) connection.log.write(LogLevel.Trace, sqlForLog(sql));
  const query = session.execute(
    translation.text,
    statement.patience,
    sql.kind == StatementKind.Query ? appetite : Appetite.Command,
  );
  const failure = query.failure;
  if (isWrite && !connection.isAutocommit && (failure === null || !changedNothing(failure))) connection.hasWritten = true;
  if (failure === null) statement.affectedRows = sql.valuesRowCount;
  const columns = query.hasResult ? translation.shape(query.columns) : query.columns;
  return statement.open(query, columns, translation.expectsNoRows ? 0 : statement.rowLimit);
}

/** The prepared statement, read again if the connection has changed its model since. */
function preparedSql(statement: Statement): SqlText | null {
  let sql = statement.prepared;
  if (sql === null) statement.fail(SEQUENCE_ERROR, "No statement has been prepared");
  else if (sql.isTableModel != statement.connection.isTableModel) sql = new SqlText(sql.text, !sql.isTableModel);
  return sql;
}

/** The result's columns. The server describes a query only by running it, so a prepared one runs for a moment. */
export function requireColumns(statement: Statement): DescribedColumn[] | null {
  if (statement.columns !== null) return statement.columns;
  const sql = statement.connection.requireSession(statement) !== null ? preparedSql(statement) : null;
  if (sql === null) return null;
  if (sql.kind != StatementKind.Query) return [];
  run(statement, sql, Appetite.FewRows);
  statement.closeCursor();
  return statement.columns;
}

export function sqlExecDirect(statement: Statement, text: AppPointer, length: i32): Outcome {
  const sql = readSql(statement, text, length);
  return sql === null ? Outcome.Error : run(statement, sql, Appetite.AllRows);
}

export function sqlPrepare(statement: Statement, text: AppPointer, length: i32): Outcome {
  const sql = readSql(statement, text, length);
  if (sql === null) return Outcome.Error;
  statement.prepared = sql;
  return Outcome.Success;
}

export function sqlExecute(statement: Statement): Outcome {
  const sql = statement.mayRun() ? preparedSql(statement) : null;
  if (sql === null) return Outcome.Error;
  statement.closeCursor();
  return run(statement, sql, Appetite.AllRows);
}

export function sqlNumParams(statement: Statement, count: AppPointer): Outcome {
  const sql = preparedSql(statement);
  if (sql === null) return Outcome.Error;
  App.writeI16(count, sql.markerCount);
  return Outcome.Success;
}

/** The host interrupts a call that is waiting. This runs only when none is, and then there is nothing to cancel. */
export function sqlCancel(_statement: Statement): Outcome {
  return Outcome.Success;
}

export function sqlRowCount(statement: Statement, count: AppPointer): Outcome {
  if (!statement.hasExecuted) return statement.refuseWithoutCursor();
  App.writeLength(count, statement.affectedRows);
  return Outcome.Success;
}

export function sqlMoreResults(statement: Statement): Outcome {
  statement.closeCursor();
  return Outcome.NoData;
}

export function sqlCloseCursor(statement: Statement): Outcome {
  if (statement.cursor === null) return statement.fail(BAD_CURSOR_STATE, "The statement has no open cursor");
  statement.closeCursor();
  return Outcome.Success;
}
