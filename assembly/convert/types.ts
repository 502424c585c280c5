import {
  SQL_BIGINT,
  SQL_BIT,
  SQL_CODE_DATE,
  SQL_CODE_YEAR,
  SQL_C_BINARY,
  SQL_C_BIT,
  SQL_C_CHAR,
  SQL_C_DOUBLE,
  SQL_C_FLOAT,
  SQL_C_SBIGINT,
  SQL_C_SLONG,
  SQL_C_SSHORT,
  SQL_C_WCHAR,
  SQL_DATE,
  SQL_DATETIME,
  SQL_DOUBLE,
  SQL_INTEGER,
  SQL_INTERVAL,
  SQL_INTERVAL_MINUTE_TO_SECOND,
  SQL_INTERVAL_YEAR,
  SQL_LONGVARBINARY,
  SQL_PRED_BASIC,
  SQL_REAL,
  SQL_SEARCHABLE,
  SQL_SMALLINT,
  SQL_TIMESTAMP,
  SQL_TYPE_DATE,
  SQL_TYPE_TIMESTAMP,
  SQL_VARCHAR,
  SQL_WVARCHAR,
} from "../../idl/odbc-constants";
import { DataType, dataTypeName, isTextType } from "../iotdb/data-type";
import { TypeSettings } from "./settings";

/** How one IoTDB type looks in ODBC. SQLDescribeCol, SQLColAttribute, SQLColumns and SQLGetTypeInfo all read these rows. */
export class TypeInfo {
  /** NULL in the catalog is -1 here. */
  digits: i32 = -1;
  radix: i32 = -1;
  literalPrefix: string = "";
  literalSuffix: string = "";

  constructor(
    readonly dataType: DataType,
    readonly sqlType: i32,
    readonly defaultCType: i32,
    readonly size: i32,
    readonly displaySize: i32,
    readonly octetLength: i32,
  ) {}

  get name(): string {
    return dataTypeName(this.dataType);
  }

  get isNumber(): bool {
    return this.radix > 0;
  }

  get isText(): bool {
    return isTextType(this.dataType);
  }

  get searchable(): i32 {
    return this.isText ? SQL_SEARCHABLE : SQL_PRED_BASIC;
  }

  number(digits: i32): TypeInfo {
    this.radix = 10;
    return this.withDigits(digits);
  }

  withDigits(digits: i32): TypeInfo {
    this.digits = digits;
    return this;
  }

  literal(prefix: string, suffix: string): TypeInfo {
    this.literalPrefix = prefix;
    this.literalSuffix = suffix;
    return this;
  }
}

function doubled(size: i32): i32 {
  return <i32>min<i64>(<i64>size * 2, i32.MAX_VALUE - 1);
}

export function describeText(type: DataType, size: i32, wide: bool): TypeInfo {
  const info = wide
    ? new TypeInfo(type, SQL_WVARCHAR, SQL_C_WCHAR, size, size, doubled(size))
    : new TypeInfo(type, SQL_VARCHAR, SQL_C_CHAR, size, size, size);
  return info.literal("'", "'");
}

export function describeDateTime(settings: TypeSettings): TypeInfo {
  const code = settings.odbc2 ? SQL_TIMESTAMP : SQL_TYPE_TIMESTAMP;
  const size = 20 + settings.fractionDigits;
  return new TypeInfo(DataType.Timestamp, code, code, size, size, 16).withDigits(settings.fractionDigits).literal("{ts '", "'}");
}

export function describeType(type: DataType, settings: TypeSettings): TypeInfo {
  const date = settings.odbc2 ? SQL_DATE : SQL_TYPE_DATE;
  const blobSize = settings.blobSize;
  if (type == DataType.Timestamp && settings.timestampsAsDateTime) return describeDateTime(settings);
  switch (type) {
    case DataType.Boolean:
      return new TypeInfo(type, SQL_BIT, SQL_C_BIT, 1, 1, 1).withDigits(0);
    case DataType.Int16:
      return new TypeInfo(type, SQL_SMALLINT, SQL_C_SSHORT, 5, 6, 2).number(0);
    case DataType.Int32:
      return new TypeInfo(type, SQL_INTEGER, SQL_C_SLONG, 10, 11, 4).number(0);
    case DataType.Int64:
    case DataType.Timestamp:
      // ODBC 2 has no 64-bit C type, and reads a BIGINT as text by default.
      if (settings.odbc2) return new TypeInfo(type, SQL_BIGINT, SQL_C_CHAR, 19, 20, 20).number(0);
      return new TypeInfo(type, SQL_BIGINT, SQL_C_SBIGINT, 19, 20, 8).number(0);
    case DataType.Float:
      // Not the usual 7: some clients fetch a REAL as text into its size plus two, and the longest text has 15 characters.
      return new TypeInfo(type, SQL_REAL, SQL_C_FLOAT, 15, 15, 4).number(-1);
    case DataType.Double:
      return new TypeInfo(type, SQL_DOUBLE, SQL_C_DOUBLE, 15, 24, 8).number(-1);
    case DataType.Text:
    case DataType.String:
      return describeText(type, settings.textSize, settings.wideText);
    case DataType.Date:
      return new TypeInfo(type, date, date, 10, 10, 6).literal("{d '", "'}");
    default:
      return new TypeInfo(type, SQL_LONGVARBINARY, SQL_C_BINARY, blobSize, doubled(blobSize), blobSize).literal("X'", "'");
  }
}

function isIntervalType(conciseType: i32): bool {
  return conciseType >= SQL_INTERVAL_YEAR && conciseType <= SQL_INTERVAL_MINUTE_TO_SECOND;
}

/** The subcode of a date, time or interval type, whether ODBC 2 or 3 names it; otherwise 0. */
export function subcodeOf(conciseType: i32): i32 {
  if (conciseType >= SQL_DATE && conciseType <= SQL_TIMESTAMP) return conciseType - SQL_DATE + SQL_CODE_DATE;
  if (conciseType >= SQL_TYPE_DATE && conciseType <= SQL_TYPE_TIMESTAMP) return conciseType - SQL_TYPE_DATE + SQL_CODE_DATE;
  return isIntervalType(conciseType) ? conciseType - SQL_INTERVAL_YEAR + SQL_CODE_YEAR : 0;
}

export function verboseTypeOf(conciseType: i32): i32 {
  if (subcodeOf(conciseType) == 0) return conciseType;
  return isIntervalType(conciseType) ? SQL_INTERVAL : SQL_DATETIME;
}
