import { dataTypeOfSqlType } from "../../convert/sql-types";
import { LogLevel } from "../../host/log";
import { DataType } from "../../iotdb/data-type";
import { Patience } from "../../iotdb/patience";
import { ResultColumn, RowSource, SourceTable } from "../../iotdb/results/rows";
import { Session } from "../../iotdb/session/session";
import { MarkerUse } from "../../sql/meaning/context";
import { Script } from "../../sql/syntax/script";
import { Agenda } from "./work/agenda";
import { Connection } from "./connection";
import { Cursor } from "./cursor/cursor";
import { DescribedColumn, describeColumns, markWritable, onlyTableOf } from "./cursor/described-column";
import { Descriptor, DescriptorRecord } from "./descriptor";
import { Handle } from "./handle";
import { HandleKind } from "./handle-table";
import { Outcome } from "../outcomes/outcome";
import { ParameterProgress } from "./work/parameter-progress";
import { InsertProof } from "./work/insert-proof";
import { InsertStream } from "./work/insert-stream";
import { SentSql } from "./work/sent-sql";
import { StatementOptions } from "./statement-options";
import { BAD_CURSOR_STATE, SEQUENCE_ERROR, SYNTAX_OR_ACCESS, VALUE_CHANGED } from "../../convert/states";

/**
 * Asynchronous statements need no thread: a request is sent, and each later call looks whether its reply has come. Once it has,
 * or patience has run out, the call goes the ordinary way, which then has nothing to wait for.
 */
export const enum Running {
  Nothing,
  Execute,
  Fetch,
}

function holdsResult(child: Handle, _index: i32, _children: Handle[]): bool {
  return child instanceof Statement && ((<Statement>child).cursor !== null || (<Statement>child).sent !== null);
}

export class Statement extends Handle {
  readonly options: StatementOptions;
  /** The row and parameter descriptors in use, which may be the application's own. */
  appRows: Descriptor | null = null;
  appParameters: Descriptor | null = null;
  private readonly descriptors: Descriptor[] = [];

  /** What SQLExecute runs. */
  prepared: Script | null = null;
  /** What its markers meet, once the application has asked. */
  markerUses: Map<i32, MarkerUse> | null = null;
  insertProof: InsertProof | null = null;
  readonly insertStream: InsertStream = new InsertStream();
  /** The statements of a batch that are still to run, and the counts that are still to be read. */
  agenda: Agenda | null = null;
  /** The result's columns, none if there is no result, or null while that is not known. */
  columns: DescribedColumn[] | null = null;
  cursor: Cursor | null = null;
  /** Sends the rows that are added through the cursor. */
  writer: Statement | null = null;
  /** Set while parameters are being sent, and so between calls while one awaits SQLPutData. */
  execution: ParameterProgress | null = null;
  sent: SentSql | null = null;
  /** The call that has returned SQL_STILL_EXECUTING. */
  running: Running = Running.Nothing;
  cursorName: string = "";
  hasExecuted: bool = false;
  affectedRows: i64 = -1;

  constructor(
    readonly connection: Connection,
    readonly patience: Patience = new Patience(),
  ) {
    super(connection.link);
    this.options = connection.statementDefaults.clone();
    for (let kind = HandleKind.AppRows; kind <= HandleKind.ImplementationParameters; kind++) {
      this.descriptors.push(new Descriptor(connection, kind, this));
    }
    this.appRows = this.descriptors[0];
    this.appParameters = this.descriptors[1];
  }

  @inline ownDescriptor(kind: HandleKind): Descriptor {
    return unchecked(this.descriptors[kind - HandleKind.AppRows]);
  }

  /** The one in use, of the four kinds. */
  @inline descriptor(kind: HandleKind): Descriptor {
    if (kind == HandleKind.AppRows) return changetype<Descriptor>(this.appRows);
    return kind == HandleKind.AppParameters ? changetype<Descriptor>(this.appParameters) : this.ownDescriptor(kind);
  }

  forgetDescriptor(freed: Descriptor): void {
    if (this.appRows === freed) this.appRows = this.ownDescriptor(HandleKind.AppRows);
    if (this.appParameters === freed) this.appParameters = this.ownDescriptor(HandleKind.AppParameters);
  }

  /** Starts this call's clock. */
  startWaiting(): void {
    const seconds = this.options.queryTimeoutSeconds;
    const patience = this.patience;
    patience.limitMs = seconds >= 0 ? seconds * 1000 : this.connection.config.integer("sessiontimeoutms");
    patience.handle = this.id;
    patience.parentHandle = this.connection.id;
    patience.restart();
    this.connection.schemas.round++;
  }

  /** The session, logged in. Null after an error. */
  reachServer(): Session | null {
    const session = this.connection.session;
    let failure = this.patience.reasonNotToGoOn();
    if (failure === null && session !== null && session.isHeldUp && !this.options.isAsync)
      failure = session.awaitTurn(this.patience, this.connection.children.some(holdsResult));
    if (failure !== null) this.failWith(failure);
    return failure === null ? this.connection.reachServer(this, this.patience) : null;
  }

  /** Begins a call that may ask the server. After false the statement has the error. */
  mayAsk(): bool {
    if (this.connection.requireSession(this) === null) return false;
    if (this.running != Running.Nothing) return this.refuseWhileRunning() != Outcome.Error;
    this.startWaiting();
    if (this.execution !== null) this.fail(SEQUENCE_ERROR, "A parameter is waiting for its value; give it, or cancel");
    return this.execution === null;
  }

  /** Notes whether the application has to repeat this call. */
  noteRunning(call: Running, outcome: Outcome): Outcome {
    this.running = outcome == Outcome.StillExecuting ? call : Running.Nothing;
    return outcome;
  }

  refuseWhileRunning(): Outcome {
    return this.fail(SEQUENCE_ERROR, "An asynchronous call is still executing; repeat it until it ends");
  }

  /** As mayAsk, for a call that runs something new. */
  mayRun(): bool {
    if (!this.mayAsk()) return false;
    if (this.cursor !== null) this.fail(BAD_CURSOR_STATE, "The statement has an open cursor; close it first");
    return this.cursor === null;
  }

  /** After false the statement has the error. */
  mayWrite(): bool {
    const connection = this.connection;
    if (!connection.isReadOnly) return true;
    const reason = connection.asksReadOnly ? "SQL_ATTR_ACCESS_MODE" : "the key readonly";
    this.fail(SYNTAX_OR_ACCESS, `The connection is read-only (${reason}), and the statement is not known to only read`);
    return false;
  }

  /** The types that the application has declared for its parameters. */
  get declaredTypes(): DataType[] {
    const records = this.descriptor(HandleKind.ImplementationParameters).records;
    return records.map<DataType>((record: DescriptorRecord): DataType => dataTypeOfSqlType(record.conciseType));
  }

  /** Takes over a result, or reports why there is none. */
  open(source: RowSource, columns: ResultColumn[], maxRows: i64): Outcome {
    const failure = source.failure;
    if (failure !== null) return this.failWith(failure);
    const described = describeColumns(columns, this.connection.settings);
    this.columns = described;
    this.hasExecuted = true;
    if (columns.length == 0) return Outcome.Success;
    const cursor = new Cursor(source, columns, described, maxRows, this.options.isScrollable, this.connection.isTableModel);
    cursor.appendsTo = this.appendTarget(columns);
    if (this.options.isUpdatable) markWritable(described, cursor.appendsTo !== null);
    this.cursor = cursor;
    return Outcome.Success;
  }

  /** The table to which a cursor on these columns would add rows, or null. */
  private appendTarget(columns: ResultColumn[]): SourceTable | null {
    return this.options.isUpdatable && !this.connection.isReadOnly ? onlyTableOf(columns) : null;
  }

  /** Says so if a query's cursor will not have the concurrency that was asked for. */
  warnIfReadOnly(columns: ResultColumn[]): void {
    if (!this.options.isUpdatable || columns.length == 0 || this.appendTarget(columns) !== null) return;
    const reason = this.connection.isReadOnly
      ? "the connection is"
      : "its result does not show the columns of one table or device";
    this.warn(VALUE_CHANGED, `The cursor is read-only, as ${reason}`);
  }

  get rowLimit(): i64 {
    return this.options.maxRows == 0 ? i64.MAX_VALUE : this.options.maxRows;
  }

  closeCursor(): void {
    const cursor = this.cursor;
    if (cursor !== null) cursor.close();
    if (cursor !== null && cursor.ahead !== null && cursor.ahead!.servedRows > 0)
      this.connection.log.write(LogLevel.Trace, `${cursor.ahead!.servedRows} rows were converted ahead of their fetch`);
    // A batch stops at its first error.
    if (cursor !== null && cursor.rows.failure !== null) this.agenda = null;
    this.cursor = null;
    this.hasExecuted = false;
    this.affectedRows = -1;
    if (this.prepared === null) this.columns = null;
  }

  /** The error for a call that needs a cursor where there is none. */
  refuseWithoutCursor(): Outcome {
    if (this.connection.requireSession(this) === null) return Outcome.Error;
    if (this.running != Running.Nothing) return this.refuseWhileRunning();
    if (this.hasExecuted) return this.fail(BAD_CURSOR_STATE, "The statement has no result to read");
    return this.fail(SEQUENCE_ERROR, "No statement has been executed");
  }
}
