import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { startServer, type Server } from "../../scripts/server/server.ts";
import { type Connection, Driver, failureOf, odbc, OdbcError, type Statement } from "../support/driver.ts";
import { runInPrivateNetwork } from "../support/own-server.ts";
import { bindRows } from "../support/parameters.ts";

const ROW_COUNT = 50_000;
const RECOVERY_LIMIT_MS = 90_000;
/** Time 0 on a wall clock in Shanghai. */
const AT_ZERO = "time = 1970-01-01T08:00:00";

let server: Server;
let table: Connection;
let tree: Connection;
let insert: Statement;
let cursor: Statement;
const connect = (keys = "") => Driver.at(server.host, server.port).connect(`timezone=Asia/Shanghai;${keys}`);

/** A DataNode takes logins before it has reopened its regions. */
async function waitForData(): Promise<void> {
  for (const deadline = Date.now() + RECOVERY_LIMIT_MS; ; await sleep(500)) {
    try {
      connect().query("SELECT n FROM plant.readings LIMIT 1");
      return void connect("isTableModel=0").query("SELECT n FROM root.line.pump");
    } catch (error) {
      if (!(error instanceof OdbcError) || Date.now() > deadline) throw error;
    }
  }
}

test.before(async () => {
  server = await startServer({ portOffset: 300, heapMiB: 1024 });
  [table, tree] = [connect(), connect("isTableModel=0")];
  for (const sql of ["CREATE DATABASE plant", "USE plant", "CREATE TABLE readings (n INT64 FIELD)"]) table.query(sql);
  tree.query("INSERT INTO root.line.pump (time, n) VALUES (0, true)");
  insert = table.statement();
  insert.ok("SQLPrepareW", "INSERT INTO readings (time, n) VALUES (?, ?)", odbc.SQL_NTS);
  const rows = Array.from({ length: ROW_COUNT }, (_, n) => [BigInt(n), BigInt(n)]);
  bindRows(insert, rows).ok("SQLExecute");
  // A single node answers a write before its log is on disk.
  tree.query("FLUSH");
});

test.after(() => server.stop());

test("when the DataNode dies, an open cursor and the next statement fail with 08S01, and the connection is dead", async () => {
  cursor = table.exec("SELECT n FROM readings");
  assert.not.ok(table.isDead());
  await server.dataNode.kill();
  assert.is(failureOf(() => cursor.fetchAll()).state, "08S01");
  assert.ok(table.isDead());
  const { state, message } = failureOf(() => tree.query("INSERT INTO root.line.pump (time, n) VALUES (1, false)"));
  assert.is(state, "08S01");
  assert.match(message, `${server.host}:${server.port}`);
  assert.ok(tree.isDead());
});

test("after its restart, each connection goes on with its model, database and zone, and the failed write stays unsent", async () => {
  await server.dataNode.start();
  await waitForData();
  assert.equal(table.query(`SELECT n FROM readings WHERE ${AT_ZERO}`), [[0n]]);
  assert.equal(tree.query(`SELECT n FROM root.line.pump WHERE ${AT_ZERO} OR time > 0`), [[0n, true]]);
  assert.equal([table.isDead(), tree.isDead()], [false, false]);
  assert.is(cursor.fails("SQLFetch").state, "08S01");
});

test("a statement prepared before the restart goes on", () => {
  const rows = [ROW_COUNT, ROW_COUNT + 1].map((n) => [BigInt(n), BigInt(n)]);
  bindRows(insert, rows).ok("SQLExecute");
  assert.equal(table.query("SELECT count(n) FROM readings"), [[BigInt(ROW_COUNT + 2)]]);
});

await runInPrivateNetwork(test);
