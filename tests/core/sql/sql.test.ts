import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, failureOf, odbc, ScriptedServer } from "../../support/driver.ts";
import type { Answer } from "../../support/server/script.ts";

const TABLE = "database=plant";
const TREE = "isTableModel=0";
const SERIES = { hasTime: true, columns: { "root.sg.d.b": "INT32", "root.sg.d.a": "INT32" }, rows: [[5n, 2, 1]] };
/** No select list here names more columns. */
const WIDE_SERIES = { hasTime: true, columns: Object.fromEntries([..."abcdef"].map((name) => [`root.sg.d.${name}`, "INT32"])) };

/** The server describes no table and no device, so the driver knows no types. */
function open(keys: string, answer: Answer = keys === TREE ? SERIES : {}) {
  const driver = new Driver({ server: new ScriptedServer({ release: "R26a" }).on(/^(?!USE|DESC|SHOW TIMESERIES)/, answer) });
  return { driver, server: driver.server, connection: driver.connect(keys) };
}

/** A row without a second text is sent as it is. */
function checkSent(keys: string, cases: [written: string, sent?: string][]) {
  const { server, connection } = open(keys, keys === TREE ? WIDE_SERIES : {});
  for (const [written, sent = written] of cases) {
    connection.query(written);
    assert.is(server.statements.at(-1), sent);
  }
}

test("table-model SQL goes as written, less its trailing semicolons", () => {
  checkSent(TABLE, [
    [`SELECT 'a;''?', "b;""?" /* ?; ' */ FROM t -- it's ?;`],
    ["SELECT 温度 FROM t;", 'SELECT "温度" FROM t'],
    ["SELECT a FROM t ; ; -- done\n", "SELECT a FROM t"],
    ["SELECT * FROM t MATCH_RECOGNIZE (PATTERN (A? (B{1,2}?)?) DEFINE A AS a > 1)"],
  ]);
});

test("each statement of a batch is sent alone", () => {
  const { server, connection } = open(TABLE, { columns: { a: "INT32" } });
  connection.exec("SELECT a FROM t; SELECT b FROM t").ok("SQLMoreResults");
  assert.equal(
    server.statements.slice(-2).map((sql) => sql.trim()),
    ["SELECT a FROM t", "SELECT b FROM t"],
  );
});

test("the tree model loses its comments", () => {
  checkSent(TREE, [
    ["SELECT/* a *//**/a FROM root.sg.d -- b", "SELECT  a FROM root.sg.d"],
    ['SELECT `--`, a FROM root.sg.** WHERE b = "/*";', 'SELECT `--`, a FROM root.sg.** WHERE b = "/*"'],
  ]);
});

test("an empty statement and an unclosed quote or comment are never sent", () => {
  const cases = {
    "": /empty/,
    " ; -- x": /empty/,
    "SELECT 'a''": /quote \('\).*\(line 1, column 8\)/,
    'SELECT "': /quote/,
    "SELECT /*/": /comment/,
  };
  for (const keys of [TABLE, TREE]) {
    const { server, connection } = open(keys);
    const before = server.statements.length;
    for (const [sql, message] of Object.entries(cases)) {
      const failure = failureOf(() => connection.exec(sql));
      assert.is(failure.state, "42000");
      assert.match(failure.message, message);
    }
    assert.is(server.statements.length, before);
  }
});

test("the row count is that of an INSERT's VALUES", () => {
  const { connection } = open(TABLE);
  const cases = {
    "insert into t(a, b) values (1, '),('), (2, f(3, 4)) /* , */;": 2,
    'INSERT INTO "values" VALUES (1)': 1,
    "INSERT INTO t SELECT a, b FROM (VALUES (1, 2), (3, 4))": -1,
    "DELETE FROM t": -1,
  };
  for (const [sql, count] of Object.entries(cases)) assert.is(connection.exec(sql).rowCount(), count, sql);
});

test("LIMIT 0 never reaches the server", () => {
  checkSent(TABLE, [
    ["SELECT a FROM t limit 00", "SELECT a FROM t  LIMIT 1"],
    ["SELECT a FROM (SELECT a FROM t LIMIT 0) u", "SELECT a FROM (SELECT * FROM (SELECT a FROM t  LIMIT 1) OFFSET 1) u"],
    ["INSERT INTO u SELECT a FROM t LIMIT 0 -- c", "INSERT INTO u SELECT * FROM (SELECT a FROM t  LIMIT 1) OFFSET 1 -- c"],
    ["SELECT 'LIMIT 0' FROM t LIMIT 10 OFFSET 0"],
  ]);
  const statement = open(TREE).connection.exec("SELECT * FROM root.sg.d LIMIT 0");
  assert.is(statement.columns().length, 3);
  assert.equal(statement.fetchAll(), []);
});

test("a device named as a table becomes a path", () => {
  checkSent(TREE, [
    ["SELECT `a` FROM `root.sg`.`d.sub`", "SELECT `a` FROM root.`sg`.`d`.`sub`"],
    ["SELECT * FROM `root.sg`.`d.``x.y```", "SELECT * FROM root.`sg`.`d`.`x.y`"],
    ["SELECT * FROM `root.sg`.`root.sg`", "SELECT * FROM root.`sg`"],
    ["SELECT * FROM `root.sg`..`**`", "SELECT * FROM root.`sg`.`**`"],
    ["SELECT t.a, `t`.* FROM `root.sg`.`d` AS `t` WHERE t.`b` > 1.5", "SELECT `a`, * FROM root.`sg`.`d` WHERE `b` > 1.5"],
    ["SELECT `root.sg`.`d`.`a`, `d`.b, sub.c FROM `root.sg`.`d`", "SELECT `a`, `b`, sub.c FROM root.`sg`.`d`"],
    ["SELECT d.a FROM root.sg.d d LIMIT 5", "SELECT `a` FROM root.`sg`.`d` LIMIT 5"],
    [
      "SELECT t.a x, `b` `y`, max(c)z FROM `root.sg.d` t",
      "SELECT `a` AS `x`, `b` AS `y`, max_value(c) AS `z` FROM root.`sg`.`d`",
    ],
    [
      "SELECT NOT a, `a` OR `b`, (a) IS NULL, a + b, 1.5e3 * a, CASE WHEN a THEN `b` END FROM `root.sg.d`",
      "SELECT NOT a, `a` OR `b`, (a) IS NULL, a + b, 1.5e3 * a, CASE WHEN a THEN `b` END FROM root.`sg`.`d`",
    ],
    ["SELECT COUNT(*) AS n, count(t.a) FROM `root.sg.d` t", "SELECT count_time(*) AS n, count(`a`) FROM root.`sg`.`d`"],
    ["INSERT INTO `root.sg`.`d` (`Time`, `a`) VALUES (1, 2)", "INSERT INTO root.`sg`.`d` (time, `a`) VALUES (1, 2)"],
    ["SELECT count(*), d*.a FROM root.sg.*, root.x.`y.z` GROUP BY ([0, 9), 1ms) ORDER BY time DESC ALIGN BY DEVICE"],
  ]);
  const { connection } = open(TREE);
  assert.is(failureOf(() => connection.exec("SELECT a FROM `d`")).state, "42S02");
  assert.is(failureOf(() => connection.exec("SELECT a FROM `root.sg`.`d..e`")).state, "42S02");
});

test("no table name changes a statement's structure", () => {
  const { server, connection } = open(TREE);
  const name = fc.string({
    unit: fc.constantFrom("a", ".", "`", "``", "*", " ", ",", "'", ";", "--", "root", " WHERE "),
    minLength: 1,
  });
  let sent = 0;
  const check = (table: string) => {
    const statement = connection.statement();
    const sql = `SELECT a FROM \`root.sg\`.\`${table.replaceAll("`", "``")}\``;
    if (statement.call("SQLExecDirectW", sql, sql.length) < 0) assert.equal(statement.states(), ["42S02"]);
    else if (++sent) assert.match(server.statements.at(-1)!, /^SELECT a FROM root\.`sg`(\.`([^`]|``)+`)+$/);
    statement.free();
  };
  fc.assert(fc.property(name, check), { seed: 1, numRuns: 300 });
  assert.ok(sent > 50);
});

test("Time is taken out of what is sent", () => {
  checkSent(TREE, [
    ["SELECT Time, a FROM root.sg.d", "SELECT a FROM root.sg.d"],
    ["SELECT a, time AS t, b, (TIME) FROM root.sg.d ORDER BY t DESC", "SELECT a, b FROM root.sg.d ORDER BY time DESC"],
    ["SELECT Time FROM root.sg.d", "SELECT  *  FROM root.sg.d"],
    ["SELECT`Time`,a FROM root.sg.d WHERE`Time`>1", "SELECT a FROM root.sg.d WHERE time >1"],
    [
      "SELECT a FROM `root.sg`.`d` t WHERE t.`Time` > 1 ORDER BY `Time`",
      "SELECT a FROM root.`sg`.`d` WHERE time > 1 ORDER BY time",
    ],
  ]);
  assert.is(failureOf(() => open(TREE).connection.exec("SELECT Time INTO root.x.y(::) FROM root.sg.d")).state, "42000");
});

test("Time is put back where it was selected", () => {
  const { connection } = open(TREE);
  const [a, b] = ["root.sg.d.a", "root.sg.d.b"];
  const cases: [string, string[], unknown[]][] = [
    ["b, a FROM root.sg.d", ["Time", b, a], [5n, 2, 1]],
    ["b, Time AS t, a FROM root.sg.d", [b, "t", a], [2, 5n, 1]],
    ["*, Time FROM root.sg.d", [b, a, "Time"], [2, 1, 5n]],
    ["b, a FROM `root.sg`.`d`", [b, a], [2, 1]],
    ["* FROM `root.sg`.`d`", ["Time", a, b], [5n, 1, 2]],
    ["`Time` x, `Time` y FROM `root.sg`.`d`", ["x", "y"], [5n, 5n]],
  ];
  for (const [rest, labels, row] of cases) {
    const statement = connection.exec(`SELECT ${rest}`);
    assert.equal([statement.columns().map(({ name }) => name), statement.fetchAll()], [labels, [row]], rest);
  }
});

test("any text is sent or refused, without a trap", () => {
  const pieces =
    "SELECT |FROM |INSERT INTO |Time|`Time`|`root.sg`.`d` |t|.|*|,|(|)| AS |count(| ORDER BY | LIMIT 0|;|'|/*|--".split("|");
  const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 9, size: "max" });
  for (const keys of [TABLE, TREE]) {
    const { connection } = open(keys);
    const check = (list: string, rest: string) => {
      const statement = connection.statement();
      const sql = `SELECT ${list} FROM \`root.sg\`.\`d\` t ${rest}`;
      if (statement.call("SQLExecDirectW", sql, sql.length) < 0)
        assert.match(statement.states()[0], /^(42000|42S02|42S22|3D000)$/);
      // The writes that remain of a batch run now, and may fail.
      statement.call("SQLFreeStmt", odbc.SQL_CLOSE);
      statement.free();
    };
    fc.assert(fc.property(text, text, check), { seed: 2, numRuns: 1000, includeErrorInReport: true });
  }
});

test("the log gets no string, comment or password, and 500 characters at most", () => {
  for (const keys of [TABLE, TREE]) {
    const { driver, connection } = open(keys);
    connection.query("SELECT user, /* secret */ a FROM root.sg.d WHERE b = 'secret'");
    connection.query("CREATE USER ann secret");
    connection.query("SELECT a FROM root.sg.d; alter user ann SET PASSWORD `secret`");
    connection.query(`SELECT ${"x".repeat(600)} FROM root.sg.d`);
    failureOf(() => connection.exec("SELECT 'secret"));
    assert.not.match(driver.logText, "secret");
    assert.match(driver.logText, "SELECT user, a FROM root.sg.d WHERE b = '***'");
    assert.match(driver.logText, /SELECT x{490}\.\.\./);
  }
});

test.run();
