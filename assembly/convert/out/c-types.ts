import {
  SQL_C_BINARY,
  SQL_C_BIT,
  SQL_C_CHAR,
  SQL_C_DEFAULT,
  SQL_C_DOUBLE,
  SQL_C_FLOAT,
  SQL_C_GUID,
  SQL_C_LONG,
  SQL_C_NUMERIC,
  SQL_C_SBIGINT,
  SQL_C_SHORT,
  SQL_C_SLONG,
  SQL_C_SSHORT,
  SQL_C_STINYINT,
  SQL_C_TINYINT,
  SQL_C_UBIGINT,
  SQL_C_ULONG,
  SQL_C_USHORT,
  SQL_C_UTINYINT,
  SQL_C_WCHAR,
  SQL_INTERVAL,
} from "../../../idl/odbc-constants";
import { INTERVAL_STRUCT_BYTES } from "./interval";
import { NUMERIC_STRUCT_BYTES } from "./to-number";
import { GUID_STRUCT_BYTES, dateTimeStructBytes } from "./to-struct";
import { subcodeOf, verboseTypeOf } from "../types";

export const enum CFamily {
  Unknown,
  /** SQL_C_CHAR, SQL_C_WCHAR, SQL_C_BINARY and SQL_C_DEFAULT. */
  Variable,
  Signed,
  Unsigned,
  Bit,
  Floating,
  Numeric,
  DateTime,
  Interval,
  Guid,
}

// prettier-ignore
export function cFamilyOf(cType: i32): CFamily {
  switch (cType) {
    case SQL_C_CHAR: case SQL_C_WCHAR: case SQL_C_BINARY: case SQL_C_DEFAULT: return CFamily.Variable;
    case SQL_C_TINYINT: case SQL_C_SHORT: case SQL_C_LONG:
    case SQL_C_STINYINT: case SQL_C_SSHORT: case SQL_C_SLONG: case SQL_C_SBIGINT: return CFamily.Signed;
    case SQL_C_UTINYINT: case SQL_C_USHORT: case SQL_C_ULONG: case SQL_C_UBIGINT: return CFamily.Unsigned;
    case SQL_C_BIT: return CFamily.Bit;
    case SQL_C_FLOAT: case SQL_C_DOUBLE: return CFamily.Floating;
    case SQL_C_NUMERIC: return CFamily.Numeric;
    case SQL_C_GUID: return CFamily.Guid;
  }
  if (subcodeOf(cType) == 0) return CFamily.Unknown;
  return verboseTypeOf(cType) == SQL_INTERVAL ? CFamily.Interval : CFamily.DateTime;
}

/** The bytes of a C type's values: 0 if they vary, and -1 if it is not a C type. */
// prettier-ignore
export function cTypeSize(cType: i32): i32 {
  switch (cType) {
    case SQL_C_CHAR: case SQL_C_WCHAR: case SQL_C_BINARY: case SQL_C_DEFAULT: return 0;
    case SQL_C_BIT: case SQL_C_TINYINT: case SQL_C_STINYINT: case SQL_C_UTINYINT: return 1;
    case SQL_C_SHORT: case SQL_C_SSHORT: case SQL_C_USHORT: return 2;
    case SQL_C_LONG: case SQL_C_SLONG: case SQL_C_ULONG: case SQL_C_FLOAT: return 4;
    case SQL_C_SBIGINT: case SQL_C_UBIGINT: case SQL_C_DOUBLE: return 8;
    case SQL_C_NUMERIC: return NUMERIC_STRUCT_BYTES;
    case SQL_C_GUID: return GUID_STRUCT_BYTES;
  }
  const family = cFamilyOf(cType);
  if (family == CFamily.DateTime) return dateTimeStructBytes(subcodeOf(cType));
  return family == CFamily.Interval ? INTERVAL_STRUCT_BYTES : -1;
}
