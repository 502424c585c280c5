/** Reads ODBC's C types as JavaScript values. */
import * as odbc from "./odbc-constants.ts";

const pad = (value: number, digits = 2) => String(value).padStart(digits, "0");
const date = (bytes: Buffer) => `${pad(bytes.readInt16LE(), 4)}-${pad(bytes.readUInt16LE(2))}-${pad(bytes.readUInt16LE(4))}`;
const time = (bytes: Buffer) => [0, 2, 4].map((offset) => pad(bytes.readUInt16LE(offset))).join(":");
const timestamp = (bytes: Buffer) => `${date(bytes)} ${time(bytes.subarray(6))}.${pad(bytes.readUInt32LE(12), 9)}`;

type Row = [cTypes: number[], size: number, read: (bytes: Buffer) => unknown];

/** A size of 0 means that each value has its own. */
const ROWS: Row[] = [
  [[odbc.SQL_C_CHAR], 0, (bytes) => bytes.toString()],
  [[odbc.SQL_C_WCHAR], 0, (bytes) => bytes.toString("utf16le")],
  [[odbc.SQL_C_BIT], 1, (bytes) => [false, true][bytes[0]]],
  [[odbc.SQL_C_TINYINT, odbc.SQL_C_STINYINT], 1, (bytes) => bytes.readInt8()],
  [[odbc.SQL_C_UTINYINT], 1, (bytes) => bytes[0]],
  [[odbc.SQL_C_SHORT, odbc.SQL_C_SSHORT], 2, (bytes) => bytes.readInt16LE()],
  [[odbc.SQL_C_USHORT], 2, (bytes) => bytes.readUInt16LE()],
  [[odbc.SQL_C_LONG, odbc.SQL_C_SLONG], 4, (bytes) => bytes.readInt32LE()],
  [[odbc.SQL_C_ULONG], 4, (bytes) => bytes.readUInt32LE()],
  [[odbc.SQL_C_SBIGINT], 8, (bytes) => bytes.readBigInt64LE()],
  [[odbc.SQL_C_UBIGINT], 8, (bytes) => bytes.readBigUInt64LE()],
  [[odbc.SQL_C_FLOAT], 4, (bytes) => bytes.readFloatLE()],
  [[odbc.SQL_C_DOUBLE], 8, (bytes) => bytes.readDoubleLE()],
  [[odbc.SQL_C_DATE, odbc.SQL_C_TYPE_DATE], 6, date],
  [[odbc.SQL_C_TIME, odbc.SQL_C_TYPE_TIME], 6, time],
  [[odbc.SQL_C_TIMESTAMP, odbc.SQL_C_TYPE_TIMESTAMP], 16, timestamp],
];

/** Any other type is read as a Buffer. */
export function cTypeOf(cType: number) {
  const [, size, read] = ROWS.find(([cTypes]) => cTypes.includes(cType)) ?? [[], 0, (bytes) => Buffer.from(bytes)];
  return { size, read, terminatorBytes: cType === odbc.SQL_C_WCHAR ? 2 : Number(cType === odbc.SQL_C_CHAR) };
}

/** The C type that holds an SQL type without loss. Most share their code. */
export function naturalCType(sqlType: number): number {
  if (sqlType === odbc.SQL_BIGINT) return odbc.SQL_C_SBIGINT;
  if ([odbc.SQL_BINARY, odbc.SQL_VARBINARY, odbc.SQL_LONGVARBINARY].includes(sqlType)) return odbc.SQL_C_BINARY;
  return cTypeOf(sqlType).size > 0 ? sqlType : odbc.SQL_C_WCHAR;
}
