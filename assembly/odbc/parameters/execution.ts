import { clock_monotonic_ms } from "../../../build/generated/core/host";
import {
  SQL_PARAM_DIAG_UNAVAILABLE,
  SQL_PARAM_ERROR,
  SQL_PARAM_SUCCESS,
  SQL_PARAM_SUCCESS_WITH_INFO,
} from "../../../idl/odbc-constants";
import { collectIfDue } from "../../host/garbage";
import { StatementKind } from "../../sql/syntax/sql-text";
import { Agenda, BoundSql } from "../handles/work/agenda";
import { Diagnostic } from "../outcomes/diagnostics";
import { Outcome } from "../outcomes/outcome";
import { firstResult, runWrites } from "../send/script-run";
import { Delivery, pollSql } from "../send/send";
import { GENERAL_ERROR } from "../../convert/states";
import { Batch } from "./batch";
import { Parameter } from "./parameter";
import { ParameterRows } from "./parameter-rows";
import { PausingRun } from "./pausing-run";
import { mayTravelAsTablet, pickBatches } from "./pick-batches";
import { RowStatuses } from "./row-statuses";
import { StreamedRow } from "./streamed-row";

/** How long one asynchronous call works on an array. */
const SLICE_MS = 50;
/** They are all read when the array is executed, since its buffers need not outlast that call. */
const MAX_KEPT_VALUES = 1_000_000;

/** One run of a statement over its rows of parameters. */
export class Execution extends PausingRun {
  private batches: Batch[] = [];
  /** Rows before this one go one at a time. */
  private batchFrom: i32 = 0;
  /** By the rows of an UPDATE or DELETE so far; -1 once one has no count. */
  private editedRows: i64 = 0;

  /** The rows go to an agenda, whose results the application reads one by one. The statement gets it once it is whole. */
  private keepsResults: bool = false;
  private agenda: Agenda | null = null;
  /** The warnings that the statement had before the present row. */
  private earlierWarnings: i32 = 0;

  /** Off once a value has come through SQLPutData. */
  private isAsync: bool = false;
  /** Of earlier asynchronous calls, since each call starts with none. */
  private earlierRecords: Diagnostic[] = [];

  constructor(
    private readonly rows: ParameterRows,
    private readonly statuses: RowStatuses,
  ) {
    super();
  }

  /** A row of a stream travels as an array's do. */
  begin(isStreamed: bool = false): Outcome {
    const rows = this.rows;
    const script = rows.script;
    const isOneStatement = script.statements.length == 1;
    this.keepsResults = isOneStatement
      ? rows.count > 1 && rows.sql.kind == StatementKind.Query
      : rows.count == 1 || script.has(StatementKind.Query);
    if (this.keepsResults) this.agenda = new Agenda(script.statements.length);
    if (isStreamed ? mayTravelAsTablet(rows) : isOneStatement && rows.count - this.row > 1 && rows.sql.insert !== null) {
      if (!rows.findColumns(isStreamed)) return Outcome.Error;
      this.batches = pickBatches(rows);
      if (isStreamed) StreamedRow.keep(rows, this.batches);
    }
    this.isAsync = rows.statement.options.isAsync && isOneStatement && !this.keepsResults;
    return this.proceed();
  }

  /** The next row of a stream, by the way that the last one took. */
  static repeat(kept: StreamedRow): Outcome {
    const statement = kept.rows.statement;
    const execution = new Execution(kept.rows, RowStatuses.ofParameters(statement));
    if (statement.reachServer() === null) return Outcome.Error;
    kept.rows.forgetValues();
    execution.batches = kept.batches;
    return execution.proceed();
  }

  /** After SQL_STILL_EXECUTING. */
  resume(): Outcome {
    for (let i = 0; i < this.earlierRecords.length; i++) this.rows.statement.diagnostics.add(this.earlierRecords[i]);
    return this.proceed();
  }

  private suspend(): Outcome {
    const diagnostics = this.rows.statement.diagnostics;
    this.earlierRecords = diagnostics.records.slice();
    diagnostics.clear();
    return Outcome.StillExecuting;
  }

  proceed(): Outcome {
    const rows = this.rows;
    const statement = rows.statement;
    statement.execution = this;
    const sliceEndMs = this.isAsync ? clock_monotonic_ms() + SLICE_MS : 0;
    for (const first = this.row; this.row < rows.count && !this.statuses.hasStopped;) {
      if (this.isAsync && this.row > first && clock_monotonic_ms() >= sliceEndMs) return this.suspend();
      if (statement.sent !== null) this.settleRow(pollSql(statement));
      else if (!rows.visit(this.row)) this.row++;
      else if (this.awaitNextValue()) return Outcome.NeedData;
      else if (!this.sendBatch()) this.settleRow(this.sendRow());
      if (statement.sent !== null) return this.suspend();
      collectIfDue();
    }
    statement.execution = null;
    const outcome = this.statuses.outcome;
    statement.agenda = outcome != Outcome.Error ? this.agenda : null;
    if (statement.agenda !== null) return firstResult(statement);
    statement.hasExecuted = outcome != Outcome.Error;
    const count = rows.sql.insert !== null ? rows.sql.valuesRowCount * this.statuses.succeeded : this.editedRows;
    statement.affectedRows =
      rows.script.only === null || (outcome == Outcome.Error && count == 0 && rows.sql.insert === null) ? -1 : count;
    if (statement.hasExecuted && statement.columns === null) statement.columns = [];
    return outcome;
  }

  private sendRow(): Delivery {
    const rows = this.rows;
    const statement = rows.statement;
    const statements = rows.script.statements;
    this.earlierWarnings = statement.diagnostics.warningCount;
    if (!this.keepsResults && statements.length == 1) return rows.send(this.row, this.isAsync && rows.count == 1);
    const values = rows.constantsOf(this.row);
    if (values === null) return Delivery.Refused;
    const agenda = this.keepsResults ? this.agenda! : new Agenda(statements.length);
    for (let i = 0; i < statements.length; i++) agenda.steps.push(new BoundSql(statements[i], values, this.row + 1));
    if (!this.keepsResults) {
      statement.agenda = agenda;
      const delivery = runWrites(statement, true);
      statement.agenda = null;
      return delivery;
    }
    if (<i64>agenda.steps.length * (values.length + 1) <= MAX_KEPT_VALUES) return Delivery.Done;
    statement.fail(GENERAL_ERROR, `An array for a query has more values than the limit of ${MAX_KEPT_VALUES}`);
    return Delivery.Unsent;
  }

  private awaitNextValue(): bool {
    const parameters = this.rows.parameters;
    const last = this.awaited;
    this.awaited = null;
    for (let i = last === null ? 0 : last.number; i < parameters.length; i++) {
      if (!parameters[i].buffer.isDeferred(this.row)) continue;
      this.awaitValue(parameters[i]);
      this.isAsync = false;
      return true;
    }
    return false;
  }

  /** False if the present row is still to be sent. */
  private sendBatch(): bool {
    for (let i = 0; i < this.batches.length && this.row >= this.batchFrom; i++) {
      const end = this.batches[i].fill(this.row);
      if (end - this.row < min(2, this.rows.count)) continue;
      const diagnostics = this.rows.statement.diagnostics;
      const earlierErrors = diagnostics.errorCount;
      const delivery = this.batches[i].send();
      if (delivery != Delivery.Refused) {
        this.settle(end, delivery, this.batches[i].hasWarned ? SQL_PARAM_SUCCESS_WITH_INFO : SQL_PARAM_SUCCESS);
        return true;
      }
      // The server does not say which rows it refused. Writing a row again changes nothing, so each is asked about alone.
      diagnostics.keepErrors(earlierErrors);
      this.batchFrom = end;
    }
    this.rows.visit(this.row);
    return false;
  }

  private settleRow(delivery: Delivery): void {
    if (delivery == Delivery.Pending) return;
    const count = delivery == Delivery.Done ? this.rows.statement.affectedRows : 0;
    this.editedRows = count < 0 || this.editedRows < 0 ? -1 : this.editedRows + count;
    this.settle(
      this.row + 1,
      delivery,
      this.rows.statement.diagnostics.warningCount > this.earlierWarnings ? SQL_PARAM_SUCCESS_WITH_INFO : SQL_PARAM_SUCCESS,
    );
  }

  private settle(end: i32, delivery: Delivery, success: i32): void {
    const failure = delivery == Delivery.InDoubt ? SQL_PARAM_DIAG_UNAVAILABLE : SQL_PARAM_ERROR;
    this.statuses.set(this.row, end, delivery == Delivery.Done ? success : failure);
    this.row = end;
    if (delivery == Delivery.Unsent || delivery == Delivery.InDoubt) this.statuses.hasStopped = true;
    if (delivery == Delivery.Done && !this.rows.sql.isTableModel && this.batches.length == 1) this.learnNewSeries();
  }

  /** The tree model creates the series that an INSERT lacks, and then tablets can follow. */
  private learnNewSeries(): void {
    const rows = this.rows;
    if (this.row == rows.count || !rows.parameters.some((parameter: Parameter): bool => parameter.column === null)) return;
    if (rows.findColumnsAgain()) this.batches = pickBatches(rows);
    else this.statuses.hasStopped = true;
  }
}
