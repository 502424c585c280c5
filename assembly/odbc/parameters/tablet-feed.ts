import {
  SQL_BIGINT,
  SQL_BIT,
  SQL_CHAR,
  SQL_C_WCHAR,
  SQL_C_BIT,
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
import { swapPacked } from "../../convert/out/byte-order";
import { InputFaults } from "../../convert/in/faults";
import { Value, ValueKind } from "../../convert/in/value";
import { TypeSettings } from "../../convert/settings";
import { isAscii } from "../../convert/out/to-text";
import { DataType, isTextType } from "../../iotdb/data-type";
import { ColumnCategory, TabletColumn, writeSized } from "../../iotdb/session/tablet";
import { fitColumn } from "../../sql/insert/values";
import { Parameter } from "./parameter";

/** How a C value gets into its column. All but the first only change its byte order. */
const enum Route {
  Converted,
  Bit,
  Bits32,
  Bits64,
  Float,
  Double,
  Utf8,
}

function routeOf(parameter: Parameter, type: DataType, settings: TypeSettings): Route {
  const cType = parameter.buffer.reader.cType;
  const sqlType = parameter.sqlType;
  if (cType == SQL_C_BIT && sqlType == SQL_BIT && type == DataType.Boolean) return Route.Bit;
  const isWhole = sqlType == SQL_BIGINT || sqlType == SQL_INTEGER;
  if ((cType == SQL_C_SLONG || cType == SQL_C_LONG) && isWhole && type == DataType.Int32) return Route.Bits32;
  if (cType == SQL_C_SBIGINT && sqlType == SQL_BIGINT && (type == DataType.Int64 || type == DataType.Timestamp))
    return Route.Bits64;
  if (cType == SQL_C_FLOAT && sqlType == SQL_REAL && type == DataType.Float) return Route.Float;
  if (cType == SQL_C_DOUBLE && sqlType == SQL_DOUBLE && type == DataType.Double) return Route.Double;
  const isDeclaredText = sqlType == SQL_VARCHAR || sqlType == SQL_WVARCHAR || sqlType == SQL_CHAR;
  return cType == SQL_C_CHAR && isDeclaredText && isTextType(type) && settings.charset.isUtf8 ? Route.Utf8 : Route.Converted;
}

function isStorable(route: Route, value: usize): bool {
  if (route == Route.Double) return isFinite(load<f64>(value));
  return route == Route.Float ? isFinite(load<f32>(value)) : route != Route.Bit || load<u8>(value) <= 1;
}

/** Carries one parameter's values into a tablet's column. */
export class TabletFeed {
  hasCutTime: bool = false;
  private readonly route: Route;

  constructor(
    private readonly parameter: Parameter,
    readonly column: TabletColumn,
    private readonly value: Value,
  ) {
    this.route = routeOf(parameter, column.type, value.settings);
  }

  get losesDetail(): bool {
    const type = this.column.type;
    const cType = this.parameter.buffer.reader.cType;
    const readsText = (cType == SQL_C_CHAR || cType == SQL_C_WCHAR) && !isTextType(type) && !this.parameter.isTime;
    return readsText || (type == DataType.Float && this.route != Route.Float);
  }

  /** Adds rows of one chunk. False if a value is not plain, or the column would then be larger than `maxBytes`. */
  add(row: i32, tabletRow: i32, count: i32, maxBytes: i32): bool {
    const values = this.column.values;
    for (let done = 0; done < count && values.size <= maxBytes; done++) {
      if (this.route != Route.Converted)
        done += this.route == Route.Utf8 ? this.copyText(row + done, count - done) : this.copyNumbers(row + done, count - done);
      if (done < count && !this.addConverted(row + done, tabletRow + done)) return false;
    }
    return values.size <= maxBytes;
  }

  /** Both of these return how many rows they took before one that needs a closer look, such as a NULL. */
  private copyText(row: i32, count: i32): i32 {
    const buffer = this.parameter.buffer;
    const values = this.column.values;
    const width = buffer.width;
    const lengths = buffer.lengthAt(row);
    let source = buffer.valueAt(row);
    let out = values.ensure(count * (4 + width));
    let done = 0;
    for (; done < count; done++, source += width) {
      const length = load<i64>(lengths + <usize>done * 8);
      if (<u64>length > <u64>width || !isAscii(source, <i32>length)) break;
      writeSized(out, source, <i32>length);
      out += 4 + <usize>length;
    }
    values.size = <i32>(out - values.start);
    return done;
  }

  private copyNumbers(row: i32, count: i32): i32 {
    const buffer = this.parameter.buffer;
    const route = this.route;
    const size = this.column.valueBytes;
    if (buffer.width != size) return 0;
    const lengths = buffer.lengthAt(row);
    const source = buffer.valueAt(row);
    let done = 0;
    for (; done < count; done++) {
      const length = load<i64>(lengths + <usize>done * 8);
      if ((length < 0 && length != SQL_NTS) || !isStorable(route, source + <usize>(done * size))) break;
    }
    swapPacked(source, size, done, this.column.values.extend(done * size));
    return done;
  }

  private addConverted(row: i32, tabletRow: i32): bool {
    const parameter = this.parameter;
    const column = this.column;
    const value = this.value;
    if (parameter.buffer.isDeferred(row)) return false;
    let fault = parameter.read(row, value);
    if (fault === null) fault = fitColumn(value, parameter.column);
    // Clocks give microseconds, so whole arrays have this fault.
    if (fault === InputFaults.ticksCut) this.hasCutTime = true;
    else if (fault !== null) return false;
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
