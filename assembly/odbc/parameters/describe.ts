import { SQL_NO_NULLS, SQL_NULLABLE, SQL_NULLABLE_UNKNOWN } from "../../../idl/odbc-constants";
import { Ascii } from "../../convert/ascii";
import { Value, ValueKind } from "../../convert/input/value";
import { writeAsciiByte } from "../../convert/integer-text";
import { TypeSettings } from "../../convert/settings";
import { dataTypeOfSqlType } from "../../convert/sql-types";
import { isFloatingType } from "../../convert/to-number";
import { TypeInfo, describeType } from "../../convert/types";
import { App, AppPointer } from "../../host/app";
import { DataType, fixedSizeOf } from "../../iotdb/data-type";
import { appendLiteral } from "../../sql/literal";
import { Rewriter } from "../../sql/rewriter";
import { SqlText } from "../../sql/sql-text";
import { preparedSql } from "../execute";
import { HandleKind } from "../handle-table";
import { Outcome } from "../outcome";
import { Statement } from "../statement";
import { BAD_INDEX, WRONG_PARAMETER_COUNT } from "../states";
import { MarkerColumns, placeOf } from "./marker-columns";

export function sqlNumParams(statement: Statement, count: AppPointer): Outcome {
  const sql = preparedSql(statement);
  if (sql === null || !checkMarkerCount(statement, sql)) return Outcome.Error;
  App.writeI16(count, sql.markerCount);
  return Outcome.Success;
}

export function checkMarkerCount(statement: Statement, sql: SqlText): bool {
  if (sql.markerCount <= i16.MAX_VALUE) return true;
  statement.fail(WRONG_PARAMETER_COUNT, `The statement has ${sql.markerCount} markers, over ODBC's limit of ${i16.MAX_VALUE}`);
  return false;
}

/** A marker whose type nothing shows is text, which any C type can become. */
function describeMarker(type: DataType, settings: TypeSettings): TypeInfo {
  return describeType(type == DataType.Unknown ? DataType.String : type, settings);
}

export function sqlDescribeParam(
  statement: Statement,
  number: i32,
  sqlType: AppPointer,
  size: AppPointer,
  digits: AppPointer,
  nullable: AppPointer,
): Outcome {
  const sql = preparedSql(statement);
  if (sql === null || !checkMarkerCount(statement, sql)) return Outcome.Error;
  if (number < 1 || number > sql.markerCount) {
    return statement.fail(BAD_INDEX, `There is no parameter ${number}; the statement has ${sql.markerCount}`);
  }
  const columns = new MarkerColumns(statement, sql);
  if (!columns.load()) return Outcome.Error;
  const marker = sql.markerMap.markers[number - 1];
  const column = columns.columnOf(marker);
  const type = describeMarker(columns.typeOf(marker), statement.connection.settings);
  marker.describedAs = type.sqlType;
  marker.isUntyped = columns.typeOf(marker) == DataType.Unknown;
  App.writeI16(sqlType, type.sqlType);
  App.writeLength(size, type.size);
  App.writeI16(digits, max(0, type.digits));
  App.writeI16(nullable, column === null ? SQL_NULLABLE_UNKNOWN : column.category == "TIME" ? SQL_NO_NULLS : SQL_NULLABLE);
  return Outcome.Success;
}

function setSample(value: Value, type: DataType): void {
  value.dateTime.setDateNumber(1970_01_01);
  if (type == DataType.Date) value.kind = ValueKind.Date;
  else if (isFloatingType(type)) value.setReal(1, ValueKind.Double);
  else if (fixedSizeOf(type) > 0) value.setInteger(1, type == DataType.Boolean ? ValueKind.Boolean : ValueKind.Integer);
  else value.setWritten(writeAsciiByte(Ascii.LowerA, value.room(1)), type == DataType.Blob ? ValueKind.Bytes : ValueKind.Text);
}

/** A query with a made-up value of the right type for each marker, to be described. Bound buffers may not be ready yet. */
export function withSampleValues(statement: Statement, sql: SqlText): SqlText | null {
  const columns = new MarkerColumns(statement, sql);
  if (!checkMarkerCount(statement, sql) || !columns.load()) return null;
  const markers = sql.markerMap.markers;
  const declared = statement.descriptor(HandleKind.ImplementationParameters).records;
  const value = new Value(statement.connection.settings);
  const rewriter = new Rewriter(sql.text);
  for (let i = 0; i < markers.length; i++) {
    const marker = markers[i];
    let type = columns.typeOf(marker);
    if (type == DataType.Unknown && i < declared.length) type = dataTypeOfSqlType(declared[i].conciseType);
    if (type == DataType.Unknown && marker.isInArithmetic) type = DataType.Int64;
    setSample(value, type);
    appendLiteral(rewriter.cut(marker.position, marker.position + 1), value, placeOf(marker, sql.isTableModel), type);
  }
  return new SqlText(rewriter.finish(), sql.isTableModel);
}
