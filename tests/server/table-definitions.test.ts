/** CREATE, ALTER, DROP and TRUNCATE of a table in standard SQL, and life with a time column that has a name of its own. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { failureOf, odbc } from "../support/driver.ts";
import { bindRows } from "../support/parameters.ts";
import { answerOf, plain, useDatabases } from "../support/pumps.ts";

const { driver, database, root, table, tree } = useDatabases("definitions");
const connect = (keys = "") => driver.connect(`database=${database};${keys}`);
const rows = (sql, ...parameters) => answerOf(table, sql, ...parameters);

function listed(name, call = "SQLColumnsW" as const) {
  const statement = table.statement();
  statement.ok(call, null, 0, null, 0, name, odbc.SQL_NTS, ...(call === "SQLColumnsW" ? [null, 0] : []));
  return statement.fetchAll();
}

/** Each column with its type, and a star if it is part of the key. */
function shapeOf(name) {
  const key = listed(name, "SQLPrimaryKeysW" as never).map((row) => row[3]);
  return listed(name)
    .map((row) => `${row[3]} ${row[5]}${key.includes(row[3]) ? "*" : ""}`)
    .join(", ");
}

// prettier-ignore
const DEFINITIONS = [
  ["time TIMESTAMP NOT NULL, name VARCHAR(64) NOT NULL, n INTEGER, big BIGINT, x DOUBLE PRECISION, ok BIT, PRIMARY KEY (time, name)",
    "time TIMESTAMP*, name STRING*, n INT32, big INT64, x DOUBLE, ok BOOLEAN"],
  ["id INT, At DATETIME, site CHAR(4), unit NVARCHAR(9), note TEXT", "id INT32, at TIMESTAMP*, site STRING*, unit STRING*, note TEXT"],
  ["made TIMESTAMP, seen TIMESTAMP(3), site VARCHAR(9), note VARCHAR(9), CONSTRAINT pk PRIMARY KEY (site ASC, seen)",
    "made TIMESTAMP, seen TIMESTAMP*, site STRING*, note STRING"],
  ["ts TIMESTAMP PRIMARY KEY, note VARCHAR(9) NULL, r REAL, d DECIMAL(10, 2), w NUMERIC(18), s SMALLINT DEFAULT NULL",
    "ts TIMESTAMP*, note STRING, r FLOAT, d DOUBLE, w INT64, s INT32"],
  ['[Sample time] datetime2, "a b" character varying(5), `raw` VARBINARY(8), day DATE', "sample time TIMESTAMP*, a b STRING*, raw BLOB, day DATE"],
  ["ts TIMESTAMP WITH TIME ZONE, site TEXT, UNIQUE (ts, site)", "ts TIMESTAMP*, site STRING*"],
  ["v DOUBLE, time TIMESTAMP", "v DOUBLE, time TIMESTAMP*"],
  ["site STRING TAG, seen TIMESTAMP FIELD, note STRING", "time TIMESTAMP*, site STRING*, seen TIMESTAMP, note STRING"],
];

DEFINITIONS.forEach(([definition, shape], i) =>
  test(`creates (${definition})`, () => {
    table.query(`CREATE TABLE d${i} (${definition})`);
    assert.is(shapeOf(`d${i}`), shape);
    const labels = connect()
      .exec(`SELECT * FROM d${i}`)
      .columns()
      .map(({ name }) => name);
    assert.equal(
      labels,
      listed(`d${i}`).map((row) => row[3]),
    );
  }),
);

// prettier-ignore
const REFUSALS: [string, RegExp, string?][] = [
  ["CREATE TABLE r (id INTEGER, name VARCHAR(9))", /add a TIMESTAMP column/],
  ["CREATE TABLE r (id INTEGER PRIMARY KEY, ts TIMESTAMP)", /make id a VARCHAR/],
  ["CREATE TABLE r (ts TIMESTAMP, n INTEGER DEFAULT 5)", /leave out the DEFAULT/],
  ["CREATE TABLE r (ts TIMESTAMP, n INTEGER IDENTITY(1, 1))", /generates no values/],
  ["CREATE TABLE r (ts TIMESTAMP, n INTEGER CHECK (n > 0))", /leave out the constraint/],
  ["CREATE TABLE r (ts TIMESTAMP, n INTEGER, FOREIGN KEY (n) REFERENCES d0 (n))", /no foreign keys/],
  ["CREATE TABLE r (ts TIMESTAMP PRIMARY KEY, a VARCHAR(9) UNIQUE)", /leave out the second/],
  ["CREATE TABLE r (ts TIMESTAMP, money DECIMAL(30, 4))", /no exact type/],
  ["CREATE TABLE r (ts TIMESTAMP, at TIME, n INTEGER)", /time of day/],
  ["CREATE TABLE r (ts TIMESTAMP, time INTEGER)", /rename this one/],
  ["CREATE TABLE r (ts TIMESTAMP, n INTEGER, shape GEOMETRY)", /nothing like the type GEOMETRY/],
  ["CREATE TABLE r (ts TIMESTAMP, n INTEGER, N INTEGER)", /Two columns/, "42S21"],
  ["CREATE TABLE r (ts TIMESTAMP, PRIMARY KEY (ts, gone))", /gone, which is no column/, "42S22"],
  ["CREATE TEMPORARY TABLE r (ts TIMESTAMP)", /no temporary tables/],
  ["CREATE TABLE r AS SELECT * FROM d0", /list them in CREATE TABLE/],
  ["CREATE INDEX i ON d0 (n)", /leave out the CREATE INDEX/, "HYC00"],
];

test("what IoTDB cannot keep is refused with advice, and nothing is created", () => {
  for (const [sql, advice, state = "42000"] of REFUSALS) {
    const failure = failureOf(() => table.query(sql));
    assert.match(failure.message, advice, sql);
    assert.is(failure.state, state, sql);
  }
  assert.equal(listed("r"), []);
  assert.match(
    failureOf(() => tree.query("CREATE TABLE r (ts TIMESTAMP, n INTEGER)")).message,
    /an INSERT that lists its columns/,
  );
});

test("each name of SQLGetTypeInfo creates a column of that type, with its parameters too", () => {
  const statement = connect("timestamps=datetime").statement();
  statement.ok("SQLGetTypeInfoW", odbc.SQL_ALL_TYPES);
  const types = statement.fetchAll();
  const columns = types.map(([name, , size, , , parameters], i) => `c${i} ${name}${parameters ? `(${size})` : ""}`);
  table.query(`CREATE TABLE every_type (at TIMESTAMP NOT NULL, ${columns})`);
  assert.equal(
    listed("every_type")
      .slice(1)
      .map((row) => row[5]),
    types.map(([name]) => name),
  );
});

test("a time column keeps its name and place in every statement, also for another connection", () => {
  table.query("CREATE TABLE log (n INTEGER, stamp TIMESTAMP, site VARCHAR(9), note TEXT)");
  table.query("INSERT INTO log VALUES (1, 10, 'a', 'x'), (2, 20, 'b', NULL)");
  table.query("INSERT INTO log (note, site, stamp) VALUES ('y', 'a', 30)");
  bindRows(table.statement(), [
    [4n, 40n, "c", "z"],
    [5n, 50n, "c", "z"],
  ]).exec("INSERT INTO log VALUES (?, ?, ?, ?)");
  // prettier-ignore
  const answers: [string, unknown][] = [
    ["SELECT * FROM log WHERE n = 2", [[2, 20, "b", null]]],
    ["SELECT stamp FROM log WHERE site = 'b'", [[20]]],
    [`SELECT ${database}.log.stamp, log.stamp FROM ${database}.log WHERE stamp > 35 ORDER BY 1 DESC`, [[50, 50], [40, 40]]],
    ["SELECT site, max(stamp), count(*) FROM log l WHERE l.stamp < 45 GROUP BY site ORDER BY 1", [["a", 30, 2], ["b", 20, 1], ["c", 40, 1]]],
    ["SELECT last(n) FROM log", [[5]]],
    ["SELECT * FROM (SELECT * FROM log) q WHERE stamp IN (10, 30) ORDER BY stamp", [[1, 10, "a", "x"], [null, 30, "a", "y"]]],
    ["SELECT a.n, b.* FROM log a JOIN log b ON a.stamp = b.stamp WHERE a.n = 1", [[1, 1, 10, "a", "x"]]],
    ["SELECT count(DISTINCT stamp) FROM log", [[5]]],
  ];
  for (const [sql, answer] of answers) {
    assert.equal(rows(sql), answer, sql);
    assert.equal(answerOf(connect(), sql), answer, sql);
  }
  table.query("DELETE FROM log WHERE stamp >= 30");
  assert.equal(rows("SELECT stamp FROM log ORDER BY stamp"), [[10], [20]]);
});

test("INSERT with SELECT fills such a table in its own order, where the release has it", () => {
  table.query("CREATE TABLE source (n INTEGER, stamp TIMESTAMP); INSERT INTO source VALUES (1, 10)");
  table.query('CREATE TABLE copy (time TIMESTAMP TIME, n INT32 FIELD, "odbc_time_at" BOOLEAN FIELD)');
  const statement = table.statement();
  if (statement.call("SQLExecDirectW", "INSERT INTO copy SELECT * FROM source", odbc.SQL_NTS) === odbc.SQL_ERROR)
    assert.match(statement.diagnostics()[0].message, /needs IoTDB 2.0.6 or later, and the server is 2.0.1/);
  else assert.equal(rows("SELECT n, at FROM copy"), [[1, 10]]);
});

test("a time column that a marker names is also called time, as other clients call it", () => {
  table.query('CREATE TABLE marked (n INT32 FIELD, "odbc_time_at" BOOLEAN FIELD); INSERT INTO marked (time, n) VALUES (5, 1)');
  const statement = table.exec("SELECT *, time FROM marked WHERE time = 5 ORDER BY time");
  assert.equal(
    statement.columns().map(({ name }) => name),
    ["n", "at", "time"],
  );
  assert.equal(plain(statement.fetchAll()), [[1, 5, 5]]);
});

test("a table that is dropped and made anew starts empty", () => {
  const creation = "CREATE TABLE again (site STRING TAG, n INT32 FIELD)";
  table.query(`${creation}; INSERT INTO again VALUES (10, 'a', 1), (30, 'a', 2), (20, 'a', 3)`);
  table.query(`DROP TABLE again; ${creation}; INSERT INTO again VALUES (11, 'a', 4)`);
  assert.equal(rows("SELECT * FROM again"), [[11, "a", 4]]);
});

test("such a table is followed when another client changes it", () => {
  const other = connect();
  table.query("CREATE TABLE moving (n INTEGER, stamp TIMESTAMP); INSERT INTO moving VALUES (1, 10)");
  assert.equal(rows("SELECT * FROM moving"), [[1, 10]]);
  other.query("ALTER TABLE moving ADD note VARCHAR(9)");
  assert.equal(rows("SELECT * FROM moving"), [[1, 10, null]]);
  other.query("DROP TABLE moving; CREATE TABLE moving (n INT32 FIELD, stamp TIMESTAMP FIELD)");
  table.query("INSERT INTO moving (n, stamp) VALUES (2, 20)");
  assert.equal(rows("SELECT n, stamp FROM moving WHERE time > 1000"), [[2, 20]]);
});

test("a table of a key alone keeps its rows", () => {
  table.query("CREATE TABLE visits (at TIMESTAMP, who VARCHAR(9))");
  bindRows(table.statement(), [
    [1n, "ann"],
    [2n, "ann"],
    [3n, "ann"],
  ]).exec("INSERT INTO visits VALUES (?, ?)");
  table.query("DELETE FROM visits WHERE at = 2 AND who = 'ann'");
  assert.equal(rows("SELECT * FROM visits ORDER BY at"), [
    [1, "ann"],
    [3, "ann"],
  ]);
});

test("each value goes to its column, wherever the tags are listed", () => {
  table.query("CREATE TABLE mixed (site STRING TAG, unit STRING TAG, model STRING ATTRIBUTE, a STRING FIELD, b STRING FIELD)");
  const lists = [
    "a, site, time, b, unit, model",
    "time, model, unit, site, a, b",
    "b, a, model, unit, site, time",
    "site, a, unit, time, b, model",
  ];
  lists.forEach((list, i) => {
    const names = list.split(", ");
    const made = (first) =>
      [first, first + 1, first + 2].map((row) => names.map((name) => (name === "time" ? BigInt(row) : `${name}${row}`)));
    const spelt = made(i * 10).map(
      (row) => `( ${row.map((value) => (typeof value === "string" ? `/* , */ '${value}'` : value)).join(" , ")} )`,
    );
    table.query(`INSERT INTO mixed (${list}) VALUES ${spelt}`);
    bindRows(table.statement(), made(i * 10 + 5)).exec(`INSERT INTO mixed (${list}) VALUES (?, ?, ?, ?, ?, ?)`);
  });
  const stored = rows("SELECT * FROM mixed");
  assert.is(stored.length, 6 * lists.length);
  assert.equal(
    stored,
    stored.map(([time]) => [time, ...["site", "unit", "model", "a", "b"].map((name) => `${name}${time}`)]),
  );
});

test("rows that leave out a tag keep the others", () => {
  table.query("CREATE TABLE partial (site STRING TAG, unit STRING TAG, line STRING TAG, a STRING FIELD)");
  table.query("INSERT INTO partial (time, unit, a) VALUES (1, 'u1', 'a1'), (2, 'u2', 'a2')");
  table.query("INSERT INTO partial (time, a, line, site) VALUES (3, 'a3', 'l3', 's3'), (4, 'a4', 'l4', 's4')");
  assert.equal(rows("SELECT * FROM partial ORDER BY time"), [
    [1, null, "u1", null, "a1"],
    [2, null, "u2", null, "a2"],
    [3, "s3", null, "l3", "a3"],
    [4, "s4", null, "l4", "a4"],
  ]);
});

test("rows that take the server's clock do not overwrite each other", () => {
  table.query("CREATE TABLE quick (at TIMESTAMP, n INTEGER)");
  bindRows(
    table.statement(),
    Array.from({ length: 300 }, (_, n) => [BigInt(n)]),
  ).exec("INSERT INTO quick (n) VALUES (?)");
  assert.equal(rows("SELECT count(*) FROM quick"), [[300]]);
});

test("TRUNCATE empties a table, attributes too, and DROP removes it", () => {
  table.query("CREATE TABLE emptied (site STRING TAG, model STRING ATTRIBUTE, n INT32 FIELD)");
  table.query("INSERT INTO emptied VALUES (1, 'a', 'old', 1), (-5, NULL, NULL, 2)");
  assert.equal(table.exec(`TRUNCATE TABLE [${database}]..[emptied]`).columns(), []);
  table.query("INSERT INTO emptied (time, site, n) VALUES (2, 'a', 3)");
  assert.equal(rows("SELECT * FROM emptied"), [[2, "a", null, 3]]);
  table.query("DROP TABLE emptied CASCADE; DROP TABLE IF EXISTS emptied");
  assert.is(failureOf(() => table.query("DROP TABLE emptied")).state, "42S02");
  assert.is(failureOf(() => table.query("TRUNCATE TABLE emptied")).state, "42S02");
});

test("TRUNCATE and DROP take a device, and leave those below it", () => {
  const device = `\`${root}\`.hall`;
  for (const path of ["hall", "hall.pump"]) tree.query(`INSERT INTO ${root}.${path} (time, n) VALUES (1, 1)`);
  tree.query(`TRUNCATE TABLE ${device}`);
  assert.equal(tree.query(`SELECT n FROM ${device}`), []);
  tree.query(`DROP TABLE ${device}; DROP TABLE IF EXISTS ${device}`);
  assert.is(failureOf(() => tree.query(`DROP TABLE ${device}`)).state, "42S02");
  assert.equal(plain(tree.query(`SELECT * FROM ${root}.hall.**`)), [[1, 1]]);
});

test.run();
