import { test } from "uvu";
import * as assert from "uvu/assert";
import { ODBC_FUNCTIONS } from "../../../idl/functions.ts";
import { Driver, failureOf, odbc } from "../../support/driver.ts";

const NTS = odbc.SQL_NTS;
const numbers = (count) => ({ columns: { n: "INT32" }, rows: Array.from({ length: count }, (_, i) => [i + 1]), blockRows: 7 });

function start(keys = "", options = {}) {
  const driver = new Driver(options);
  driver.server.on("SELECT n", numbers(250)).on(/^(INSERT|DELETE)/, {});
  driver.server.on("SELECT s", { columns: { "温度😀": "STRING", d: "DATE" }, rows: [["x", null]] });
  const connection = driver.connect(keys);
  return { driver, connection, statement: connection.statement(), out: driver.buffer(64), length: driver.buffer(8) };
}

test("a call out of order is refused, and the statement stays usable", () => {
  const { statement, out } = start();
  const stateOf = (...call) => statement.fails(...call).state;
  const getData = ["SQLGetData", 1, odbc.SQL_C_SLONG, out, 4, null];
  for (const call of [["SQLFetch"], ["SQLExecute"], ["SQLRowCount", out], ["SQLNumResultCols", out], getData]) {
    assert.is(stateOf(...call), "HY010", call[0]);
  }
  assert.is(stateOf("SQLCloseCursor"), "24000");
  statement.exec("DELETE FROM t");
  assert.is(stateOf("SQLFetch"), "24000");
  assert.is(stateOf("SQLDescribeCol", 1, null, 0, null, null, null, null, null), "07005");
  statement.exec("SELECT n");
  assert.is(stateOf(...getData), "24000");
  assert.is(stateOf("SQLExecDirect", "SELECT n", NTS), "24000");
  assert.is(statement.fetchAll().length, 250);
  assert.is(stateOf(...getData), "24000");
  assert.is(statement.call("SQLFetch"), odbc.SQL_NO_DATA);
  assert.is(statement.call("SQLMoreResults"), odbc.SQL_NO_DATA);
  assert.is(statement.exec("SELECT n").fetchAll().length, 250);
});

test("bad arguments have their own states", () => {
  const { statement, out, connection } = start();
  const stateOf = (...call) => statement.fails(...call).state;
  assert.is(stateOf("SQLExecDirect", null, NTS), "HY009");
  assert.is(stateOf("SQLExecDirect", "SELECT n", -5), "HY090");
  assert.is(stateOf("SQLExecDirect", Uint8Array.of(0x53, 0xff), 2), "22018");
  assert.is(stateOf("SQLExecDirectW", Uint8Array.of(0x00, 0xd8), 1), "22018");
  assert.is(stateOf("SQLBindCol", 1, 12345, out, 4, null), "HY003");
  assert.is(stateOf("SQLBindCol", 0, odbc.SQL_C_SLONG, out, 4, null), "07009");
  assert.is(stateOf("SQLBindCol", 1, odbc.SQL_C_CHAR, out, -1, null), "HY090");
  assert.is(stateOf("SQLFreeStmt", 99), "HY092");
  assert.is(stateOf("SQLSetStmtAttr", 1226, 0, 0), "HY092");
  assert.is(connection.fails("SQLGetInfo", 9999, out, 64, null).state, "HY096");
  statement.exec("SELECT s").fetch();
  assert.is(stateOf("SQLGetData", 3, odbc.SQL_C_CHAR, out, 64, null), "07009");
  assert.is(stateOf("SQLGetData", 1, odbc.SQL_C_CHAR, null, 64, null), "HY009");
  assert.is(stateOf("SQLGetData", 2, odbc.SQL_C_CHAR, out, 64, null), "22002");
  assert.is(stateOf("SQLGetData", 2, odbc.SQL_C_DOUBLE, out, 64, null), "07006");
  assert.is(stateOf("SQLColAttribute", 1, 9999, null, 0, null, out), "HY091");
});

test("a wrong, freed or mistyped handle is invalid", () => {
  const { driver, connection, statement } = start();
  statement.free();
  for (const id of [0, -1, 12345, connection.id, statement.id, connection.statement().id + 800]) {
    assert.is(driver.call("SQLFetch", id), odbc.SQL_INVALID_HANDLE, `${id}`);
  }
});

test("a name is cut between characters, with its whole length", () => {
  const { statement, out, length } = start();
  statement.exec("SELECT s");
  const describe = (name, buffer, capacity) => statement.call(name, 1, buffer, capacity, length, null, null, null, null);
  assert.equal([describe("SQLDescribeCol", null, 0), length.i16()], [odbc.SQL_SUCCESS, 10]);
  assert.equal([describe("SQLDescribeCol", out, 6), out.text(), statement.states()], [1, "温", ["01004"]]);
  assert.equal([describe("SQLDescribeColW", out, 4), out.wideText(), length.i16()], [1, "温度", 4]);
  assert.equal([describe("SQLDescribeColW", out, 5), out.wideText()], [0, "温度😀"]);
  statement.ok("SQLColAttributeW", 1, odbc.SQL_DESC_LABEL, out, 64, length, null);
  assert.is(length.i16(), 8);
});

test("numbers fill the whole SQLLEN", () => {
  const { statement, length } = start();
  statement.exec("SELECT s").ok("SQLColAttribute", 1, odbc.SQL_DESC_OCTET_LENGTH, null, 0, null, length);
  assert.is(length.len(), 4000);
  assert.is(statement.rowCount(), -1);
  assert.is(statement.closeCursor().exec("INSERT INTO t VALUES (1, 'a'), (2, '),(')").rowCount(), 2);
  assert.is(statement.exec("DELETE FROM t").rowCount(), -1);
});

test("diagnostics can be read by record and by field, and go with the next call", () => {
  const { statement, out, length } = start();
  assert.equal(failureOf(() => statement.exec("oops")).native, 700);
  const field = (record, id) => statement.call("SQLGetDiagField", record, id, out, 64, length);
  assert.equal([field(0, odbc.SQL_DIAG_NUMBER), out.i32()], [0, 1]);
  assert.equal([field(0, odbc.SQL_DIAG_RETURNCODE), out.i16()], [0, -1]);
  assert.equal([field(1, odbc.SQL_DIAG_SQLSTATE), out.text(), length.i16()], [0, "42000", 5]);
  assert.is(field(2, odbc.SQL_DIAG_SQLSTATE), odbc.SQL_NO_DATA);
  assert.is(statement.call("SQLGetDiagRec", 1, null, null, out, 8, length), odbc.SQL_SUCCESS_WITH_INFO);
  assert.is(out.text(), "[Apache");
  assert.equal(statement.exec("SELECT n").states(), []);
});

test("a prepared query is described on demand, and a write is not run for it", () => {
  const { driver, statement } = start();
  statement.ok("SQLPrepare", "INSERT INTO t VALUES (1)", NTS);
  assert.equal([statement.columns(), driver.server.statements], [[], []]);
  statement.ok("SQLPrepare", "SELECT n", NTS);
  assert.is(statement.columns()[0].type, odbc.SQL_INTEGER);
  assert.is(statement.fails("SQLFetch").state, "HY010");
  for (let i = 0; i < 2; i++) {
    statement.ok("SQLExecute");
    assert.is(statement.fetchAll().length, 250);
    statement.closeCursor();
  }
});

test("rowsets span pages, and the row limit holds", () => {
  const { driver, statement, length } = start("batchsize=10");
  const statuses = driver.buffer(200);
  statement.set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, 100).set(odbc.SQL_ATTR_ROWS_FETCHED_PTR, length);
  statement.set(odbc.SQL_ATTR_ROW_STATUS_PTR, statuses);
  const column = statement.bind(1, odbc.SQL_C_SLONG, { rows: 100 });
  const lastOfEachRowset = () => {
    const seen = [];
    for (statement.closeCursor().exec("SELECT n"); statement.fetch();) seen.push([length.len(), column.get(length.len() - 1)]);
    return seen.flat();
  };
  assert.equal(lastOfEachRowset(), [100, 100, 100, 200, 50, 250]);
  assert.equal([statuses.u16(98), statuses.u16(100)], [odbc.SQL_ROW_SUCCESS, odbc.SQL_ROW_NOROW]);
  statement.set(odbc.SQL_ATTR_MAX_ROWS, 200);
  assert.equal(lastOfEachRowset(), [100, 100, 100, 200]);
});

test("a row that does not convert is marked, or fails the fetch if it cannot be marked", () => {
  const { driver, statement } = start();
  const statuses = driver.buffer(400);
  statement.set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, 200).bind(1, odbc.SQL_C_STINYINT, { rows: 200 });
  assert.is(statement.exec("SELECT n").fails("SQLFetch").state, "22003");
  statement.closeCursor().set(odbc.SQL_ATTR_ROW_STATUS_PTR, statuses).exec("SELECT n");
  assert.is(statement.call("SQLFetch"), odbc.SQL_SUCCESS_WITH_INFO);
  assert.equal([statuses.u16(2 * 126), statuses.u16(2 * 127)], [odbc.SQL_ROW_SUCCESS, odbc.SQL_ROW_ERROR]);
});

test("commit succeeds, and a rollback says when writes stay", () => {
  const { connection } = start();
  const end = (completion) => [connection.call("SQLEndTran", completion), ...connection.states()];
  assert.is(connection.call("SQLSetConnectAttr", odbc.SQL_ATTR_AUTOCOMMIT, odbc.SQL_AUTOCOMMIT_OFF, 0), odbc.SQL_SUCCESS);
  connection.query("SELECT n");
  failureOf(() => connection.query("oops"));
  assert.equal(end(odbc.SQL_ROLLBACK), [0]);
  connection.query("DELETE FROM t");
  assert.equal([end(odbc.SQL_COMMIT), end(odbc.SQL_ROLLBACK)], [[0], [0]]);
  connection.query("DELETE FROM t");
  assert.equal([end(odbc.SQL_ROLLBACK), end(odbc.SQL_ROLLBACK), end(9)], [[-1, "HYC00"], [0], [-1, "HY012"]]);
});

test("an attribute is honoured, replaced with a warning, or refused", () => {
  const { driver, connection, statement, out, length } = start("database=first");
  statement.set(odbc.SQL_ATTR_CONCURRENCY, odbc.SQL_CONCUR_LOCK);
  assert.equal(statement.states(), ["01S02"]);
  statement.ok("SQLGetStmtAttr", odbc.SQL_ATTR_CONCURRENCY, out, 0, null);
  assert.is(out.len(), odbc.SQL_CONCUR_VALUES);

  connection.ok("SQLGetConnectAttrW", odbc.SQL_ATTR_CURRENT_CATALOG, null, 0, length);
  assert.is(length.i32(), 10);
  connection.ok("SQLSetConnectAttr", odbc.SQL_ATTR_CURRENT_CATALOG, "second", NTS);
  connection.ok("SQLGetConnectAttr", odbc.SQL_ATTR_CURRENT_CATALOG, out, 64, null);
  assert.equal([out.text(), driver.server.statements], ["second", ['USE "second"']]);

  connection.ok("SQLSetConnectAttr", odbc.SQL_ATTR_ACCESS_MODE, odbc.SQL_MODE_READ_ONLY, 0);
  assert.match(failureOf(() => statement.exec("DELETE FROM t")).message, "read-only");
  connection.ok("SQLSetConnectAttr", odbc.SQL_ATTR_MAX_ROWS, 3, 0);
  assert.equal([statement.exec("SELECT n").fetchAll().length, connection.query("SELECT n").length], [3, 3]);
});

test("SQLGetFunctions lists exactly the exports, in both forms", () => {
  const { driver, connection, out } = start();
  const bitmap = driver.buffer(500);
  connection.ok("SQLGetFunctions", odbc.SQL_API_ODBC3_ALL_FUNCTIONS, bitmap);
  const listed = Array.from({ length: 4000 }, (_, id) => id).filter((id) => bitmap.u16(2 * (id >> 4)) & (1 << (id & 15)));
  const exported = ODBC_FUNCTIONS.map(({ name }) => odbc[`SQL_API_${name.toUpperCase()}`]);
  assert.equal(new Set(listed), new Set([...exported, odbc.SQL_API_SQLCANCELHANDLE_WINDOWS]));
  const isSupported = (id) => (connection.ok("SQLGetFunctions", id, out), out.u16());
  assert.equal(
    [
      isSupported(odbc.SQL_API_SQLFETCH),
      isSupported(odbc.SQL_API_SQLBULKOPERATIONS),
      isSupported(odbc.SQL_API_SQLSETSCROLLOPTIONS),
    ],
    [1, 1, 0],
  );
});

test.run();
