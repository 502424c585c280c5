import { test } from "uvu";
import * as assert from "uvu/assert";
import { addRows, DEFERRED, fillRowset, IGNORED, openForAppending, placedStates, UNTOUCHED } from "../support/appending.ts";
import { Driver, odbc } from "../support/driver.ts";
import { typed } from "../support/parameters.ts";

const { SQL_ROW_ADDED: ADDED, SQL_ROW_ERROR: FAILED, SQL_ROW_NOROW: UNTRIED, SQL_ADD, SQL_SUCCESS, SQL_SUCCESS_WITH_INFO } = odbc;
const driver = Driver.real();
const table = driver.connect("database=appending;timezone=UTC");
const tree = driver.connect("tablemodel=0;timezone=UTC");

test.before(() => [table.query("CREATE DATABASE appending"), tree.query("CREATE DATABASE root.appending")]);
test.after(() => [table.query("DROP DATABASE appending"), tree.query("DROP DATABASE root.appending")]);

function createDevice(name, isAligned) {
  if (isAligned) tree.query(`CREATE ALIGNED TIMESERIES root.appending.${name} (n INT32, note TEXT)`);
  else for (const series of ["n INT32", "note TEXT"]) tree.query(`CREATE TIMESERIES root.appending.${name}.${series}`);
}

/** Each makes something empty with a time, `n` and `note`, and returns the query for those. */
const TARGETS = {
  table: [table, (name) => (table.query(`CREATE TABLE ${name} (n INT32 FIELD, note TEXT FIELD)`), `SELECT * FROM ${name}`)],
  device: [tree, (name) => (createDevice(name, false), `SELECT * FROM \`root.appending\`.\`${name}\``)],
  path: [tree, (name) => (createDevice(name, true), `SELECT n, note FROM root.appending.${name}`)],
} as const;

let made = 0;
for (const [kind, [connection, create]] of Object.entries(TARGETS)) {
  const start = () => {
    const query = create(`t${++made}`);
    return { query, statement: openForAppending(connection, query), stored: () => connection.query(`${query} ORDER BY time`) };
  };

  test(`${kind}: rowsets are added, and a cursor that is being read goes on`, () => {
    const { query, statement, stored } = start();
    const rows = Array.from({ length: 3000 }, (_, i) => [BigInt(i), i % 7 ? i : null, `'); 温度 ${i}`]);
    const added = driver.buffer(8);
    const outcome = addRows(statement.set(odbc.SQL_ATTR_ROWS_FETCHED_PTR, added), rows);
    assert.equal(
      [outcome.result, outcome.count, added.len(), outcome.statuses],
      [SQL_SUCCESS, 3000, 3000, rows.map(() => ADDED)],
    );
    assert.equal(stored(), rows);

    const reading = openForAppending(connection, `${query} WHERE time < 3000 ORDER BY time`);
    reading.fetch();
    assert.is(addRows(reading, [[5000n, 1, "one"]]).count, 1);
    reading.ok("SQLFreeStmt", odbc.SQL_UNBIND);
    assert.equal([reading.fetchAll(), stored().at(-1)], [rows.slice(1), [5000n, 1, "one"]]);
  });

  test(`${kind}: a bad row names its column, and stops the others only without a status array`, () => {
    const { statement, stored } = start();
    const outcome = addRows(statement, [
      [1n, 1.5, "cut"],
      [2n, 3e10, "large"],
      [null, 3, "no time"],
      [4n, 4, "good"],
    ]);
    assert.equal([outcome.result, outcome.count], [SQL_SUCCESS_WITH_INFO, 2]);
    assert.equal(outcome.statuses, [odbc.SQL_ROW_SUCCESS_WITH_INFO, FAILED, FAILED, ADDED]);
    assert.equal(outcome.records, [
      ["01S07", 1, 2],
      ["22003", 2, 2],
      ["23000", 3, 1],
    ]);
    for (const message of outcome.messages) assert.match(message, /Driver\]Column \S*(n|ime): /);

    fillRowset(statement, [
      [5n, 5, "a"],
      [6n, 3e10, "b"],
      [7n, 7, "c"],
    ]);
    assert.is(statement.set(odbc.SQL_ATTR_ROW_STATUS_PTR, null).fails("SQLBulkOperations", SQL_ADD).state, "22003");
    assert.equal([statement.rowCount(), stored().map(([time]) => time)], [1, [1n, 4n, 5n]]);
  });

  test(`${kind}: ignored rows and columns are left out, and rows that merge are counted`, () => {
    const { statement, stored } = start();
    const { statuses } = fillRowset(statement, [
      [1n, 1, IGNORED],
      [2n, 2, "left out"],
      [3n, IGNORED, "c"],
      [3n, 4, IGNORED],
    ]);
    const operations = driver.buffer(8);
    operations.bytes.writeUInt16LE(odbc.SQL_ROW_IGNORE, 2);
    statement.set(odbc.SQL_ATTR_ROW_OPERATION_PTR, operations).ok("SQLBulkOperations", SQL_ADD);
    assert.match(statement.diagnostics()[0].message, "1 of the 2 rows has the time and tags of an earlier one");
    assert.equal(
      [statuses(), stored()],
      [
        [ADDED, UNTOUCHED, ADDED, ADDED],
        [
          [1n, 1, null],
          [3n, 4, "c"],
        ],
      ],
    );
  });

  test(`${kind}: a row whose time is ignored takes the server's, and does not merge with the next`, () => {
    const { statement, stored } = start();
    const outcome = addRows(statement, [
      [1n, 1, "a"],
      [IGNORED, 2, "b"],
      [3n, 3, "c"],
    ]);
    assert.equal([outcome.result, stored().map(([, n]) => n)], [SQL_SUCCESS, [1, 3, 2]]);
    assert.ok(Math.abs(Number(stored()[2][0]) - Date.now()) < 3_600_000);
    assert.equal([addRows(statement, Array(100).fill([IGNORED, 4])).result, stored().length], [SQL_SUCCESS, 103]);
  });

  test(`${kind}: SQLSetPos adds one row of the buffers, or all`, () => {
    const { statement, stored } = start();
    const noon = (day) => typed(`1970-01-0${day} 12:00:00.250`, odbc.SQL_C_TYPE_TIMESTAMP);
    const { statuses } = fillRowset(
      statement,
      [1, 2, 3].map((day) => [noon(day), String(day), "x"]),
    );
    statement.ok("SQLSetPos", 2, SQL_ADD, odbc.SQL_LOCK_NO_CHANGE);
    assert.equal([statuses(), statement.rowCount(), stored()], [[UNTOUCHED, ADDED, UNTOUCHED], 1, [[129_600_250n, 2, "x"]]]);
    statement.ok("SQLSetPos", 0, SQL_ADD, odbc.SQL_LOCK_NO_CHANGE);
    assert.equal([statuses(), statement.rowCount(), stored().length], [[ADDED, ADDED, ADDED], 3, 3]);
    assert.is(statement.fails("SQLSetPos", 4, SQL_ADD, odbc.SQL_LOCK_NO_CHANGE).state, "HY107");
  });

  test(`${kind}: values come at execution, and a cancel leaves the later rows unsent`, () => {
    const { statement, stored } = start();
    const rows = [
      [1n, 1.5, "first"],
      [2n, 2, DEFERRED],
      [3n, 3, DEFERRED],
    ];
    const { columns, statuses } = fillRowset(statement, rows);
    const token = driver.buffer(8);
    const give = (row, text) => {
      assert.is(statement.call("SQLParamData", token), odbc.SQL_NEED_DATA);
      assert.is(token.len(), Number(columns[2].buffer.address) + row * columns[2].width);
      for (const piece of text) statement.ok("SQLPutData", Buffer.from(piece, "utf16le"), 2);
    };
    assert.is(statement.call("SQLBulkOperations", SQL_ADD), odbc.SQL_NEED_DATA);
    give(1, "ab");
    give(2, "cd");
    statement.ok("SQLCancel");
    assert.equal(
      [statuses().slice(1), stored().map((row) => row[2])],
      [
        [ADDED, UNTRIED],
        ["first", "ab"],
      ],
    );

    assert.is(statement.call("SQLBulkOperations", SQL_ADD), odbc.SQL_NEED_DATA);
    give(1, "ef");
    give(2, "gh");
    assert.equal([statement.call("SQLParamData", token), placedStates(statement)], [SQL_SUCCESS_WITH_INFO, [["01S07", 1, 2]]]);
    assert.equal([statement.rowCount(), stored().map((row) => row[2])], [3, ["first", "ef", "gh"]]);
  });
}

test("an ignored attribute keeps its value, and names stay names", () => {
  table.query('CREATE TABLE "odd name" (site STRING TAG, model STRING ATTRIBUTE, "a, b" INT32 FIELD)');
  const elsewhere = driver.connect();
  const statement = openForAppending(elsewhere, 'SELECT "a, b" AS x, model, site, time FROM appending."odd name"');
  const rows = [
    [1, "m", "north", 1n],
    [2, IGNORED, "north", 2n],
    [3, IGNORED, IGNORED, 3n],
    [4, "k", "south", 4n],
  ];
  assert.is(addRows(statement, rows).count, 4);
  assert.equal(table.query('SELECT * FROM "odd name" ORDER BY time'), [
    [1n, "north", "m", 1],
    [2n, "north", "m", 2],
    [3n, null, null, 3],
    [4n, "south", "k", 4],
  ]);

  const device = "root.appending.`a.b`";
  tree.query(`INSERT INTO ${device} (time, \`c, d\`) VALUES (1, 1)`);
  for (const [time, from] of [
    [2n, device],
    [3n, "`root.appending`.```a.b```"],
  ])
    assert.is(addRows(openForAppending(tree, `SELECT * FROM ${from}`), [[time, 2]]).count, 1);
  assert.equal(tree.query(`SELECT * FROM ${device}`), [
    [1n, 1],
    [2n, 2],
    [3n, 2],
  ]);
});

test("a device's rows without a value bring a warning", () => {
  const statement = openForAppending(tree, TARGETS.device[1]("sparse"));
  const { messages } = addRows(statement, [
    [1n, null, IGNORED],
    [2n, null, "kept"],
    [3n, null, null],
    [4n, 4, null],
  ]);
  assert.match(messages[0], /no value but its time.*: 2$/);
});

const updatability = (statement) =>
  driver.withBuffers([8], (out) =>
    statement
      .columns()
      .map((_, i) => (statement.ok("SQLColAttribute", i + 1, odbc.SQL_DESC_UPDATABLE, null, 0, null, out), out.len())),
  );

test("an expression, or a column that is shown twice, has to be ignored", () => {
  const query = TARGETS.table[1]("computed");
  const statement = openForAppending(table, "SELECT time, n + 1 AS more, n, n AS again FROM computed");
  assert.equal(updatability(statement), [odbc.SQL_ATTR_WRITE, odbc.SQL_ATTR_READONLY, odbc.SQL_ATTR_WRITE, odbc.SQL_ATTR_WRITE]);
  const { records, statuses } = addRows(statement, [
    [1n, 1, 1, IGNORED],
    [2n, IGNORED, 2, 2],
    [3n, IGNORED, IGNORED, 3],
    [4n, IGNORED, 3e10, IGNORED],
  ]);
  assert.equal(
    [records, statuses],
    [
      [
        ["42000", 1, 2],
        ["42000", 2, 4],
        ["22003", 4, 3],
      ],
      [FAILED, FAILED, ADDED, FAILED],
    ],
  );
  assert.equal(table.query(query), [[3n, 3, null]]);
});

test("a result that is not one table's or one device's is read-only, and says so", () => {
  TARGETS.table[1]("joined");
  for (const name of ["left", "right"]) createDevice(`pair.${name}_one`, false);
  const device = "root.appending.pair.left_one";
  for (const [connection, query] of [
    [table, "SELECT a.time, b.n FROM joined a JOIN joined b ON a.time = b.time"],
    [table, "SELECT count(*) FROM joined"],
    [table, "SHOW TABLES"],
    [tree, "SELECT n FROM root.appending.pair.*"],
    [tree, `SELECT n + 1 FROM ${device}`],
    [tree, `SELECT count(n) FROM ${device} GROUP BY ([0, 2), 1ms)`],
    [tree, `SELECT n FROM ${device} ALIGN BY DEVICE`],
  ] as const) {
    const statement = openForAppending(connection, query);
    assert.equal(statement.states(), ["01S02"], query);
    const concurrency = driver.buffer(8);
    statement.ok("SQLGetStmtAttr", odbc.SQL_ATTR_CONCURRENCY, concurrency, 0, null);
    assert.equal([concurrency.len(), ...new Set(updatability(statement))], [odbc.SQL_CONCUR_READ_ONLY, odbc.SQL_ATTR_READONLY]);
    const { records, messages } = addRows(statement, [[1n, 1]]);
    assert.is(records[0][0], "HY092");
    assert.match(messages[0], "one table or device");
  }
});

test("a table that was dropped under the cursor does not come back", () => {
  const statement = openForAppending(table, TARGETS.table[1]("dropped"));
  driver.connect().query("DROP TABLE appending.dropped");
  const { result, count } = addRows(statement, [
    [1n, 1, "a"],
    [2n, 2, "b"],
  ]);
  assert.equal([result, count], [odbc.SQL_ERROR, 0]);
  assert.not(table.query("SHOW TABLES").some(([name]) => name === "dropped"));
});

test.run();
