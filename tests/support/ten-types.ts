/** A table with a column of each of IoTDB's types, in either model. */
import * as odbc from "./odbc-constants.ts";

/** The first integer that a double cannot hold. */
export const BIG = 9007199254740993n;
export const STAMP = 1767515400123n;

/** Sorted by name, so that both models give them in this order. `text` is the value as SQL_C_CHAR. */
// prettier-ignore
export const COLUMNS = [
  { type: "BLOB", literal: "X'00ff'", sqlType: odbc.SQL_LONGVARBINARY, cType: odbc.SQL_C_BINARY, value: Buffer.from([0, 255]), text: "00FF" },
  { type: "BOOLEAN", literal: "true", sqlType: odbc.SQL_BIT, cType: odbc.SQL_C_BIT, value: true, text: "1" },
  { type: "DATE", literal: "'2026-01-04'", sqlType: odbc.SQL_TYPE_DATE, cType: odbc.SQL_C_TYPE_DATE, value: "2026-01-04", text: "2026-01-04" },
  { type: "DOUBLE", literal: "0.1", sqlType: odbc.SQL_DOUBLE, cType: odbc.SQL_C_DOUBLE, value: 0.1, text: "0.1" },
  { type: "FLOAT", literal: "2.5", sqlType: odbc.SQL_REAL, cType: odbc.SQL_C_FLOAT, value: 2.5, text: "2.5" },
  { type: "INT32", literal: "-7", sqlType: odbc.SQL_INTEGER, cType: odbc.SQL_C_SLONG, value: -7, text: "-7" },
  { type: "INT64", literal: `${BIG}`, sqlType: odbc.SQL_BIGINT, cType: odbc.SQL_C_SBIGINT, value: BIG, text: `${BIG}` },
  { type: "STRING", literal: "'车间'", sqlType: odbc.SQL_VARCHAR, cType: odbc.SQL_C_CHAR, value: "车间", text: "车间" },
  { type: "TEXT", literal: "'it''s'", sqlType: odbc.SQL_VARCHAR, cType: odbc.SQL_C_CHAR, value: "it's", text: "it's" },
  { type: "TIMESTAMP", literal: `${STAMP}`, sqlType: odbc.SQL_BIGINT, cType: odbc.SQL_C_SBIGINT, value: STAMP, text: `${STAMP}` },
].map((column) => ({ ...column, name: `c_${column.type.toLowerCase()}` }));
export const COLUMN_NAMES = COLUMNS.map(({ name }) => name);

export const MODELS = [
  { model: "table", keys: "isTableModel=1", catalogOf: (suite: string) => `${suite}_${process.pid}` },
  { model: "tree", keys: "isTableModel=0", catalogOf: (suite: string) => `root.${suite}_${process.pid}_tree` },
];

export function createTable(model: string, table: string): string {
  const definitions = COLUMNS.map(({ name, type }) => `${name} ${type}${model === "table" ? " FIELD" : ""}`);
  return `CREATE ${model === "table" ? "TABLE" : "ALIGNED TIMESERIES"} ${table} (${definitions.join()})`;
}
