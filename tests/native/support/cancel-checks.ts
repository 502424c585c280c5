import type { SpawnSyncReturns } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import type { Test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, odbc } from "../../support/driver.ts";
import { bindRows } from "../../support/parameters.ts";
import { linesOf } from "./client-checks.ts";

const OUTCOMES = {
  timeout: ["returned -1", "HYT00"],
  cancel: ["returned -1", "HY008"],
  handle: ["returned -1", "HY008"],
  poll: ["returned -1 after polling", "HY008"],
};

/** Ends a slow query on the real server in each way, beside another client's identical one. */
export function testCancelling(test: Test, run: (way: string, sql: string) => SpawnSyncReturns<string>): void {
  const database = `cancel_${process.pid}`;
  const slow = `SELECT count(*) FROM ${database}.t a JOIN ${database}.t b ON a.k = b.k WHERE regexp_like(concat(a.s, b.s), '(a+)+b')`;
  const driver = Driver.real();
  const observer = driver.connect(`database=${database}`);
  const countRunning = () =>
    observer.query("SHOW QUERIES").filter((row) => row.some((cell) => String(cell).startsWith(slow))).length;

  async function awaitRunning(count: number) {
    for (let tries = 0; countRunning() !== count && tries < 100; tries++) await sleep(100);
    assert.is(countRunning(), count);
  }

  test.before(() => {
    observer.query(`CREATE DATABASE ${database}`);
    observer.query("CREATE TABLE t (k STRING TAG, s STRING FIELD)");
    const rows = Array.from({ length: 20_000 }, (_, i) => [BigInt(i), "k", "aaaa"]);
    bindRows(observer.statement(), rows).exec("INSERT INTO t VALUES (?, ?, ?)");
  });
  test.after(() => void observer.query(`DROP DATABASE ${database}`));

  for (const [way, expected] of Object.entries(OUTCOMES)) {
    test(`${way}: the query ends on the server, another client's identical one goes on, and the connection works`, async () => {
      const other = driver.connect().statement().set(odbc.SQL_ATTR_ASYNC_ENABLE, odbc.SQL_ASYNC_ENABLE_ON);
      try {
        other.exec(slow);
        await awaitRunning(1);
        const [outcome, lateMs, diagnostic, user] = linesOf(run(way, slow));
        console.log(`returned ${lateMs} ms later`);
        assert.equal([outcome, diagnostic.slice(0, 5), user], [...expected, "root"]);
        await awaitRunning(1);
        assert.is(other.call("SQLExecDirect", slow, odbc.SQL_NTS), odbc.SQL_STILL_EXECUTING);
      } finally {
        other.free();
      }
      await awaitRunning(0);
    });
  }
}
