import { ByteBuffer } from "as-thrift/assembly";
import { SQL_NO_ROW_NUMBER, SQL_PARAM_IGNORE } from "../../../idl/odbc-constants";
import { Fault, isRefusal } from "../../convert/fault";
import { Value } from "../../convert/input/value";
import { App, AppPointer } from "../../host/app";
import { noteGarbage } from "../../host/garbage";
import { Appetite } from "../../iotdb/session";
import { appendLiteral } from "../../sql/literal";
import { SqlText } from "../../sql/sql-text";
import { HandleKind } from "../handle-table";
import { Delivery, sendSql } from "../send";
import { Statement } from "../statement";
import { BAD_LENGTH } from "../states";
import { MAX_TEXT_BYTES } from "../text-in";
import { MarkerColumns, placeOf } from "./marker-columns";
import { Parameter } from "./parameter";
import { PARAMETER_CHUNK_ROWS } from "./parameter-buffer";
import { TableSchema } from "./schema-cache";

const TEXT_TOO_LONG = new Fault(BAD_LENGTH, "With this value the SQL is over the limit of 64 MiB");

/** The application's rows of parameters for one execution, and their way into SQL. */
export class ParameterRows {
  readonly count: i32;
  readonly value: Value;
  /** A value of the last row that was substituted had a fault, if only a warning. */
  hadFault: bool = false;
  /** The server could not be asked for the columns' types, and the statement has the error. */
  hasFailed: bool = false;
  /** The rows whose buffers have been read. */
  private chunkStart: i32 = 0;
  private chunkEnd: i32 = 0;
  private readonly operations: ByteBuffer = new ByteBuffer();
  private readonly operationArray: AppPointer;
  private columns: MarkerColumns;

  constructor(
    readonly statement: Statement,
    readonly sql: SqlText,
    readonly parameters: Parameter[],
  ) {
    const descriptor = statement.descriptor(HandleKind.AppParameters);
    this.count = descriptor.arraySize;
    this.operationArray = descriptor.statusArray;
    this.columns = new MarkerColumns(statement, sql);
    this.value = new Value(statement.connection.settings);
  }

  get schema(): TableSchema | null {
    return this.columns.firstSchema;
  }

  /** Makes the row readable, and says whether the application wants it sent. */
  @inline visit(row: i32): bool {
    if (row >= this.chunkEnd || row < this.chunkStart) this.loadChunk(row);
    return this.operationArray == 0 || load<u16>(this.operations.start + <usize>(row - this.chunkStart) * 2) != SQL_PARAM_IGNORE;
  }

  /** How many rows are readable from this visited one on, if the application wants them all. */
  runFrom(row: i32): i32 {
    return this.operationArray == 0 ? this.chunkEnd - row : 1;
  }

  findColumns(): bool {
    this.hasFailed = !this.columns.load();
    for (let i = 0; i < this.parameters.length; i++) this.parameters[i].column = this.columns.columnOf(this.parameters[i].marker);
    return !this.hasFailed;
  }

  /** After an INSERT that may have created series. */
  findColumnsAgain(): bool {
    this.statement.connection.schemas.clear();
    this.columns = new MarkerColumns(this.statement, this.sql);
    return this.findColumns();
  }

  /** Appends a part of the text that holds every marker, with the row's literals in their place. False if a value is refused. */
  substitute(row: i32, start: i32, end: i32, out: ByteBuffer, reportsFaults: bool): bool {
    const text = this.sql.text.start;
    this.hadFault = false;
    for (let i = 0; i < this.parameters.length; i++) {
      const parameter = this.parameters[i];
      out.append(text + <usize>start, parameter.marker.position - start);
      start = parameter.marker.position + 1;
      const fault = this.appendValue(parameter, row, out);
      if (this.hasFailed) return false;
      if (fault === null) continue;
      this.hadFault = true;
      const diagnostics = this.statement.diagnostics;
      if (reportsFaults && diagnostics.hasRoomFor(fault.isWarning)) diagnostics.add(parameter.diagnosticOf(fault, row));
      if (!fault.isWarning) return false;
    }
    out.append(text + <usize>start, end - start);
    return true;
  }

  /** Sends one row as a statement of its own. */
  send(row: i32, mayReturnEarly: bool = false): Delivery {
    const statement = this.statement;
    const text = new ByteBuffer();
    const isWhole = this.substitute(row, 0, this.sql.text.size, text, true);
    noteGarbage();
    if (!isWhole) return this.hasFailed ? Delivery.Unsent : Delivery.Refused;
    statement.diagnostics.rowNumber = row + 1;
    const delivery = sendSql(statement, new SqlText(text, this.sql.isTableModel), Appetite.AllRows, mayReturnEarly);
    statement.diagnostics.rowNumber = SQL_NO_ROW_NUMBER;
    return delivery;
  }

  /** Returns the refusal, or else the warning. */
  private appendValue(parameter: Parameter, row: i32, out: ByteBuffer): Fault | null {
    const value = this.value;
    const warning = parameter.read(row, value);
    if (isRefusal(warning) || (parameter.needsColumn(value) && !this.findColumns())) return warning;
    let fault = parameter.fitColumn(value);
    if (fault === null) fault = appendLiteral(out, value, placeOf(parameter.marker, this.sql.isTableModel), parameter.nullType);
    return fault !== null ? fault : out.size > MAX_TEXT_BYTES ? TEXT_TOO_LONG : warning;
  }

  private loadChunk(row: i32): void {
    const rows = min(PARAMETER_CHUNK_ROWS, this.count - row);
    this.chunkStart = row;
    this.chunkEnd = row + rows;
    if (this.operationArray != 0) App.read(this.operationArray + <u64>row * 2, this.operations.ensure(rows * 2), rows * 2);
    for (let i = 0; i < this.parameters.length; i++) this.parameters[i].buffer.loadChunk(row, rows);
  }
}
