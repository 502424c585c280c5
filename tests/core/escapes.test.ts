import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { projectText } from "../../scripts/lib/staging.ts";
import { Driver, failureOf, odbc, ScriptedServer, UNTOUCHED } from "../support/driver.ts";
import { claimedBits, claimedFunctions, CONSTANTS, nativeSql, numberInfo } from "../support/info.ts";

const TABLE = "database=plant";
const TREE = "isTableModel=0";

function open(keys: string, settings: Partial<ScriptedServer> = {}) {
  const driver = new Driver({ server: new ScriptedServer(settings).on(/^(?!USE)/, {}) });
  return { driver, server: driver.server, connection: driver.connect(keys) };
}

function checkNative(keys: string, cases: [written: string, sent?: string][], settings?: Partial<ScriptedServer>) {
  const { connection } = open(keys, settings);
  for (const [written, sent = written] of cases) assert.is(nativeSql(connection, written).replace(/ +/g, " ").trim(), sent);
}

function checkRefused(keys: string, cases: [sql: string, state: string, message: RegExp][]) {
  const { server, connection } = open(keys);
  const sentBefore = server.statements.length;
  for (const [sql, state, message] of cases) {
    const failure = failureOf(() => connection.query(sql));
    assert.is(failure.state, state, sql);
    assert.match(failure.message, message);
  }
  assert.is(server.statements.length, sentBefore);
}

const nested = (name: string, depth: number, rest = "") =>
  `SELECT ${`{fn ${name}(`.repeat(depth)}a${`${rest})}`.repeat(depth)} FROM root.d`;

test("SQLNativeSql translates escapes and keeps markers", () => {
  checkNative(TABLE, [
    ["SELECT {fn UCASE(? -- a\n)}, '{d}', \"{\" FROM t;", "SELECT upper(?) , '{d}', \"{\" FROM t"],
    ["SELECT a FROM {oj t LEFT JOIN u ON b LIKE ? {escape ?}}", "SELECT a FROM t LEFT JOIN u ON b LIKE ? ESCAPE ?"],
    ["SELECT DISTINCT TOP 3 a FROM (SELECT TOP(4) a FROM t) q", "SELECT DISTINCT a FROM (SELECT a FROM t LIMIT 4 ) q LIMIT 3"],
    [
      "DELETE FROM t WHERE time BETWEEN 0 AND {d '1970-01-02'} AND a = {d '1970-01-02'} AND time IN (0) AND b IN ({d '1970-01-02'})",
      "DELETE FROM t WHERE time BETWEEN 0 AND 86400000 AND a = CAST('1970-01-02' AS DATE) AND time IN (0) AND b IN ( CAST('1970-01-02' AS DATE) )",
    ],
    ["SELECT top, top(3) FROM (SELECT top(3) FROM top)"],
  ]);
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
  assert.equal([text.wideText(), length.i32(), connection.states()], ["SHO", 7, ["01004"]]);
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
      ["SELECT {fn ABS(a) FROM t", "42000", /byte 8.*not closed/],
      ["SELECT {fn ABS(a", "42000", /not closed/],
      ["SELECT {d '2024-01-01' FROM t", "42000", /not closed/],
      ["SELECT {d '2024-01-01} FROM t", "42000", /quote/],
      ["SELECT {d 5} FROM t", "42000", /in quotes/],
      ["SELECT {d '2023-02-29'} FROM t", "22007", /does not exist.*byte 8/],
      ["SELECT {t '24:00:00'} FROM t", "22007", /does not exist/],
      ["SELECT {ts 'now'} FROM t", "22007", /yyyy-mm-dd hh/],
      ["SELECT {ts '2024-01-01 00:00:00.0001'} FROM t", "22008", /precision/],
      ["SELECT {fn SOUNDEX(a)} FROM t", "42000", /no function 'SOUNDEX'/],
      ["SELECT {fn CONVERT(a, SQL_GUID)} FROM t", "42000", /SQL_GUID/],
      ["SELECT {fn MOD(a)} FROM t", "42000", /takes 2/],
      ["SELECT {fn MOD(a, b, c, d, e)} FROM t", "42000", /takes 2/],
      ["SELECT {fn MOD(a,)} FROM t", "42000", /takes 2/],
      ["{call p}", "42000", /no procedures/],
      ["SELECT TOP 5 PERCENT a FROM t", "42000", /PERCENT/],
      ["SELECT TOP 5 a FROM t LIMIT 2", "42000", /LIMIT alone/],
      ["SELECT count(DISTINCT a) FROM t", "42000", /aggregate with DISTINCT/],
    ]);
  }
  checkRefused(TREE, [["SELECT a FROM {oj t LEFT JOIN u ON a = b}", "42000", /no joins/]]);
});

test("escapes nest 64 deep, and an argument is repeated 64 times at most", () => {
  for (const keys of [TABLE, TREE]) {
    assert.is(nativeSql(open(keys).connection, nested("ABS", 64)).split("abs(").length, 65);
    checkRefused(
      keys,
      [65, 100_000].map((depth) => [nested("ABS", depth), "42000", /limit of 64/]),
    );
  }
  checkRefused(TABLE, [[nested("RIGHT", 60, ", 1"), "42000", /repeat an argument.*limit of 64/]]);
});

test("a tree-model derived table is merged only where the rows stay the same", () => {
  checkNative(TREE, [
    ["SELECT * FROM (SELECT a FROM root.d LIMIT 5 OFFSET 1) q LIMIT 9 OFFSET 2", "SELECT a FROM root.d LIMIT 3 OFFSET 3"],
    [
      "SELECT b FROM (SELECT a AS b FROM root.d WHERE x OR y) q WHERE CAST(q.b AS BLOB) = X'00'",
      "SELECT a AS b FROM root.d WHERE (x OR y) AND (CAST( a AS BLOB) = X'00')",
    ],
  ]);
  checkRefused(TREE, [
    ["SELECT a FROM (SELECT a FROM root.d LIMIT 5) q WHERE a > 1", "42000", /WHERE around a limit/],
    ["SELECT a FROM (SELECT a FROM root.d LIMIT 5) q ORDER BY a", "42000", /ORDER BY around a limit/],
    ["SELECT sum(a) FROM (SELECT a FROM root.d) q", "42000", /not just columns/],
    ["SELECT a FROM (SELECT a FROM root.d) q JOIN root.e", "42000", /join/],
    ["SELECT b FROM (SELECT a FROM root.d) q", "42S22", /no column b/],
    [`${"SELECT a FROM (".repeat(70)}SELECT a FROM root.d${")".repeat(70)}`, "42000", /limit of 64/],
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
      if (result === odbc.SQL_ERROR) assert.match(connection.states()[0], /^(42...|3D000|22007)$/);
    });
    fc.assert(property, { seed: 5, numRuns: 10_000 });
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
  assert.ok(claimedBits(at("2.0.2"), odbc.SQL_AGGREGATE_FUNCTIONS, "SQL_AF_").includes("DISTINCT"));
  checkNative(TABLE, [["SELECT count(DISTINCT a) FROM t WHERE 1=0"]], { version: "2.0.2" });
});

test("docs/sql.md lists just the functions, intervals and conversions that are claimed", () => {
  const rows = projectText("docs/sql.md")
    .split("\n")
    .map((line) => line.split("|").map((cell) => cell.trim()));
  const listed = (kinds: RegExp, columns: number[]) =>
    rows
      .filter((cells) => kinds.test(cells[1] ?? ""))
      .flatMap((cells) => columns.flatMap((column) => cells[column].match(/\b[A-Z][A-Z_0-9]+\b/g) ?? []))
      .sort();
  for (const [keys, columns] of [
    [TREE, [2]],
    [TABLE, [2, 3]],
  ] as [string, number[]][]) {
    const { connection } = open(keys);
    assert.equal(listed(/^(Numbers|Text|Dates|System)$/, columns), claimedFunctions(connection).sort());
    const intervals = claimedBits(connection, odbc.SQL_TIMEDATE_ADD_INTERVALS, "SQL_FN_TSI_");
    assert.equal(listed(/^Intervals$/, columns), intervals.map((unit) => `SQL_TSI_${unit}`).sort());
    const converts = (type: string) =>
      connection.call("SQLNativeSqlW", `SELECT {fn CONVERT(a, ${type})} FROM root.d`, odbc.SQL_NTS, null, 0, null) >= 0;
    assert.equal(listed(/^Types of/, columns), Object.keys(CONSTANTS).filter(converts).sort());
  }
});

test.run();
