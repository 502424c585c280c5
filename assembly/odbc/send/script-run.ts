import { SQL_COMMIT, SQL_NO_ROW_NUMBER, SQL_ROLLBACK } from "../../../idl/odbc-constants";
import { collectIfDue } from "../../host/garbage";
import { Appetite } from "../../iotdb/session/bare-session";
import { readStatement } from "../../sql/syntax/script";
import { SqlText, StatementKind } from "../../sql/syntax/sql-text";
import { Agenda, BoundSql } from "../handles/work/agenda";
import { Outcome } from "../outcomes/outcome";
import { sendChange } from "./changes";
import { Delivery, collectSql, sendSql } from "./send";
import { Running, Statement } from "../handles/statement";
import { GENERAL_ERROR } from "../../convert/states";
import { endTransaction } from "./transactions";

/** A batch can change the dialect on its way. */
function inPresentModel(statement: Statement, sql: SqlText): SqlText {
  if (sql.isTableModel == statement.connection.isTableModel) return sql;
  return readStatement(sql.text, !sql.isTableModel, sql.start, sql.markers.length > 0 ? sql.markers[0].number - 1 : 0);
}

/** BEGIN, COMMIT and ROLLBACK are the driver's, as SQLEndTran is. */
function controlTransaction(statement: Statement, kind: StatementKind): Delivery {
  const connection = statement.connection;
  if (kind == StatementKind.Begin) connection.isInTransaction = true;
  else if (endTransaction(statement, connection, kind == StatementKind.Commit ? SQL_COMMIT : SQL_ROLLBACK) == Outcome.Error)
    return Delivery.Refused;
  statement.columns = [];
  statement.hasExecuted = true;
  return Delivery.Done;
}

export function runSql(statement: Statement, step: BoundSql, mayReturnEarly: bool = false): Delivery {
  const sql = inPresentModel(statement, step.sql);
  if (sql.isTransactionControl) return controlTransaction(statement, sql.kind);
  statement.diagnostics.rowNumber = step.parameterRow > 0 ? step.parameterRow : SQL_NO_ROW_NUMBER;
  const delivery =
    sql.kind == StatementKind.Write && sql.insert === null
      ? sendChange(statement, sql, step.values, mayReturnEarly)
      : sendSql(statement, sql, step.values, Appetite.AllRows, mayReturnEarly);
  statement.diagnostics.rowNumber = SQL_NO_ROW_NUMBER;
  return delivery;
}

/** After an error nothing more runs. */
function runStep(statement: Statement, agenda: Agenda): Delivery {
  const number = (agenda.nextStep % agenda.statementCount) + 1;
  const delivery = runSql(statement, agenda.steps[agenda.nextStep++]);
  if (delivery == Delivery.Done) return delivery;
  statement.agenda = null;
  statement.closeCursor();
  if (agenda.statementCount > 1)
    statement.fail(
      GENERAL_ERROR,
      `The batch stopped at statement ${number} of ${agenda.statementCount}; what the statements before it wrote stays`,
    );
  return delivery;
}

/** Runs the statements up to the next query, or with `passesQueries` all but the queries. */
export function runWrites(statement: Statement, passesQueries: bool): Delivery {
  const agenda = statement.agenda!;
  while (agenda.nextStep < agenda.steps.length) {
    const kind = agenda.steps[agenda.nextStep].sql.kind;
    if (kind == StatementKind.Query) {
      if (!passesQueries) break;
      agenda.nextStep++;
      continue;
    }
    const delivery = runStep(statement, agenda);
    if (delivery != Delivery.Done) return delivery;
    // A statement that is not known to be a query can still give rows, as SELECT INTO does.
    if (
      statement.cursor !== null &&
      !passesQueries &&
      agenda.nextCount == agenda.counts.length &&
      agenda.nextStep == agenda.steps.length
    )
      break;
    if (kind == StatementKind.Write) agenda.counts.push(statement.affectedRows);
    statement.closeCursor();
    collectIfDue();
  }
  return Delivery.Done;
}

/** Closes the cursor, and gives up an asynchronous call that has not ended. */
function endPresentResult(statement: Statement): void {
  if (statement.running != Running.Nothing) {
    statement.running = Running.Nothing;
    statement.execution = null;
    statement.agenda = null;
    statement.patience.cancel();
    if (statement.sent !== null) collectSql(statement);
    statement.diagnostics.clear();
  }
  statement.closeCursor();
}

/** Moves to the agenda's next count or result. NoData if there is none. */
export function nextResult(statement: Statement): Outcome {
  const agenda = statement.agenda;
  endPresentResult(statement);
  if (agenda === null) return Outcome.NoData;
  if (runWrites(statement, false) != Delivery.Done) return Outcome.Error;
  if (statement.cursor !== null) return Outcome.Success;
  if (agenda.nextCount < agenda.counts.length) {
    statement.columns = [];
    statement.hasExecuted = true;
    statement.affectedRows = agenda.counts[agenda.nextCount++];
    return Outcome.Success;
  }
  if (agenda.nextStep < agenda.steps.length) return runStep(statement, agenda) == Delivery.Done ? Outcome.Success : Outcome.Error;
  statement.agenda = null;
  return Outcome.NoData;
}

/** As nextResult, for the call that executes: a batch with no result or count has still run. */
export function firstResult(statement: Statement): Outcome {
  const outcome = nextResult(statement);
  if (outcome != Outcome.NoData) return outcome;
  statement.columns = [];
  statement.hasExecuted = true;
  return Outcome.Success;
}

/** Closes the cursor and gives up the results that are still to come. The writes among them still run. */
export function closeResults(statement: Statement): Outcome {
  endPresentResult(statement);
  if (statement.agenda === null) return Outcome.Success;
  statement.startWaiting();
  const delivery = runWrites(statement, true);
  statement.agenda = null;
  if (statement.prepared !== null) statement.columns = null;
  return delivery == Delivery.Done ? Outcome.Success : Outcome.Error;
}

/** The statement's own diagnostics go with it, so its connection gets those of a write that fails now. */
export function closeBeforeFreeing(statement: Statement): void {
  if (statement.agenda !== null) statement.diagnostics = statement.connection.diagnostics;
  closeResults(statement);
}
