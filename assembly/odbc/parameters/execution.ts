import { ByteBuffer } from "as-thrift/assembly";
import {
  SQL_NO_ROW_NUMBER,
  SQL_PARAM_DIAG_UNAVAILABLE,
  SQL_PARAM_ERROR,
  SQL_PARAM_IGNORE,
  SQL_PARAM_SUCCESS,
  SQL_PARAM_SUCCESS_WITH_INFO,
} from "../../../idl/odbc-constants";
import { Fault } from "../../convert/fault";
import { Value } from "../../convert/input/value";
import { App, AppPointer } from "../../host/app";
import { collectIfDue, noteGarbage } from "../../host/garbage";
import { Appetite } from "../../iotdb/session";
import { appendLiteral } from "../../sql/literal";
import { Rewriter } from "../../sql/rewriter";
import { SqlText, StatementKind } from "../../sql/sql-text";
import { HandleKind } from "../handle-table";
import { Outcome } from "../outcome";
import { Delivery, sendSql } from "../send";
import { Statement } from "../statement";
import { BAD_LENGTH, NOT_IMPLEMENTED } from "../states";
import { MAX_TEXT_BYTES } from "../text-in";
import { MarkerColumns, placeOf } from "./marker-columns";
import { Parameter } from "./parameter";
import { PARAMETER_CHUNK_ROWS } from "./parameter-buffer";
import { RowStatuses } from "./row-statuses";

/** One run of a statement over its rows of parameters. It pauses where a value comes through SQLPutData. */
export class Execution {
  /** The parameter whose value the application is to give next. */
  awaited: Parameter | null = null;
  /** SQLParamData has named it, and SQLPutData has been called this often for it. */
  isAwaitedNamed: bool = false;
  pieceCount: i32 = 0;
  row: i32 = 0;
  private readonly rowCount: i32;
  private chunkEnd: i32 = 0;
  private readonly operations: ByteBuffer = new ByteBuffer();
  private readonly operationArray: AppPointer;
  private readonly statuses: RowStatuses;
  private readonly columns: MarkerColumns;
  private readonly value: Value;
  private insertedRows: i64 = 0;
  private hasWarning: bool = false;

  constructor(
    private readonly statement: Statement,
    private readonly sql: SqlText,
    private readonly parameters: Parameter[],
  ) {
    const descriptor = statement.descriptor(HandleKind.AppParameters);
    this.rowCount = descriptor.arraySize;
    this.operationArray = descriptor.statusArray;
    this.statuses = new RowStatuses(statement.descriptor(HandleKind.ImplementationParameters), descriptor.arraySize);
    this.columns = new MarkerColumns(statement, sql);
    this.value = new Value(statement.connection.settings);
  }

  begin(): Outcome {
    if (this.rowCount > 1 && this.sql.kind == StatementKind.Query) {
      return this.statement.fail(NOT_IMPLEMENTED, "A query takes one row of parameters, not an array");
    }
    if (this.sql.markerMap.insert !== null && !this.findColumns()) return Outcome.Error;
    return this.proceed();
  }

  /** Goes on until the end, or until a value is needed. */
  proceed(): Outcome {
    const statement = this.statement;
    statement.execution = this;
    for (; this.row < this.rowCount && !this.statuses.hasStopped; this.row++) {
      if (this.row == this.chunkEnd) this.loadChunk();
      if (this.isIgnored) continue;
      if (this.awaitNextValue()) return Outcome.NeedData;
      this.runRow();
      collectIfDue();
    }
    statement.execution = null;
    const outcome = this.statuses.outcome;
    statement.hasExecuted = outcome != Outcome.Error;
    statement.affectedRows = this.sql.valuesRowCount < 0 ? -1 : this.insertedRows;
    if (statement.hasExecuted && statement.columns === null) statement.columns = [];
    return outcome;
  }

  private get isIgnored(): bool {
    const index = <usize>(this.row % PARAMETER_CHUNK_ROWS);
    return this.operationArray != 0 && load<u16>(this.operations.start + index * 2) == SQL_PARAM_IGNORE;
  }

  private findColumns(): bool {
    if (!this.columns.load()) return false;
    for (let i = 0; i < this.parameters.length; i++) this.parameters[i].column = this.columns.columnOf(this.parameters[i].marker);
    return true;
  }

  private loadChunk(): void {
    const rows = min(PARAMETER_CHUNK_ROWS, this.rowCount - this.row);
    this.chunkEnd = this.row + rows;
    if (this.operationArray != 0) App.read(this.operationArray + <u64>this.row * 2, this.operations.ensure(rows * 2), rows * 2);
    for (let i = 0; i < this.parameters.length; i++) this.parameters[i].buffer.loadChunk(this.row, rows);
  }

  private awaitNextValue(): bool {
    const last = this.awaited;
    this.awaited = null;
    for (let i = last === null ? 0 : last.number; i < this.parameters.length; i++) {
      const buffer = this.parameters[i].buffer;
      if (!buffer.isDeferred(this.row)) continue;
      buffer.supplied.clear();
      buffer.isSuppliedNull = false;
      this.awaited = this.parameters[i];
      this.isAwaitedNamed = false;
      this.pieceCount = 0;
      return true;
    }
    return false;
  }

  /** Reports the fault, if there is one, and says whether the value can still be used. */
  private survives(parameter: Parameter, fault: Fault | null): bool {
    if (fault === null) return true;
    const diagnostics = this.statement.diagnostics;
    if (diagnostics.hasRoomFor(fault.isWarning)) diagnostics.add(parameter.diagnosticOf(fault, this.row));
    this.hasWarning = true;
    return fault.isWarning;
  }

  private appendValue(parameter: Parameter, out: ByteBuffer): bool {
    const value = this.value;
    if (!this.survives(parameter, parameter.read(this.row, value))) return false;
    if (parameter.needsColumn(value) && !this.findColumns()) {
      this.statuses.hasStopped = true;
      return false;
    }
    if (!this.survives(parameter, parameter.fitColumn(value))) return false;
    const fault = appendLiteral(out, value, placeOf(parameter.marker, this.sql.isTableModel), parameter.nullType);
    return this.survives(parameter, fault === null && out.size > MAX_TEXT_BYTES ? TEXT_TOO_LONG : fault);
  }

  /** The statement with this row's literals in place of its markers, or null after an error. */
  private substitute(): SqlText | null {
    const rewriter = new Rewriter(this.sql.text);
    for (let i = 0; i < this.parameters.length; i++) {
      const parameter = this.parameters[i];
      if (!this.appendValue(parameter, rewriter.cut(parameter.marker.position, parameter.marker.position + 1))) return null;
    }
    const text = rewriter.finish();
    noteGarbage(text.size * 4);
    return new SqlText(text, this.sql.isTableModel);
  }

  private runRow(): void {
    const statement = this.statement;
    this.hasWarning = false;
    const sql = this.substitute();
    statement.diagnostics.rowNumber = this.row + 1;
    const delivery = sql === null ? Delivery.Refused : sendSql(statement, sql, Appetite.AllRows);
    statement.diagnostics.rowNumber = SQL_NO_ROW_NUMBER;
    if (delivery == Delivery.Done) this.insertedRows += this.sql.valuesRowCount;
    if (delivery == Delivery.Unsent || delivery == Delivery.InDoubt) this.statuses.hasStopped = true;
    const success = this.hasWarning ? SQL_PARAM_SUCCESS_WITH_INFO : SQL_PARAM_SUCCESS;
    const failure = delivery == Delivery.InDoubt ? SQL_PARAM_DIAG_UNAVAILABLE : SQL_PARAM_ERROR;
    this.statuses.set(this.row, this.row + 1, delivery == Delivery.Done ? success : failure);
  }
}

const TEXT_TOO_LONG = new Fault(BAD_LENGTH, "With this value the SQL is over the limit of 64 MiB");
