/** Ordinary SQL that a server, left to itself, refuses or answers wrongly. In a statement, `@` is the table or the device. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { failureOf, odbc } from "../support/driver.ts";
import { bindRows, execWith, typed } from "../support/parameters.ts";
import { answerOf, plain, type Source, T0, T1, T2, T3, usePumps } from "../support/pumps.ts";

const { driver, database, root, table, tree, tableNamed, deviceNamed, pumps, pump, fan } = usePumps("sql_faults");
const DEVICES = [pump, fan];
const ALL = [pumps, ...DEVICES];
const ONE_OF_EACH_MODEL = [pumps, fan];
const [plainTable, largeTable, largeDevice] = [tableNamed("untagged"), tableNamed("large"), deviceNamed("large")];
const [writtenTable, writtenDevice] = [tableNamed("written"), deviceNamed("written")];
const DAY_MS = 86_400_000;
/** More rows than one of the server's blocks holds. */
const MANY = 30_000;

const stamp = (text: string) => typed(text, odbc.SQL_C_TYPE_TIMESTAMP);
const date = (text: string) => typed(text, odbc.SQL_C_TYPE_DATE);
const whole = (value: number) => typed(value, odbc.SQL_C_SLONG, odbc.SQL_INTEGER);

test.before(() => {
  table.query("CREATE TABLE untagged (v INT32 FIELD, f FLOAT FIELD)");
  table.query("INSERT INTO untagged (time, v, f) VALUES (1, 1, 0.1), (2, 2, -2.5)");
  const largeRows = "(1, 9007199254740992), (2, 9007199254740993), (3, 9007199254740994)";
  table.query("CREATE TABLE large (total INT64 FIELD)");
  table.query(`INSERT INTO large (time, total) VALUES ${largeRows}`);
  tree.query(`CREATE TIMESERIES ${root}.large.total INT64`);
  tree.query(`INSERT INTO ${root}.large (time, total) VALUES ${largeRows}`);
  table.query("CREATE TABLE many (x INT32 FIELD, parity INT64 FIELD, seen TIMESTAMP FIELD)");
  const manyRows = Array.from({ length: MANY }, (_, x) => `(${x}, ${x}, ${x % 2}, ${T0 - x})`);
  table.query(`INSERT INTO many (time, x, parity, seen) VALUES ${manyRows}`);
  table.query("CREATE TABLE written (site STRING TAG, rpm INT32 FIELD, running BOOLEAN FIELD, day DATE FIELD)");
  for (const series of ["site STRING", "rpm INT32", "running BOOLEAN", "day DATE"])
    tree.query(`CREATE TIMESERIES ${root}.written.${series}`);
});

/** A row of one column is written as its value. */
type Case = [text: string, expected: unknown[], ...parameters: unknown[]];

function answers(sources: Source[], cases: Case[], toSql = (text: string) => text): void {
  for (const { title, name, connection } of sources) {
    for (const [text, expected, ...parameters] of cases) {
      const bound = parameters.length > 0 ? ` with ${JSON.stringify(parameters, (_, value) => value?.value ?? value)}` : "";
      test(`${title}: ${text}${bound}`, () => {
        const rows = expected.map((row) => (Array.isArray(row) ? row : [row]));
        assert.equal(answerOf(connection, toSql(text).replaceAll("@", name), ...parameters), rows);
      });
    }
  }
}

/** Expects the `total` of each row that passes, which is its number. */
const finds = (sources: Source[], cases: Case[]) =>
  answers(sources, cases, (condition) => `SELECT total FROM @ WHERE ${condition} ORDER BY total`);

/** Expects the expression's value in each of the four rows. */
const computes = (sources: Source[], cases: Case[]) =>
  answers(sources, cases, (expression) => `SELECT ${expression} FROM @ ORDER BY total`);

// PostgreSQL's ogr_fdw sends ILIKE.
finds(ALL, [
  ["note ILIKE 'H_t' OR site ILIKE '%RTH'", [1, 2, 4]],
  ["upper(note) NOT ILIKE ?", [4], "o%"],
  ["note ILIKE NULL OR 'A' NOT ILIKE 'a'", []],
]);

// Times
finds(ALL, [
  [`time IN (${T0}, ${T2})`, [1, 3]],
  [`time IN (${T3 + 9 * DAY_MS}, ${T2}, ${T0})`, [1, 3]],
  [`time = ${T0} OR time = ${T2}`, [1, 3]],
  [`time NOT IN (${T0}, ${T2})`, [2, 4]],
  ["time IN (?, ?)", [1, 4], stamp("2026-01-01 00:00:00.25"), stamp("2026-07-01 10:00:00")],
  [`Time < ${T2} OR flow > 5`, [1, 2, 4]],
  [`NOT (Time >= ${T2} AND flow < 5)`, [1, 2, 4]],
  ["Time > ? - 1d", [3, 4], stamp("2026-02-03 00:00:00")],
  ["Time > {ts '2026-02-03 00:00:00'} - 1d", [3, 4]],
  ["Time < {ts '2026-01-01 00:00:00'} + 25h", [1, 2]],
  ["time >= '2026-01-02' AND day < '2026-02-01'", [2]],
  ["time = '2026-01-01 00:00:00.250'", [1]],
  ["time BETWEEN '2026-01-02' AND '2026-02-02T02:40:00'", [2, 3]],
  ["day IN ('2026-01-01', '2026-02-02')", [1, 3]],
  ["day > ?", [2, 3], "2026-01-01"],
  ["time >= ?", [3, 4], date("2026-02-02")],
  ["time >= TIMESTAMP '2026-02-02 02:40:00'", [3, 4]],
  ["time >= DATE '2026-02-02'", [3, 4]],
  ["day = DATE '2026-01-02'", [2]],
  ["time >= TIMESTAMP '2026-02-03 02:40:00' - INTERVAL '1' DAY", [3, 4]],
  ["time + INTERVAL '2' HOUR > TIMESTAMP '2026-02-02 04:00:00'", [3, 4]],
  ["time < ?", [1], stamp("2026-01-01 00:00:00.250001")],
  ["time < ?", [], stamp("2026-01-01 00:00:00.249999")],
  ["time >= ?", [2, 3, 4], stamp("2026-01-01 00:00:00.250001")],
  ["time = ?", [], stamp("2026-01-01 00:00:00.250001")],
]);

// Results of several blocks. A derived table beside a join keeps the driver from taking over if the server fails.
const sumBelow = (count: number) => (count * (count - 1)) / 2;
answers(
  [tableNamed("many")],
  [
    [
      "SELECT a, b FROM (SELECT sum(CASE WHEN x < 1500 THEN x ELSE 0 END) a, sum(x * 2) b FROM @) q JOIN untagged ON v = 1",
      [[sumBelow(1500), 2 * sumBelow(MANY)]],
    ],
    ["SELECT v FROM untagged WHERE v + 998 = (SELECT count(*) FROM @ WHERE CASE WHEN x > 9 THEN 1 ELSE 0 END + x <= 1000)", [2]],
    [
      "SELECT parity, count(*) FROM @ CROSS JOIN untagged WHERE x < 2000 GROUP BY parity ORDER BY parity",
      [
        [0, 2000],
        [1, 2000],
      ],
    ],
    ["SELECT min(seen), max(seen) FROM @", [[T0 - MANY + 1, T0]]],
    ["SELECT COALESCE(7, max(x)) FROM @", [7]],
  ],
);

computes(ONE_OF_EACH_MODEL, [["CASE WHEN total = 1 THEN 0 WHEN rpm IN (20, 40) THEN 1 ELSE 2 END", [0, 1, 2, 2]]]);
finds(ONE_OF_EACH_MODEL, [["running AND CASE WHEN running THEN flow ELSE 0 END IN (1.5, 7)", [1]]]);

answers(
  [largeTable, largeDevice],
  [["SELECT total - 9007199254740990 FROM @ WHERE total IN (9007199254740993) OR total % 9 = 77", [3]]],
);
finds(ONE_OF_EACH_MODEL, [
  ["-(flow - 1.5) IN (0.0)", [1]],
  ["-(flow - 1.5) IN (0.0, -3)", [1, 3]],
  ["flow / NULLIF(flow, 0) / flow < 0.5", [3, 4]],
]);

// Values that meet another type
finds(ALL, [
  ["rpm < 3000000000", [1, 2, 3]],
  ["rpm > -3000000000", [1, 2, 3]],
  ["rpm = 4294967306", []],
  ["rpm BETWEEN 20 AND 3000000000", [2, 3]],
  ["rpm IN (4294967306, 20)", [2]],
  ["rpm > 15.5", [2, 3]],
  ["rpm > 20.0", [3]],
  ["rpm > ?", [2, 3], 15.5],
  ["rpm <> 15.5", [1, 2, 3]],
  ["rpm BETWEEN 9.5 AND 20.5", [1, 2]],
  ["rpm IN (10.0, 20.5)", [1]],
  ["total <= 2.5", [1, 2]],
  ["running = 1", [1, 3]],
  ["running = 0", [2]],
  ["running <> ?", [2], whole(1)],
  ["rpm < '17'", [1]],
  ["rpm < ?", [1], "17"],
  ["15 < (rpm)", [2, 3]],
  ["(15) < rpm", [2, 3]],
  ["TRUE > running", [2]],
]);
answers(
  [largeTable, largeDevice],
  [
    ["SELECT time FROM @ WHERE total - 1 = 9007199254740992", [2]],
    ["SELECT time FROM @ WHERE total + 1 > 9007199254740993 ORDER BY time", [2, 3]],
    ["SELECT total - 1 FROM @ WHERE time = 3", [9007199254740993n]],
  ],
);

// NULL and three-valued logic
finds(ALL, [
  ["rpm IN (10, NULL)", [1]],
  ["rpm NOT IN (10, NULL)", []],
  ["rpm = NULL", []],
  ["rpm = ? OR total = 4", [4], null],
  ["NOT (rpm = 10)", [2, 3]],
  ["NOT (rpm = 10 OR flow > 5)", [3]],
  ["rpm IS NULL OR note IS NULL", [3, 4]],
  ["site NOT BETWEEN 'north' AND 'north'", [3, 4]],
]);
finds([pumps], [["device NOT BETWEEN 'a' AND 'a'", [3, 4]]]);
answers(ALL, [
  ["SELECT Time, flow FROM @ WHERE flow IS NULL", [[T1, null]]],
  ["SELECT sum(CASE WHEN flow IS NULL THEN 1 ELSE 0 END) FROM @", [1]],
  ["SELECT count(*), count(flow) FROM @", [[4, 3]]],
  ["SELECT sum(CASE WHEN running THEN rpm ELSE NULL END) FROM @", [40]],
  ["SELECT NULL AS x FROM @", [null, null, null, null]],
]);
answers(
  [plainTable],
  [
    ["SELECT v FROM @ WHERE v = ?", [], null],
    ["SELECT v FROM @ WHERE 1=0", []],
    ["SELECT v FROM @ WHERE 1=1 ORDER BY v", [1, 2]],
    ["SELECT count(*) FROM @ WHERE 1=0", [0]],
    ["SELECT v FROM @ WHERE f = 0.1", [1]],
    ["SELECT v, max(f) FROM @ WHERE v = 2 GROUP BY v", [[2, -2.5]]],
  ],
);

// Expressions
computes(ALL, [
  ["CASE WHEN total = 1 THEN time ELSE ? END", [T0, T3, T3, T3], stamp("2026-07-01 10:00:00")],
  ["CASE WHEN total < 3 THEN NULL ELSE flow END", [null, null, 4.5, 6]],
  ["CASE total WHEN 1 THEN 0 ELSE flow END", [0, null, 4.5, 6]],
  ["{fn COALESCE(flow, 0)}", [1.5, 0, 4.5, 6]],
  ["{fn IFNULL(rpm, total)}", [10, 20, 30, 4]],
  ["COALESCE(note, site)", ["ok", "ok", "south", "hot"]],
  ["NULLIF(rpm, 10)", [null, 20, 30, null]],
  ["NULLIF(note, 'ok')", [null, null, null, "hot"]],
  ["CAST(rpm AS BIGINT)", [10, 20, 30, null]],
  ["CAST(rpm AS INTEGER)", [10, 20, 30, null]],
  ["CAST(rpm AS VARCHAR(10))", ["10", "20", "30", null]],
  ["CAST(rpm AS DECIMAL(10,2))", [10, 20, 30, null]],
  ["CAST(rpm AS REAL)", [10, 20, 30, null]],
  ["CAST(total AS DOUBLE PRECISION) / 2", [0.5, 1, 1.5, 2]],
  ["EXTRACT(YEAR FROM time)", [2026, 2026, 2026, 2026]],
  ["EXTRACT(HOUR FROM time)", [0, 0, 2, 10]],
  ["EXTRACT(MONTH FROM day)", [1, 1, 2, null]],
  ["{fn TRUNCATE(flow, 0)}", [1, null, 4, 6]],
  ["{fn TRUNCATE(-flow, 0)}", [-1, null, -4, -6]],
  ["{fn TIMESTAMPADD(SQL_TSI_DAY, 1, time)}", [T0, T1, T2, T3].map((time) => time + DAY_MS)],
  ["{fn TIMESTAMPADD(SQL_TSI_WEEK, -1, time)}", [T0, T1, T2, T3].map((time) => time - 7 * DAY_MS)],
  ["{fn TIMESTAMPADD(SQL_TSI_MONTH, 1, time)}", [T0 + 31 * DAY_MS, T1 + 31 * DAY_MS, T2 + 28 * DAY_MS, T3 + 31 * DAY_MS]],
  ["{fn TIMESTAMPADD(SQL_TSI_QUARTER, 1, time)}", [T0 + 90 * DAY_MS, T1 + 90 * DAY_MS, T2 + 89 * DAY_MS, T3 + 92 * DAY_MS]],
  ["{fn TIMESTAMPADD(SQL_TSI_YEAR, 1, time)}", [T0, T1, T2, T3].map((time) => time + 365 * DAY_MS)],
  ["{fn TIMESTAMPDIFF(SQL_TSI_DAY, {ts '2026-01-01 00:00:00'}, time)}", [0, 1, 32, 181]],
  ["{fn TIMESTAMPDIFF(SQL_TSI_MONTH, {ts '2026-01-01 00:00:00'}, time)}", [0, 0, 1, 6]],
]);

// Groups, DISTINCT and aggregates
// prettier-ignore
answers(ALL, [
  ["SELECT running, max(flow - 9) FROM @ GROUP BY running ORDER BY running NULLS LAST", [[false, null], [true, -4.5], [null, -3]]],
  ["SELECT note, max(flow - 6) FROM @ WHERE note IS NOT NULL GROUP BY note ORDER BY note", [["hot", 0], ["ok", -4.5]]],
  ["SELECT site, count(*) FROM @ WHERE total + 1 = 2 GROUP BY site", [["north", 1]]],
  ["SELECT DISTINCT site FROM @ WHERE total + 1 = 2", ["north"]],
  ["SELECT DISTINCT site FROM @ ORDER BY site", ["north", "south"]],
  ["SELECT DISTINCT site, note FROM @ WHERE total < 3", [["north", "ok"]]],
  ["SELECT max(Time) FROM @", [T3]],
  ["SELECT min(Time), max(Time), count(*) FROM @ WHERE flow < 5", [[T0, T2, 2]]],
  ["SELECT count(*), max(Time), sum(rpm) FROM @ WHERE total > 9", [[0, null, null]]],
  ["SELECT count(DISTINCT note) FROM @", [2]],
  ["SELECT site, count(DISTINCT note), count(note) FROM @ GROUP BY site ORDER BY site", [["north", 1, 2], ["south", 1, 1]]],
  ["SELECT sum(DISTINCT CASE WHEN total < 3 THEN 1 ELSE total END) FROM @", [8]],
  ["SELECT site, count(*), avg(flow) FROM @ GROUP BY site HAVING count(*) > 1 ORDER BY site", [["north", 2, 1.5], ["south", 2, 5.25]]],
  ["SELECT site FROM @ GROUP BY site HAVING max(flow) > 2", ["south"]],
]);
answers(
  [pumps],
  [
    ["SELECT device, count(*) FROM @ WHERE total + 1 = 2 GROUP BY device", [["a", 1]]],
    ["SELECT DISTINCT device FROM @ WHERE total + 1 = 2", ["a"]],
  ],
);

// Derived tables, order and row limits
answers(ALL, [
  ["WITH q AS (SELECT total, rpm FROM @ WHERE rpm > 10) SELECT total FROM q ORDER BY total", [2, 3]],
  ["WITH a AS (SELECT total FROM @), b (n) AS (SELECT total * 2 FROM a) SELECT max(n) FROM b", [8]],
  ["SELECT c FROM (SELECT rpm + 1 AS c FROM @) q WHERE c > 25", [31]],
  ["SELECT count(*) FROM (SELECT rpm, flow FROM @ WHERE total > 1) q", [3]],
  ["SELECT n FROM (SELECT site, sum(total) AS n FROM @ GROUP BY site) q WHERE n > 5", [7]],
  ["SELECT total FROM (SELECT total FROM @ ORDER BY total LIMIT 2) q WHERE total > 1", [2]],
  ["SELECT total AS n FROM @ ORDER BY n DESC", [4, 3, 2, 1]],
  ["SELECT total FROM @ ORDER BY 1 DESC", [4, 3, 2, 1]],
  ["SELECT total FROM @ ORDER BY site DESC, total", [3, 4, 1, 2]],
  ["SELECT total FROM @ ORDER BY total OFFSET 1 ROWS FETCH FIRST 2 ROWS ONLY", [2, 3]],
  ["SELECT total FROM @ ORDER BY total FETCH NEXT ROW ONLY", [1]],
  ["SELECT total FROM @ ORDER BY total LIMIT 1, 2", [2, 3]],
  ["SELECT total FROM @ ORDER BY total LIMIT ? OFFSET ?", [2, 3], whole(2), whole(1)],
  ["SELECT total FROM @ ORDER BY total LIMIT ? OFFSET 1 + 1", [3], whole(1)],
  ["SELECT total FROM @ ORDER BY total LIMIT 1 + 1 OFFSET ?", [2, 3], whole(1)],
  ["SELECT total FROM @ ORDER BY total LIMIT 2 * ? - 1", [1, 2, 3], whole(2)],
  ["SELECT TOP 2 total FROM @ ORDER BY total DESC", [4, 3]],
]);

for (const { title, name, connection } of ONE_OF_EACH_MODEL) {
  test(`${title}: what follows a row limit never joins the clause before it`, () => {
    for (const rest of ["ORDER BY total LIMIT ? DESC", "WHERE total > 1 LIMIT ? AND total < 3", "ORDER BY total LIMIT ? = 1"])
      assert.is(failureOf(() => answerOf(connection, `SELECT total FROM ${name} ${rest}`, whole(2))).state, "42000", rest);
  });
}

// A time filter belongs to its own side of a join or subquery.
// prettier-ignore
answers([pumps], [
  [`SELECT a.total, b.total FROM @ a JOIN @ b ON a.device = b.device WHERE a.time = ${T0} ORDER BY b.total`, [[1, 1], [1, 2]]],
  [`SELECT count(*) FROM (SELECT site FROM @ WHERE time > ${T2}) a JOIN @ b ON a.site = b.site`, [2]],
  [`SELECT count(*) FROM @ a, @ b WHERE b.time >= ${T2}`, [8]],
  [`SELECT total FROM @ WHERE total > (SELECT max(total) FROM @ WHERE time < ${T2}) ORDER BY total`, [3, 4]],
  [`SELECT total FROM @ WHERE time < ${T2} AND total < (SELECT max(total) FROM @) ORDER BY total`, [1, 2]],
]);

// Spellings
answers(ALL, [
  ["SELECT [total] AS 'n' FROM @ WHERE note = N'hot'", [4]],
  [`SELECT "t"."total" FROM @ "t" WHERE "note" = 'hot'`, [4]],
  ["SELECT `total` FROM @ WHERE [note] = 'hot'", [4]],
  ["\uFEFFSELECT total FROM @ WHERE note = 'hot'", [4]],
  ["SELECT\u00A0total\u00A0FROM @ WHERE\u00A0note = 'hot'", [4]],
  ["SELECT total FROM @ WHERE note = 'hot'；", [4]],
  ["SELECT 'a\u00A0；' FROM @ WHERE note = 'hot'", ["a\u00A0；"]],
]);
answers(
  [pumps],
  [
    ["SELECT [total] AS 'n' FROM `pumps` WHERE note = N'hot'", [4]],
    ["SELECT [pumps].[total] FROM [pumps] WHERE note = 'hot'", [4]],
  ],
);

// No table
answers(ONE_OF_EACH_MODEL, [
  ["SELECT 1", [1]],
  ["SELECT 1 + 2 AS n, 'a', NULL", [[3, "a", null]]],
  ["SELECT 1 WHERE 1 = 0", []],
  ["SELECT ?", ["text"], "text"],
  ["SELECT ? * 2", [14], whole(7)],
]);

for (const { title, name, keys, connection } of ONE_OF_EACH_MODEL) {
  for (const sql of ["SELECT CURRENT_TIMESTAMP", `SELECT {fn CURRENT_TIMESTAMP(0)} FROM ${name} WHERE total = 1`]) {
    test(`${title}: ${sql} is the present time`, () => {
      const before = Date.now();
      const rows = answerOf(connection, sql);
      assert.is(rows.length, 1);
      assert.ok(Math.abs(Number(rows[0][0]) - before) < 60_000, `${rows[0][0]} is not near ${before}`);
    });
  }

  test(`${title}: a CASE of the time and a bound timestamp is a timestamp`, () => {
    const dated = driver.connect(`${keys};timestamps=datetime`);
    const sql = `SELECT CASE WHEN total = 1 THEN time ELSE ? END FROM ${name} WHERE total < 3 ORDER BY total`;
    assert.equal(answerOf(dated, sql, stamp("2020-05-06 07:08:09")).flat(), [
      "2026-01-01 00:00:00.250000000",
      "2020-05-06 07:08:09.000000000",
    ]);
  });

  test(`${title}: an alias in single quotes is the label`, () => {
    assert.is(connection.exec(`SELECT [total] AS 'n' FROM ${name}`).columns()[0].name, "n");
  });

  test(`${title}: text and the date escapes use the connection's zone`, () => {
    const east = driver.connect(`${keys};timezone=+08:00`);
    assert.equal(answerOf(east, `SELECT total FROM ${name} WHERE time = '2026-01-02 08:00:00'`), [[2]]);
    const west = driver.connect(`${keys};timezone=-05:00`);
    const days = answerOf(west, `SELECT {fn DAYOFMONTH(time)} FROM ${name} ORDER BY total`);
    assert.equal(days.flat(), [31, 1, 1, 1]);
    const berlin = driver.connect(`${keys};timezone=Europe/Berlin`);
    const bothSeasons = "time IN ('2026-01-02 01:00:00', '2026-07-01 12:00:00')";
    assert.equal(answerOf(berlin, `SELECT total FROM ${name} WHERE ${bothSeasons} ORDER BY total`).flat(), [2, 4]);
  });

  test(`${title}: BEGIN, COMMIT and ROLLBACK as text succeed when nothing was written`, () => {
    const own = driver.connect(keys);
    for (const sql of ["BEGIN", "COMMIT", "BEGIN TRANSACTION", "ROLLBACK", "START TRANSACTION", "commit work;"])
      assert.equal(own.exec(sql).columns(), [], sql);
  });

  test(`${title}: a syntax error speaks of the text as it was written`, () => {
    const { state, message } = failureOf(() => connection.exec(`SELECT TOP 1 {fn ABS(rpm)}\nFROM ${name}\nWHERE rpm > > 1`));
    assert.is(state, "42000");
    assert.match(message, /line 3\b/i);
    assert.not.match(message, /\t|java\.|Exception/);
  });
}

test("date_bin stays the server's function, whose origin sets where days start", () => {
  const east = driver.connect(`${pumps.keys};timezone=+08:00`);
  const bins = "date_bin(1d, time), date_bin(1d, time, 2000-01-01T00:00:00)";
  assert.equal(answerOf(east, `SELECT ${bins} FROM pumps WHERE total = 2`), [[T1, T1 - DAY_MS / 3]]);
});

// Names
for (const { title, name, connection } of ALL) {
  for (const sql of [
    "SELECT rpm, flwo, total FROM @",
    "SELECT total FROM @ WHERE flwo > 1",
    "SELECT total FROM @ ORDER BY flwo",
    "SELECT max(flwo) FROM @",
    "SELECT q.flow FROM (SELECT rpm FROM @) q",
  ]) {
    test(`${title}: ${sql} names the missing column`, () => {
      const { state, message } = failureOf(() => connection.query(sql.replace("@", name)));
      assert.is(state, "42S22");
      assert.match(message, /flwo|flow/);
    });
  }
}

for (const { title, name, connection } of [tableNamed("pmups"), deviceNamed("pmups")]) {
  test(`a ${title} that does not exist is 42S02`, () => {
    for (const list of ["rpm", "*", "count(*)"]) {
      const { state, message } = failureOf(() => connection.query(`SELECT ${list} FROM ${name}`));
      assert.is(state, "42S02", list);
      assert.match(message, "pmups");
    }
  });
}

answers(
  [fan],
  [
    [`SELECT q.\`${root}.fan.rpm\` FROM (SELECT * FROM @) q ORDER BY q.Time`, [10, 20, 30, null]],
    [`SELECT total FROM @ WHERE \`${root}.fan.rpm\` = 20`, [2]],
    [`SELECT "total" FROM "${root}"."fan" WHERE "note" = 'hot'`, [4]],
    [`SELECT [total] FROM [${root}].[fan] WHERE [note] = 'hot'`, [4]],
  ],
);

test("in the tree model a database key that starts with root. is the current catalog", () => {
  assert.equal(answerOf(driver.connect(`tablemodel=0;database=${root}`), "SELECT total FROM fan").flat(), [1, 2, 3, 4]);
});

test("USE and two queries in one text give two result sets", () => {
  const statement = driver.connect().exec(`USE ${database}; SELECT max(total) FROM pumps; SELECT min(rpm) FROM pumps`);
  assert.equal(plain(statement.fetchAll()), [[4]]);
  assert.is(statement.ok("SQLMoreResults"), odbc.SQL_SUCCESS);
  assert.equal(statement.fetchAll(), [[10]]);
  assert.is(statement.ok("SQLMoreResults"), odbc.SQL_NO_DATA);
});

// Writes. Each test has its own value of rpm, and its own times.
for (const { title, name, keys, connection } of [writtenTable, writtenDevice]) {
  const insert = `INSERT INTO ${name} (time, site, rpm) VALUES`;
  const timesOf = (rpm: number) => answerOf(connection, `SELECT time FROM ${name} WHERE rpm = ${rpm} ORDER BY time`).flat();

  test(`${title}: a time parameter is described with its fraction digits, and ticks can still be bound`, () => {
    const statement = connection.statement();
    statement.ok("SQLPrepareW", `${insert} (?, 'x', 1)`, odbc.SQL_NTS);
    const digits = driver.buffer(2);
    statement.ok("SQLDescribeParam", 1, null, null, digits, null);
    assert.is(digits.i16(), 3);
    bindRows(statement, [[100n], [200n]]).ok("SQLExecute");
    assert.equal(timesOf(1), [100, 200]);
  });

  test(`${title}: a quoted time is stored with the offset of its own season`, () => {
    driver
      .connect(`${keys};timezone=Europe/Berlin`)
      .query(`${insert} ('2026-01-02 01:00:00', 'x', 2), ('2026-07-01 12:00:00', 'x', 2)`);
    assert.equal(timesOf(2), [T1, T3]);
  });

  test(`${title}: a time finer than the server's is cut with 01S07`, () => {
    const statement = execWith(connection.statement(), `${insert} (?, 'x', 3)`, stamp("2026-01-01 00:00:00.250999"));
    assert.equal(statement.states(), ["01S07"]);
    assert.equal(timesOf(3), [T0]);
  });

  test(`${title}: inserted values take the types of their columns`, () => {
    connection.query(`INSERT INTO ${name} (time, site, rpm, running, day) VALUES
      (TIMESTAMP '2026-02-02 02:40:00', N'x', '4', 1, DATE '2026-02-02')`);
    assert.equal(answerOf(connection, `SELECT time, site, running, day FROM ${name} WHERE rpm = 4`), [
      [T2, "x", true, "2026-02-02"],
    ]);
  });

  test(`${title}: rows with now() and equal tags merge, with a warning`, () => {
    const statement = connection.exec(`${insert} (now(), 'x', 5), (now(), 'x', 5), (now(), 'x', 5)`);
    assert.equal(statement.states(), ["01000"]);
    assert.match(statement.diagnostics()[0].message, /\b[23]\b/);
    // For a device the server reads its clock for each row, and a tick may fall between two.
    assert.ok([1, 2].includes(timesOf(5).length));
  });

  test(`${title}: rows with one literal time and equal tags merge, with a warning`, () => {
    assert.equal(connection.exec(`${insert} (600, 'x', 6), (601, 'x', 6), (600, 'x', 6)`).states(), ["01000"]);
    assert.equal(timesOf(6), [600, 601]);
  });

  test(`${title}: ROLLBACK as text after a write is HYC00, and after COMMIT succeeds`, () => {
    const own = driver.connect(keys);
    own.ok("SQLSetConnectAttr", odbc.SQL_ATTR_AUTOCOMMIT, odbc.SQL_AUTOCOMMIT_OFF, 0);
    own.query(`${insert} (700, 'x', 7)`);
    assert.is(failureOf(() => own.query("ROLLBACK")).state, "HYC00");
    own.query(`${insert} (701, 'x', 7)`);
    own.query("COMMIT");
    own.query("ROLLBACK");
    assert.equal(timesOf(7), [700, 701]);
  });
}

test("table: rows with no time merge if their tags are equal, with a warning", () => {
  assert.equal(table.exec("INSERT INTO written (site, rpm) VALUES ('p', 8), ('p', 8)").states(), ["01000"]);
  assert.equal(table.exec("INSERT INTO written (site, rpm) VALUES ('q', 8), ('r', 8)").states(), []);
  assert.equal(answerOf(table, "SELECT site FROM written WHERE rpm = 8 ORDER BY site").flat(), ["p", "q", "r"]);
});

test("device: an INSERT that names a column by its label writes that measurement", () => {
  tree.query(`INSERT INTO ${writtenDevice.name} (Time, \`${root}.written.rpm\`) VALUES (5, 9)`);
  assert.equal(answerOf(tree, `SELECT rpm FROM ${root}.written WHERE time = 5`), [[5, 9]]);
  assert.equal(answerOf(tree, `COUNT TIMESERIES ${root}.written.**`), [[4]]);
});

test("table: a comparison with a subquery gives every row, or a warning", () => {
  const statement = table.exec("SELECT count(*) FROM many WHERE x >= (SELECT min(v) FROM untagged)");
  const isWarned = statement.states().includes("01000");
  assert.ok(plain(statement.fetchAll())[0][0] === MANY - 1 || isWarned);
  assert.equal(table.exec("SELECT count(*) FROM many JOIN untagged ON x = v").states(), []);
});

test("SQL_KEYWORDS has the table model's reserved words", () => {
  const text = driver.buffer(16384);
  table.ok("SQLGetInfoW", odbc.SQL_KEYWORDS, text, text.size, null);
  const keywords = text.wideText().split(",");
  assert.equal(
    ["FILL", "LIST", "NOW"].filter((word) => !keywords.includes(word)),
    [],
  );
});

test("a statement about another user that fails is not a failed login", () => {
  for (const sql of [`DROP USER nobody_${process.pid}`, `CREATE USER brief_${process.pid} 'x'`])
    assert.is.not(failureOf(() => tree.query(sql)).state, "28000", sql);
});

test.run();
