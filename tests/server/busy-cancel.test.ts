/** Queries that keep every core of the server busy, which then takes seconds to list them. */
import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, odbc } from "../support/driver.ts";
import { bindRows } from "../support/parameters.ts";
import { scaled } from "../support/soak.ts";

const DATABASE = `busy_cancel_${process.pid}`;
const ROUNDS = scaled(2, 20);
const ROW_COUNT = 20_000;
/** One for each of the server's query threads, if it runs on this machine. */
const QUERY_COUNT = availableParallelism();
const BUSY = `SELECT count(*) FROM ${DATABASE}.t a JOIN ${DATABASE}.t b ON a.k = b.k WHERE regexp_like(concat(a.s, b.s), '(a+)+b')`;

const driver = Driver.real();
const observer = driver.connect(`database=${DATABASE}`);
const countRunning = () =>
  observer.query("SHOW QUERIES").filter((row) => row.some((cell) => String(cell).startsWith(BUSY))).length;

test.before(() => {
  observer.query(`CREATE DATABASE ${DATABASE}`);
  observer.query("CREATE TABLE t (k STRING TAG, s STRING FIELD)");
  const rows = Array.from({ length: ROW_COUNT }, (_, i) => [BigInt(i), "k", "aaaaaaaa"]);
  bindRows(observer.statement(), rows).exec("INSERT INTO t VALUES (?, ?, ?)");
});
test.after(() => void observer.query(`DROP DATABASE ${DATABASE}`));

for (let round = 1; round <= ROUNDS; round++) {
  const [how, state] = round % 2 === 0 ? ["cancel", "HY008"] : ["timeout", "HYT00"];
  test(`round ${round}: a ${how} ends the queries while the program is idle, and other cursors go on`, async () => {
    const users = Array.from({ length: QUERY_COUNT }, () => {
      const connection = driver.connect(`database=${DATABASE}`);
      const statement = connection.statement().set(odbc.SQL_ATTR_ASYNC_ENABLE, odbc.SQL_ASYNC_ENABLE_ON);
      return { connection, cursor: connection.exec("SELECT time FROM t"), statement };
    });
    for (const { statement } of users) statement.set(odbc.SQL_ATTR_QUERY_TIMEOUT, how === "timeout" ? 1 : 0);
    // One thread can wait in only one call, so the others poll.
    const waiting = how === "timeout" ? users[0].statement.set(odbc.SQL_ATTR_ASYNC_ENABLE, odbc.SQL_ASYNC_ENABLE_OFF) : null;
    for (const { statement } of users) if (statement !== waiting) statement.exec(BUSY);
    if (waiting === null) await sleep(1100);
    const startMs = performance.now();
    const callsMs = users.map(({ statement }) => {
      const calledAtMs = performance.now();
      if (how === "cancel") statement.ok("SQLCancel");
      assert.is(statement.fails("SQLExecDirect", BUSY, odbc.SQL_NTS).state, state);
      return Math.round(performance.now() - calledAtMs);
    });
    while (driver.host.hasChores) await sleep(20);
    console.log(`the calls took ${callsMs.join(" and ")} ms, the kills ${Math.round(performance.now() - startMs)} ms`);

    for (let tries = 0; countRunning() > 0 && tries < 100; tries++) await sleep(100);
    assert.equal([countRunning(), driver.logText.includes("WARN")], [0, false]);
    for (const { connection, cursor } of users) {
      assert.is(cursor.fetchAll().length, ROW_COUNT);
      connection.ok("SQLDisconnect");
    }
  });
}

test.run();
