import { Failure } from "../iotdb/failure";
import { Query } from "../iotdb/query";
import { MAX_COLUMNS, tooManyColumns } from "../iotdb/result-columns";
import { Appetite } from "../iotdb/session";
import { changedNothing, isInDoubt } from "../iotdb/status";
import { hidePasswords } from "../sql/passwords";
import { SqlText, StatementKind } from "../sql/sql-text";
import { translateSql } from "../sql/translate";
import { SqlContext, Translation } from "../sql/translation";
import { Connection } from "./connection";
import { Statement } from "./statement";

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
  if (isWrite && !connection.isAutocommit && (failure === null || !changedNothing(failure))) connection.hasWritten = true;
  if (sql.kind != StatementKind.Query && (sql.valuesRowCount < 0 || failure !== null)) connection.schemas.clear();
  if (failure === null) return Delivery.Done;
  return isInDoubt(failure) ? Delivery.InDoubt : Delivery.Refused;
}

function hideQuotedPasswords(sql: SqlText, failure: Failure | null): void {
  if (failure === null || !failure.isServersWord) return;
  failure.message = hidePasswords(sql, failure.message);
  hideQuotedPasswords(sql, failure.next);
}

/** A statement whose reply has not been collected. */
export class SentSql {
  constructor(
    readonly sql: SqlText,
    readonly translation: Translation,
    readonly query: Query,
  ) {}
}

/** Sends SQL that has no markers, and gives the statement what comes back. */
export function sendSql(statement: Statement, sql: SqlText, appetite: Appetite, mayReturnEarly: bool = false): Delivery {
  const connection = statement.connection;
  const session = statement.reachServer();
  if (session === null) return Delivery.Unsent;
  const context = new SqlContext(
    connection.currentCatalog,
    session.options.user,
    session.server,
    connection.settings,
    statement.options.scansEscapes,
  );
  const translation = translateSql(sql, context);
  const fault = translation.fault;
  if (fault !== null) {
    statement.reportFault(fault);
    return Delivery.Refused;
  }

  const query = session.submit(
    translation.text,
    statement.patience,
    sql.kind == StatementKind.Query ? appetite : Appetite.Command,
  );
  statement.sent = new SentSql(sql, translation, query);
  return mayReturnEarly ? pollSql(statement) : collectSql(statement);
}

export function pollSql(statement: Statement): Delivery {
  const query = statement.sent!.query;
  const isOver = query.failure !== null || query.isReady() || statement.patience.remainingMs() == 0;
  return isOver ? collectSql(statement) : Delivery.Pending;
}

export function collectSql(statement: Statement): Delivery {
  const connection = statement.connection;
  const sent = statement.sent!;
  const sql = sent.sql;
  const translation = sent.translation;
  const query = connection.session!.collect(sent.query);
  statement.sent = null;
  if (query.failure === null) statement.affectedRows = sql.valuesRowCount;
  const columns = query.hasResult ? translation.shape(query.columns) : query.columns;
  if (columns.length > MAX_COLUMNS) query.fail(tooManyColumns());
  hideQuotedPasswords(sql, query.failure);
  statement.open(query, columns, translation.expectsNoRows ? 0 : statement.rowLimit);
  return noteOutcome(connection, sql, query.failure);
}
