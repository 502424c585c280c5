/** The part of a query that the driver computes on the server's rows: its memory, and the ways in which it can end. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { encodeBlock, failureOf, odbc } from "../../support/driver.ts";
import { METERS, openMeters } from "../../support/meters.ts";
import type { Answer } from "../../support/server/script.ts";

const { SQL_STILL_EXECUTING: STILL, SQL_NTS: NTS } = odbc;
const MIB = 1 << 20;
const BLOCK_ROWS = 1000;
const STREAMED = `SELECT s || '!' FROM ${METERS.tree}`;
const SORTED = `SELECT s FROM ${METERS.tree} ORDER BY s || '!' DESC`;
const GROUPED = `SELECT s, count(s) FROM ${METERS.tree} GROUP BY s ORDER BY s`;

function blockOf(texts: string[]): Buffer {
  const times = texts.map((_, i) => i);
  return encodeBlock(times, [{ type: "TEXT", cells: texts }]);
}

const BLOCK = blockOf(Array.from({ length: BLOCK_ROWS }, (_, i) => `pump ${i % 4}`));

/** Each reply holds one block. */
function start(blocks: number, changes: Answer = {}, keys = `batchsize=${BLOCK_ROWS}`) {
  const { driver, server, connection } = openMeters("tree", {}, keys);
  const answer = { hasTime: true, columns: { "root.plant.meters.s": "TEXT" }, blocks: Array(blocks).fill(BLOCK), ...changes };
  server.on(/^SELECT/, answer);
  const statement = connection.statement();
  /** The query is gone from the server, and the same socket still serves. */
  const assertClean = () => {
    statement.closeCursor();
    assert.equal(connection.query("FLUSH"), []);
    assert.equal([server.queries.size, server.sessions[0].isOpen], [0, true]);
  };
  return { driver, server, connection, statement, assertClean };
}

test("a computed column comes before the server has given its other rows", () => {
  const { driver, server, statement, assertClean } = start(100);
  assert.equal(statement.exec(STREAMED).rows().next().value, ["pump 0!"]);
  assert.match(driver.logText, "finished in the driver: compute");
  assert.ok(server.received("fetchResultsV2").length <= 2);
  assertClean();
});

for (const [name, sql, expectedOf] of [
  ["a filter", `${STREAMED} WHERE s || '!' = 'none'`, () => []],
  ["ORDER BY with LIMIT 10", `${SORTED} LIMIT 10`, () => Array(10).fill(["pump 3"])],
  ["a grouping", GROUPED, (rows: number) => [0, 1, 2, 3].map((i) => [`pump ${i}`, BigInt(rows / 4)])],
] as const) {
  test(`the memory of ${name} does not grow with the rows`, () => {
    const [few, many] = [100, 1000].map((blocks) => {
      const { driver, connection } = start(blocks);
      assert.equal(connection.query(sql), expectedOf(blocks * BLOCK_ROWS));
      return driver.host.coreMemoryBytes;
    });
    assert.is(many, few);
    assert.ok(many <= 5 * MIB, `${many} bytes`);
  });
}

test("a sort past the memory limit is an error that names it, and gives its memory back", () => {
  const blocks = Array(300).fill(blockOf(["x".repeat(4 * MIB)]));
  const { statement, connection, assertClean } = start(0, { blocks }, "batchsize=1");
  assert.match(failureOf(() => statement.exec(SORTED)).message, "limit of 1 GiB");
  assertClean();
  blocks.length = 20;
  assert.ok(connection.exec(SORTED).fetch());
});

test("a cancel and a timeout stop a grouping that waits for the server", () => {
  const { driver, statement, assertClean } = start(10, { atFetch: { number: 3, hang: true } });
  assert.is(failureOf(() => statement.set(odbc.SQL_ATTR_QUERY_TIMEOUT, 2).exec(GROUPED)).state, "HYT00");
  assert.is(driver.network.waitedMs, 2000);
  assertClean();
  driver.network.onWait = () => driver.host.interrupt.raise(statement.id);
  assert.is(failureOf(() => statement.exec(GROUPED)).state, "HY008");
  assert.is(driver.network.waitedMs, 2000);
  assertClean();
});

for (const state of ["HY008", "HYT00"]) {
  test(`a sort that never waits for the server stops with ${state} too`, () => {
    const { driver, server, statement, assertClean } = start(100);
    server.tamper = () => {
      if (server.received("fetchResultsV2").length !== 5) return undefined;
      server.tamper = undefined;
      if (state === "HY008") driver.host.interrupt.raise(statement.id);
      else driver.network.waitedMs += 3000;
    };
    assert.is(failureOf(() => statement.set(odbc.SQL_ATTR_QUERY_TIMEOUT, 2).exec(SORTED)).state, state);
    assert.ok(server.received("fetchResultsV2").length < 10);
    assertClean();
  });
}

test("an asynchronous grouping never waits, and gives the same rows", () => {
  const { driver, connection, statement } = start(10);
  const expected = connection.query(GROUPED);
  statement.set(odbc.SQL_ATTR_ASYNC_ENABLE, odbc.SQL_ASYNC_ENABLE_ON);
  driver.network.passingBytes = 0;
  let fetchPolls = 0;
  const poll = (call: () => number) => {
    let result = call();
    for (; result === STILL; result = call()) driver.network.passingBytes += 5000;
    return result;
  };
  poll(() => statement.ok("SQLExecDirectW", GROUPED, NTS));
  const rows: unknown[] = [];
  while (poll(() => (fetchPolls++, statement.ok("SQLFetch"))) !== odbc.SQL_NO_DATA)
    rows.push([statement.getData(1), statement.getData(2)]);
  assert.equal([rows, driver.network.waitedMs], [expected, 0]);
  assert.ok(fetchPolls > 15, `${fetchPolls} calls`);
});

for (const [name, mishap, state] of [
  ["an error", { status: { code: 719, message: "No memory" } }, "53200"],
  ["a lost connection", { drop: true }, "08S01"],
] as const) {
  test(`${name} amid the server's rows is an error, and never a short result`, () => {
    const open = () => start(10, { atFetch: { number: 3, ...mishap } }).statement;
    for (const sql of [SORTED, `${SORTED} LIMIT 1`, GROUPED]) assert.is(failureOf(() => open().exec(sql)).state, state, sql);
    const statement = open().exec(STREAMED);
    assert.equal([failureOf(() => statement.fetchAll()).state, statement.fails("SQLFetch").state], [state, state]);
  });
}

test.run();
