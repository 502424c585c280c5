/** Killing a query on a server that is slow to list its queries, as one with every core busy is. The clock is the network's. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, failureOf, odbc } from "../../support/driver.ts";

const [QUICK, SLOW] = ["SELECT n FROM quick", "SELECT n FROM slow"];
const ROWS = Array.from({ length: 200 }, (_, i) => [i]);

/** A cursor is open, and the connection's other query has just been cancelled. */
function cancelled(listingMs: number, prepare = (_: Driver): unknown => undefined) {
  const driver = new Driver();
  const { server, network } = driver;
  server
    .on(QUICK, { columns: { n: "INT32" }, rows: ROWS, blockRows: 2 })
    .on(SLOW, { hang: true })
    .on(/^DELETE/, {});
  server.listingMs = listingMs;
  const connection = driver.connect("batchsize=2");
  const [cursor, statement] = [connection.exec(QUICK), connection.statement()];
  prepare(driver);
  network.onWait = () => {
    network.onWait = undefined;
    driver.host.interrupt.raise(statement.id);
  };
  assert.is(failureOf(() => statement.exec(SLOW)).state, "HY008");
  assert.ok(network.waitedMs < 1000, `the cancel took ${network.waitedMs} ms`);
  const isRunning = () => [...server.queries.values()].some(({ text }) => text.startsWith(SLOW));
  const warnings = () => driver.logText.split("\n").filter((line) => line.includes("WARN"));
  const openSessions = () => server.sessions.filter(({ isOpen }) => isOpen).map(({ id }) => id);
  return { driver, server, network, connection, cursor, statement, isRunning, warnings, openSessions };
}

test("the kill goes on while the program is idle, with one login and one list, and then no chore is left", () => {
  const { driver, server, cursor, isRunning, warnings, openSessions } = cancelled(4000);
  assert.equal([isRunning(), driver.host.hasChores], [true, true]);
  driver.idle(3500);
  assert.equal([isRunning(), driver.host.hasChores, warnings(), openSessions()], [false, false, [], [1]]);
  assert.equal([server.sessions.length, server.statements.filter((sql) => sql === "SHOW QUERIES").length], [2, 1]);
  assert.equal(cursor.fetchAll(), ROWS);
});

test("under a host that does no chores, another cursor's fetch carries the kill on, and gets every row", () => {
  const { cursor, isRunning } = cancelled(20_000);
  assert.equal([cursor.fetchAll(), isRunning()], [ROWS, false]);
});

test("so does the next statement, on the same socket", () => {
  const { connection, cursor, isRunning, openSessions } = cancelled(20_000);
  assert.equal([connection.query(QUICK), isRunning(), cursor.fetchAll(), openSessions()], [ROWS, false, ROWS, [1]]);
});

test("so does polling, which never waits", () => {
  const { network, statement, isRunning } = cancelled(4000);
  statement.set(odbc.SQL_ATTR_ASYNC_ENABLE, odbc.SQL_ASYNC_ENABLE_ON);
  let polls = 0;
  const startMs = network.waitedMs;
  for (; statement.ok("SQLExecDirect", QUICK, odbc.SQL_NTS) === odbc.SQL_STILL_EXECUTING && polls < 99; polls++)
    network.waitedMs += 100;
  assert.equal([isRunning(), polls, network.waitedMs - startMs], [false, 32, 3200]);
});

test("so does a disconnect", () => {
  const { connection, isRunning, warnings, openSessions } = cancelled(4000);
  connection.ok("SQLDisconnect");
  assert.equal([isRunning(), warnings(), openSessions()], [false, [], []]);
});

test("a disconnect waits five seconds at most and warns, and the kill outlives the handle", () => {
  const { driver, network, connection, isRunning, warnings, openSessions } = cancelled(20_000);
  connection.ok("SQLDisconnect");
  connection.free();
  assert.ok(network.waitedMs <= 6000 && isRunning());
  assert.match(warnings().join(), /may still be running on 127.0.0.1:6667.*goes on trying/);
  driver.idle(15_000);
  assert.equal([isRunning(), openSessions(), driver.host.hasChores], [false, [], false]);
});

test("a write that times out before its turn is never sent, and harms no cursor", () => {
  const { server, statement, cursor } = cancelled(20_000);
  assert.is(failureOf(() => statement.set(odbc.SQL_ATTR_QUERY_TIMEOUT, 1).exec("DELETE FROM t")).state, "HYT00");
  assert.equal([cursor.fetchAll(), server.statements.includes("DELETE FROM t")], [ROWS, false]);
});

test("with no cursor to keep, the next statement logs in again after five seconds, and the kill goes on", () => {
  const { driver, network, connection, cursor, isRunning } = cancelled(20_000);
  cursor.free();
  assert.equal(connection.query(QUICK), ROWS);
  assert.ok(network.waitedMs <= 6000 && isRunning());
  driver.idle(15_000);
  assert.not(isRunning());
});

test("a query that is not listed yet is looked for again", () => {
  const { driver, server, warnings } = cancelled(0, ({ server }) => server.on(SLOW, { delayMs: 3000, hang: true }));
  driver.idle(3000);
  assert.equal([server.statements.filter((sql) => sql.startsWith("KILL")).length, server.queries.size, warnings()], [1, 1, []]);
});

for (const [what, mishap] of Object.entries({
  fails: { status: { code: 305, message: "busy" } },
  "is cut off": { drop: true },
})) {
  test(`a list that ${what} is asked for again`, () => {
    const { driver, server, cursor, isRunning, warnings } = cancelled(0, ({ server }) => server.on("SHOW QUERIES", mishap));
    driver.idle(3000);
    const rows = [...server.queries.values()].map(({ id, text }) => [`query_${id}`, text]);
    server.on("SHOW QUERIES", { columns: { QueryId: "TEXT", Statement: "TEXT" }, rows });
    driver.idle(1100);
    assert.equal([isRunning(), warnings(), cursor.fetchAll()], [false, [], ROWS]);
  });
}

test("after a minute the driver gives up, warns once and closes both sockets, and the next statement logs in again", () => {
  const { driver, connection, cursor, warnings, openSessions } = cancelled(600_000);
  driver.idle(59_000);
  assert.equal([warnings(), openSessions()], [[], [1, 2]]);
  driver.idle(300);
  assert.equal([warnings().length, openSessions(), driver.host.hasChores], [1, [], false]);
  assert.match(warnings()[0], "the server has not answered. The driver gave up killing it after 60 s");
  assert.equal([failureOf(() => cursor.fetchAll()).state, connection.query(QUICK)], ["08S01", ROWS]);
});

const REFUSALS = {
  803: ({ server }) => server.on(/^KILL/, { status: { code: 803, message: "No permission" } }),
  801: ({ server }) => (server.users.root = "changed"),
};
for (const [status, refuse] of Object.entries(REFUSALS)) {
  test(`a refusal with status ${status} is a warning, and is not tried again`, () => {
    const { driver, server, warnings } = cancelled(0, refuse);
    assert.equal([warnings().length, server.sessions.length, driver.host.hasChores], [1, 2, false]);
    assert.match(warnings()[0], `(status ${status})`);
  });
}

test("a timeout holds while a kill goes on, even where the host grants no clock", () => {
  const driver = new Driver({ powers: { clock: undefined } });
  driver.server.on(/./, { hang: true });
  assert.is(failureOf(() => driver.connect("sessiontimeoutms=1000").exec(SLOW)).state, "HYT00");
  assert.is(driver.network.waitedMs, 1800);
  driver.host.close();
});

test.run();
