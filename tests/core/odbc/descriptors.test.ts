import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, Handle, odbc } from "../../support/driver.ts";

function start() {
  const driver = new Driver();
  driver.server.on("SELECT", { columns: { x: "DOUBLE", t: "TIMESTAMP", s: "STRING" }, rows: [[12.345, 0, null]] });
  const connection = driver.connect("timestamps=datetime");
  const statement = connection.statement();
  const allocate = (owner = connection) => new Handle(driver, odbc.SQL_HANDLE_DESC, owner.allocate(odbc.SQL_HANDLE_DESC));
  return { driver, statement, allocate, rows: statement.descriptor(odbc.SQL_ATTR_APP_ROW_DESC), out: driver.buffer(32) };
}

/** The field's value, read at the width that the driver says it has. */
function get(descriptor, record, name) {
  return descriptor.driver.withBuffers([8, 4], (value, length) => {
    descriptor.ok("SQLGetDescField", record, odbc[`SQL_DESC_${name}`], value, 0, length);
    assert.ok(value.isUntouched(length.i32()));
    return { 2: value.i16(), 4: value.i32(), 8: value.len() }[length.i32()];
  });
}

const set = (descriptor, record, fields) =>
  Object.entries(fields).forEach(([name, value]) => descriptor.ok("SQLSetDescField", record, odbc[`SQL_DESC_${name}`], value, 0));

test("SQLBindCol and the statement's attributes are the descriptor's fields", () => {
  const { statement, rows } = start();
  const { values } = statement.set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, 5).bind(2, odbc.SQL_C_TYPE_TIMESTAMP);
  assert.equal(
    ["COUNT", "ARRAY_SIZE", "ALLOC_TYPE", "TYPE", "DATETIME_INTERVAL_CODE", "DATA_PTR"].map((name) => get(rows, 2, name)),
    [2, 5, odbc.SQL_DESC_ALLOC_AUTO, odbc.SQL_DATETIME, odbc.SQL_CODE_TIMESTAMP, Number(values.address)],
  );
  assert.is(rows.call("SQLGetDescField", 3, odbc.SQL_DESC_TYPE, values, 0, null), odbc.SQL_NO_DATA);
  set(rows, 2, { PRECISION: 3 });
  assert.is(get(rows, 2, "DATA_PTR"), 0);
  statement.ok("SQLBindCol", 2, 0, null, 0, null);
  assert.is(get(rows, 0, "COUNT"), 0);
});

test("a numeric takes its scale from the descriptor, bound or through SQL_ARD_TYPE", () => {
  const { driver, statement, rows, out } = start();
  set(rows, 1, { TYPE: odbc.SQL_C_NUMERIC, PRECISION: 10, SCALE: 3, DATA_PTR: out });
  statement.exec("SELECT").fetch();
  const again = driver.buffer(19);
  statement.ok("SQLGetData", 1, odbc.SQL_ARD_TYPE, again, 19, null);
  for (const buffer of [out, again]) assert.equal([...buffer.bytes.subarray(0, 3), buffer.i64(3)], [10, 3, 1, 12345n]);
});

test("a length and an indicator can lie apart", () => {
  const { driver, statement, rows, out } = start();
  const marks = driver.buffer(32);
  rows.ok("SQLSetDescRec", 1, odbc.SQL_C_CHAR, 0, 16, 0, 0, out, marks, marks.at(8));
  rows.ok("SQLSetDescRec", 3, odbc.SQL_C_CHAR, 0, 16, 0, 0, out.at(16), marks.at(16), marks.at(24));
  statement.exec("SELECT").fetch();
  assert.equal([out.text(), marks.len(), marks.len(8), marks.len(24)], ["12.345", 6, 0, odbc.SQL_NULL_DATA]);
});

test("the result's descriptor describes on demand, and cannot be changed", () => {
  const { driver, statement, out } = start();
  const result = statement.descriptor(odbc.SQL_ATTR_IMP_ROW_DESC);
  assert.is(result.fails("SQLGetDescField", 0, odbc.SQL_DESC_COUNT, out, 0, null).state, "HY007");
  statement.ok("SQLPrepare", "SELECT", odbc.SQL_NTS);
  const [type, code, precision] = [2, 2, 2].map((size) => driver.buffer(size));
  result.ok("SQLGetDescRecW", 2, out, 16, null, type, code, null, precision, null, null);
  assert.equal([out.wideText(), type.i16(), code.i16(), precision.i16()], ["t", odbc.SQL_DATETIME, odbc.SQL_CODE_TIMESTAMP, 3]);
  result.ok("SQLGetDescField", 1, odbc.SQL_DESC_TYPE_NAME, out, 32, null);
  assert.is(out.text(), "DOUBLE");
  assert.is(result.fails("SQLSetDescField", 1, odbc.SQL_DESC_TYPE, 1, 0).state, "HY016");
  assert.is(result.fails("SQLFreeHandle").state, "HY017");
});

test("a result that cannot be described gives the descriptor the error, and leaves the statement its own records", () => {
  const { statement, out } = start();
  const result = statement.descriptor(odbc.SQL_ATTR_IMP_ROW_DESC);
  statement.ok("SQLPrepare", "SELECT nothing", odbc.SQL_NTS);
  const { state } = statement.fails("SQLNumResultCols", out);
  assert.is(statement.call("SQLGetCursorName", out, 2, null), odbc.SQL_SUCCESS_WITH_INFO);
  result.fails("SQLGetDescField", 0, odbc.SQL_DESC_COUNT, out, 0, null);
  assert.equal([result.states(), statement.states()], [[state], ["01004"]]);
});

test("fields that do not apply, and records that make no sense, are refused", () => {
  const { rows, out } = start();
  assert.is(rows.fails("SQLSetDescField", 1, odbc.SQL_DESC_LABEL, "x", odbc.SQL_NTS).state, "HY091");
  assert.is(rows.fails("SQLSetDescField", -1, odbc.SQL_DESC_TYPE, 1, 0).state, "07009");
  set(rows, 1, { TYPE: odbc.SQL_DATETIME });
  assert.is(rows.fails("SQLSetDescField", 1, odbc.SQL_DESC_DATA_PTR, out, 0).state, "HY021");
  set(rows, 1, { DATETIME_INTERVAL_CODE: odbc.SQL_CODE_DATE, DATA_PTR: out });
  assert.is(get(rows, 1, "CONCISE_TYPE"), odbc.SQL_C_TYPE_DATE);
});

test("an allocated descriptor can be copied to, shared and freed", () => {
  const { driver, statement, rows, allocate } = start();
  const column = statement.bind(1, odbc.SQL_C_DOUBLE);
  const [own, foreign] = [allocate(), allocate(driver.connect())];
  assert.is(driver.call("SQLCopyDesc", rows, foreign), odbc.SQL_SUCCESS);
  assert.is(driver.call("SQLCopyDesc", foreign, own), odbc.SQL_SUCCESS);
  statement.ok("SQLFreeStmt", odbc.SQL_UNBIND);
  assert.is(statement.fails("SQLSetStmtAttr", odbc.SQL_ATTR_APP_ROW_DESC, foreign, 0).state, "HY024");
  assert.is(statement.fails("SQLSetStmtAttr", odbc.SQL_ATTR_APP_PARAM_DESC, rows, 0).state, "HY017");
  statement.set(odbc.SQL_ATTR_APP_ROW_DESC, own).exec("SELECT").fetch();
  assert.is(column.get(), 12.345);
  own.free();
  assert.is(statement.descriptor(odbc.SQL_ATTR_APP_ROW_DESC).id, rows.id);
});

test.run();
