import {
  SQL_BIGINT,
  SQL_CHAR,
  SQL_C_CHAR,
  SQL_C_DOUBLE,
  SQL_C_FLOAT,
  SQL_C_LONG,
  SQL_C_SBIGINT,
  SQL_C_SLONG,
  SQL_DOUBLE,
  SQL_INTEGER,
  SQL_NTS,
  SQL_REAL,
  SQL_VARCHAR,
  SQL_WVARCHAR,
} from "../../../idl/odbc-constants";
import { Value, ValueKind } from "../../convert/input/value";
import { TypeSettings } from "../../convert/settings";
import { isAscii } from "../../convert/to-text";
import { DataType, isTextType } from "../../iotdb/data-type";
import { ColumnCategory, TabletColumn } from "../../iotdb/tablet";
import { Parameter } from "./parameter";

/** How a C value gets into its column. All but the first only change its byte order. */
const enum Route {
  Converted,
  Bits32,
  Bits64,
  Float,
  Double,
  Utf8,
}

function routeOf(parameter: Parameter, type: DataType, settings: TypeSettings): Route {
  const cType = parameter.buffer.reader.cType;
  const sqlType = parameter.sqlType;
  const isWhole = sqlType == SQL_BIGINT || sqlType == SQL_INTEGER;
  if ((cType == SQL_C_SLONG || cType == SQL_C_LONG) && isWhole && type == DataType.Int32) return Route.Bits32;
  if (cType == SQL_C_SBIGINT && sqlType == SQL_BIGINT && (type == DataType.Int64 || type == DataType.Timestamp))
    return Route.Bits64;
  if (cType == SQL_C_FLOAT && sqlType == SQL_REAL && type == DataType.Float) return Route.Float;
  if (cType == SQL_C_DOUBLE && sqlType == SQL_DOUBLE && type == DataType.Double) return Route.Double;
  const isDeclaredText = sqlType == SQL_VARCHAR || sqlType == SQL_WVARCHAR || sqlType == SQL_CHAR;
  return cType == SQL_C_CHAR && isDeclaredText && isTextType(type) && settings.charset.isUtf8 ? Route.Utf8 : Route.Converted;
}

/** Carries one parameter's values into a tablet's column. */
export class TabletFeed {
  private readonly route: Route;

  constructor(
    private readonly parameter: Parameter,
    readonly column: TabletColumn,
    private readonly value: Value,
  ) {
    this.route = routeOf(parameter, column.type, value.settings);
  }

  /** False if the value is not plain. */
  @inline add(row: i32, tabletRow: i32): bool {
    return this.addDirectly(row) || this.addConverted(row, tabletRow);
  }

  @inline private addDirectly(row: i32): bool {
    const buffer = this.parameter.buffer;
    const column = this.column;
    const route = this.route;
    const length = buffer.lengthOf(row);
    if (route == Route.Converted) return false;
    const source = buffer.valueAt(row);
    if (route == Route.Utf8) {
      if (!buffer.holdsWhole(length) || !isAscii(source, <i32>length)) return false;
      column.addBytes(source, <i32>length);
    } else if ((length < 0 && length != SQL_NTS) || !buffer.holdsWhole(column.valueBytes)) {
      return false;
    } else if (route == Route.Bits64 || (route == Route.Double && isFinite(load<f64>(source)))) {
      column.add64(load<i64>(source));
    } else if (route == Route.Bits32 || (route == Route.Float && isFinite(load<f32>(source)))) {
      column.add32(load<i32>(source));
    } else {
      return false;
    }
    return true;
  }

  private addConverted(row: i32, tabletRow: i32): bool {
    const parameter = this.parameter;
    const column = this.column;
    const value = this.value;
    if (parameter.buffer.isDeferred(row) || parameter.read(row, value) !== null || parameter.fitColumn(value) !== null)
      return false;
    // From a tablet the server would store an empty text for a NULL attribute.
    if (value.kind == ValueKind.Null && column.category == ColumnCategory.Attribute) return false;
    if (value.kind == ValueKind.Null) column.addNull(tabletRow);
    else if (column.valueBytes == 0) column.addBytes(value.start, value.size);
    else if (column.type == DataType.Boolean) column.values.appendByte(<i32>value.integer);
    else if (column.type == DataType.Float) column.add32(reinterpret<i32>(<f32>value.real));
    else if (column.type == DataType.Double) column.add64(reinterpret<i64>(value.real));
    else if (column.type == DataType.Date) column.add32(value.dateTime.dateNumber);
    else if (column.type == DataType.Int32) column.add32(<i32>value.integer);
    else column.add64(value.integer);
    return true;
  }
}
