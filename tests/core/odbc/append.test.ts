import { test } from "uvu";
import * as assert from "uvu/assert";
import { addRows, fillRowset, IGNORED, openForAppending, placedStates } from "../../support/appending.ts";
import { Driver, odbc, ScriptedServer } from "../../support/driver.ts";

const { SQL_ADD, SQL_ROW_ADDED: ADDED, SQL_LOCK_NO_CHANGE } = odbc;
const QUERY = "SELECT time, s FROM t";

function start(keys = "", settings = {}) {
  const server = new ScriptedServer(settings).on(/^INSERT/, {});
  server.on(/^DESC/, {
    columns: { ColumnName: "TEXT", DataType: "TEXT", Category: "TEXT" },
    rows: [
      ["time", "TIMESTAMP", "TIME"],
      ["s", "STRING", "FIELD"],
    ],
  });
  server.on(/^SELECT/, { columns: { time: "TIMESTAMP", s: "STRING" }, rows: [[1n, "a text of some length"]] });
  const driver = new Driver({ server });
  const connection = driver.connect(`database=plant;${keys}`);
  const tablets = () => server.requests.filter(({ method }) => method === "insertTablet");
  const inserts = () => server.statements.filter((sql) => sql.startsWith("INSERT"));
  return { driver, connection, tablets, inserts };
}

const rowsOf = (count) => Array.from({ length: count }, (_, i) => [BigInt(i), i % 2 ? IGNORED : "x".repeat(100)]);

test("a rowset goes as one tablet, also where fields are ignored", () => {
  const { connection, tablets, inserts } = start();
  assert.is(addRows(openForAppending(connection, QUERY), rowsOf(5000)).count, 5000);
  assert.equal([tablets().map(({ timestamps }) => timestamps.length / 8), inserts().length], [[5000], 1]);
});

test("memory does not grow with the rowsets added", () => {
  const { driver, connection } = start();
  const statement = openForAppending(connection, QUERY);
  addRows(statement, rowsOf(10_000));
  const first = driver.host.coreMemoryBytes;
  for (let i = 0; i < 30; i++) statement.ok("SQLBulkOperations", SQL_ADD);
  assert.ok(driver.host.coreMemoryBytes <= 2 * first);
});

test("rows that may have arrived are errors and are not sent again, and later rows are not tried", () => {
  let count = 0;
  const { connection, tablets } = start("", {
    maxFrameBytes: 20_000,
    onTablet: () => (++count === 2 ? { drop: true } : undefined),
  });
  const outcome = addRows(openForAppending(connection, QUERY), rowsOf(1000));
  const [stored, lost, ...later] = tablets().map(({ timestamps }) => timestamps.length / 8);
  assert.equal([outcome.result, outcome.records, outcome.count, later], [odbc.SQL_ERROR, [["08S01", -1, -1]], stored, []]);
  const expected = (_, row) => (row < stored ? ADDED : row < stored + lost ? odbc.SQL_ROW_ERROR : odbc.SQL_ROW_NOROW);
  assert.equal(outcome.statuses, outcome.statuses.map(expected));
});

test("a row-wise structure is read at its offset", () => {
  const { driver, connection, inserts } = start();
  const statement = openForAppending(connection, QUERY);
  const [rows, offset] = [driver.buffer(64), driver.buffer(8)];
  rows.bytes.writeBigInt64LE(77n, 32);
  rows.bytes.write("hot\0", 40);
  rows.setLen(odbc.SQL_NTS, 56);
  offset.setLen(32);
  statement.set(odbc.SQL_ATTR_ROW_BIND_TYPE, 32).set(odbc.SQL_ATTR_ROW_BIND_OFFSET_PTR, offset);
  statement.ok("SQLBindCol", 1, odbc.SQL_C_DEFAULT, rows, 8, null);
  statement.ok("SQLBindCol", 2, odbc.SQL_C_CHAR, Number(rows.address) + 8, 16, Number(rows.address) + 24);
  statement.ok("SQLBulkOperations", SQL_ADD);
  assert.match(inserts()[0], /^INSERT INTO "plant"."t" \("time", "s"\) VALUES \( *77 *, *'hot' *\)/);
});

test("after SQLExtendedFetch, SQLSetPos has that call's size and status array", () => {
  const { driver, connection, tablets } = start();
  const statement = openForAppending(connection, QUERY).set(odbc.SQL_ROWSET_SIZE, 3);
  const statuses = driver.buffer(6);
  statement.ok("SQLExtendedFetch", odbc.SQL_FETCH_NEXT, 0, null, statuses);
  fillRowset(statement, rowsOf(3));
  statement.set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, 1).ok("SQLSetPos", 0, SQL_ADD, SQL_LOCK_NO_CHANGE);
  assert.equal([[0, 2, 4].map((at) => statuses.u16(at)), tablets().length], [[ADDED, ADDED, ADDED], 1]);
});

test("a value that a fetch has cut is not added, nor is what lies behind its buffer", () => {
  const { connection, inserts } = start();
  const statement = openForAppending(connection, QUERY);
  statement.bind(1, odbc.SQL_C_SBIGINT);
  statement.bind(2, odbc.SQL_C_CHAR, { capacity: 4 });
  statement.fetch();
  assert.match(
    statement.fails("SQLBulkOperations", SQL_ADD).message,
    "Column s: The value's length is more than its buffer holds",
  );
  statement.ok("SQLBindCol", 2, odbc.SQL_C_CHAR, statement.driver.buffer(Buffer.from("no terminator")), 13, null);
  assert.equal([statement.fails("SQLBulkOperations", SQL_ADD).state, inserts()], ["HY090", []]);
});

test("what cannot be added is refused before anything is sent", () => {
  const { connection, inserts, tablets } = start();
  const stateOf = (statement, operation = SQL_ADD) => statement.fails("SQLBulkOperations", operation).state;
  const open = () => openForAppending(connection, QUERY);
  const filled = (statement) => (fillRowset(statement, rowsOf(2)), statement);
  assert.equal(
    [connection.statement(), filled(connection.exec(QUERY)), open()].map((each) => stateOf(each)),
    ["HY010", "HY092", "21S02"],
  );
  assert.equal(
    [odbc.SQL_DELETE_BY_BOOKMARK, 0].map((operation) => stateOf(filled(open()), operation)),
    ["HYC00", "HY092"],
  );
  for (const [operation, lock] of [
    [odbc.SQL_UPDATE, 0],
    [odbc.SQL_DELETE, 0],
    [SQL_ADD, odbc.SQL_LOCK_UNLOCK],
  ])
    assert.is(filled(open()).fails("SQLSetPos", 1, operation, lock).state, "HYC00");
  assert.is(open().fails("SQLSetStmtAttr", odbc.SQL_ATTR_CONCURRENCY, odbc.SQL_CONCUR_READ_ONLY, 0).state, "24000");

  const earlier = filled(open());
  connection.ok("SQLSetConnectAttr", odbc.SQL_ATTR_ACCESS_MODE, odbc.SQL_MODE_READ_ONLY, 0);
  assert.equal([stateOf(earlier), open().states(), inserts(), tablets()], ["42000", ["01S02"], [], []]);
  assert.match(
    filled(openForAppending(start("readonly=1").connection, QUERY)).fails("SQLSetPos", 1, SQL_ADD, 0).message,
    "readonly",
  );
});

test("added rows count as written when a rollback is asked for", () => {
  const { connection } = start();
  connection.ok("SQLSetConnectAttr", odbc.SQL_ATTR_AUTOCOMMIT, 0, 0);
  addRows(openForAppending(connection, QUERY), rowsOf(3));
  assert.is(connection.fails("SQLEndTran", odbc.SQL_ROLLBACK).state, "HYC00");
});

test("a fetched rowset's records are in row order, and those of its first rows are kept", () => {
  const fetch = (rows) => {
    const server = new ScriptedServer().on(/^SELECT/, { columns: { a: "DOUBLE", b: "DOUBLE" }, rows });
    const statement = new Driver({ server }).connect().exec("SELECT a, b FROM t");
    statement
      .set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, rows.length)
      .set(odbc.SQL_ATTR_ROW_STATUS_PTR, statement.driver.buffer(2 * rows.length));
    for (const column of [1, 2]) statement.bind(column, odbc.SQL_C_SLONG, { rows: rows.length });
    statement.call("SQLFetch");
    return placedStates(statement);
  };
  assert.equal(
    fetch([
      [1, 1.5],
      [1.5, 1e20],
      [1e20, 1],
      [1, 1],
    ]),
    [
      ["01S07", 1, 2],
      ["22003", 2, 2],
      ["01S07", 2, 1],
      ["22003", 3, 1],
    ],
  );
  assert.equal(
    fetch(Array(100).fill([1e20, 1e20])),
    Array.from({ length: 64 }, (_, i) => ["22003", (i >> 1) + 1, (i % 2) + 1]),
  );
});

test.run();
