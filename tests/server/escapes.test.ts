import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, failureOf, odbc } from "../support/driver.ts";
import { execWith, typed } from "../support/parameters.ts";
import { MODELS } from "../support/ten-types.ts";

const driver = Driver.real();
const stamp = (text: string) => typed(text, odbc.SQL_C_TYPE_TIMESTAMP);
const whole = (value: number) => typed(value, odbc.SQL_C_SLONG, odbc.SQL_INTEGER);

for (const { model, keys, catalogOf } of MODELS) {
  const catalog = catalogOf("escapes");
  const connection = driver.connect(`${keys};timezone=Europe/Berlin`);
  const statement = connection.statement();
  const run = (sql: string, ...values: unknown[]) => execWith(statement, sql, ...values).fetchAll();
  const found = (condition: string, ...values: unknown[]) => run(`SELECT i FROM t WHERE ${condition}`, ...values).flat();

  test.before(() => {
    connection.query(`CREATE DATABASE ${catalog}`);
    connection.ok("SQLSetConnectAttrW", odbc.SQL_ATTR_CURRENT_CATALOG, catalog, odbc.SQL_NTS);
    connection.query(
      model === "table"
        ? "CREATE TABLE t (i INT32 FIELD, s STRING FIELD, dt DATE FIELD, ts TIMESTAMP FIELD) WITH (TTL=3153600000000)"
        : `CREATE ALIGNED TIMESERIES ${catalog}.t (i INT32, s STRING, dt DATE, ts TIMESTAMP)`,
    );
    const insert = "INSERT INTO t (time, i, s, dt, ts) VALUES";
    run(`${insert} ({ts '2024-01-01 00:00:00'}, ?, '5%', {d '2024-01-01'}, {ts '2024-01-01 00:00:00.5'})`, 1);
    run(
      `${insert} ({ts '2024-07-01 12:00:00'}, 2, ?, {d '2024-07-01'}, NULL), ({ts '2025-01-01 00:30:00'}, 3, '', NULL, NULL)`,
      "{d '5'}",
    );
  });
  test.after(() => void connection.query(`DROP DATABASE ${catalog}`));

  test(`${model}: literals are in the connection's zone`, () => {
    assert.equal(connection.query("SELECT Time, dt, ts, s FROM t LIMIT 2"), [
      [BigInt(Date.parse("2023-12-31T23:00Z")), "2024-01-01", BigInt(Date.parse("2023-12-31T23:00:00.5Z")), "5%"],
      [BigInt(Date.parse("2024-07-01T10:00Z")), "2024-07-01", null, "{d '5'}"],
    ]);
    assert.equal(found("time = {ts '2024-07-01 12:00:00'}"), [2]);
    assert.equal(found("ts > {TS '2024-01-01 00:00:00.499'} AND dt = { d '2024-01-01' }"), [1]);
    assert.equal(found("s LIKE ? {escape '!'}", "%!%"), [1]);
  });

  test(`${model}: a date is its midnight beside the time column`, () => {
    assert.equal(found("time > {d '2024-01-01'}"), [2, 3]);
    assert.equal(found("{d '2024-01-01'} < t.time"), [2, 3]);
    assert.equal(found("t.time BETWEEN {d '2024-01-02'} AND {d '2025-01-01'}"), [2]);
    assert.equal(found("time IN ({d '2023-01-01'}, {d '2024-01-01'})"), [1]);
  });

  test(`${model}: a constant may stand on the left`, () => {
    assert.equal(found("2 < i"), [3]);
    assert.equal(found("(? >= i AND ?<i) OR '6' <= s", whole(1), whole(-1)), [1, 2]);
    assert.equal(found("{fn NOW()} > time AND 2 <> i AND 3 > i + 1"), [1]);
  });

  test(`${model}: constant conditions and TOP`, () => {
    const probe = connection.exec("SELECT i, s FROM t WHERE 1=0");
    assert.equal([probe.columns().map(({ type }) => type), probe.fetchAll()], [[odbc.SQL_INTEGER, odbc.SQL_VARCHAR], []]);
    assert.equal(found("1 = 1 AND (i = 2 OR 0 <> 0)"), [2]);
    assert.equal(run("SELECT count(*) FROM t WHERE 0=1"), [[0n]]);
    assert.equal(run("SELECT * FROM (SELECT count(i) AS n FROM t) AS q WHERE (0=1)"), []);
    assert.equal(run("SELECT * FROM (SELECT i FROM t) AS q WHERE 1=0"), []);
    assert.equal(run("SELECT * FROM (SELECT i FROM t WHERE i > 2) AS q WHERE 1=1"), [[3]]);
    assert.equal(run("SELECT TOP 2 i FROM t ORDER BY i DESC -- last"), [[3], [2]]);
    assert.equal(run("SELECT TOP (?) i FROM (SELECT TOP 2 i FROM t) AS q", whole(5)), [[1], [2]]);
    assert.equal(run("SELECT TOP 0 i FROM t"), []);
  });

  test(`${model}: parameters are arguments, also in a query that is only described`, () => {
    const sql = "SELECT {fn LEFT({fn UCASE(s)}, ?)}, {fn MOD(i, ?)} FROM t WHERE {fn ROUND(i, ?)} = 2.0";
    assert.equal(run(sql, whole(2), whole(-3), whole(0)), [["{D", 2]]);
    const prepared = connection.statement();
    prepared.ok("SQLPrepareW", sql, odbc.SQL_NTS);
    assert.equal(
      prepared.columns().map(({ type }) => type),
      [odbc.SQL_VARCHAR, model === "table" ? odbc.SQL_INTEGER : odbc.SQL_DOUBLE],
    );
  });

  test(`${model}: no argument's value changes the statement`, () => {
    const pieces = [
      "'",
      '"',
      "`",
      "{",
      "}",
      "{fn PI()}",
      "(",
      ")",
      ",",
      "$1",
      "$2",
      "?",
      "--",
      "/*",
      "\\",
      " IN ",
      "1=0",
      "TOP 1",
      "#",
      "温",
    ];
    const text = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 }).map((parts) => parts.join(""));
    const property = fc.property(text, (value) => {
      assert.equal(run("SELECT {fn LEFT({fn REPLACE(s, '5', ?)}, 200)} FROM t WHERE i = 1", value), [[`${value}%`]]);
    });
    fc.assert(property, { seed: 5, numRuns: 60 });
  });

  if (model === "tree") continue;

  test("table: a timestamp is a timestamp as an argument, a result and a converted constant", () => {
    const late = stamp("1969-12-31 23:59:58.5");
    const parts = "{fn YEAR(?)}, {fn SECOND(?)}, {fn EXTRACT(DAY FROM ?)}, {fn CONVERT(?, SQL_DATE)}";
    assert.equal(run(`SELECT ${parts} FROM t LIMIT 1`, late, late, late, late), [[1969, 58, 31, "1969-12-31"]]);
    // Its ticks are 20240229, which is also a date's number.
    assert.equal(run("SELECT {fn YEAR(?)}, {t '12:00:01'} FROM t LIMIT 1", stamp("1970-01-01 06:37:20.229")), [
      [1970, "12:00:01"],
    ]);
    assert.equal(found("time > {fn CONVERT(?, SQL_TIMESTAMP)}", "2024-07-01 11:00:00"), [2, 3]);
    for (const [text, day] of [
      ["2024-01-01 00:10:00", "2024-01-01"],
      ["2024-07-01 23:50:00", "2024-07-01"],
    ]) {
      const sql = "SELECT {fn CONVERT(?, SQL_DATE)}, {fn HOUR(?)}, {fn CONVERT(?, SQL_VARCHAR)} FROM t LIMIT 1";
      assert.equal(run(sql, text, text, text), [[day, Number(text.slice(11, 13)), text]]);
    }
    assert.equal(run("SELECT {fn TIMESTAMPDIFF(SQL_TSI_HOUR, dt, time)} FROM t"), [[0n], [12n], [null]]);
    assert.equal(found("time >= {fn TIMESTAMPADD(SQL_TSI_HOUR, ?, ?)}", whole(-1), stamp("2025-01-01 01:30:00")), [3]);
  });

  test("table: the parts of a date follow the calendar, and NULL stays NULL", () => {
    const names = ["YEAR", "QUARTER", "MONTH", "DAYOFMONTH", "DAYOFYEAR", "DAYOFWEEK", "WEEK"];
    const sql = (argument: string) => `SELECT ${names.map((name) => `{fn ${name}(${argument})}`)} FROM t WHERE i = 3`;
    assert.equal(run(sql("time")), [[2025, 1, 1, 1, 1, 4, 1]]);
    assert.equal(run(sql("{d '2022-01-02'}")), [[2022, 1, 1, 2, 2, 1, 2]]);
    assert.equal(run(sql("{ts '1968-12-31 23:59:59'}")), [[1968, 4, 12, 31, 366, 3, 53]]);
    assert.equal(run(sql("dt")), [names.map(() => null)]);
  });

  test("table: a substring may reach past the text", () => {
    const sql = "SELECT {fn LEFT(s, 9)}, {fn RIGHT(s, 9)}, {fn RIGHT(s, 0)}, {fn SUBSTRING(s, 3, 1)} FROM t WHERE i <> 2";
    assert.equal(run(sql), [
      ["5%", "5%", "", ""],
      ["", "", "", ""],
    ]);
  });

  test("table: the server's errors in an argument arrive", () => {
    assert.is(failureOf(() => run("SELECT {fn ABS(missing)} FROM t")).state, "42S22");
  });
}

test.run();
