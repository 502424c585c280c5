import { ByteBuffer } from "as-thrift/assembly";
import { SQL_PARAM_IGNORE } from "../../../idl/odbc-constants";
import { Fault, isRefusal } from "../../convert/fault";
import { InputFaults } from "../../convert/in/faults";
import { Value } from "../../convert/in/value";
import { App, AppPointer } from "../../host/app";
import { noteGarbage } from "../../host/garbage";
import { InsertTarget } from "../../sql/insert/target";
import { constantOfValue } from "../../sql/insert/values";
import { TableSchema } from "../../sql/meaning/schema";
import { Node } from "../../sql/syntax/node";
import { Script } from "../../sql/syntax/script";
import { SqlText } from "../../sql/syntax/sql-text";
import { BoundSql } from "../handles/work/agenda";
import { HandleKind } from "../handles/handle-table";
import { Outcome } from "../outcomes/outcome";
import { contextOf } from "../send/planning";
import { runSql } from "../send/script-run";
import { Delivery } from "../send/send";
import { Statement } from "../handles/statement";
import { BAD_LENGTH } from "../../convert/states";
import { MAX_TEXT_BYTES } from "../text/text-in";
import { Parameter } from "./parameter";
import { PARAMETER_CHUNK_ROWS } from "./parameter-buffer";

const TEXT_TOO_LONG = new Fault(BAD_LENGTH, "With this value the SQL is over the limit of 64 MiB");

/** The application's rows of parameters for one execution, and their way into SQL. */
export class ParameterRows {
  readonly count: i32;
  readonly value: Value;
  /** The table of an INSERT whose rows may travel together. */
  schema: TableSchema | null = null;
  /** The rows whose buffers have been read. */
  private chunkStart: i32 = 0;
  private chunkEnd: i32 = 0;
  private readonly operations: ByteBuffer = new ByteBuffer();
  private readonly operationArray: AppPointer;

  constructor(
    readonly statement: Statement,
    readonly script: Script,
    readonly parameters: Parameter[],
  ) {
    const descriptor = statement.descriptor(HandleKind.AppParameters);
    this.count = descriptor.arraySize;
    this.operationArray = descriptor.statusArray;
    this.value = new Value(statement.connection.settings);
  }

  /** The first statement, which for all but a batch is the only one. */
  get sql(): SqlText {
    return this.script.statements[0];
  }

  /** Makes the row readable, and says whether the application wants it sent. */
  @inline visit(row: i32): bool {
    if (row >= this.chunkEnd || row < this.chunkStart) this.loadChunk(row);
    return this.operationArray == 0 || load<u16>(this.operations.start + <usize>(row - this.chunkStart) * 2) != SQL_PARAM_IGNORE;
  }

  forgetValues(): void {
    this.chunkStart = this.chunkEnd = 0;
  }

  /** How many rows are readable from this visited one on, if the application wants them all. */
  runFrom(row: i32): i32 {
    return this.operationArray == 0 ? this.chunkEnd - row : 1;
  }

  /** For an INSERT. A tablet is not refused for a type that has changed, so only a recent proof spares it a fresh schema. */
  findColumns(isStreamed: bool = false): bool {
    const statement = this.statement;
    if (statement.reachServer() === null) return false;
    const context = contextOf(statement.connection, statement.patience, true);
    const target = new InsertTarget(this.sql);
    const proof = statement.insertProof;
    context.wantsFreshSchemas = isStreamed
      ? statement.insertStream.takeTurnToLook()
      : proof === null || !proof.isRecentFor(this.sql) || proof.losesDetail;
    if (!target.load(context)) return statement.failWith(context.schemas.failure!) != Outcome.Error;
    this.schema = target.schema;
    for (let i = 0; i < this.parameters.length; i++)
      this.parameters[i].column = target.columnAt(this.parameters[i].marker.valueIndex);
    return true;
  }

  /** After an INSERT that may have created series. */
  findColumnsAgain(): bool {
    this.statement.connection.schemas.clear();
    return this.findColumns();
  }

  /** The row's values as constants, which outlast the application's buffers. Null if one is refused. */
  constantsOf(row: i32): Node[] | null {
    const constants = new Array<Node>(this.parameters.length);
    const diagnostics = this.statement.diagnostics;
    let bytes: i64 = 0;
    noteGarbage(this.parameters.length * 128);
    for (let i = 0; i < this.parameters.length; i++) {
      const parameter = this.parameters[i];
      let fault = parameter.read(row, this.value);
      const constant: Node | null = isRefusal(fault) ? null : constantOfValue(this.value);
      if (constant !== null && constant.storage !== null) bytes += constant.storage!.byteLength;
      if (!isRefusal(fault) && (constant === null || bytes > MAX_TEXT_BYTES))
        fault = constant === null ? InputFaults.ticksOutOfRange : TEXT_TOO_LONG;
      if (fault !== null) diagnostics.add(parameter.diagnosticOf(fault, row));
      if (isRefusal(fault)) return null;
      constants[i] = constant!;
    }
    return constants;
  }

  /** Sends one row as a statement of its own. */
  send(row: i32, mayReturnEarly: bool = false): Delivery {
    const values = this.constantsOf(row);
    return values === null ? Delivery.Refused : runSql(this.statement, new BoundSql(this.sql, values, row + 1), mayReturnEarly);
  }

  private loadChunk(row: i32): void {
    const rows = min(PARAMETER_CHUNK_ROWS, this.count - row);
    this.chunkStart = row;
    this.chunkEnd = row + rows;
    if (this.operationArray != 0) App.read(this.operationArray + <u64>row * 2, this.operations.ensure(rows * 2), rows * 2);
    for (let i = 0; i < this.parameters.length; i++) this.parameters[i].buffer.loadChunk(row, rows);
  }
}
