import { App, AppPointer } from "../../host/app";
import { Log, LogLevel } from "../../host/log";
import { Appetite } from "../../iotdb/session/bare-session";
import { sqlForLog } from "../../sql/syntax/log-text";
import { Script } from "../../sql/syntax/script";
import { StatementKind } from "../../sql/syntax/sql-text";
import { Agenda, BoundSql } from "../handles/work/agenda";
import { DescribedColumn } from "../handles/cursor/described-column";
import { HandleKind } from "../handles/handle-table";
import { Outcome } from "../outcomes/outcome";
import { Execution } from "../parameters/execution";
import { bindParameters, checkMarkerCount } from "../parameters/parameter";
import { ParameterRows } from "../parameters/parameter-rows";
import { RowStatuses } from "../parameters/row-statuses";
import { StreamedRow } from "../parameters/streamed-row";
import { closeResults, firstResult, nextResult, runSql } from "../send/script-run";
import { Delivery, pollSql, sendSql } from "../send/send";
import { Running, Statement } from "../handles/statement";
import { BAD_CURSOR_STATE, SEQUENCE_ERROR } from "../../convert/states";
import { readUtf8 } from "../text/text-in";

const MAX_LOGGED_STATEMENTS = 20;

/** False if a write that was left of its last batch fails. */
export function forgetSql(statement: Statement): bool {
  statement.prepared = null;
  statement.markerUses = null;
  return closeResults(statement) != Outcome.Error;
}

function readScript(statement: Statement, address: AppPointer, length: i32): Script | null {
  if (!statement.mayRun() || !forgetSql(statement)) return null;
  const text = readUtf8(statement, address, length, "the SQL");
  if (text === null) return null;
  const script = new Script(text, statement.connection.isTableModel);
  const fault = script.fault;
  if (fault !== null) statement.reportFault(fault);
  return fault === null ? script : null;
}

function isPreparedRow(statement: Statement, script: Script): bool {
  const only = script.only;
  if (script !== statement.prepared || only === null || only.insert === null || statement.options.isAsync) return false;
  return statement.descriptor(HandleKind.AppParameters).arraySize == 1;
}

function executeWithValues(statement: Statement, script: Script, isStreamed: bool): Outcome {
  const kept: StreamedRow | null = isStreamed ? StreamedRow.keptBy(statement) : null;
  if (kept !== null) return Execution.repeat(kept);
  const parameters = bindParameters(statement, script);
  if (parameters === null) return Outcome.Error;
  return new Execution(new ParameterRows(statement, script, parameters), RowStatuses.ofParameters(statement)).begin(isStreamed);
}

function execute(statement: Statement, script: Script): Outcome {
  const connection = statement.connection;
  if (script.has(StatementKind.Write) && !statement.mayWrite()) return Outcome.Error;
  const isOneRow = isPreparedRow(statement, script);
  const isStreamed = isOneRow && statement.insertStream.goesOnWith(script.statements[0]);
  if (!isStreamed && connection.log.wants(LogLevel.Trace)) logScript(connection.log, script);
  statement.markerUses = null;
  if (script.markerCount > 0) {
    const outcome = executeWithValues(statement, script, isStreamed);
    if (isOneRow) statement.insertStream.noteRow(script.statements[0], outcome == Outcome.Success);
    return statement.noteRunning(Running.Execute, outcome);
  }
  const only = script.only;
  if (only !== null) return outcomeOf(statement, runSql(statement, new BoundSql(only, []), statement.options.isAsync));
  const agenda = new Agenda(script.statements.length);
  for (let i = 0; i < script.statements.length; i++) agenda.steps.push(new BoundSql(script.statements[i], []));
  statement.agenda = agenda;
  return firstResult(statement);
}

/** What follows a password that is badly quoted may be the rest of it. */
function logScript(log: Log, script: Script): void {
  for (let i = 0; i < min(script.statements.length, MAX_LOGGED_STATEMENTS); i++) {
    const line = sqlForLog(script.statements[i]);
    log.write(LogLevel.Trace, line);
    if (line.endsWith(" ...")) return;
  }
}

function outcomeOf(statement: Statement, delivery: Delivery): Outcome {
  const outcome =
    delivery == Delivery.Done ? Outcome.Success : delivery == Delivery.Pending ? Outcome.StillExecuting : Outcome.Error;
  return statement.noteRunning(Running.Execute, outcome);
}

function resume(statement: Statement): Outcome {
  const execution = changetype<Execution | null>(statement.execution);
  if (execution === null) return outcomeOf(statement, pollSql(statement));
  statement.running = Running.Nothing;
  return statement.noteRunning(Running.Execute, execution.resume());
}

/** The prepared text, read again if the connection has changed its model since. */
export function preparedScript(statement: Statement): Script | null {
  if (!statement.mayAsk()) return null;
  const script = statement.prepared;
  if (script === null) statement.fail(SEQUENCE_ERROR, "No statement has been prepared");
  else if (script.isTableModel != statement.connection.isTableModel)
    statement.prepared = new Script(script.text, !script.isTableModel);
  return statement.prepared;
}

/** The result's columns. The server describes a query only by running it, so a prepared one runs for a moment. */
export function requireColumns(statement: Statement): DescribedColumn[] | null {
  if (statement.columns !== null) return statement.columns;
  const script = preparedScript(statement);
  if (script === null) return null;
  const sql = script.statements[0];
  if (sql.kind != StatementKind.Query) return [];
  if (checkMarkerCount(statement, script)) sendSql(statement, sql, null, Appetite.FewRows);
  statement.closeCursor();
  return statement.columns;
}

export function sqlExecDirect(statement: Statement, text: AppPointer, length: i32): Outcome {
  if (statement.running == Running.Execute) return resume(statement);
  const script = readScript(statement, text, length);
  return script === null ? Outcome.Error : execute(statement, script);
}

export function sqlPrepare(statement: Statement, text: AppPointer, length: i32): Outcome {
  const script = readScript(statement, text, length);
  if (script === null) return Outcome.Error;
  statement.prepared = script;
  return Outcome.Success;
}

export function sqlExecute(statement: Statement): Outcome {
  if (statement.running == Running.Execute) return resume(statement);
  const script = statement.mayRun() ? preparedScript(statement) : null;
  return script === null || closeResults(statement) == Outcome.Error ? Outcome.Error : execute(statement, script);
}

export function sqlRowCount(statement: Statement, count: AppPointer): Outcome {
  if (!statement.hasExecuted) return statement.refuseWithoutCursor();
  App.writeLength(count, statement.affectedRows);
  return Outcome.Success;
}

export function sqlMoreResults(statement: Statement): Outcome {
  if (statement.agenda !== null && !statement.mayAsk()) return Outcome.Error;
  const hadAgenda = statement.agenda !== null;
  const outcome = nextResult(statement);
  // The description of a prepared batch is that of its first statement again.
  if (hadAgenda && !statement.hasExecuted) statement.columns = null;
  return outcome;
}

export function sqlCloseCursor(statement: Statement): Outcome {
  if (statement.cursor === null) return statement.fail(BAD_CURSOR_STATE, "The statement has no open cursor");
  return closeResults(statement);
}
