import { SQL_BIGINT, SQL_C_DEFAULT, SQL_INTEGER } from "../../../idl/odbc-constants";
import { cTypeSize } from "../../convert/out/c-types";
import { Fault } from "../../convert/fault";
import { intoSqlType } from "../../convert/in/into-type";
import { Value, ValueKind } from "../../convert/in/value";
import { dataTypeOfSqlType, defaultCTypeOf } from "../../convert/sql-types";
import { DataType } from "../../iotdb/data-type";
import { SchemaColumn } from "../../sql/meaning/schema";
import { Script } from "../../sql/syntax/script";
import { Marker } from "../../sql/syntax/sql-text";
import { Diagnostic } from "../outcomes/diagnostics";
import { HandleKind } from "../handles/handle-table";
import { Statement } from "../handles/statement";
import { INCONSISTENT_DESCRIPTOR, WRONG_PARAMETER_COUNT } from "../../convert/states";
import { ParameterBuffer } from "./parameter-buffer";

/** A marker with its binding, for one execution. */
export class Parameter {
  /** Known for the array of an INSERT. */
  column: SchemaColumn | null = null;

  constructor(
    readonly number: i32,
    readonly marker: Marker,
    readonly buffer: ParameterBuffer,
    readonly sqlType: i32,
  ) {}

  get isTime(): bool {
    const column = this.column;
    return column !== null && column.isTime;
  }

  get isAttribute(): bool {
    const column = this.column;
    return column !== null && column.category == "ATTRIBUTE";
  }

  /** Reads a row's value as its declared SQL type. */
  read(row: i32, value: Value): Fault | null {
    const fault = this.buffer.read(row, value);
    if (fault !== null || value.kind == ValueKind.Null) return fault;
    // Programs pass SQLDescribeParam's answer back whatever their value is. The value then takes its type from what it meets.
    const isEcho =
      this.sqlType == this.marker.describedAs &&
      value.kind != ValueKind.Bytes &&
      dataTypeOfSqlType(this.sqlType) != DataType.Blob;
    const cutsFraction =
      this.marker.valueIndex >= 0 && value.isNumber && (this.sqlType == SQL_INTEGER || this.sqlType == SQL_BIGINT);
    return isEcho && !cutsFraction ? null : intoSqlType(value, this.sqlType);
  }

  diagnosticOf(fault: Fault, row: i32): Diagnostic {
    return new Diagnostic(fault.sqlState, `Parameter ${this.number}: ${fault.message}`).at(row + 1, this.number);
  }
}

export function checkMarkerCount(statement: Statement, script: Script): bool {
  if (script.markerCount <= i16.MAX_VALUE) return true;
  statement.fail(WRONG_PARAMETER_COUNT, `The statement has ${script.markerCount} markers, over ODBC's limit of ${i16.MAX_VALUE}`);
  return false;
}

/** Null after an error. */
export function bindParameters(statement: Statement, script: Script): Parameter[] | null {
  if (!checkMarkerCount(statement, script)) return null;
  const descriptor = statement.descriptor(HandleKind.AppParameters);
  const declared = statement.descriptor(HandleKind.ImplementationParameters).records;
  const offset = script.markerCount > 0 ? descriptor.bindOffset : 0;
  const parameters: Parameter[] = [];
  for (let i = 0; i < script.markerCount; i++) {
    if (i >= descriptor.records.length || !descriptor.records[i].isBound || i >= declared.length) {
      statement.fail(
        WRONG_PARAMETER_COUNT,
        `The statement has ${script.markerCount} markers, and parameter ${i + 1} is not bound`,
      );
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
    parameters.push(new Parameter(i + 1, script.markers[i], new ParameterBuffer(descriptor, record, cType, offset), sqlType));
  }
  return parameters;
}
