import {
  SQL_BIGINT,
  SQL_BINARY,
  SQL_BIT,
  SQL_CHAR,
  SQL_C_BINARY,
  SQL_C_BIT,
  SQL_C_CHAR,
  SQL_C_DOUBLE,
  SQL_C_FLOAT,
  SQL_C_GUID,
  SQL_C_SBIGINT,
  SQL_C_SLONG,
  SQL_C_SSHORT,
  SQL_C_STINYINT,
  SQL_C_TYPE_DATE,
  SQL_C_TYPE_TIME,
  SQL_C_TYPE_TIMESTAMP,
  SQL_C_WCHAR,
  SQL_DATE,
  SQL_DECIMAL,
  SQL_DOUBLE,
  SQL_FLOAT,
  SQL_GUID,
  SQL_INTEGER,
  SQL_LONGVARBINARY,
  SQL_LONGVARCHAR,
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
  SQL_VARCHAR,
  SQL_WCHAR,
  SQL_WLONGVARCHAR,
  SQL_WVARCHAR,
} from "../../idl/odbc-constants";
import { DataType } from "../iotdb/data-type";
import { TypeSettings } from "./settings";

class SqlTypeRow {
  constructor(
    readonly sqlType: i32,
    readonly defaultCType: i32,
    /** The nearest type that IoTDB has. */
    readonly dataType: DataType,
  ) {}
}

/** The SQL types that a parameter may be declared as. IoTDB has no intervals. */
const SQL_TYPES: SqlTypeRow[] = [
  new SqlTypeRow(SQL_CHAR, SQL_C_CHAR, DataType.String),
  new SqlTypeRow(SQL_VARCHAR, SQL_C_CHAR, DataType.String),
  new SqlTypeRow(SQL_LONGVARCHAR, SQL_C_CHAR, DataType.Text),
  new SqlTypeRow(SQL_WCHAR, SQL_C_WCHAR, DataType.String),
  new SqlTypeRow(SQL_WVARCHAR, SQL_C_WCHAR, DataType.String),
  new SqlTypeRow(SQL_WLONGVARCHAR, SQL_C_WCHAR, DataType.Text),
  new SqlTypeRow(SQL_BIT, SQL_C_BIT, DataType.Boolean),
  new SqlTypeRow(SQL_TINYINT, SQL_C_STINYINT, DataType.Int32),
  new SqlTypeRow(SQL_SMALLINT, SQL_C_SSHORT, DataType.Int32),
  new SqlTypeRow(SQL_INTEGER, SQL_C_SLONG, DataType.Int32),
  new SqlTypeRow(SQL_BIGINT, SQL_C_SBIGINT, DataType.Int64),
  new SqlTypeRow(SQL_REAL, SQL_C_FLOAT, DataType.Float),
  new SqlTypeRow(SQL_FLOAT, SQL_C_DOUBLE, DataType.Double),
  new SqlTypeRow(SQL_DOUBLE, SQL_C_DOUBLE, DataType.Double),
  new SqlTypeRow(SQL_NUMERIC, SQL_C_CHAR, DataType.Double),
  new SqlTypeRow(SQL_DECIMAL, SQL_C_CHAR, DataType.Double),
  new SqlTypeRow(SQL_BINARY, SQL_C_BINARY, DataType.Blob),
  new SqlTypeRow(SQL_VARBINARY, SQL_C_BINARY, DataType.Blob),
  new SqlTypeRow(SQL_LONGVARBINARY, SQL_C_BINARY, DataType.Blob),
  new SqlTypeRow(SQL_TYPE_DATE, SQL_C_TYPE_DATE, DataType.Date),
  new SqlTypeRow(SQL_DATE, SQL_C_TYPE_DATE, DataType.Date),
  new SqlTypeRow(SQL_TYPE_TIME, SQL_C_TYPE_TIME, DataType.String),
  new SqlTypeRow(SQL_TIME, SQL_C_TYPE_TIME, DataType.String),
  new SqlTypeRow(SQL_TYPE_TIMESTAMP, SQL_C_TYPE_TIMESTAMP, DataType.Timestamp),
  new SqlTypeRow(SQL_TIMESTAMP, SQL_C_TYPE_TIMESTAMP, DataType.Timestamp),
  new SqlTypeRow(SQL_GUID, SQL_C_GUID, DataType.String),
];

function findSqlType(sqlType: i32): SqlTypeRow | null {
  for (let i = 0; i < SQL_TYPES.length; i++) if (SQL_TYPES[i].sqlType == sqlType) return SQL_TYPES[i];
  return null;
}

/** Unknown for a type that no parameter can have. */
export function dataTypeOfSqlType(sqlType: i32): DataType {
  const row = findSqlType(sqlType);
  return row === null ? DataType.Unknown : row.dataType;
}

export function defaultCTypeOf(sqlType: i32, settings: TypeSettings): i32 {
  const row = findSqlType(sqlType);
  return row === null || (sqlType == SQL_BIGINT && settings.odbc2) ? SQL_C_CHAR : row.defaultCType;
}
