/** Binds JavaScript values as parameters: one each, or with `bindColumn` an array. */
import * as odbc from "./odbc-constants.ts";
import { cTypeOf } from "./c-values.ts";
import type { Statement } from "./handles.ts";

/** A value with its C type and its SQL type. */
export type Typed = { cType: number; sqlType: number; value: unknown };
export const typed = (value: unknown, cType: number, sqlType = cType): Typed => ({ cType, sqlType, value });

function dateTimeBytes(text: string): Buffer {
  const fields = text.match(/\d+/g)!;
  const bytes = Buffer.alloc(fields.length > 3 ? 16 : 6);
  fields.slice(0, 6).forEach((field, i) => bytes.writeUInt16LE(Number(field), 2 * i));
  if (fields[6]) bytes.writeUInt32LE(Number(fields[6].padEnd(9, "0")), 12);
  return bytes;
}

/** Bytes stay as they are. A date or time is written as text. */
export function cBytes(cType: number, value: unknown): Buffer {
  if (value instanceof Uint8Array) return Buffer.from(value);
  if (cType === odbc.SQL_C_CHAR || cType === odbc.SQL_C_WCHAR) {
    return Buffer.from(String(value), cType === odbc.SQL_C_CHAR ? "utf8" : "utf16le");
  }
  if (typeof value === "string") return dateTimeBytes(value);
  if (cType === odbc.SQL_C_FLOAT) return Buffer.from(Float32Array.of(value as number).buffer);
  if (cType === odbc.SQL_C_DOUBLE) return Buffer.from(Float64Array.of(value as number).buffer);
  return Buffer.from(BigInt64Array.of(BigInt(value as number)).buffer, 0, cTypeOf(cType).size);
}

function withTypes(value: unknown): Typed {
  if (value instanceof Uint8Array) return typed(value, odbc.SQL_C_BINARY, odbc.SQL_VARBINARY);
  if (typeof value === "bigint") return typed(value, odbc.SQL_C_SBIGINT, odbc.SQL_BIGINT);
  if (typeof value === "number") return typed(value, odbc.SQL_C_DOUBLE);
  if (typeof value === "boolean") return typed(value, odbc.SQL_C_BIT);
  return value === null || typeof value === "string" ? typed(value, odbc.SQL_C_WCHAR, odbc.SQL_WVARCHAR) : (value as Typed);
}

/** Column-wise. The types are those of the first value that is not null. */
export function arrayOf(statement: Statement, values: unknown[]) {
  const { cType, sqlType } = withTypes(values.find((value) => value !== null) ?? null);
  const cells = values.map(withTypes).map(({ value }) => (value === null ? null : cBytes(cType, value)));
  const width = cTypeOf(cType).size || cells.reduce((longest, cell) => Math.max(longest, cell?.length ?? 0), 1);
  const buffer = statement.driver.buffer(width * values.length);
  const indicators = statement.driver.buffer(8 * values.length);
  cells.forEach((cell, row) => {
    cell?.copy(buffer.bytes, row * width);
    indicators.setLen(cell?.length ?? odbc.SQL_NULL_DATA, 8 * row);
  });
  return { cType, sqlType, buffer, width, indicators };
}

export function bindColumn(statement: Statement, number: number, values: unknown[]) {
  const { cType, sqlType, buffer, width, indicators } = arrayOf(statement, values);
  statement.ok("SQLBindParameter", number, odbc.SQL_PARAM_INPUT, cType, sqlType, 0, 0, buffer, width, indicators);
  return { buffer, indicators };
}

export function bindRows(statement: Statement, rows: unknown[][]): Statement {
  statement.set(odbc.SQL_ATTR_PARAMSET_SIZE, rows.length);
  rows[0].forEach((_, i) =>
    bindColumn(
      statement,
      i + 1,
      rows.map((row) => row[i]),
    ),
  );
  return statement;
}

export function execWith(statement: Statement, sql: string, ...values: unknown[]): Statement {
  return bindRows(statement.closeCursor(), [values]).exec(sql);
}

/** Gives the statement a status array and a processed count, and returns what reads them. */
export function watchRows(statement: Statement, rows: number) {
  const [statuses, processed] = [statement.driver.buffer(2 * rows), statement.driver.buffer(8)];
  statement.set(odbc.SQL_ATTR_PARAM_STATUS_PTR, statuses).set(odbc.SQL_ATTR_PARAMS_PROCESSED_PTR, processed);
  return () => ({ statuses: Array.from({ length: rows }, (_, i) => statuses.u16(2 * i)), processed: processed.len() });
}
