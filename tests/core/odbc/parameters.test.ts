import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, failureOf, odbc } from "../../support/driver.ts";
import { bindColumn, bindRows, execWith, typed, watchRows } from "../../support/parameters.ts";
import { withoutTypeChecks } from "../../support/type-checks.ts";

const NTS = odbc.SQL_NTS;
const { SQL_PARAM_SUCCESS: OK, SQL_PARAM_ERROR: FAILED, SQL_PARAM_UNUSED: UNUSED, SQL_PARAM_INPUT: INPUT } = odbc;
const COLUMNS = [
  ["time", "TIMESTAMP", "TIME"],
  ["s", "STRING", "TAG"],
  ["n", "INT32", "FIELD"],
  ["d", "DATE", "FIELD"],
];
const ATTRIBUTES = [...COLUMNS, ["a", "STRING", "ATTRIBUTE"], ["b", "STRING", "ATTRIBUTE"]];
const UPDATE = "UPDATE u SET a = lower(?)";

function start() {
  const driver = new Driver();
  const columns = { ColumnName: "TEXT", DataType: "TEXT", Category: "TEXT" };
  driver.server.on('DESC "t"', { columns, rows: COLUMNS }).on('DESC "u"', { columns, rows: ATTRIBUTES });
  driver.server.on(/^(INSERT|UPDATE|SELECT)/, (sql) => {
    if (sql.includes("'bad'")) return { status: { code: 701, message: "no" } };
    return sql.includes("'lost'") ? { drop: true } : sql.startsWith("SELECT") ? { columns: { n: "INT32" }, rows: [[1]] } : {};
  });
  const sent = () => driver.server.statements.filter((sql) => !sql.startsWith("DESC")).map(withoutTypeChecks);
  const values = () => sent().map((sql) => /\((.*)\)$/.exec(sql)[1]);
  return { driver, statement: driver.connect().statement(), out: driver.buffer(8), sent, values };
}

function describe(statement, sql) {
  statement.ok("SQLPrepare", sql, NTS);
  return statement.driver.withBuffers([2, 2], (count, type) => {
    statement.ok("SQLNumParams", count);
    return Array.from(
      { length: count.i16() },
      (_, i) => (statement.ok("SQLDescribeParam", i + 1, type, null, null, null), type.i16()),
    );
  });
}

test("a marker has the type of its column, and none is counted in a literal or comment", () => {
  const { statement, sent } = start();
  const { SQL_BIGINT: BIG, SQL_VARCHAR: TEXT, SQL_INTEGER: INT, SQL_TYPE_DATE: DATE } = odbc;
  for (const [sql, types] of [
    ["INSERT INTO t VALUES (?, ?, ?, ?)", [BIG, TEXT, INT, DATE]],
    ["INSERT INTO T(\"D\", s, n) VALUES (?, '?', ?), (? /* ? */, 'a', ?) -- ?", [DATE, INT, DATE, INT]],
    [
      "SELECT ? FROM t x WHERE x.n >= ? AND ? <> x.d AND d NOT BETWEEN ? AND ? AND ? LIMIT ?",
      [TEXT, INT, DATE, DATE, DATE, odbc.SQL_BIT, BIG],
    ],
    ["SELECT n FROM t WHERE n IN (?, 1, ?) AND length(s) = ? AND ? = n(s) AND (d = ?)", [INT, INT, INT, TEXT, DATE]],
    ["INSERT INTO missing VALUES (?)", [TEXT]],
  ]) {
    assert.equal(describe(statement, sql.replace("INTO T", "INTO t")), types, sql);
  }
  assert.is(statement.fails("SQLDescribeParam", 2, null, null, null, null).state, "07009");
  assert.equal(sent(), []);
});

test("a value fits its column before anything is sent", () => {
  const { statement, sent } = start();
  const insert = (...values) => execWith(statement, "INSERT INTO t VALUES (?,?,?,?)", ...values);
  const midnight = typed("2021-04-21 00:00:00", odbc.SQL_C_TYPE_TIMESTAMP);
  assert.is(insert("1970-01-01 00:00:01", 5n, "7", midnight).rowCount(), 1);
  assert.match(failureOf(() => insert(1n, "", 2 ** 31, null)).message, "Parameter 3 (n, INT32): The number is outside");
  assert.equal(
    [
      [1n, "", 1.5, null],
      [1n, "", "x", null],
      [null, "", 1, null],
      [1n, "", 1, 5n],
      [1n, "", 1, typed("0999-12-31", odbc.SQL_C_TYPE_DATE)],
    ].map((row) => failureOf(() => insert(...row)).state),
    ["22001", "22018", "23000", "07006", "22008"],
  );
  assert.equal(insert(typed("1970-01-01 00:00:00.0021", odbc.SQL_C_TYPE_TIMESTAMP), "", 1n, null).states(), ["01S07"]);
  execWith(statement, "SELECT n FROM t WHERE d = ? AND n > 1-?", midnight, -1n);
  execWith(statement, "SELECT n FROM t WHERE n = ?", null);
  assert.equal(sent(), [
    "INSERT INTO t VALUES ( 1000 , '5' , '7' , '2021-04-21' )",
    "INSERT INTO t VALUES ( 2 , '' , 1 , NULL )",
    "SELECT n FROM t WHERE d = CAST('2021-04-21' AS DATE) AND n > 2",
    "SELECT n FROM t WHERE lower('a') LIKE 'b'",
  ]);
});

test("a described type that the program only echoes costs the value nothing", () => {
  const { statement, sent } = start();
  const [first, second] = describe(statement, "SELECT n FROM t WHERE n >= ? AND length(s) < ?");
  bindRows(statement, [[typed("1.5", odbc.SQL_C_CHAR, first), typed(2.5, odbc.SQL_C_DOUBLE, second)]]).ok("SQLExecute");
  assert.equal(sent(), ["SELECT n FROM t WHERE (n > 1) AND (CAST(length(s) AS INT32) <= 2)"]);
});

test("text takes the type of the column that it is compared with", () => {
  const { statement, sent } = start();
  const select = (condition, ...values) => execWith(statement, `SELECT n FROM t WHERE ${condition}`, ...values).closeCursor();
  select("time BETWEEN ? AND ? AND s = ?", "5", "1970-01-01 00:00:01.5", "007");
  select("n IN (?, ?) AND ? < d AND length(s) = ?", "7", "1.5", "2021-04-21", "1");
  assert.equal(sent(), [
    "SELECT n FROM t WHERE (time >= 5) AND (time <= 1500) AND (s = '007')",
    "SELECT n FROM t WHERE (n IN (7)) AND (d > CAST('2021-04-21' AS DATE)) AND CAST(length(s) AS INT32) = 1",
  ]);
  assert.match(failureOf(() => select("n = ?", "1 OR true")).message, "Parameter 1 (n, INT32): The text is not a number");
  assert.is(sent().length, 2);
});

test("a query with markers is described without reading its buffers", () => {
  const { statement, sent } = start();
  statement.ok("SQLPrepare", "SELECT n FROM t WHERE d = ? AND s = ?", NTS);
  statement.ok("SQLBindParameter", 1, INPUT, odbc.SQL_C_CHAR, odbc.SQL_VARCHAR, 0, 0, 16, 4, 24);
  assert.is(statement.columns()[0].name, "n");
  assert.equal(sent(), ["SELECT n FROM t WHERE d = CAST('1970-01-01' AS DATE) AND s = '1'"]);
});

test("bad bindings are refused", () => {
  const { statement, out, sent } = start();
  const bind = (...rest) => statement.fails("SQLBindParameter", ...rest).state;
  const [C, SQL] = [odbc.SQL_C_CHAR, odbc.SQL_VARCHAR];
  assert.is(bind(0, INPUT, C, SQL, 0, 0, out, 8, null), "07009");
  assert.is(bind(1, odbc.SQL_PARAM_OUTPUT, C, SQL, 0, 0, out, 8, null), "HY105");
  assert.is(bind(1, INPUT, 777, SQL, 0, 0, out, 8, null), "HY003");
  assert.is(bind(1, INPUT, C, 777, 0, 0, out, 8, null), "HY004");
  assert.is(bind(1, INPUT, C, SQL, 0, 0, null, 8, null), "HY009");
  bindColumn(statement, 2, ["x"]);
  assert.is(failureOf(() => statement.exec("UPDATE u SET a = ?, b = ?")).state, "07002");
  const { indicators } = bindColumn(statement, 1, ["x"]);
  for (const [length, state] of [
    [-20, "HY090"],
    [2 ** 40, "HY090"],
    [odbc.SQL_DEFAULT_PARAM, "07S01"],
  ]) {
    indicators.setLen(length);
    assert.is(failureOf(() => statement.exec(UPDATE)).state, state);
  }
  statement.ok("SQLFreeStmt", odbc.SQL_RESET_PARAMS);
  assert.is(failureOf(() => statement.exec(UPDATE)).state, "07002");
  assert.equal(sent(), []);
});

test("an array on a query gives a result for each row", () => {
  const { statement, sent } = start();
  bindRows(statement, [["a"], ["b"]]).exec("SELECT n FROM t WHERE s = ?");
  const readResult = () => [statement.fetchAll(), statement.call("SQLMoreResults")];
  assert.equal(readResult(), [[[1]], odbc.SQL_SUCCESS]);
  assert.equal(readResult(), [[[1]], odbc.SQL_NO_DATA]);
  assert.equal(sent(), ["SELECT n FROM t WHERE s = 'a'", "SELECT n FROM t WHERE s = 'b'"]);
});

test("an array's rows each get their true status", () => {
  const { driver, statement, values } = start();
  const rows = ["a", "bad", "skipped", "\ud800", null, "lost", "never"].map((text) => [text]);
  const operations = driver.buffer(Buffer.from(Uint16Array.of(0, 0, odbc.SQL_PARAM_IGNORE, 0, 0, 0, 0).buffer));
  const outcome = watchRows(bindRows(statement, rows).set(odbc.SQL_ATTR_PARAM_OPERATION_PTR, operations), 7);
  assert.is(statement.call("SQLExecDirect", UPDATE, NTS), odbc.SQL_ERROR);
  assert.equal(statement.states(), ["42000", "22018", "08S01"]);
  const rowOf = (record) =>
    driver.withBuffers(
      [8],
      (row) => (statement.call("SQLGetDiagField", record, odbc.SQL_DIAG_ROW_NUMBER, row, 0, null), row.len()),
    );
  assert.equal([1, 2, 3].map(rowOf), [2, 4, 6]);
  assert.equal(outcome(), { statuses: [OK, FAILED, UNUSED, FAILED, OK, odbc.SQL_PARAM_DIAG_UNAVAILABLE, UNUSED], processed: 5 });
  assert.equal(values(), ["'a'", "'bad'", "NULL", "'lost'"]);
  assert.is(statement.set(odbc.SQL_ATTR_PARAMSET_SIZE, 2).call("SQLExecDirect", UPDATE, NTS), odbc.SQL_SUCCESS_WITH_INFO);
});

test("without a status array the first bad row ends the array with an error", () => {
  const { statement, values } = start();
  assert.is(bindRows(statement, [["a"], ["bad"], ["c"]]).call("SQLExecDirect", UPDATE, NTS), odbc.SQL_ERROR);
  assert.equal(values(), ["'a'", "'bad'"]);
});

test("rows of structures are found through an offset, over many chunks", () => {
  const { driver, statement, out, values } = start();
  const texts = Array.from({ length: 600 }, (_, i) => `v${i}`);
  const rows = driver.buffer(16 * texts.length);
  texts.forEach((text, i) => rows.setLen(i % 2 ? NTS : text.length, 16 * i).bytes.write(`${text}\0`, 16 * i + 8));
  statement.ok("SQLBindParameter", 1, INPUT, odbc.SQL_C_CHAR, odbc.SQL_VARCHAR, 0, 0, 24, 8, 16);
  statement.set(odbc.SQL_ATTR_PARAM_BIND_TYPE, 16).set(odbc.SQL_ATTR_PARAMSET_SIZE, texts.length);
  statement.set(odbc.SQL_ATTR_PARAM_BIND_OFFSET_PTR, out.setLen(rows.address - 16n)).exec(UPDATE);
  assert.equal(
    values(),
    texts.map((text) => `'${text}'`),
  );
});

test("values come in pieces at execution, row after row", () => {
  const { statement, out, sent } = start();
  const text = bindColumn(statement.set(odbc.SQL_ATTR_PARAMSET_SIZE, 2), 1, [typed("-", odbc.SQL_C_CHAR), "-"]);
  const number = bindColumn(statement, 2, [1n, 2n]);
  text.indicators.setLen(odbc.SQL_DATA_AT_EXEC).setLen(odbc.SQL_LEN_DATA_AT_EXEC_OFFSET - 9, 8);
  number.indicators.setLen(odbc.SQL_DATA_AT_EXEC);
  const asks = (address) => assert.equal([statement.call("SQLParamData", out), out.i64()], [odbc.SQL_NEED_DATA, address]);
  assert.is(statement.call("SQLExecDirect", "UPDATE u SET a = f(?, ?)", NTS), odbc.SQL_NEED_DATA);
  assert.is(statement.fails("SQLPutData", "x", 1).state, "HY010");
  assert.is(statement.fails("SQLExecDirect", UPDATE, NTS).state, "HY010");
  asks(text.buffer.address);
  for (const byte of Buffer.from("中")) statement.ok("SQLPutData", Buffer.of(byte), 1);
  statement.ok("SQLPutData", "'s", NTS);
  asks(number.buffer.address);
  statement.ok("SQLPutData", Buffer.of(7, 0, 0, 0, 0, 0, 0, 0), 0);
  asks(text.buffer.at(1));
  statement.ok("SQLPutData", null, odbc.SQL_NULL_DATA);
  assert.is(statement.call("SQLParamData", out), odbc.SQL_SUCCESS);
  assert.equal(sent(), ["UPDATE u SET a = f('中''s', 7)", "UPDATE u SET a = f(NULL, 2)"]);
});

test("a cancel or a bad piece ends the wait for data, and nothing is sent", () => {
  const { statement, out, sent } = start();
  bindColumn(statement, 1, [1n]).indicators.setLen(odbc.SQL_DATA_AT_EXEC);
  for (const end of [() => statement.ok("SQLCancel"), () => assert.is(statement.fails("SQLPutData", out, 8).state, "HY019")]) {
    assert.is(statement.call("SQLExecDirect", UPDATE, NTS), odbc.SQL_NEED_DATA);
    statement.ok("SQLParamData", out);
    statement.ok("SQLPutData", out, 8);
    end();
    assert.is(statement.fails("SQLParamData", out).state, "HY010");
  }
  assert.equal(sent(), []);
});

test("no value reaches the log", () => {
  const { driver, statement } = start();
  execWith(statement, "INSERT INTO t VALUES (?, ?)", 31337n, "hunter2");
  assert.match(driver.logText, "VALUES (?, ?)");
  assert.not.match(driver.logText, /31337|hunter2/);
});

test.run();
