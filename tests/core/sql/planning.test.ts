/** What the planner asks of the catalog, and how it takes the statements of later releases. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { failureOf, odbc } from "../../support/driver.ts";
import { MODELS } from "../../support/fuzz/plant.ts";
import { METERS, openMeters } from "../../support/meters.ts";
import { withoutTypeChecks } from "../../support/type-checks.ts";

const NTS = odbc.SQL_NTS;
const isQuestion = (sql: string) => /^(DESC|SHOW TIMESERIES) /.test(sql);

for (const model of MODELS) {
  test(`${model}: a statement asks the catalog once, and never when it runs again`, () => {
    const table = METERS[model];
    for (const sql of [
      `SELECT n FROM ${table} WHERE d > '2026-01-01' ORDER BY n`,
      `WITH q AS (SELECT n FROM ${table}) SELECT n + 1 FROM q`,
      `SELECT count(DISTINCT s) FROM ${table}`,
      `INSERT INTO ${table} (time, n, d) VALUES (1, 2, {d '2026-01-04'})`,
    ]) {
      const { server, connection } = openMeters(model);
      for (let run = 0; run < 3; run++) connection.query(sql);
      assert.equal(server.statements.map(isQuestion), [true, false, false, false], sql);
    }
  });
}

test("the questions about two tables are both sent before either answer is read", () => {
  const { driver, server, connection } = openMeters("table");
  const sql = "SELECT a.n FROM meters1 a JOIN meters2 b ON a.time = b.time WHERE a.d > '2026-01-01'";
  driver.network.passingBytes = 0;
  const statement = connection.statement().set(odbc.SQL_ATTR_QUERY_TIMEOUT, 1);
  assert.is(failureOf(() => statement.exec(sql)).state, "HYT00");
  assert.equal(server.statements.filter(isQuestion), ['DESC "meters1"', 'DESC "meters2"']);
});

test("the markers of a PREPARE are the server's", () => {
  const { driver, server, connection } = openMeters("table", { release: "R26b" });
  const sql = "PREPARE p FROM SELECT n FROM meters WHERE n > ?";
  const [statement, count] = [connection.statement(), driver.buffer(2)];
  statement.ok("SQLPrepareW", sql, NTS);
  statement.ok("SQLNumParams", count);
  statement.ok("SQLExecute");
  assert.equal([count.i16(), server.statements], [0, [sql]]);
});

for (const sql of ["FROM meters SELECT n", "EXECUTE IMMEDIATE 'SELECT n FROM meters'"]) {
  test(`${sql} is described before it runs, and counts as a read`, () => {
    const { server, connection } = openMeters("table", { release: "R26b" });
    server.on(/^(FROM|EXECUTE)/, { columns: { n: "INT32" }, rows: [[1]] });
    connection.ok("SQLSetConnectAttr", odbc.SQL_ATTR_ACCESS_MODE, odbc.SQL_MODE_READ_ONLY, 0);
    const statement = connection.statement();
    statement.ok("SQLPrepareW", sql, NTS);
    assert.is(statement.columns()[0].name, "n");
    statement.ok("SQLExecute");
    assert.equal(statement.fetchAll(), [[1]]);
    assert.match(failureOf(() => connection.exec("EXECUTE IMMEDIATE 'DELETE FROM meters'")).message, "read-only");
  });
}

test("a window function's marker is described with an integer in its place", () => {
  const { server, connection } = openMeters("table", { release: "R26b" });
  server.on(/^SELECT lag/, { columns: { _col0: "DOUBLE" } });
  const statement = connection.statement();
  statement.ok("SQLPrepareW", "SELECT lag(x, ?) OVER (ORDER BY time) FROM meters", NTS);
  assert.is(statement.columns().length, 1);
  assert.is(withoutTypeChecks(server.statements.at(-1)!), "SELECT lag(x, 1) OVER (ORDER BY time) FROM meters");
});

test.run();
