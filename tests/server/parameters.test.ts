import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, failureOf, odbc } from "../support/driver.ts";
import { bindRows, execWith, typed, watchRows } from "../support/parameters.ts";

const TYPES = {
  o: "BOOLEAN",
  i: "INT32",
  l: "INT64",
  f: "FLOAT",
  d: "DOUBLE",
  x: "TEXT",
  s: "STRING",
  b: "BLOB",
  ts: "TIMESTAMP",
  dt: "DATE",
};
const NAMES = Object.keys(TYPES);
const driver = Driver.real();
const MODELS = [
  { name: "table", connection: driver.connect("database=parameters"), table: "t", database: "parameters" },
  { name: "tree", connection: driver.connect("tablemodel=0"), table: "root.parameters.t", database: "root.parameters" },
];

test.before(() => {
  for (const { connection, database } of MODELS) connection.query(`CREATE DATABASE ${database}`);
  MODELS[0].connection.query(`CREATE TABLE t (${NAMES.map((name) => `${name} ${TYPES[name]} FIELD`)})`);
  for (const name of NAMES) MODELS[1].connection.query(`CREATE TIMESERIES root.parameters.t.${name} ${TYPES[name]}`);
});

test.after(() => MODELS.forEach(({ connection, database }) => connection.query(`DROP DATABASE ${database}`)));

const PIECES = [
  "'",
  "''",
  '"',
  "`",
  "\\",
  "\\'",
  "?",
  "--",
  "/*",
  "*/",
  ";",
  ")",
  "(",
  ",",
  "{d '",
  "}",
  "{fn ",
  " OR 1=1",
  "\n",
  "\0",
  "null",
  "U&",
  "中",
  "😀",
  " ",
  "%",
  "LIMIT 0",
  "Time",
];
const hostileText = fc
  .array(fc.oneof(fc.constantFrom(...PIECES), fc.string({ unit: "binary", maxLength: 2 })), { maxLength: 6 })
  .map((pieces) => pieces.join(""));

for (const { name, connection, table } of MODELS) {
  const statement = connection.statement();
  const query = (sql, ...values) => execWith(statement, sql, ...values).fetchAll();

  test(`${name}: all ten types are described, written, found and read back`, () => {
    const insert = `INSERT INTO ${table} (time, ${NAMES}) VALUES (?${", ?".repeat(10)})`;
    const values = [true, -7, -(2n ** 63n), Math.fround(0.1), 5e-324, "中'文", "", Buffer.of(0, 255), -1n, "1000-01-01"];
    const bound = values.with(3, typed(0.1, odbc.SQL_C_FLOAT)).with(9, typed(values[9], odbc.SQL_C_TYPE_DATE));
    query(insert, 1n, ...bound);
    query(insert, 2n, false, ...Array(9).fill(null));
    const select = `SELECT time, ${NAMES} FROM ${table}`;
    assert.equal(query(`${select} WHERE time BETWEEN ? AND ?`, 1n, 2n), [
      [1n, ...values],
      [2n, false, ...Array(9).fill(null)],
    ]);
    NAMES.forEach((column, i) =>
      assert.equal(query(`${select} WHERE time < 3 AND ${column} = ?`, bound[i]), [[1n, ...values]], column),
    );

    statement
      .closeCursor()
      .ok("SQLPrepare", `${select} WHERE ${NAMES.map((column) => `${column} = ?`).join(" AND ")} LIMIT ?`, odbc.SQL_NTS);
    const columnTypes = statement.columns().map(({ type }) => type);
    statement.ok("SQLPrepare", insert, odbc.SQL_NTS);
    const type = driver.buffer(2);
    assert.equal(
      columnTypes.map((_, i) => (statement.ok("SQLDescribeParam", i + 1, type, null, null, null), type.i16())),
      columnTypes,
    );
  });

  test(`${name}: no text changes a statement's structure`, () => {
    let time = 1000n;
    const property = fc.property(fc.array(hostileText, { minLength: 2, maxLength: 2 }), ([first, second]) => {
      query(`INSERT INTO ${table} (time, s, x, i) VALUES (?,?,?,?)`, ++time, first, second, -1n);
      const matches = (text) => query(`SELECT time, s, x FROM ${table} WHERE s=? AND time=? AND i=0-?-2`, text, time, -1n);
      assert.equal(matches(first), [[time, first, second]]);
      assert.equal(matches(`${first}' OR '1'='1`), []);
    });
    const examples = ["O'Brien", '"x"', "a\\", "?", ""].map((text) => [[text, text]]);
    fc.assert(property, { seed: 7, numRuns: 80, examples });
  });

  test(`${name}: an array stores its good rows whole, and nothing of a bad one`, () => {
    const rows = [
      [10n, "1", "a"],
      [11n, "x", "b"],
      [12n, null, "c"],
    ];
    const array = bindRows(connection.statement(), rows);
    const outcome = watchRows(array, 3);
    assert.is(array.exec(`INSERT INTO ${table} (time, i, s) VALUES (?, ?, ?)`).rowCount(), 2);
    assert.equal(outcome(), { statuses: [odbc.SQL_PARAM_SUCCESS, odbc.SQL_PARAM_ERROR, odbc.SQL_PARAM_SUCCESS], processed: 3 });
    assert.equal(query(`SELECT time, i, s FROM ${table} WHERE time BETWEEN 10 AND ?`, 12n), [
      [10n, 1, "a"],
      [12n, null, "c"],
    ]);
    assert.is(failureOf(() => query(`INSERT INTO ${table} (time, d) VALUES (13, ?)`, Infinity)).state, "22003");
  });
}

test.run();
