import { SQL_NO_COLUMN_NUMBER, SQL_NO_ROW_NUMBER } from "../../../idl/odbc-constants";
import { Fault } from "../../convert/fault";
import { FinishedRows } from "../../finish/finished-rows";
import { Scan } from "../../finish/scan";
import { noteGarbage } from "../../host/garbage";
import { LogLevel } from "../../host/log";
import { Appetite } from "../../iotdb/session/bare-session";
import { Cause, Failure } from "../../iotdb/failure";
import { TableModel } from "../../iotdb/releases";
import { Query } from "../../iotdb/session/query";
import { MAX_COLUMNS, tooManyColumns } from "../../iotdb/results/result-columns";
import { ResultColumn } from "../../iotdb/results/rows";
import { changedNothing, isInDoubt, mayBeServersFault, mayComeOfStaleTypes } from "../../iotdb/session/status";
import { TIME_MARKER_PREFIX } from "../../sql/meaning/schema";
import { describeFinishing } from "../../sql/plan/description";
import { Origins } from "../../sql/plan/origins";
import { Plan } from "../../sql/plan/plan";
import { markSeriesOrigins } from "../../sql/plan/series-origins";
import { planStatement } from "../../sql/planner";
import { sqlForLog } from "../../sql/syntax/log-text";
import { Node } from "../../sql/syntax/node";
import { readStatement } from "../../sql/syntax/script";
import { SqlText, StatementKind } from "../../sql/syntax/sql-text";
import { Connection } from "../handles/connection";
import { Diagnostic } from "../outcomes/diagnostics";
import { ClockRows } from "./clock-rows";
import { contextOf, planOrFail } from "./planning";
import { SentSql } from "../handles/work/sent-sql";
import { Statement } from "../handles/statement";
import { NO_SUCH_COLUMN, NO_SUCH_TABLE } from "../../convert/states";
import { rewordFailure } from "./wording";

export const enum Delivery {
  Done,
  /** The driver or the server refused it, and the next statement may do better. */
  Refused,
  /** The server could not be reached. */
  Unsent,
  /** It was sent, and no answer came that says what became of it. */
  InDoubt,
  /** It was sent, and `pollSql` will tell. */
  Pending,
}

/** Keeps track of what a statement may have changed, and says how it went. */
export function noteOutcome(connection: Connection, sql: SqlText, failure: Failure | null): Delivery {
  const isWrite = sql.kind == StatementKind.Write;
  if (isWrite && (!connection.isAutocommit || connection.isInTransaction) && (failure === null || !changedNothing(failure)))
    connection.hasWritten = true;
  if (sql.kind != StatementKind.Query && (sql.valuesRowCount < 0 || failure !== null)) connection.schemas.clear();
  if (failure === null) return Delivery.Done;
  return isInDoubt(failure) ? Delivery.InDoubt : Delivery.Refused;
}

/** Plans a statement, sends it, and gives the statement what comes back. Without values it is only described. */
export function sendSql(
  statement: Statement,
  sql: SqlText,
  values: Node[] | null,
  appetite: Appetite,
  mayReturnEarly: bool = false,
): Delivery {
  const sent = prepare(statement, sql, values, appetite);
  return sent === null ? Delivery.Unsent : deliver(statement, sent, mayReturnEarly);
}

/** The first half of sendSql. After null the statement has the error; a fault of the plan waits for `deliver`. */
export function prepare(statement: Statement, sql: SqlText, values: Node[] | null, appetite: Appetite): SentSql | null {
  // A batch that changes its dialect is read anew on its way, and may then say something else.
  if ((sql.kind == StatementKind.Write && !statement.mayWrite()) || statement.reachServer() === null) return null;
  const context = contextOf(statement.connection, statement.patience, statement.options.scansEscapes);
  context.values = values;
  if (values === null) context.declaredTypes = statement.declaredTypes;
  const plan = planOrFail(statement, sql, context);
  noteGarbage(sql.end - sql.start);
  return plan === null ? null : new SentSql(sql, context, plan, sql.kind == StatementKind.Query ? appetite : Appetite.Command);
}

export function deliver(statement: Statement, sent: SentSql, mayReturnEarly: bool = false): Delivery {
  if (sent.plan.fault !== null) return refuse(statement, sent.plan);
  submit(statement, sent);
  return mayReturnEarly ? pollSql(statement) : collectSql(statement);
}

function reportOn(statement: Statement, plan: Plan, fault: Fault): void {
  const parameter = plan.faultyParameter != 0 ? plan.faultyParameter : SQL_NO_COLUMN_NUMBER;
  statement.report(new Diagnostic(fault.sqlState, fault.message).at(SQL_NO_ROW_NUMBER, parameter));
}

function refuse(statement: Statement, plan: Plan): Delivery {
  reportOn(statement, plan, plan.fault!);
  return Delivery.Refused;
}

function submit(statement: Statement, sent: SentSql): void {
  const connection = statement.connection;
  const text = sent.plan.text;
  if (sent.plan.stages.length > 0 && !sent.plan.isProjection && connection.log.wants(LogLevel.Trace)) {
    // What is sent has the parameters' values in it.
    const asked = text === null ? "nothing" : sqlForLog(readStatement(text, sent.sql.isTableModel), sent.sql.markerCount > 0);
    connection.log.write(LogLevel.Trace, `Sent ${asked}; ${describeFinishing(sent.plan)}`);
  }
  if (sent.plan.clockKey != 0) ClockRows.awaitTurn(sent.plan.clockKey);
  sent.query = text === null ? null : connection.session!.submit(text, statement.patience, sent.appetite);
  const table = sent.plan.unconfirmedTable;
  const asks = table != "" && sent.context.mayBeStale && !sent.context.wantsFreshSchemas && sent.query!.failure === null;
  sent.schemaQuestion = asks ? connection.schemas.ask(connection.session!, statement.patience, table) : null;
  statement.sent = sent;
}

export function pollSql(statement: Statement): Delivery {
  const query = statement.sent!.query;
  const isOver = query === null || query.failure !== null || query.isReady() || statement.patience.remainingMs() == 0;
  return isOver ? collectSql(statement) : Delivery.Pending;
}

export function collectSql(statement: Statement): Delivery {
  const connection = statement.connection;
  const sent = statement.sent!;
  const query = sent.query;
  statement.sent = null;
  if (query === null) return openResult(statement, sent, []);
  const failure = connection.session!.collect(query).failure;
  const question = sent.schemaQuestion;
  if (sent.plan.clockKey != 0) ClockRows.note(sent.plan.clockKey);
  if (question !== null) connection.schemas.keep(connection.session!, sent.plan.unconfirmedTable, question);
  const revealsMarker = failure === null && sent.plan.origins !== null && query.columns.some(isTimeMarker);
  if (revealsMarker) sent.context.mayBeStale = true;
  // If the types have changed, the rows are written again over the first ones, or read again.
  const isDoubted = revealsMarker || (failure === null && question !== null && question.failure === null);
  const correction = isDoubted ? sendAfresh(statement, sent, false) : Delivery.Pending;
  if (correction != Delivery.Pending) return correction;
  if (failure === null) return takeReply(statement, sent, query);
  const isRepeatable =
    sent.sql.kind == StatementKind.Query || changedNothing(failure) || (sent.sql.insert !== null && sent.plan.isRepeatable);
  const delivery = isRepeatable && mayComeOfStaleTypes(failure) ? sendAfresh(statement, sent, false) : Delivery.Pending;
  if (delivery != Delivery.Pending) return delivery;
  if (mayBeServersFault(failure) && planForDriver(sent)) {
    submit(statement, sent);
    return collectSql(statement);
  }
  rewordFailure(failure, sent.sql, sent.plan, query.mark, connection.session!.server.version);
  statement.failWith(failure);
  return noteOutcome(connection, sent.sql, failure);
}

/** Plans again with schemas that are read now. Pending if that could change nothing. */
function sendAfresh(statement: Statement, sent: SentSql, sendsSameText: bool): Delivery {
  const context = sent.context;
  if (!context.mayBeStale || context.wantsFreshSchemas || !context.session.isOpen) return Delivery.Pending;
  context.wantsFreshSchemas = true;
  const plan = planOrFail(statement, sent.sql, context);
  const isSame = plan !== null && plan.fault === null && plan.sendsSameAs(sent.plan, sent.query!.mark.length);
  if (isSame && !sendsSameText) return Delivery.Pending;
  sent.query!.close();
  if (plan === null) return Delivery.Unsent;
  sent.plan = plan;
  return deliver(statement, sent);
}

function isTimeMarker(column: ResultColumn, _index: i32, _columns: ResultColumn[]): bool {
  return column.label.startsWith(TIME_MARKER_PREFIX);
}

/** The server fails on some sound queries, which the driver can then finish from their rows. Says whether it will. */
function planForDriver(sent: SentSql): bool {
  const context = sent.context;
  if (context.finishesAll || sent.sql.kind != StatementKind.Query || sent.sql.isExplain || !context.session.isOpen) return false;
  context.finishesAll = context.wantsFreshSchemas = true;
  const plan = planStatement(sent.sql, context);
  const differs =
    !context.hasFailed &&
    plan.fault === null &&
    plan.stages.length > 0 &&
    !plan.isProjection &&
    !plan.sendsSameAs(sent.plan, sent.query!.mark.length);
  if (differs) sent.plan = plan;
  return differs;
}

function takeReply(statement: Statement, sent: SentSql, query: Query): Delivery {
  const layout = sent.plan.layout;
  const isComplete = layout === null || layout.isComplete(query.columns);
  const reply = layout === null || !query.hasResult ? query.columns : layout.arrange(query.columns);
  if (isComplete && sent.plan.awaitsColumns) {
    const inner = sent.plan;
    sent.context.replyColumns = reply;
    sent.plan = planStatement(sent.sql, sent.context);
    sent.plan.text = inner.text;
    sent.plan.expectsNoRows = inner.expectsNoRows;
  }
  if (isComplete && sent.plan.fault === null && sent.plan.matches(reply)) return openResult(statement, sent, reply);
  query.close();
  if (sent.plan.fault !== null) return refuse(statement, sent.plan);
  const delivery = sendAfresh(statement, sent, true);
  if (delivery != Delivery.Pending) return delivery;
  const problem = "The server's reply lacks a column that the query names, or has it with another type";
  statement.fail(
    reply.length > 1 ? NO_SUCH_COLUMN : NO_SUCH_TABLE,
    `${problem}: it does not exist, may not be read, or is being changed`,
  );
  return Delivery.Refused;
}

function openResult(statement: Statement, sent: SentSql, reply: ResultColumn[]): Delivery {
  const connection = statement.connection;
  const plan = sent.plan;
  const query = sent.query;
  const columns: ResultColumn[] = plan.hidesResult ? [] : plan.shape(reply);
  if (columns.length > MAX_COLUMNS) {
    if (query !== null) query.close();
    statement.failWith(tooManyColumns());
    return Delivery.Refused;
  }
  if (plan.origins !== null) markOrigins(sent, plan.origins!, columns);
  else if (statement.options.isUpdatable && !sent.sql.isTableModel) markSeriesOrigins(columns, connection.currentCatalog);
  if (sent.appetite == Appetite.AllRows) statement.warnIfReadOnly(columns);
  statement.affectedRows = sent.sql.valuesRowCount;
  for (let i = 0; i < plan.warnings.length; i++) reportOn(statement, plan, plan.warnings[i]);
  if (plan.stages.length == 0 || plan.isProjection) {
    statement.open(query!, columns, plan.expectsNoRows ? 0 : statement.rowLimit);
    if (plan.hidesResult) query!.close();
    return noteOutcome(connection, sent.sql, null);
  }
  const scan = new Scan(plan, connection.session!, query, reply);
  statement.open(new FinishedRows(plan, scan, columns, connection.settings, statement.patience), columns, statement.rowLimit);
  return sent.appetite == Appetite.AllRows && !statement.options.isAsync ? computeFirstRows(statement) : Delivery.Done;
}

/** Where a time column can have any name, only the table's description shows which one is never NULL. */
function markOrigins(sent: SentSql, origins: Origins, columns: ResultColumn[]): void {
  origins.mark(columns);
  const table: Node | null = sent.context.knows(TableModel.namedTime) ? origins.undescribedAmong(columns) : null;
  if (table !== null && sent.context.knownSchemaOf(table) === null && sent.context.loadSchemas([table])) origins.mark(columns);
}

/** As with the server's own results, the waiting and the errors come with the execution. This is a safe point. */
function computeFirstRows(statement: Statement): Delivery {
  const rows = statement.cursor!.rows;
  rows.reach(0);
  const failure = rows.failure;
  if (failure === null) return Delivery.Done;
  statement.closeCursor();
  statement.failWith(failure);
  return failure.cause == Cause.Computation || !isInDoubt(failure) ? Delivery.Refused : Delivery.InDoubt;
}
