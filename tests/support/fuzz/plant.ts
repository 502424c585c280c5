/** A scripted server with one table of all ten types, and the exchanges that a program has with it. */
import type { FunctionName } from "../../../host/node/bindings.ts";
import { type Connection, odbc, ScriptedServer, type Statement } from "../driver.ts";
import type { Argument } from "../handles.ts";
import { bindRows } from "../parameters.ts";
import type { Encoding } from "../server/blocks.ts";
import { COLUMNS } from "../ten-types.ts";

export const MODELS = ["table", "tree"] as const;
export type Model = (typeof MODELS)[number];
export const PROTOCOLS = ["binary", "compact"] as const;

const ROW_COUNT = 7;
const ENCODINGS: Encoding[] = ["plain", "bitmap", "dictionary"];
const texts = (...labels: string[]) => Object.fromEntries(labels.map((label) => [label, "TEXT"]));
const cellsOf = (row: number) => COLUMNS.map(({ value }, i) => (i > 0 && (row + i) % 4 === 0 ? null : value));

export const keysOf = (model: Model) => `${model === "table" ? "database=plant" : "isTableModel=0"};batchsize=2`;
export const tableOf = (model: Model) => (model === "table" ? "t" : "root.plant.t");

export function plantServer(model: Model, settings: Partial<ScriptedServer> = {}): ScriptedServer {
  const isTree = model === "tree";
  const time = { name: "time", type: "TIMESTAMP" };
  const labelled = isTree ? COLUMNS.map(({ name, type }) => ({ name: `root.plant.t.${name}`, type })) : [time, ...COLUMNS];
  const described = [["time", "TIMESTAMP", "TIME"], ...COLUMNS.map(({ name, type }) => [name, type, "FIELD"])];
  const encodings: Encoding[] = COLUMNS.map((_, i) => (i === 0 ? "rle" : ENCODINGS[i % 3]));
  return new ScriptedServer(settings)
    .on(/^\W*(SELECT|WITH|EXPLAIN)/i, {
      columns: labelled.map(({ name, type }) => [name, type]),
      rows: Array.from({ length: ROW_COUNT }, (_, row) => [BigInt(row), ...cellsOf(row)]),
      hasTime: isTree,
      blockRows: 2,
      encoding: isTree ? encodings : ["plain", ...encodings],
    })
    .on(/^\s*(INSERT|DELETE|UPDATE|CREATE)/i, {})
    .on(/^DESC/, { columns: texts("ColumnName", "DataType", "Category"), rows: described })
    .on(/information_schema/, {
      columns: texts("database", "table_name", "column_name", "datatype", "category"),
      rows: described.map((column) => ["plant", "t", ...column]),
      blockRows: 6,
    })
    .on("SHOW DATABASES", { columns: texts("Database"), rows: [[isTree ? "root.plant" : "plant"]] })
    .on(/^SHOW DEVICES/, { columns: texts("Device"), rows: [["root.plant.t"]] })
    .on(/^SHOW TIMESERIES/, {
      columns: texts("Timeseries", "DataType"),
      rows: COLUMNS.map(({ name, type }) => [`root.plant.t.${name}`, type]),
      blockRows: 6,
    });
}

/** Calls again for as long as an asynchronous statement is still executing. */
function finish(statement: Statement, name: FunctionName, ...values: Argument[]): boolean {
  for (;;) {
    const result = statement.ok(name, ...values);
    if (result !== odbc.SQL_STILL_EXECUTING) return result !== odbc.SQL_NO_DATA;
    statement.driver.network.waitedMs += 100;
  }
}

/** A damaged reply can announce any number of rows. */
const MOST_ROWS = 50;
const C_TYPES = [odbc.SQL_C_SBIGINT, ...COLUMNS.map(({ cType }) => cType)];
const RESULT = Array.from({ length: ROW_COUNT }, (_, row) => [BigInt(row), ...cellsOf(row)]);

function readCells(statement: Statement, read: () => unknown): unknown[] {
  const rows: unknown[] = [];
  while (rows.length < MOST_ROWS && finish(statement, "SQLFetch")) rows.push(read());
  return rows;
}

export interface Exchange {
  name: string;
  run(statement: Statement, model: Model): unknown;
  expected: unknown;
}

export const EXCHANGES: Exchange[] = [
  {
    name: "SQLGetData",
    expected: RESULT,
    run(statement, model) {
      finish(statement, "SQLExecDirect", `SELECT * FROM ${tableOf(model)}`, odbc.SQL_NTS);
      return readCells(statement, () => C_TYPES.map((cType, i) => statement.getData(i + 1, cType)));
    },
  },
  {
    name: "bound rowsets",
    expected: RESULT,
    run(statement, model) {
      const fetched = statement.driver.buffer(8);
      statement.set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, 3).set(odbc.SQL_ATTR_ROWS_FETCHED_PTR, fetched);
      const columns = C_TYPES.map((cType, i) => statement.bind(i + 1, cType, { capacity: 12, rows: 3 }));
      finish(statement, "SQLExecDirect", `SELECT * FROM ${tableOf(model)}`, odbc.SQL_NTS);
      const rowset = () => Array.from({ length: fetched.len() }, (_, row) => columns.map(({ get }) => get(row)));
      return readCells(statement, rowset).flat();
    },
  },
  {
    name: "SQLColumns",
    expected: ["time", ...COLUMNS.map(({ name }) => name)],
    run(statement) {
      finish(statement, "SQLColumns", null, 0, null, 0, "t", odbc.SQL_NTS, null, 0);
      return readCells(statement, () => String(statement.getData(4, odbc.SQL_C_CHAR)).toLowerCase());
    },
  },
  {
    name: "a tablet",
    expected: [3, 3],
    run(statement, model) {
      const { server } = statement.driver;
      const rows = [1n, 2n, 3n].map((time) => [time, "on", 0.5]);
      const sql = `INSERT INTO ${tableOf(model)} (time, c_text, c_double) VALUES (?, ?, ?)`;
      server.requests.length = 0;
      finish(bindRows(statement, rows), "SQLExecDirect", sql, odbc.SQL_NTS);
      return [statement.rowCount(), ...server.received("insertTablet").map(({ size }) => size)];
    },
  },
];

/** Logs in, lets the statement be used, and frees everything whatever happens. */
export function visit<Result>(connection: Connection, keys: string, use: (statement: Statement) => Result): Result {
  connection.connect(keys);
  try {
    return use(connection.statement());
  } finally {
    connection.ok("SQLDisconnect");
  }
}
