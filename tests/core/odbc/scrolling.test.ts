import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, odbc } from "../../support/driver.ts";

const { SQL_FETCH_NEXT: NEXT, SQL_FETCH_PRIOR: PRIOR, SQL_FETCH_FIRST: FIRST, SQL_FETCH_LAST: LAST } = odbc;
const { SQL_FETCH_ABSOLUTE: ABSOLUTE, SQL_FETCH_RELATIVE: RELATIVE } = odbc;

function start(cursorType, answer = {}) {
  const driver = new Driver();
  const rows = Array.from({ length: 25 }, (_, i) => [i + 1, `row ${i + 1}`]);
  driver.server.on("SELECT", { columns: { n: "INT32", s: "STRING" }, rows, blockRows: 3, ...answer });
  const connection = driver.connect("batchsize=3");
  const statement = connection.statement().set(odbc.SQL_ATTR_CURSOR_TYPE, cursorType);
  const fetched = driver.buffer(8);
  const column = statement.bind(1, odbc.SQL_C_SLONG, { rows: 10 });
  statement.set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, 10).set(odbc.SQL_ATTR_ROWS_FETCHED_PTR, fetched).exec("SELECT");
  const scroll = (orientation, offset = 0) =>
    statement.ok("SQLFetchScroll", orientation, offset) === odbc.SQL_NO_DATA
      ? "none"
      : [`${column.get(0)}-${column.get(fetched.len() - 1)}`, ...statement.states()].join(" ");
  return { driver, connection, statement, scroll, column, fetched };
}

test("a static cursor moves by the rules of SQLFetchScroll", () => {
  const { scroll } = start(odbc.SQL_CURSOR_STATIC);
  // prettier-ignore
  const steps = [
    [PRIOR, 0, "none"], [NEXT, 0, "1-10"], [PRIOR, 0, "none"], [RELATIVE, 4, "4-13"], [PRIOR, 0, "1-10 01S06"], [LAST, 0, "16-25"],
    [NEXT, 0, "none"], [NEXT, 0, "none"], [PRIOR, 0, "16-25"], [RELATIVE, 0, "16-25"], [RELATIVE, 9, "25-25"], [RELATIVE, 1, "none"],
    [RELATIVE, -2, "24-25"], [RELATIVE, -30, "none"], [NEXT, 0, "1-10"], [ABSOLUTE, -25, "1-10"], [ABSOLUTE, -26, "none"],
    [ABSOLUTE, 26, "none"], [ABSOLUTE, 0, "none"], [ABSOLUTE, 2n ** 63n - 1n, "none"], [RELATIVE, -(2n ** 63n), "none"], [FIRST, 0, "1-10"],
  ];
  steps.forEach(([orientation, offset, expected], i) => assert.is(scroll(orientation, offset), expected, `step ${i}`));
});

test("a cursor whose rows were cut short has no last row", () => {
  const { statement } = start(odbc.SQL_CURSOR_STATIC, { atFetch: { number: 5, drop: true } });
  assert.is(statement.fails("SQLFetchScroll", LAST, 0).state, "08S01");
});

test("a forward-only cursor does not scroll, and a keyset becomes static", () => {
  assert.is(start(odbc.SQL_CURSOR_FORWARD_ONLY).statement.fails("SQLFetchScroll", FIRST, 0).state, "HY106");
  const { statement, scroll } = start(odbc.SQL_CURSOR_KEYSET_DRIVEN);
  assert.is(scroll(LAST), "16-25");
  assert.equal(statement.closeCursor().set(odbc.SQL_ATTR_CURSOR_TYPE, odbc.SQL_CURSOR_DYNAMIC).states(), ["01S02"]);
});

test("SQLSetPos picks any row of a rowset for SQLGetData", () => {
  for (const type of [odbc.SQL_CURSOR_FORWARD_ONLY, odbc.SQL_CURSOR_STATIC]) {
    const { statement, scroll, fetched } = start(type);
    const textAt = (row) => (statement.ok("SQLSetPos", row, odbc.SQL_POSITION, odbc.SQL_LOCK_NO_CHANGE), statement.getData(2));
    assert.equal([scroll(NEXT), scroll(NEXT), statement.getData(2)], ["1-10", "11-20", "row 11"]);
    assert.equal([10, 1, 5, 5].map(textAt), ["row 20", "row 11", "row 15", "row 15"]);
    statement.ok("SQLGetStmtAttr", odbc.SQL_ATTR_ROW_NUMBER, fetched, 0, null);
    assert.is(fetched.len(), 15);
    assert.equal([scroll(NEXT), textAt(1), textAt(5)], ["21-25", "row 21", "row 25"]);
    assert.is(statement.fails("SQLSetPos", 6, odbc.SQL_POSITION, 0).state, "HY107");
    assert.is(statement.fails("SQLSetPos", 1, odbc.SQL_DELETE, 0).state, "HY092");
  }
});

test("SQLExtendedFetch has a rowset size of its own", () => {
  const { driver, statement, column } = start(odbc.SQL_CURSOR_STATIC);
  const [count, statuses] = [driver.buffer(8), driver.buffer(8)];
  statement.set(odbc.SQL_ROWSET_SIZE, 4).ok("SQLExtendedFetch", ABSOLUTE, 23, count, statuses);
  assert.equal([count.len(), column.get(2), statuses.u16(4), statuses.u16(6)], [3, 25, odbc.SQL_ROW_SUCCESS, odbc.SQL_ROW_NOROW]);
});

test("cursors have names, each its own", () => {
  const { driver, connection } = start(odbc.SQL_CURSOR_FORWARD_ONLY);
  const [first, second, name] = [connection.statement(), connection.statement(), driver.buffer(64)];
  const nameOf = (statement) => (statement.ok("SQLGetCursorName", name, 64, null), name.text());
  assert.match(nameOf(first), /^SQL_CUR/);
  assert.is.not(nameOf(first), nameOf(second));
  first.ok("SQLSetCursorNameW", "泵", odbc.SQL_NTS);
  assert.is(nameOf(first), "泵");
  assert.is(second.fails("SQLSetCursorName", "泵", odbc.SQL_NTS).state, "3C000");
  assert.is(second.fails("SQLSetCursorName", "sql_cur1", odbc.SQL_NTS).state, "34000");
});

test.run();
