import {
  SQL_BIGINT,
  SQL_BINARY,
  SQL_BIT,
  SQL_C_SBIGINT,
  SQL_DATE,
  SQL_DECIMAL,
  SQL_DOUBLE,
  SQL_FLOAT,
  SQL_INTEGER,
  SQL_LONGVARBINARY,
  SQL_NUMERIC,
  SQL_REAL,
  SQL_SMALLINT,
  SQL_TIME,
  SQL_TIMESTAMP,
  SQL_TINYINT,
  SQL_TYPE_DATE,
  SQL_TYPE_TIME,
  SQL_TYPE_TIMESTAMP,
  SQL_VARBINARY,
} from "../../../idl/odbc-constants";
import { DataType } from "../../iotdb/data-type";
import { Fault, Faults } from "../fault";
import { defaultCTypeOf } from "../sql-types";
import { InputFaults } from "./faults";
import { CValueReader } from "./from-c";
import { intoBoolean, intoInteger, intoNumber, intoReal } from "./into-number";
import { intoBytesFromHex, intoText } from "./into-text";
import { intoPart, intoStoredDate, intoTicks, intoTimestamp } from "./into-time";
import { Value, ValueKind } from "./value";

// ODBC's table of conversions from C to SQL types, and then the step to a column's own type. Declared sizes cut nothing.

function intoBigInteger(value: Value, ifFraction: Fault): Fault | null {
  // With timestamps=epoch a TIMESTAMP is declared as a BIGINT, and still takes a date and time.
  const isWord = value.kind == ValueKind.Text && intoNumber(value) !== null;
  if (!isWord && !value.hasDate) return intoInteger(value, i64.MIN_VALUE, i64.MAX_VALUE, ifFraction);
  const fault = intoTimestamp(value);
  return fault === InputFaults.notDateTime ? Faults.notNumber : fault;
}

/** SQL_C_BINARY for a type of fixed size holds the bytes of that type's own C type. */
function readImage(value: Value, sqlType: i32): Fault | null {
  const reader = new CValueReader(sqlType == SQL_BIGINT ? SQL_C_SBIGINT : defaultCTypeOf(sqlType, value.settings));
  if (reader.size == 0) return null;
  return value.size == reader.size ? reader.read(value.start, value.size, value) : InputFaults.wrongImageSize;
}

export function intoSqlType(value: Value, sqlType: i32): Fault | null {
  const fault = value.kind == ValueKind.Bytes ? readImage(value, sqlType) : null;
  if (fault !== null) return fault;
  const ifFraction = value.kind == ValueKind.Text ? InputFaults.hasFraction : InputFaults.fractionLost;
  switch (sqlType) {
    case SQL_BIT:
      return intoBoolean(value);
    case SQL_TINYINT:
      // Programs disagree about whether it has a sign.
      return intoInteger(value, i8.MIN_VALUE, u8.MAX_VALUE, ifFraction);
    case SQL_SMALLINT:
      return intoInteger(value, i16.MIN_VALUE, i16.MAX_VALUE, ifFraction);
    case SQL_INTEGER:
      return intoInteger(value, i32.MIN_VALUE, i32.MAX_VALUE, ifFraction);
    case SQL_BIGINT:
      return intoBigInteger(value, ifFraction);
    case SQL_NUMERIC:
    case SQL_DECIMAL:
      return value.kind == ValueKind.Boolean ? value.setInteger(value.integer) : intoNumber(value);
    case SQL_REAL:
      return intoReal(value, ValueKind.Float);
    case SQL_FLOAT:
    case SQL_DOUBLE:
      return intoReal(value, ValueKind.Double);
    case SQL_BINARY:
    case SQL_VARBINARY:
    case SQL_LONGVARBINARY:
      return intoBytesFromHex(value);
    case SQL_DATE:
    case SQL_TYPE_DATE:
      return intoPart(value, ValueKind.Date);
    case SQL_TIME:
    case SQL_TYPE_TIME:
      return intoPart(value, ValueKind.Time);
    case SQL_TIMESTAMP:
    case SQL_TYPE_TIMESTAMP:
      return intoTimestamp(value);
    default:
      return intoText(value);
  }
}

/** The server would store a row without the values that it cannot take, so those are found here, before anything is sent. */
export function intoColumnType(value: Value, type: DataType): Fault | null {
  switch (type) {
    case DataType.Boolean:
      return intoBoolean(value);
    case DataType.Int32:
      return intoInteger(value, i32.MIN_VALUE, i32.MAX_VALUE, InputFaults.hasFraction);
    case DataType.Int64:
      return intoInteger(value, i64.MIN_VALUE, i64.MAX_VALUE, InputFaults.hasFraction);
    case DataType.Float:
    case DataType.Double: {
      const fault = intoReal(value, type == DataType.Float ? ValueKind.Float : ValueKind.Double);
      return fault === null && abs(value.real) == Infinity ? InputFaults.notFinite : fault;
    }
    case DataType.Text:
    case DataType.String:
      return intoText(value);
    case DataType.Date:
      return intoStoredDate(value);
    case DataType.Timestamp:
      return intoTicks(value);
    case DataType.Blob:
      // As the server does with a string, the BLOB gets a text's own characters.
      return value.kind == ValueKind.Text || value.kind == ValueKind.Bytes
        ? value.setBytes(value.start, value.size, ValueKind.Bytes)
        : InputFaults.forbidden;
    default:
      return null;
  }
}
