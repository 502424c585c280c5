import { SQL_NO_COLUMN_NUMBER, SQL_PARAM_ERROR } from "../../../idl/odbc-constants";
import { SYNTAX_OR_ACCESS } from "../../convert/states";
import { SourceTable } from "../../iotdb/results/rows";
import { HandleKind } from "../handles/handle-table";
import { Statement } from "../handles/statement";
import { Diagnostic, Diagnostics } from "../outcomes/diagnostics";
import { Outcome } from "../outcomes/outcome";
import { Execution } from "../parameters/execution";
import { Parameter } from "../parameters/parameter";
import { PARAMETER_CHUNK_ROWS } from "../parameters/parameter-buffer";
import { ParameterRows } from "../parameters/parameter-rows";
import { PausingRun } from "../parameters/pausing-run";
import { AppendStatuses } from "./append-statuses";
import { AppendedColumn, NO_COLUMNS_TO_ADD } from "./appended-column";
import { countEmptyRows } from "./empty-rows";
import { Writer } from "./writer";

const GENERAL_WARNING = "01000";

/** Adds the rows of the bound buffers. Each stretch of rows that give the same columns is the parameter array of one INSERT. */
export class AppendRun extends PausingRun {
  private readonly writer: Writer;
  /** They outlast the calls of SQLParamData, and the last call gives them all. */
  private readonly diagnostics: Diagnostics = new Diagnostics();
  /** The columns that an INSERT has to leave out where they are ignored. For the others, a NULL does the same. */
  private readonly optional: AppendedColumn[] = [];
  /** Of the present stretch. */
  private given: AppendedColumn[] = [];
  private execution: Execution | null = null;
  private nextStretch: i32 = 0;
  private emptyRows: i32 = 0;

  constructor(
    private readonly statement: Statement,
    private readonly table: SourceTable,
    private readonly columns: AppendedColumn[],
    private readonly statuses: AppendStatuses,
  ) {
    super();
    this.writer = Writer.of(statement);
    this.nextStretch = statuses.firstRow;
  }

  begin(): Outcome {
    this.statement.execution = this;
    this.statuses.markUntried();
    if (!this.findOptional()) this.statuses.hasStopped = true;
    else if (!this.statement.connection.isTableModel) this.emptyRows = countEmptyRows(this.columns, this.statuses);
    return this.proceed();
  }

  proceed(): Outcome {
    const statuses = this.statuses;
    const statement = this.statement;
    let isPaused = this.execution !== null && this.execution!.proceed() == Outcome.NeedData;
    while (!isPaused && !statuses.hasStopped && this.nextStretch < statuses.endRow)
      isPaused = this.sendStretch() == Outcome.NeedData;
    this.noteDiagnostics();
    statuses.writeAdded();
    statement.affectedRows = statuses.succeeded;
    if (isPaused) {
      this.row = this.execution!.row;
      this.awaitValue(this.execution!.awaited!);
      return Outcome.NeedData;
    }
    statement.execution = null;
    statement.diagnostics = this.diagnostics;
    if (statuses.succeeded > 0 && this.emptyRows > 0)
      statement.warn(GENERAL_WARNING, `A device keeps no row that has no value but its time; rows like that: ${this.emptyRows}`);
    if (statuses.outcome != Outcome.Error) statement.diagnostics.sortByRow();
    return statuses.outcome;
  }

  /** False after an error. */
  private findOptional(): bool {
    const stored = this.columns.filter((column: AppendedColumn): bool => column.name != "");
    const target = stored.length > 0 ? this.writer.describe(this.writer.prepareInsert(this.table, stored)) : null;
    if (stored.length > 0 && target === null) return false;
    const uses = new Map<string, i32>();
    for (let i = 0; i < stored.length; i++) uses.set(stored[i].name, uses.has(stored[i].name) ? 2 : 1);
    for (let i = 0, place = 0; i < this.columns.length; i++) {
      const column = this.columns[i];
      const known = column.name != "" ? target!.columnAt(place++) : null;
      const isPlain = known !== null && (known.category == "FIELD" || known.isTag) && uses.get(column.name) == 1;
      if (isPlain) column.buffer.takesIgnoredAsNull = true;
      else this.optional.push(column);
    }
    return true;
  }

  /** Where the rows from `first` on, which is wanted, stop ignoring the same optional columns. */
  private endOfStretch(first: i32): i32 {
    const optional = this.optional;
    const end = this.statuses.endRow;
    for (let row = first; row < end; row++) {
      const startsChunk = (row - first) % PARAMETER_CHUNK_ROWS == 0;
      for (let i = 0; i < optional.length; i++) {
        const column = optional[i];
        if (startsChunk) column.buffer.loadChunk(row, min(PARAMETER_CHUNK_ROWS, end - row));
        if (row == first) column.isLeftOut = column.isIgnoredIn(row);
        else if (column.isLeftOut != column.isIgnoredIn(row) && this.statuses.isWanted(row)) return row;
      }
    }
    return end;
  }

  private sendStretch(): Outcome {
    const writer = this.writer;
    const first = this.nextStretch++;
    if (!this.statuses.isWanted(first)) return Outcome.Success;
    this.noteDiagnostics();
    this.nextStretch = this.endOfStretch(first);
    const given = this.columns.filter((column: AppendedColumn): bool => !column.isLeftOut);
    this.given = given;
    const refusal = refusalOf(given);
    if (refusal !== null) return this.refuseStretch(first, refusal);

    const script = writer.prepareInsert(this.table, given);
    const parameters = new Array<Parameter>(given.length);
    for (let i = 0; i < given.length; i++)
      parameters[i] = new Parameter(i + 1, script.markers[i], given[i].buffer, given[i].described.type.sqlType);
    const array = writer.descriptor(HandleKind.AppParameters);
    array.arraySize = this.nextStretch;
    array.statusArray = this.statuses.operationArray;
    const execution = new Execution(new ParameterRows(writer, script, parameters), this.statuses);
    execution.row = first;
    this.execution = execution;
    const outcome = execution.begin();
    // It could not start, so no row has a status.
    if (outcome == Outcome.Error && execution.row == first) this.statuses.hasStopped = true;
    return outcome;
  }

  private refuseStretch(first: i32, refusal: Diagnostic): Outcome {
    for (let row = first; row < this.nextStretch && !this.statuses.hasStopped; row++) {
      if (!this.statuses.isWanted(row)) continue;
      this.statuses.set(row, row + 1, SQL_PARAM_ERROR);
      this.diagnostics.add(new Diagnostic(refusal.sqlState, refusal.cause).at(row + 1, refusal.columnNumber));
    }
    return Outcome.Error;
  }

  /** Takes over the writer's records, which speak of parameters where the application knows columns. */
  private noteDiagnostics(): void {
    const records = this.writer.diagnostics.records;
    for (let i = 0; i < records.length; i++) {
      const record = records[i];
      if (record.columnNumber != SQL_NO_COLUMN_NUMBER) {
        const column = this.given[record.columnNumber - 1];
        const problem = record.cause.slice(record.cause.indexOf(": "));
        if (record.cause.startsWith("Parameter ")) record.cause = `Column ${column.described.label}${problem}`;
        record.columnNumber = column.number;
      }
      this.diagnostics.add(record);
    }
    this.writer.diagnostics.clear();
  }
}

/** Why no INSERT can have just these columns, or null. */
function refusalOf(columns: AppendedColumn[]): Diagnostic | null {
  if (columns.length == 0) return new Diagnostic(NO_COLUMNS_TO_ADD, "Every bound column is ignored, so there is nothing to add");
  const names = new Set<string>();
  for (let i = 0; i < columns.length; i++) {
    const column = columns[i];
    if (column.name == "" || names.has(column.name)) {
      const problem = column.name == "" ? "is not a column of the table" : `shows ${column.name} a second time`;
      const message = `Column ${column.described.label} ${problem}; unbind it, or set its indicator to SQL_COLUMN_IGNORE`;
      return new Diagnostic(SYNTAX_OR_ACCESS, message).at(0, column.number);
    }
    names.add(column.name);
  }
  return null;
}
