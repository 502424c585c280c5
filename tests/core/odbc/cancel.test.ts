/** Timeouts, cancelling and polling. The in-memory network's clock jumps over every wait, so `waitedMs` is exact. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, failureOf, odbc, type Statement } from "../../support/driver.ts";
import { bindRows, watchRows } from "../../support/parameters.ts";

const [QUICK, SLOW, STALLING] = ["SELECT n FROM quick", "SELECT n FROM slow", "SELECT n FROM stalling"];
const numbers = (count: number) => Array.from({ length: count }, (_, i) => [i]);
const { SQL_STILL_EXECUTING: STILL, SQL_NTS: NTS } = odbc;

function start(keys = "") {
  const driver = new Driver();
  const columns = { n: "INT32" };
  driver.server
    .on(QUICK, { columns, rows: numbers(25), blockRows: 2 })
    .on(/^SELECT n FROM slow/, { hang: true })
    .on(STALLING, { columns, rows: numbers(25), blockRows: 2, atFetch: { number: 2, hang: true } });
  const connection = driver.connect(`batchsize=2;${keys}`);
  const statement = connection.statement();
  /** The query is gone from the server, and the same socket still serves. */
  const assertClean = () => {
    assert.equal(connection.query(QUICK), numbers(25));
    assert.equal([driver.server.queries.size, driver.server.sessions[0].isOpen], [0, true]);
  };
  return { driver, connection, statement, assertClean };
}

/** Holds back what the server sends, and lets `release` pass a few bytes of it. */
function holdReplies(driver: Driver) {
  driver.network.passingBytes = 0;
  return (bytes: number) => (driver.network.passingBytes += bytes);
}

const asynchronous = (statement: Statement) => statement.set(odbc.SQL_ATTR_ASYNC_ENABLE, odbc.SQL_ASYNC_ENABLE_ON);

test("the query timeout overrides the key, ends the query and leaves the connection usable", () => {
  const { driver, statement, assertClean } = start("sessiontimeoutms=9000");
  assert.is(failureOf(() => statement.exec(SLOW)).state, "HYT00");
  assert.is(driver.network.waitedMs, 9000);
  assert.is(failureOf(() => statement.set(odbc.SQL_ATTR_QUERY_TIMEOUT, 2).exec(SLOW)).state, "HYT00");
  assert.is(driver.network.waitedMs, 11_000);
  assertClean();
});

test("the timeout is for each call, so a reader may pause, and one in a fetch is never the end of the rows", () => {
  const { driver, statement, assertClean } = start("sessiontimeoutms=1000");
  statement.exec(STALLING);
  for (let row = 0; row < 4; row++, driver.network.waitedMs += 600_000) assert.ok(statement.fetch());
  assert.equal([statement.fails("SQLFetch").state, statement.fails("SQLFetch").state], ["HYT00", "HYT00"]);
  assertClean();
});

for (const target of ["statement", "connection"]) {
  test(`an interrupt for the ${target} ends its query, and not another client's identical one`, () => {
    const context = start();
    const { driver, statement } = context;
    const other = asynchronous(driver.connect().statement());
    assert.is(other.call("SQLExecDirect", SLOW, NTS), STILL);
    driver.network.onWait = () => driver.host.interrupt.raise(context[target].id);
    assert.is(failureOf(() => statement.exec(SLOW)).state, "HY008");
    assert.is(driver.network.waitedMs, 0);
    assert.equal([driver.server.queries.size, other.call("SQLExecDirect", SLOW, NTS)], [1, STILL]);
  });
}

test("a cancel returns within a second from a server that has fallen silent, and the next statement logs in again", () => {
  const { driver, connection, statement } = start();
  driver.server.stallAt = 0;
  driver.network.onWait = () => {
    driver.network.onWait = undefined;
    driver.host.interrupt.raise(statement.id);
  };
  assert.is(failureOf(() => statement.exec(QUICK)).state, "HY008");
  assert.ok(driver.network.waitedMs < 1000);
  driver.server.stallAt = Infinity;
  assert.equal(connection.query(QUICK), numbers(25));
});

test("a cancel with nothing running, or one that came too late, harms no later call", () => {
  const { driver, connection, statement, assertClean } = start();
  statement.ok("SQLCancel");
  statement.ok("SQLCancelHandle");
  connection.ok("SQLCancelHandle");
  driver.host.interrupt.raise(connection.id);
  assertClean();
  assert.is(driver.environment.fails("SQLCancelHandle").state, "HY092");
});

test("an asynchronous query and its fetches never wait, and give every row once", () => {
  const { driver, statement } = start();
  const release = holdReplies(driver);
  const fetched = driver.buffer(8);
  asynchronous(statement).set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, 7).set(odbc.SQL_ATTR_ROWS_FETCHED_PTR, fetched);
  const polls = { SQLExecDirect: 0, SQLFetch: 0 };
  const finish = (name, ...rest) => {
    for (; ; polls[name]++, release(13)) {
      const result = statement.ok(name, ...rest);
      if (result !== STILL) return result;
    }
  };
  assert.is(finish("SQLExecDirect", QUICK, NTS), odbc.SQL_SUCCESS);
  const column = statement.bind(1, odbc.SQL_C_SLONG, { rows: 7 });
  const rows = [];
  while (finish("SQLFetch") !== odbc.SQL_NO_DATA) for (let i = 0; i < fetched.len(); i++) rows.push([column.get(i)]);
  assert.equal([rows, driver.server.statements, driver.network.waitedMs], [numbers(25), [QUICK], 0]);
  assert.ok(polls.SQLExecDirect > 5 && polls.SQLFetch > 25, JSON.stringify(polls));
});

test("a static cursor polls its way to the last row", () => {
  const { driver, statement } = start();
  asynchronous(statement.set(odbc.SQL_ATTR_CURSOR_TYPE, odbc.SQL_CURSOR_STATIC).exec(QUICK));
  const release = holdReplies(driver);
  while (statement.ok("SQLFetchScroll", odbc.SQL_FETCH_LAST, 0) === STILL) release(50);
  assert.equal([statement.getData(1), driver.network.waitedMs], [24, 0]);
});

test("two statements of a connection run together, and each gets its own outcome", () => {
  const { driver, connection, statement } = start();
  const release = holdReplies(driver);
  const second = asynchronous(connection.statement());
  assert.equal(
    [asynchronous(statement).call("SQLExecDirect", "oops", NTS), second.call("SQLExecDirect", QUICK, NTS)],
    [STILL, STILL],
  );
  release(Infinity);
  assert.is(second.call("SQLExecDirect", QUICK, NTS), odbc.SQL_SUCCESS);
  assert.is(statement.fails("SQLExecDirect", "oops", NTS).state, "42000");
  assert.equal(second.fetchAll(), numbers(25));
});

const RUNNING_CALLS = {
  "a query": (statement) => () => statement.call("SQLExecDirect", SLOW, NTS),
  "a prepared query with a parameter": (statement) => {
    bindRows(statement, [[1n]]).ok("SQLPrepare", `${SLOW} LIMIT ?`, NTS);
    return () => statement.call("SQLExecute");
  },
  "a fetch": (statement) => {
    statement.set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, 10).exec(STALLING);
    return () => statement.call("SQLFetch");
  },
};
const ENDINGS = {
  SQLCancel: ["HY008", ({ statement }) => statement.ok("SQLCancel")],
  "SQLCancelHandle on its connection": ["HY008", ({ connection }) => connection.ok("SQLCancelHandle")],
  "an interrupt that arrives between two polls": ["HY008", ({ driver, statement }) => driver.host.interrupt.raise(statement.id)],
  "its timeout": ["HYT00", ({ driver }) => (driver.network.waitedMs += 5000)],
} as const;

for (const [what, prepare] of Object.entries(RUNNING_CALLS)) {
  for (const [how, [state, end]] of Object.entries(ENDINGS)) {
    test(`${what} that is polled ends by ${how}`, () => {
      const context = start("sessiontimeoutms=5000");
      const poll = prepare(asynchronous(context.statement));
      assert.equal([poll(), poll()], [STILL, STILL]);
      end(context);
      assert.equal([poll(), context.statement.states()], [odbc.SQL_ERROR, [state]]);
      assert.is(context.driver.server.queries.size, 0);
      context.assertClean();
    });
  }

  test(`while ${what} is polled other calls are refused, and freeing the statement ends it`, () => {
    const { statement, assertClean } = start();
    const poll = prepare(asynchronous(statement));
    assert.is(poll(), STILL);
    for (const refusal of [statement.fails("SQLPrepare", QUICK, NTS), statement.fails("SQLParamData", null)])
      assert.is(refusal.state, "HY010");
    assert.is(poll(), STILL);
    statement.free();
    assertClean();
  });
}

test("a lost connection ends the polling with 08S01", () => {
  const { driver, statement } = start();
  assert.is(asynchronous(statement).call("SQLExecDirect", SLOW, NTS), STILL);
  driver.server.dropConnections();
  assert.is(statement.fails("SQLExecDirect", SLOW, NTS).state, "08S01");
});

test("a long array returns between its rows, and keeps each row's status and error", () => {
  const { driver, statement } = start();
  driver.server.on(/^DELETE/, (sql) => {
    driver.network.waitedMs += 30;
    return /\b1\b/.test(sql) ? { status: { code: 701, message: "not that one" } } : {};
  });
  const outcome = watchRows(bindRows(asynchronous(statement), [[0n], [1n], [2n], [3n], [4n]]), 5);
  const results = [1, 2, 3].map(() => statement.call("SQLExecDirect", "DELETE FROM t WHERE time = ?", NTS));
  assert.equal([results, statement.states()], [[STILL, STILL, odbc.SQL_SUCCESS_WITH_INFO], ["42000"]]);
  assert.equal(outcome(), { statuses: [0, odbc.SQL_PARAM_ERROR, 0, 0, 0], processed: 5 });
});

test("a reset gives a pooled connection its first database, model and attributes", () => {
  const { driver, connection, statement } = start("database=plant");
  const reset = () => connection.ok("SQLSetConnectAttr", odbc.SQL_ATTR_RESET_CONNECTION, odbc.SQL_RESET_CONNECTION_YES, 0);
  const attribute = (id, out = driver.buffer(8)) => (connection.ok("SQLGetConnectAttr", id, out, 0, null), out.u32());
  const changed = [odbc.SQL_ATTR_AUTOCOMMIT, odbc.SQL_ATTR_ACCESS_MODE, odbc.SQL_ATTR_QUERY_TIMEOUT];
  changed.forEach((id, i) => connection.ok("SQLSetConnectAttr", id, Math.min(i, 1), 0));
  statement.exec(QUICK);
  reset();
  assert.equal(
    [changed.map((id) => attribute(id)), driver.server.sessions.length, driver.server.queries.size],
    [[1, 0, 0], 1, 0],
  );

  connection.query("USE other");
  reset();
  assert.equal(
    driver.server.received("openSession").map(({ configuration }) => configuration.db),
    ["plant", "plant"],
  );
  assert.equal([connection.isDead(), driver.server.sessions[0].isOpen], [false, false]);
});

test.run();
