import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { projectText } from "../../../scripts/package/staging.ts";
import { Driver, failureOf, odbc, ScriptedServer, UNTOUCHED } from "../../support/driver.ts";
import { claimedBits, claimedFunctions, CONSTANTS, nativeSql, numberInfo } from "../../support/info.ts";
import { withoutTypeChecks } from "../../support/type-checks.ts";

const TABLE = "database=plant";
const TREE = "isTableModel=0";

/** The server describes no table and no device, so the driver knows no types. */
function open(keys: string, settings: Partial<ScriptedServer> = {}) {
  const driver = new Driver({ server: new ScriptedServer(settings).on(/^(?!USE|DESC|SHOW TIMESERIES)/, {}) });
  return { driver, server: driver.server, connection: driver.connect(keys) };
}

function checkNative(keys: string, cases: [written: string, sent?: string][], settings?: Partial<ScriptedServer>) {
  const { connection } = open(keys, settings);
  for (const [written, sent = written] of cases) assert.is(nativeSql(connection, written).replace(/ +/g, " ").trim(), sent);
}

function checkRefused(keys: string, cases: [sql: string, state: string, message: RegExp][]) {
  const { server, connection } = open(keys);
  const sent = () => server.statements.filter((sql) => !/^(DESC|SHOW TIMESERIES) /.test(sql));
  const sentBefore = sent();
  for (const [sql, state, message] of cases) {
    const failure = failureOf(() => connection.query(sql));
    assert.is(failure.state, state, sql);
    assert.match(failure.message, message);
  }
  assert.equal(sent(), sentBefore);
}

const nested = (name: string, depth: number, rest = "") =>
  `SELECT ${`{fn ${name}(`.repeat(depth)}a${`${rest})}`.repeat(depth)} FROM root.d`;

test("SQLNativeSql translates escapes and keeps markers", () => {
  checkNative(TABLE, [
    ["SELECT {fn UCASE(? -- a\n)}, '{d}', \"{\" FROM t;", "SELECT upper(?), '{d}', \"{\" FROM t"],
    ["SELECT DISTINCT TOP 3 a FROM (SELECT TOP(4) a FROM t) q", "SELECT DISTINCT a FROM (SELECT a FROM t LIMIT 4) q LIMIT 3"],
    [
      "DELETE FROM t WHERE time BETWEEN 0 AND {d '1970-01-02'} AND a = {d '1970-01-02'} AND time IN (0) AND b IN ({d '1970-01-02'})",
      "DELETE FROM t WHERE ((time >= 0) AND (time <= 86400000)) AND a = CAST('1970-01-02' AS DATE) AND time IN (0) AND b IN (CAST('1970-01-02' AS DATE))",
    ],
    ["SELECT top, top(3) FROM (SELECT top(3), top FROM top)"],
  ]);
  checkNative(
    TABLE,
    [["SELECT a FROM {oj t LEFT JOIN u ON b LIKE ? {escape ?}}", "SELECT a FROM t LEFT JOIN u ON b LIKE ? ESCAPE ?"]],
    { release: "R26a" },
  );
  checkNative(TREE, [
    ["SELECT a{d}, {b} FROM root.{x}"],
    ["SELECT TOP 2 a FROM root.** ALIGN BY DEVICE", "SELECT a FROM root.** LIMIT 2 ALIGN BY DEVICE"],
  ]);
  checkNative(
    TABLE,
    [["DELETE FROM t WHERE time < {ts '1970-01-01 00:00:01.000000002'}", "DELETE FROM t WHERE time < 1000000002"]],
    {
      precision: "ns",
    },
  );
});

test("SQLNativeSql cuts its answer to the buffer, and gives the whole length", () => {
  const { driver, connection } = open(TABLE);
  const [text, length] = [driver.buffer(8), driver.buffer(4)];
  assert.is(connection.call("SQLNativeSqlW", "SHOW 温度;", odbc.SQL_NTS, text, 4, length), odbc.SQL_SUCCESS_WITH_INFO);
  assert.equal([text.wideText(), length.i32(), connection.states()], ["SHO", 'SHOW "温度"'.length, ["01004"]]);
  assert.is(driver.newConnection().fails("SQLNativeSqlW", "a", odbc.SQL_NTS, text, 4, length).state, "08003");
});

test("SQL_ATTR_NOSCAN sends escapes as they are", () => {
  const { server, connection } = open(TABLE);
  connection.statement().set(odbc.SQL_ATTR_NOSCAN, odbc.SQL_NOSCAN_ON).exec("SELECT {fn oops FROM t");
  assert.is(server.statements.at(-1), "SELECT {fn oops FROM t");
});

test("a bad escape is never sent", () => {
  for (const keys of [TABLE, TREE]) {
    checkRefused(keys, [
      ["SELECT {fn ABS(a) FROM root.d", "42000", /not closed.*\(line 1, column 8\)/],
      ["SELECT {fn ABS(a", "42000", /not closed/],
      ["SELECT {d '2024-01-01' FROM root.d", "42000", /not closed/],
      ["SELECT {d '2024-01-01} FROM root.d", "42000", /quote/],
      ["SELECT {d 5} FROM root.d", "42000", /in quotes/],
      ["SELECT {d '2023-02-29'} FROM root.d", "22007", /does not exist.*\(line 1, column 8\)/],
      ["SELECT {t '24:00:00'} FROM root.d", "22007", /does not exist/],
      ["SELECT {ts 'now'} FROM root.d", "22007", /yyyy-mm-dd hh/],
      ["SELECT {fn SOUNDEX(a)} FROM root.d", "42000", /no function 'SOUNDEX'/],
      ["SELECT {fn CONVERT(a, SQL_GUID)} FROM root.d", "42000", /SQL_GUID/],
      ["SELECT {fn MOD(a)} FROM root.d", "42000", /takes 2/],
      ["SELECT {fn MOD(a, b, c, d, e)} FROM root.d", "42000", /takes 2/],
      ["SELECT {fn MOD(a,)} FROM root.d", "42000", /arguments of MOD are malformed/],
      ["{call p}", "42000", /no procedures/],
      ["SELECT TOP 5 PERCENT a FROM root.d", "42000", /PERCENT/],
      ["SELECT TOP 5 a FROM root.d LIMIT 2", "42000", /LIMIT alone/],
    ]);
  }
  checkRefused(TREE, [["SELECT a FROM {oj t LEFT JOIN u ON a = b}", "42000", /join needs the table model/]]);
});

test("escapes nest 64 deep, and those that repeat an argument end at a limit too", () => {
  for (const keys of [TABLE, TREE]) {
    assert.is(nativeSql(open(keys).connection, nested("ABS", 64)).split("abs(").length, 65);
    checkRefused(
      keys,
      [65, 100_000].map((depth) => [nested("ABS", depth), "42000", /limit of 64/]),
    );
  }
  checkRefused(TABLE, [[nested("RIGHT", 60, ", 1"), "42000", /more parts than the limit of \d/]]);
});

test("a tree-model derived table on a path goes to the server, and the query round it is finished on its rows", () => {
  const { server, connection } = open(TREE);
  const rows = [3, 1, 2].map((a, time) => [BigInt(time), a]);
  server.on(/^SELECT a FROM root.d/, { hasTime: true, columns: { "root.d.a": "INT32" }, rows });
  const inner = "SELECT a FROM root.d LIMIT 5 OFFSET 1";
  for (const [list, rest, expected] of [
    ["*", "LIMIT 9 OFFSET 2", [[2n, 2]]],
    ["a", "WHERE q.a > 1", [[3], [2]]],
    ["a", "ORDER BY a", [[1], [2], [3]]],
    ["sum(a)", "", [[6]]],
  ] as const) {
    const sql = `SELECT ${list} FROM (${inner}) q ${rest}`;
    assert.equal([connection.query(sql), server.statements.at(-1)], [expected, inner], sql);
    assert.match(nativeSql(connection, sql), new RegExp(String.raw`^${inner} /\* finished in the driver: .+ \*/$`));
  }
  const failure = failureOf(() => connection.query(`SELECT b FROM (${inner}) q`));
  assert.is(failure.state, "42S22");
  assert.match(failure.message, "no column b");
  checkRefused(TREE, [
    ["SELECT a FROM (SELECT a FROM root.d) q JOIN root.e", "42000", /join/],
    [`${"SELECT a FROM (".repeat(130)}SELECT a FROM root.d${")".repeat(130)}`, "42000", /limit of 128/],
  ]);
});

test("any mix of escapes and clauses is translated or refused, without a trap", () => {
  // prettier-ignore
  const words = [
    "SELECT", "SELECT TOP 1", "TOP", "FROM", "FROM (SELECT", "FROM `root.a`.b", "WHERE", "NOT", "a", "q.a", "time", "IS NULL", "IN", "ORDER BY",
    "LIMIT", "ALIGN", "AS", "max", "0", "1", "-", "=", "<", "now", "(", ")", ",", ".", "*", "?", "{", "}", ")}", "{oj", "{fn YEAR(", "{fn MOD(",
    "{fn EXTRACT(DAY FROM", "{fn CONVERT(", "SQL_DATE", "{fn NOW()}", "{d '2024-01-01'}", "{escape", "'x'", "--\n",
  ];
  for (const keys of [TABLE, TREE]) {
    const { driver, connection } = open(keys);
    const text = driver.buffer(64);
    const property = fc.property(fc.array(fc.constantFrom(...words), { maxLength: 14, size: "max" }), (parts) => {
      const result = connection.call("SQLNativeSqlW", `SELECT ${parts.join(" ")}`, odbc.SQL_NTS, text, 32, null);
      if (result === odbc.SQL_ERROR) assert.match(connection.states()[0], /^(42...|3D000|22007|22018)$/);
    });
    fc.assert(property, { seed: 5, numRuns: 10_000, includeErrorInReport: true });
  }
});

test("SQLGetInfo answers every type of ODBC 3.8, and those that Power Query adds", () => {
  const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
  const { SQL_DRIVER_HDBC, SQL_DRIVER_HENV, SQL_DRIVER_HSTMT, SQL_DRIVER_HLIB, SQL_DRIVER_HDESC, SQL_ODBC_VER, SQL_DM_VER } =
    odbc;
  const ofManager = [
    SQL_DRIVER_HDBC,
    SQL_DRIVER_HENV,
    SQL_DRIVER_HSTMT,
    SQL_DRIVER_HLIB,
    SQL_DRIVER_HDESC,
    SQL_ODBC_VER,
    SQL_DM_VER,
  ];
  const types = [...range(0, 173), 180, 1750, ...range(10000, 10005), ...range(10021, 10025)];
  for (const keys of [TABLE, TREE]) {
    const { driver, connection } = open(keys);
    const isAnswered = (type: number) => {
      const value = driver.buffer(1024);
      return connection.call("SQLGetInfoW", type, value, value.size, null) === odbc.SQL_SUCCESS && value.bytes[0] !== UNTOUCHED;
    };
    assert.equal(
      types.filter((type) => !ofManager.includes(type) && !isAnswered(type)),
      [],
    );
    assert.is(connection.fails("SQLGetInfoW", 9999, null, 0, null).state, "HY096");
  }
});

test("the answers follow the server's version", () => {
  const at = (version: string) => open(TABLE, { version }).connection;
  const joins = (version: string) => numberInfo(at(version), odbc.SQL_OJ_CAPABILITIES) & odbc.SQL_OJ_LEFT;
  assert.equal(["2.0.4", "2.0.5"].map(joins), [0, odbc.SQL_OJ_LEFT]);
  assert.equal(
    ["2.0.9", "2.0.10"].map((version) => claimedBits(at(version), odbc.SQL_UNION, "SQL_U_").length),
    [0, 2],
  );
  const countOn = (version: string) => {
    const { server, connection } = open(TABLE, { version });
    server.on(/^DESC/, {
      columns: { ColumnName: "TEXT", DataType: "TEXT" },
      rows: [
        ["time", "TIMESTAMP"],
        ["a", "INT32"],
      ],
    });
    assert.ok(claimedBits(connection, odbc.SQL_AGGREGATE_FUNCTIONS, "SQL_AF_").includes("DISTINCT"));
    return withoutTypeChecks(nativeSql(connection, "SELECT count(DISTINCT a) FROM t"));
  };
  assert.match(countOn("2.0.1-beta"), /^SELECT a FROM t GROUP BY 1 .*finished in the driver: group/);
  assert.is(countOn("2.0.10"), "SELECT count(DISTINCT a) FROM t");
});

test("docs/reference/sql.md lists just the functions, intervals and conversions that are claimed", () => {
  const rows = projectText("docs/reference/sql.md")
    .split("\n")
    .map((line) => line.split("|").map((cell) => cell.trim()));
  const listed = (kinds: RegExp) =>
    rows
      .filter((cells) => kinds.test(cells[1] ?? ""))
      .flatMap((cells) => cells[2].split(", "))
      .sort();
  for (const keys of [TREE, TABLE]) {
    const { connection } = open(keys);
    assert.equal(listed(/^(Numbers|Text|Dates|System)$/), [...new Set(claimedFunctions(connection))].sort());
    const intervals = claimedBits(connection, odbc.SQL_TIMEDATE_ADD_INTERVALS, "SQL_FN_TSI_");
    assert.equal(listed(/^Intervals$/), intervals.map((unit) => `SQL_TSI_${unit}`).sort());
    const converts = (type: string) =>
      connection.call("SQLNativeSqlW", `SELECT {fn CONVERT(NULL, ${type})}`, odbc.SQL_NTS, null, 0, null) >= 0;
    assert.equal(listed(/^Types of/), Object.keys(CONSTANTS).filter(converts).sort());
  }
});

test.run();
