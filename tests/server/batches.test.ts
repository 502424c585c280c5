import { test } from "uvu";
import * as assert from "uvu/assert";
import { failureOf, odbc, type Statement } from "../support/driver.ts";
import { claimedBits, textInfo } from "../support/info.ts";
import { bindRows, execWith } from "../support/parameters.ts";
import { answerOf, plain, useDatabases } from "../support/pumps.ts";

const { driver, database, root, table, tree, tableNamed, deviceNamed } = useDatabases("batches");

test.before(() => {
  table.query("CREATE TABLE log (n INT64 FIELD, note STRING FIELD)");
  tree.query(`CREATE ALIGNED TIMESERIES ${root}.log (n INT64, note STRING)`);
});

/** The current result: its rows, or its count if it has no columns. */
const resultOf = (statement: Statement) => (statement.columns().length > 0 ? plain(statement.fetchAll()) : statement.rowCount());

function resultsOf(statement: Statement): unknown[] {
  const results = [resultOf(statement)];
  while (statement.ok("SQLMoreResults") !== odbc.SQL_NO_DATA) results.push(resultOf(statement));
  return results;
}

test("SQLGetInfo claims the batches that are run here", () => {
  for (const connection of [table, tree]) {
    assert.equal(claimedBits(connection, odbc.SQL_BATCH_SUPPORT, "SQL_BS_").sort(), ["ROW_COUNT_EXPLICIT", "SELECT_EXPLICIT"]);
    assert.equal(claimedBits(connection, odbc.SQL_BATCH_ROW_COUNT, "SQL_BRC_"), ["EXPLICIT"]);
    assert.is(textInfo(connection, odbc.SQL_MULT_RESULT_SETS), "Y");
  }
});

let lastTime = 0;

for (const { title, name, keys, connection } of [tableNamed("log", "table model"), deviceNamed("log", "tree model")]) {
  const observer = driver.connect(keys);
  const bad = `SELECT missing FROM ${name}`;
  const badWrite = `INSERT INTO ${name} (time, n) VALUES (0, 'no number')`;

  /** Gives the test a range of times that no other has. */
  function batchTest(
    subject: string,
    run: (own: { insert(...values: number[]): string; select: string; stored(): unknown[]; start: number }) => void,
  ): void {
    const start = (lastTime += 100);
    const select = `SELECT n FROM ${name} WHERE time >= ${start} AND time < ${start + 100} ORDER BY time`;
    const insert = (...values: number[]) => `INSERT INTO ${name} (time, n) VALUES ${values.map((n) => `(${start + n}, ${n})`)}`;
    test(`${title}: ${subject}`, () => run({ insert, select, stored: () => answerOf(observer, select).flat(), start }));
  }

  batchTest("each statement gives its count or its result, in order", ({ insert, select }) => {
    const statement = connection.exec(`${insert(1, 2)}; ${select}; ${insert(3)}; ${select}; ${insert(4, 5, 6)}`);
    assert.equal(resultsOf(statement), [2, [[1], [2]], 1, [[1], [2], [3]], 3]);
    assert.is(statement.ok("SQLMoreResults"), odbc.SQL_NO_DATA);
  });

  batchTest("each result has its own columns, and an empty one is a result", ({ select }) => {
    const statement = connection.exec(`SELECT 1 AS a, 'x' AS b; ${select}; SELECT 2 AS c`);
    const labels = () => statement.columns().map((column) => column.name);
    assert.equal(labels(), ["a", "b"]);
    statement.ok("SQLMoreResults");
    assert.equal([labels().length, statement.fetchAll()], [1, []]);
    statement.ok("SQLMoreResults");
    assert.equal([labels(), resultOf(statement)], [["c"], [[2]]]);
  });

  batchTest("a semicolon in a string, a name or a comment parts nothing, and an empty statement is none", ({ start }) => {
    const sql = `INSERT INTO ${name} (time, note) VALUES (${start}, 'a;b') /* ; */ ;; -- one; two
      SELECT note AS \`x;y\` FROM ${name} WHERE time = ${start}; ; -- the end`;
    assert.equal(resultsOf(connection.exec(sql)), [1, [["a;b"]]]);
  });

  batchTest("parameters are numbered across the statements, in each execution", ({ start }) => {
    const statement = connection.statement();
    const sql = `INSERT INTO ${name} (time, n) VALUES (?, ?); SELECT '?'; SELECT n + ? FROM ${name} WHERE time = ?`;
    statement.ok("SQLPrepareW", sql, odbc.SQL_NTS);
    const count = driver.buffer(2);
    statement.ok("SQLNumParams", count);
    assert.is(count.i16(), 4);
    for (const n of [1n, 2n]) {
      const time = BigInt(start) + n;
      bindRows(statement, [[time, n, 10n, time]]).ok("SQLExecute");
      assert.equal(resultsOf(statement), [1, [["?"]], [[Number(n) + 10]]]);
    }
  });

  batchTest("a parameter that is not bound stops the batch before it starts", ({ insert, stored }) => {
    const sql = `${insert(1)}; SELECT ?; SELECT ?`;
    assert.is(failureOf(() => execWith(connection.statement(), sql, 1n)).state, "07002");
    assert.equal(stored(), []);
  });

  batchTest("preparing and describing run nothing", ({ insert, select, stored }) => {
    const statement = connection.statement();
    statement.ok("SQLPrepareW", `${insert(1)}; ${select}`, odbc.SQL_NTS);
    statement.columns();
    assert.equal(stored(), []);
  });

  batchTest("a script of writes is done when the call returns", ({ insert, stored }) => {
    const statement = connection.exec(`${insert(1)}; ${insert(2, 3)}; ${insert(4)};`);
    assert.equal(stored(), [1, 2, 3, 4]);
    assert.equal(resultsOf(statement), [1, 2, 1]);
  });

  batchTest("executing runs the writes up to the first query, and no further", ({ insert, select, stored }) => {
    const statement = connection.exec(`${insert(1)}; ${insert(2)}; ${select}; ${insert(3)}`);
    assert.equal(stored(), [1, 2]);
    assert.equal(resultsOf(statement), [1, 1, [[1], [2]], 1]);
    assert.equal(stored(), [1, 2, 3]);
  });

  batchTest("a script of writes has failed when the call returns, and stops there", ({ insert, stored }) => {
    const statement = connection.statement();
    failureOf(() => statement.exec(`${insert(1)}; ${badWrite}; ${insert(2)}`));
    assert.equal(resultsOf(statement.exec("SELECT 7")), [[[7]]]);
    statement.free();
    assert.equal(stored(), [1]);
  });

  batchTest("an error after a query comes from SQLMoreResults, and ends the batch", ({ insert, select, stored }) => {
    const statement = connection.exec(`${insert(1)}; ${select}; ${bad}; ${insert(2)}`);
    statement.ok("SQLMoreResults");
    assert.equal(resultOf(statement), [[1]]);
    assert.is(statement.fails("SQLMoreResults").state, "42S22");
    assert.is(statement.call("SQLMoreResults"), odbc.SQL_NO_DATA);
    statement.free();
    assert.equal(stored(), [1]);
  });

  batchTest("SQLMoreResults drops the rows that were not read", ({ insert, select }) => {
    connection.query(insert(1, 2, 3));
    const statement = connection.exec(`${select}; SELECT 9`);
    assert.ok(statement.fetch());
    statement.ok("SQLMoreResults");
    assert.equal(resultOf(statement), [[9]]);
  });

  const CLOSERS: Record<string, (statement: Statement) => unknown> = {
    SQLCloseCursor: (statement) => statement.ok("SQLCloseCursor"),
    SQLFreeStmt: (statement) => statement.closeCursor(),
    SQLFreeHandle: (statement) => statement.free(),
  };
  for (const [closer, close] of Object.entries(CLOSERS)) {
    batchTest(`${closer} runs the writes that remain`, ({ insert, select, stored }) => {
      close(connection.exec(`${select}; ${insert(1)}; ${select}; ${insert(2)}`));
      assert.equal(stored(), [1, 2]);
    });
  }

  batchTest("closing reports a remaining write that fails, and stops there", ({ insert, select, stored }) => {
    const statement = connection.exec(`${select}; ${insert(1)}; ${badWrite}; ${insert(2)}`);
    assert.is.not(statement.call("SQLCloseCursor"), odbc.SQL_SUCCESS);
    assert.ok(statement.diagnostics().length > 0);
    statement.free();
    assert.equal(stored(), [1]);
  });

  batchTest("BEGIN and COMMIT give no result of their own", ({ insert, select }) => {
    const statement = connection.exec(`BEGIN; ${insert(1, 2)}; COMMIT; ${select}; COMMIT`);
    assert.equal(resultsOf(statement), [2, [[1], [2]]]);
  });
}

test("USE gives no result of its own, and holds for the statements after it", () => {
  const connection = driver.connect();
  const sql = `USE ${database}; INSERT INTO log (time, n) VALUES (1, 5); SELECT n FROM log WHERE time = 1`;
  assert.equal(resultsOf(connection.exec(sql)), [1, [[5]]]);
  assert.equal(connection.query("SELECT n FROM log WHERE time = 1"), [[5n]]);
});

test("table model: a statement can use the table that an earlier one made", () => {
  const sql = `CREATE TABLE made (v INT32 FIELD); INSERT INTO made (time, v) VALUES (1, 2);
    SELECT v FROM made WHERE v > 1.5; DROP TABLE made`;
  assert.equal(resultsOf(table.exec(sql)), [-1, 1, [[2]], -1]);
});

test("tree model: a statement can use the device that an earlier one made", () => {
  const sql = `CREATE TIMESERIES ${root}.made.v INT32; INSERT INTO ${root}.made (time, v) VALUES (1, 2);
    SELECT v FROM ${deviceNamed("made").name} WHERE v > 1.5; SELECT v FROM ${root}.made; DELETE TIMESERIES ${root}.made.v`;
  assert.equal(resultsOf(tree.exec(sql)), [-1, 1, [[2]], [[1, 2]], -1]);
});

test.run();
