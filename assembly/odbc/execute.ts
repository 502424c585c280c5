import { App, AppPointer } from "../host/app";
import { LogLevel } from "../host/log";
import { Appetite } from "../iotdb/session";
import { sqlForLog } from "../sql/log-text";
import { SqlText, StatementKind } from "../sql/sql-text";
import { DescribedColumn } from "./described-column";
import { Outcome } from "./outcome";
import { withSampleValues } from "./parameters/describe";
import { Execution } from "./parameters/execution";
import { bindParameters } from "./parameters/parameter";
import { ParameterRows } from "./parameters/parameter-rows";
import { Running, noteRunning } from "./polling";
import { Delivery, pollSql, sendSql } from "./send";
import { Statement } from "./statement";
import { BAD_CURSOR_STATE, SEQUENCE_ERROR, SYNTAX_OR_ACCESS } from "./states";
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

function execute(statement: Statement, sql: SqlText): Outcome {
  const connection = statement.connection;
  if (sql.kind == StatementKind.Write && connection.isReadOnly) {
    return statement.fail(SYNTAX_OR_ACCESS, "The connection is read-only (SQL_ATTR_ACCESS_MODE)");
  }
  if (connection.log.wants(LogLevel.Trace)) connection.log.write(LogLevel.Trace, sqlForLog(sql));
  if (sql.markerCount == 0) return outcomeOf(statement, sendSql(statement, sql, Appetite.AllRows, statement.options.isAsync));
  const parameters = bindParameters(statement, sql);
  if (parameters === null) return Outcome.Error;
  return noteRunning(statement, Running.Execute, new Execution(new ParameterRows(statement, sql, parameters)).begin());
}

function outcomeOf(statement: Statement, delivery: Delivery): Outcome {
  const outcome =
    delivery == Delivery.Done ? Outcome.Success : delivery == Delivery.Pending ? Outcome.StillExecuting : Outcome.Error;
  return noteRunning(statement, Running.Execute, outcome);
}

function resume(statement: Statement): Outcome {
  const execution = statement.execution;
  if (execution === null) return outcomeOf(statement, pollSql(statement));
  statement.running = Running.Nothing;
  return noteRunning(statement, Running.Execute, execution.resume());
}

/** The prepared statement, read again if the connection has changed its model since. */
export function preparedSql(statement: Statement): SqlText | null {
  if (!statement.mayAsk()) return null;
  const sql = statement.prepared;
  if (sql === null) statement.fail(SEQUENCE_ERROR, "No statement has been prepared");
  else if (sql.isTableModel != statement.connection.isTableModel) statement.prepared = new SqlText(sql.text, !sql.isTableModel);
  return statement.prepared;
}

/** The result's columns. The server describes a query only by running it, so a prepared one runs for a moment. */
export function requireColumns(statement: Statement): DescribedColumn[] | null {
  if (statement.columns !== null) return statement.columns;
  const sql = preparedSql(statement);
  if (sql === null) return null;
  if (sql.kind != StatementKind.Query) return [];
  const sample = sql.markerCount == 0 ? sql : withSampleValues(statement, sql);
  if (sample !== null) sendSql(statement, sample, Appetite.FewRows);
  statement.closeCursor();
  return statement.columns;
}

export function sqlExecDirect(statement: Statement, text: AppPointer, length: i32): Outcome {
  if (statement.running == Running.Execute) return resume(statement);
  const sql = readSql(statement, text, length);
  return sql === null ? Outcome.Error : execute(statement, sql);
}

export function sqlPrepare(statement: Statement, text: AppPointer, length: i32): Outcome {
  const sql = readSql(statement, text, length);
  if (sql === null) return Outcome.Error;
  statement.prepared = sql;
  return Outcome.Success;
}

export function sqlExecute(statement: Statement): Outcome {
  if (statement.running == Running.Execute) return resume(statement);
  const sql = statement.mayRun() ? preparedSql(statement) : null;
  if (sql === null) return Outcome.Error;
  statement.closeCursor();
  return execute(statement, sql);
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
