/** Faults that users have reported of other drivers, where no suite of a single topic covers them. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, odbc } from "../support/driver.ts";
import { bindRows, execWith, typed, watchRows } from "../support/parameters.ts";
import { COLUMNS, COLUMN_NAMES, createTable, MODELS } from "../support/ten-types.ts";

const driver = Driver.real();
const [DATABASE, TREE] = MODELS.map(({ catalogOf }) => catalogOf("client_faults"));
const connection = driver.connect(`database=${DATABASE}`);
const tree = driver.connect("tablemodel=0");
const textOf = (length: number) => Array.from({ length }, (_, i) => "abcdefg"[i % 7]).join("");
const selectText = (length: number, from = connection) => from.exec(`SELECT note FROM texts WHERE time = ${length}`);

function numberField(statement, column: number, field: number) {
  const number = driver.buffer(8);
  statement.ok("SQLColAttribute", column, field, null, 0, null, number);
  return number.len();
}

test.before(() => {
  connection.query(`CREATE DATABASE ${DATABASE}`);
  connection.query("CREATE TABLE texts (place STRING TAG, note TEXT FIELD)");
  connection.query("CREATE TABLE counts (n INT32 FIELD)");
  connection.query(createTable("table", "typed"));
  connection.query(`INSERT INTO typed (time, ${COLUMN_NAMES}) VALUES (1, ${COLUMNS.map(({ literal }) => literal)})`);
  const texts = [256, 257, 1000, 1384, 4000].map((length) => `(${length}, '车间${length}', '${textOf(length)}')`);
  connection.query(`INSERT INTO texts (time, place, note) VALUES ${texts}`);
  connection.query(`INSERT INTO counts (time, n) VALUES ${Array.from({ length: 1000 }, (_, i) => `(${i}, ${i})`)}`);
  tree.query(`CREATE DATABASE ${TREE}`);
});

test.after(() => {
  connection.query(`DROP DATABASE ${DATABASE}`);
  tree.query(`DROP DATABASE ${TREE}`);
});

test("the declared size covers 4000 characters, and is within a linked server's limit", () => {
  for (const source of [connection, driver.connect(`database=${DATABASE};widetext=1`)]) {
    for (const length of [256, 257, 4000]) {
      const statement = selectText(length, source);
      assert.is(statement.columns()[0].size, 4000);
      assert.equal(statement.fetchAll(), [[textOf(length)]]);
    }
  }
});

test("a value longer than its buffer warns with its length, and arrives whole in a buffer of the declared size", () => {
  const statement = selectText(1384);
  const short = statement.bind(1, odbc.SQL_C_CHAR, { capacity: 1021 });
  assert.is(statement.call("SQLFetch"), odbc.SQL_SUCCESS_WITH_INFO);
  assert.equal([statement.states(), short.indicators.len(), short.get()], [["01004"], 1384, textOf(1020)]);

  const sized = selectText(1384, driver.connect(`database=${DATABASE};textsize=1384`));
  const whole = sized.bind(1, odbc.SQL_C_CHAR, { capacity: sized.columns()[0].size + 1 });
  assert.is(sized.call("SQLFetch"), odbc.SQL_SUCCESS);
  assert.is(whole.get(), textOf(1384));
});

test("every column has positive and modest sizes, also an expression's and the catalog's", () => {
  const catalog = (name, ...rest) => {
    const statement = connection.statement();
    statement.ok(name, ...rest);
    return statement;
  };
  const everything = [null, 0, null, 0, null, 0, null, 0];
  const results = [
    connection.exec("SELECT *, upper(c_text), CAST(c_int32 AS STRING) FROM typed"),
    catalog("SQLTables", ...everything),
    catalog("SQLColumns", ...everything),
    catalog("SQLGetTypeInfo", odbc.SQL_ALL_TYPES),
  ];
  for (const statement of results) {
    statement.columns().forEach(({ name }, i) => {
      for (const field of [odbc.SQL_DESC_LENGTH, odbc.SQL_DESC_DISPLAY_SIZE, odbc.SQL_DESC_OCTET_LENGTH]) {
        const size = numberField(statement, i + 1, field);
        assert.ok(size > 0 && size <= 2 * 65535, `${name}, field ${field}: ${size}`);
      }
    });
  }
});

test("every standard column attribute succeeds for every type", () => {
  const names = `AUTO_UNIQUE_VALUE BASE_COLUMN_NAME BASE_TABLE_NAME CASE_SENSITIVE CATALOG_NAME CONCISE_TYPE COUNT DISPLAY_SIZE
    FIXED_PREC_SCALE LABEL LENGTH LITERAL_PREFIX LITERAL_SUFFIX LOCAL_TYPE_NAME NAME NULLABLE NUM_PREC_RADIX OCTET_LENGTH PRECISION
    SCALE SCHEMA_NAME SEARCHABLE TABLE_NAME TYPE TYPE_NAME UNNAMED UNSIGNED UPDATABLE`.split(/\s+/);
  const statement = connection.exec(`SELECT ${COLUMN_NAMES} FROM typed`);
  for (let column = 1; column <= COLUMNS.length; column++) {
    for (const name of names) {
      const [text, length, number] = [driver.buffer(256), driver.buffer(2), driver.buffer(8)];
      assert.is(statement.call("SQLColAttributeW", column, odbc[`SQL_DESC_${name}`], text, 256, length, number), 0, name);
      assert.not(text.isUntouched() && number.isUntouched(), name);
    }
  }
});

test("a tag is found by a wide parameter", () => {
  assert.equal(execWith(connection.statement(), "SELECT time FROM texts WHERE place = ?", "车间257").fetchAll(), [[257n]]);
});

test("250 rows come in blocks of 100, 100 and 50", () => {
  const fetched = driver.buffer(8);
  const statement = connection.statement().set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, 1).set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, 100);
  statement.set(odbc.SQL_ATTR_ROWS_FETCHED_PTR, fetched).exec("SELECT n FROM counts WHERE n < 250 ORDER BY n");
  const column = statement.bind(1, odbc.SQL_C_SLONG, { rows: 100 });
  const blocks = [];
  while (statement.fetch()) blocks.push(`${fetched.len()} rows to ${column.get(fetched.len() - 1)}`);
  assert.equal(blocks, ["100 rows to 99", "100 rows to 199", "50 rows to 249"]);
});

test("a row limit of 200 gives 200 rows, and one of 0 gives all", () => {
  const count = (limit) =>
    connection.statement().set(odbc.SQL_ATTR_MAX_ROWS, limit).exec("SELECT n FROM counts").fetchAll().length;
  assert.equal([200, 0].map(count), [200, 1000]);
});

test("a query's row count is -1, since RODBC stops reading there", () => {
  assert.is(connection.exec("SELECT n FROM counts").rowCount(), -1);
});

test("1000 bytes come through a 256-byte buffer in four pieces", () => {
  const statement = selectText(1000);
  const [piece, indicator] = [driver.buffer(256), driver.buffer(8)];
  const lengths = [];
  let text = "";
  assert.ok(statement.fetch());
  while (lengths.length < 9 && statement.ok("SQLGetData", 1, odbc.SQL_C_CHAR, piece, 256, indicator) !== odbc.SQL_NO_DATA) {
    lengths.push(indicator.len());
    text += piece.text();
  }
  assert.equal([lengths, text], [[1000, 745, 490, 235], textOf(1000)]);
});

test("accents, Chinese and emoji survive in values, names and SQL", () => {
  const text = "Zürich é 温度 🌡️";
  connection.query(`CREATE TABLE "测点é" ("größe温度" STRING FIELD)`);
  connection.query(`INSERT INTO "测点é" (time, "größe温度") VALUES (1, '${text}')`);
  const statement = execWith(connection.statement(), `SELECT *, "größe温度" AS "🌡" FROM "测点é" WHERE "größe温度" = ?`, text);
  assert.equal(
    statement.columns().map(({ name }) => name),
    ["time", "größe温度", "🌡"],
  );
  assert.equal(statement.fetchAll(), [[1n, text, text]]);
});

test("NULL is stored whatever its buffer holds, and three sets store three rows", () => {
  connection.query("CREATE TABLE sets (n INT32 FIELD, note STRING FIELD)");
  const statement = connection.statement();
  const outcome = watchRows(statement, 3);
  bindRows(
    statement,
    [1n, 2n, 3n].map((time) => [time, time]),
  );
  const indicators = driver.buffer(24).setLen(4).setLen(odbc.SQL_NULL_DATA, 8).setLen(0, 16);
  const notes = Buffer.from("fullfullfull");
  statement.ok("SQLBindParameter", 3, odbc.SQL_PARAM_INPUT, odbc.SQL_C_CHAR, odbc.SQL_VARCHAR, 4, 0, notes, 4, indicators);
  statement.exec("INSERT INTO sets (time, n, note) VALUES (?, ?, ?)");
  assert.equal(outcome(), { statuses: [0, 0, 0], processed: 3 });
  assert.equal(connection.query("SELECT note FROM sets ORDER BY time"), [["full"], [null], [""]]);
});

for (const [source, table] of [
  [connection, "quoted"],
  [tree, `${TREE}.quoted`],
] as const) {
  test(`quotes, a backslash, a question mark and nothing at all are stored as they are, in ${table}`, () => {
    const values = ["O'Brien", '"x"', "a\\", "?", ""];
    source.query(source === tree ? `CREATE TIMESERIES ${table}.note TEXT` : `CREATE TABLE ${table} (note TEXT FIELD)`);
    const insert = source.statement();
    values.forEach((value, i) => execWith(insert, `INSERT INTO ${table} (time, note) VALUES (?, ?)`, BigInt(i), value));
    assert.equal(
      source.query(`SELECT time, note FROM ${table} ORDER BY time`).map((row) => row[1]),
      values,
    );
  });
}

test("two bound timestamp columns keep to their buffers", () => {
  for (const rows of [1, 3]) {
    const statement = driver.connect(`database=${DATABASE};timezone=UTC`).statement().set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, rows);
    statement.exec("SELECT time, CAST(n + 1000 AS TIMESTAMP) FROM counts ORDER BY time");
    const columns = [1, 2].map((column) => statement.bind(column, odbc.SQL_C_TYPE_TIMESTAMP, { rows }));
    assert.ok(statement.fetch());
    const expected = [0, 1].map((second) => `1970-01-01 00:00:0${second}.00${rows - 1}000000`);
    assert.equal(
      columns.map(({ get }) => get(rows - 1)),
      expected,
    );
    statement.free();
  }
});

test("a time reads in the connection's zone, and finds its row again", () => {
  connection.query("CREATE TABLE instants (n INT32 FIELD)");
  connection.query("INSERT INTO instants (time, n) VALUES (1618988400000, 7)");
  for (const [zone, hour] of [
    ["+08:00", "15"],
    ["UTC", "07"],
  ]) {
    const zoned = driver.connect(`database=${DATABASE};timestamps=datetime;timezone=${zone}`);
    const [[time]] = zoned.query("SELECT time FROM instants");
    assert.is(time, `2021-04-21 ${hour}:00:00.000000000`);
    const found = execWith(zoned.statement(), "SELECT n FROM instants WHERE time = ?", typed(time, odbc.SQL_C_TYPE_TIMESTAMP));
    assert.equal(found.fetchAll(), [[7]]);
  }
});

test("each series keeps its name, in whatever order and however often it is selected", () => {
  const device = `${TREE}.\`pump.1\``;
  const values = { a: 1, b: 2, c: 3 };
  tree.query(`INSERT INTO ${device} (time, a, b, c) VALUES (1, 1, 2, 3)`);
  for (const order of ["abc", "cab", "bca", "cacb"]) {
    const statement = tree.exec(`SELECT ${[...order]} FROM ${device}`);
    assert.equal(
      statement.columns().map(({ name }) => name),
      ["Time", ...[...order].map((name) => `${device}.${name}`)],
    );
    assert.equal(statement.fetchAll(), [[1n, ...[...order].map((name) => values[name])]]);
  }
});

test.run();
