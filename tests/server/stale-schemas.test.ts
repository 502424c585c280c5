/** Another connection replaces a table or device between two runs of one statement, so what the driver knows of it is out of date. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { failureOf, odbc } from "../support/driver.ts";
import { bindRows, typed } from "../support/parameters.ts";
import { answerOf, plain, useDatabases } from "../support/pumps.ts";

const { driver, root, tableNamed, deviceNamed } = useDatabases("stale_schemas");

/** Columns with their types, and rows that start with their time. */
type Content = [columns: string, rows?: string];

const namesOf = (columns: string) => columns.split(", ").map((column) => column.split(" ")[0]);

const MODELS = [
  {
    model: "table model",
    sourceNamed: tableNamed,
    create: (name: string, columns: string) => [`CREATE TABLE ${name} (${columns.replaceAll(",", " FIELD,")} FIELD)`],
    drop: (name: string) => `DROP TABLE ${name}`,
    target: (name: string) => name,
  },
  {
    model: "tree model",
    sourceNamed: deviceNamed,
    create: (name: string, columns: string) => columns.split(", ").map((column) => `CREATE TIMESERIES ${root}.${name}.${column}`),
    drop: (name: string) => `DELETE TIMESERIES ${root}.${name}.**`,
    target: (name: string) => `${root}.${name}`,
  },
];

/** `@` is the table. An answer that is a string is the SQLSTATE of a refusal. */
// prettier-ignore
const QUERIES: [subject: string, sql: string, before: Content, first: unknown, after: Content, second: unknown][] = [
  ["a whole number becomes a DOUBLE", "SELECT v FROM @ WHERE v > 15.5",
    ["v INT32", "(1, 15), (2, 16)"], [[16]], ["v DOUBLE", "(1, 15.25), (2, 15.75)"], [[15.75]]],
  ["a DOUBLE becomes a whole number", "SELECT v FROM @ WHERE v > 15.5",
    ["v DOUBLE", "(1, 15.25), (2, 15.75)"], [[15.75]], ["v INT32", "(1, 15), (2, 16)"], [[16]]],
  ["a column that is only filtered changes its type", "SELECT id FROM @ WHERE v = 15.5",
    ["id INT32, v INT32", "(1, 1, 15)"], [], ["id INT32, v DOUBLE", "(1, 1, 15.0), (2, 2, 15.5)"], [[2]]],
  ["an INT32 grows to INT64", "SELECT count(*) FROM @ WHERE v < 3000000000",
    ["v INT32", "(1, 1), (2, 2)"], [[2]], ["v INT64", "(1, 1), (2, 4000000000)"], [[1]]],
  ["an INT64 shrinks to INT32", "SELECT count(*) FROM @ WHERE v < 3000000000",
    ["v INT64", "(1, 1), (2, 4000000000)"], [[1]], ["v INT32", "(1, 1), (2, 2)"], [[2]]],
  ["a number becomes text", "SELECT id FROM @ WHERE v < '17'",
    ["id INT32, v INT32", "(1, 1, 9), (2, 2, 100)"], [[1]], ["id INT32, v STRING", "(1, 1, '9'), (2, 2, '100')"], [[2]]],
  ["a BOOLEAN becomes a number", "SELECT id FROM @ WHERE v = 1",
    ["id INT32, v BOOLEAN", "(1, 1, true), (2, 2, false)"], [[1]], ["id INT32, v INT32", "(1, 1, 2), (2, 2, 1)"], [[2]]],
  ["a TIMESTAMP becomes a DATE", "SELECT id FROM @ WHERE v >= '2026-01-02'",
    ["id INT32, v TIMESTAMP", "(1, 1, 1767312000000), (2, 2, 5)"], [[1]],
    ["id INT32, v DATE", "(1, 1, '2026-01-01'), (2, 2, '2026-01-02')"], [[2]]],
  ["a FLOAT becomes a DOUBLE", "SELECT id FROM @ WHERE v = 0.1",
    ["id INT32, v FLOAT", "(1, 1, 0.1)"], [[1]], ["id INT32, v DOUBLE", "(1, 1, 0.10000000149011612), (2, 2, 0.1)"], [[2]]],
  ["a computed column changes its type", "SELECT COALESCE(v, 0) + 1 FROM @",
    ["v INT32", "(1, 5)"], [[6]], ["v DOUBLE", "(1, 5.5)"], [[6.5]]],
  ["a grouped column changes its type", "SELECT v, count(*) FROM @ GROUP BY v",
    ["v INT32", "(1, 5), (2, 5)"], [[5, 2]], ["v STRING", "(1, 'a')"], [["a", 1]]],
  ["* gains a column", "SELECT * FROM @",
    ["a INT32", "(1, 5)"], [[1, 5]], ["a INT32, b STRING", "(1, 5, 'x')"], [[1, 5, "x"]]],
  ["* in a derived table loses a column", "SELECT DISTINCT * FROM (SELECT * FROM @) q",
    ["a INT32, b STRING", "(1, 5, 'x')"], [[1, 5, "x"]], ["b STRING", "(1, 'y')"], [[1, "y"]]],
  ["a new column holds rows of its own", "SELECT count(*), max(Time) FROM @",
    ["a INT32", "(1, 5)"], [[1, 1]], ["a INT32, b INT32", "(1, 5, NULL), (2, NULL, 6)"], [[2, 2]]],
  ["a test for NULL sees the rows of a new column", "SELECT Time FROM @ WHERE a IS NULL",
    ["a INT32", "(1, 5)"], [], ["a INT32, b INT32", "(1, 5, NULL), (2, NULL, 6)"], [[2]]],
  ["a selected column goes", "SELECT a, b, c FROM @",
    ["a INT32, b INT32, c INT32", "(1, 1, 2, 3)"], [[1, 2, 3]], ["a INT32, c INT32", "(1, 1, 3)"], "42S22"],
  ["a filtered column goes", "SELECT a FROM @ WHERE b > 1",
    ["a INT32, b INT32", "(1, 1, 2)"], [[1]], ["a INT32", "(1, 1)"], "42S22"],
  ["a missing column comes", "SELECT b FROM @",
    ["a INT32", "(1, 1)"], "42S22", ["b INT32", "(1, 2)"], [[2]]],
];

const noon = typed("2026-01-02 12:00:00", odbc.SQL_C_TYPE_TIMESTAMP);
const NOON_MS = Date.parse("2026-01-02T12:00:00Z");

/** With the rows of parameters, if any, and the values of `v` that each run stores. */
// prettier-ignore
const INSERTS: [values: string, parameters: unknown[][], before: string, first: unknown[], after: string, second: unknown[]][] = [
  ["(1, 1)", [], "v BOOLEAN", [true], "v INT32", [1]],
  ["(1, '007')", [], "v INT32", [7], "v STRING", ["007"]],
  ["(1, '2026-01-02 12:00:00')", [], "v TIMESTAMP", [NOON_MS], "v STRING", ["2026-01-02 12:00:00"]],
  ["(?, ?)", [[1n, 0.1]], "v FLOAT", [Math.fround(0.1)], "v DOUBLE", [0.1]],
  ["(?, ?)", [[1n, "007"]], "v STRING", ["007"], "v INT64", [7]],
  ["(?, ?)", [[1n, 0.1], [2n, 2.5]], "v FLOAT", [Math.fround(0.1), 2.5], "v DOUBLE", [0.1, 2.5]],
  ["(?, ?)", [[1n, "007"], [2n, "8"]], "v INT32", [7, 8], "v STRING", ["007", "8"]],
  ["(?, ?)", [[1n, noon], [2n, noon]], "v TIMESTAMP", [NOON_MS, NOON_MS], "a STRING, v TIMESTAMP", [NOON_MS, NOON_MS]],
];

let tableCount = 0;

for (const { model, sourceNamed, create, drop, target } of MODELS) {
  const other = driver.connect(sourceNamed("").keys);

  function fill(name: string, [columns, rows]: Content): void {
    for (const sql of create(name, columns)) other.query(sql);
    if (rows) other.query(`INSERT INTO ${target(name)} (time, ${namesOf(columns)}) VALUES ${rows}`);
  }

  function replace(name: string, content: Content): void {
    other.query(drop(name));
    fill(name, content);
  }

  for (const [subject, text, before, first, after, second] of QUERIES) {
    test(`${model}: ${subject}`, () => {
      const name = `t${++tableCount}`;
      const source = sourceNamed(name);
      const sql = text.replace("@", source.name);
      // Each has its own connection, so that neither is helped by what the other has learnt.
      const [direct, prepared] = [driver.connect(source.keys), driver.connect(source.keys).statement()];
      const execute = () => {
        prepared.closeCursor().ok("SQLExecute");
        return plain(prepared.fetchAll());
      };
      const assertAnswers = (expected: unknown) => {
        for (const run of [() => answerOf(direct, sql), execute])
          assert.equal(typeof expected === "string" ? failureOf(run).state : run(), expected);
      };
      fill(name, before);
      prepared.ok("SQLPrepareW", sql, odbc.SQL_NTS);
      assertAnswers(first);
      replace(name, after);
      assertAnswers(second);
    });
  }

  for (const [values, parameters, before, first, after, second] of INSERTS) {
    test(`${model}: INSERT of ${values} with ${parameters.length} rows of parameters, into ${before} and then ${after}`, () => {
      const name = `t${++tableCount}`;
      const source = sourceNamed(name);
      const statement = source.connection.statement();
      const insertAndRead = () => {
        statement.ok("SQLExecute");
        return answerOf(other, `SELECT time, v FROM ${target(name)} ORDER BY time`).map(([, value]) => value);
      };
      fill(name, [before]);
      statement.ok("SQLPrepareW", `INSERT INTO ${source.name} (time, v) VALUES ${values}`, odbc.SQL_NTS);
      if (parameters.length > 0) bindRows(statement, parameters);
      assert.equal(insertAndRead(), first);
      replace(name, [after]);
      assert.equal(insertAndRead(), second);
    });
  }

  test(`${model}: a table that goes is 42S02, until it comes back`, () => {
    const { name, connection } = sourceNamed("passing");
    const sql = `SELECT count(*) FROM ${name} WHERE v > 0.5`;
    fill("passing", ["v INT32", "(1, 1)"]);
    assert.equal(answerOf(connection, sql), [[1]]);
    other.query(drop("passing"));
    assert.is(failureOf(() => connection.query(sql)).state, "42S02");
    fill("passing", ["v DOUBLE", "(1, 0.75), (2, 0.75)"]);
    assert.equal(answerOf(connection, sql), [[2]]);
  });
}

test.run();
