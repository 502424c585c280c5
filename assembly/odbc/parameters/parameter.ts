import { SQL_BIGINT, SQL_C_DEFAULT, SQL_INTEGER } from "../../../idl/odbc-constants";
import { cTypeSize } from "../../convert/c-types";
import { Fault } from "../../convert/fault";
import { TWO_TO_THE_63, intoNumber } from "../../convert/input/into-number";
import { intoColumnType, intoSqlType } from "../../convert/input/into-type";
import { Value, ValueKind } from "../../convert/input/value";
import { dataTypeOfSqlType, defaultCTypeOf } from "../../convert/sql-types";
import { isFloatingType } from "../../convert/to-number";
import { DataType, dataTypeName, isTextType } from "../../iotdb/data-type";
import { Marker } from "../../sql/markers";
import { SqlText } from "../../sql/sql-text";
import { Diagnostic } from "../diagnostics";
import { HandleKind } from "../handle-table";
import { Statement } from "../statement";
import { INCONSISTENT_DESCRIPTOR, WRONG_PARAMETER_COUNT } from "../states";
import { checkMarkerCount } from "./describe";
import { ParameterBuffer } from "./parameter-buffer";
import { SchemaColumn } from "./schema-cache";

const NULL_TIME = new Fault("23000", "The time cannot be NULL");

/** A marker with its binding, for one execution. */
export class Parameter {
  /** Known for an INSERT from the start; for other statements only once a value needs it. */
  column: SchemaColumn | null = null;

  constructor(
    readonly number: i32,
    readonly marker: Marker,
    readonly buffer: ParameterBuffer,
    readonly sqlType: i32,
  ) {}

  get isTime(): bool {
    const column = this.column;
    return column !== null && column.category == "TIME";
  }

  get isAttribute(): bool {
    const column = this.column;
    return column !== null && column.category == "ATTRIBUTE";
  }

  /** Reads a row's value as its declared SQL type. */
  read(row: i32, value: Value): Fault | null {
    const fault = this.buffer.read(row, value);
    if (fault !== null || value.kind == ValueKind.Null) return fault;
    // Programs pass SQLDescribeParam's answer back whatever their value is, and outside an INSERT it is only a guess.
    const isGuess = this.sqlType == this.marker.describedAs && (this.marker.valueIndex < 0 || this.column === null);
    if (isGuess && this.marker.isUntyped) return null;
    const isWhole = this.sqlType == SQL_INTEGER || this.sqlType == SQL_BIGINT;
    return isGuess && isWhole && value.kind != ValueKind.Boolean && intoNumber(value) === null
      ? null
      : intoSqlType(value, this.sqlType);
  }

  /** Whether the value's literal depends on the type of the column that it is compared with. */
  needsColumn(value: Value): bool {
    if (this.marker.comparedColumn == "") return false;
    return value.kind == ValueKind.Null || value.kind == ValueKind.Text || value.hasDate || this.isWholeReal(value);
  }

  /** The server refuses to compare an integer column with `7.0`, and many programs have no other kind of number. */
  private isWholeReal(value: Value): bool {
    return value.isReal && !this.marker.isInArithmetic && trunc(value.real) == value.real && abs(value.real) < TWO_TO_THE_63;
  }

  fitColumn(value: Value): Fault | null {
    const column = this.column;
    if (column === null) return null;
    if (this.marker.isInValues) {
      if (value.kind != ValueKind.Null) return intoColumnType(value, column.type);
      return this.isTime ? NULL_TIME : null;
    }
    if (value.kind == ValueKind.Text) return this.fitText(value, column.type);
    const isWholeColumn = column.type == DataType.Int32 || column.type == DataType.Int64 || column.type == DataType.Timestamp;
    if (isWholeColumn && this.isWholeReal(value)) return intoColumnType(value, DataType.Int64);
    const isDateColumn = column.type == DataType.Date || column.type == DataType.Timestamp;
    return value.hasDate && isDateColumn ? intoColumnType(value, column.type) : null;
  }

  /** Some programs bind nothing but text, which the server compares with no other type. A number keeps its fraction. */
  private fitText(value: Value, type: DataType): Fault | null {
    const isNumberColumn = type == DataType.Int32 || type == DataType.Int64 || isFloatingType(type);
    if (isNumberColumn || (type == DataType.Timestamp && this.marker.isInArithmetic)) return intoNumber(value);
    return this.marker.isInArithmetic ? null : intoColumnType(value, type);
  }

  /** Programs declare a NULL as text when they do not know better, so that says nothing, except where a type is a must. */
  get nullType(): DataType {
    const column = this.column;
    const declared = dataTypeOfSqlType(this.sqlType);
    return column !== null ? column.type : isTextType(declared) && !this.marker.isInSelectList ? DataType.Unknown : declared;
  }

  diagnosticOf(fault: Fault, row: i32): Diagnostic {
    const column = this.column;
    const where = column === null ? "" : ` (${column.name}, ${dataTypeName(column.type)})`;
    return new Diagnostic(fault.sqlState, `Parameter ${this.number}${where}: ${fault.message}`).at(row + 1, this.number);
  }
}

/** Null after an error. */
export function bindParameters(statement: Statement, sql: SqlText): Parameter[] | null {
  if (!checkMarkerCount(statement, sql)) return null;
  const descriptor = statement.descriptor(HandleKind.AppParameters);
  const declared = statement.descriptor(HandleKind.ImplementationParameters).records;
  const offset = sql.markerCount > 0 ? descriptor.bindOffset : 0;
  const parameters: Parameter[] = [];
  for (let i = 0; i < sql.markerCount; i++) {
    if (i >= descriptor.records.length || !descriptor.records[i].isBound || i >= declared.length) {
      statement.fail(WRONG_PARAMETER_COUNT, `The statement has ${sql.markerCount} markers, and parameter ${i + 1} is not bound`);
      return null;
    }
    const record = descriptor.records[i];
    const sqlType = declared[i].conciseType;
    const cType =
      record.conciseType == SQL_C_DEFAULT ? defaultCTypeOf(sqlType, statement.connection.settings) : record.conciseType;
    if (cTypeSize(cType) < 0 || dataTypeOfSqlType(sqlType) == DataType.Unknown) {
      statement.fail(INCONSISTENT_DESCRIPTOR, `The C type or the SQL type of parameter ${i + 1} is unknown`);
      return null;
    }
    parameters.push(
      new Parameter(i + 1, sql.markerMap.markers[i], new ParameterBuffer(descriptor, record, cType, offset), sqlType),
    );
  }
  return parameters;
}
