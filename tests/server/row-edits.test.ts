/** UPDATE and DELETE as editing tools write them, and keys that find their rows again. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { failureOf, odbc } from "../support/driver.ts";
import { Random } from "../support/fuzz/random.ts";
import { bindRows, execWith, typed } from "../support/parameters.ts";
import { answerOf, T0, T1, T2, T3, usePumps } from "../support/pumps.ts";
import { scaled } from "../support/soak.ts";

const { driver, database, root, table, tree, pumps, pump, fan } = usePumps("row_edits");

function countOf(connection, sql, ...parameters) {
  const statement = connection.statement();
  const count = (parameters.length > 0 ? execWith(statement, sql, ...parameters) : statement.exec(sql)).rowCount();
  statement.free();
  return count;
}

for (const { title, name, connection } of [pumps, pump, fan]) {
  const key = (time, site, device) => `time = ${time}${name === "pumps" ? ` AND site = '${site}' AND device = '${device}'` : ""}`;
  const rowAt = (time) => answerOf(connection, `SELECT rpm, total, flow, note FROM ${name} WHERE time = ${time}`);

  test(`${title}: UPDATE by key sets, computes and clears fields, under further conditions`, () => {
    const where = `WHERE ${key(T0, "north", "a")}`;
    assert.is(countOf(connection, `UPDATE ${name} SET rpm = rpm + total, note = ? ${where} AND running = 1`, "it's"), 1);
    assert.equal(rowAt(T0), [[11, 1, 1.5, "it's"]]);
    assert.is(countOf(connection, `UPDATE ${name} SET rpm = 0 ${where} AND note = 'ok'`), 0);
    assert.is(countOf(connection, `UPDATE ${name} SET flow = NULL, total = ? ${where}`, 9n), 1);
    assert.equal(rowAt(T0), [[11, 9, null, "it's"]]);
    assert.is(countOf(connection, `UPDATE ${name} SET rpm = 1 WHERE ${key(5, "north", "a")}`), 0);
    assert.equal(rowAt(5), []);
  });

  test(`${title}: a row moves to a free time, and never onto another`, () => {
    const move = (to) => `UPDATE ${name} SET time = ${to} WHERE ${key(T1, "north", "a")}`;
    assert.is(failureOf(() => connection.query(move(T0))).state, "23000");
    assert.is(countOf(connection, move(T1 + 1)), 1);
    assert.equal([rowAt(T1), rowAt(T1 + 1)], [[], [[20, 2, null, "ok"]]]);
  });

  test(`${title}: a refused edit changes nothing`, () => {
    const where = `WHERE ${key(T2, "south", "b")}`;
    for (const [rest, state] of [
      [`SET flow = NULL, rpm = 3000000000 ${where}`, "22003"],
      [`SET flow = NULL, rpm = total * 3000000000 ${where}`, "22003"],
      [`SET flow = NULL, rpm = 'many' ${where}`, "22018"],
      [`SET time = NULL ${where}`, "23000"],
      [`SET flwo = 1 ${where}`, "42S22"],
      [`SET rpm = 1, rpm = 2 ${where}`, "42000"],
      ["SET rpm = 1 WHERE total = 3", "42000"],
      ["SET rpm = 1", "42000"],
    ])
      assert.is(failureOf(() => connection.query(`UPDATE ${name} ${rest}`)).state, state, rest);
    assert.equal(rowAt(T2), [[30, 3, 4.5, null]]);
  });

  test(`${title}: DELETE by key counts its row, and by a range takes the range`, () => {
    const totals = () => answerOf(connection, `SELECT total FROM ${name} ORDER BY total`).flat();
    assert.is(countOf(connection, `DELETE FROM ${name} WHERE ${key(T3, "south", "b")} AND rpm IS NOT NULL`), 0);
    assert.is(countOf(connection, `DELETE FROM ${name} WHERE ${key(T3, "south", "b")} AND rpm IS NULL AND flow = ?`, 6), 1);
    assert.equal(totals(), [2, 3, 9]);
    assert.ok(failureOf(() => connection.query(`DELETE FROM ${name} WHERE total = 2`)).message);
    assert.is(
      countOf(connection, `DELETE FROM ${name} WHERE time < '2026-01-01 12:00:00' OR time >= {ts '2026-02-01 00:00:00'}`),
      -1,
    );
    assert.equal(totals(), [2]);
    connection.query(`DELETE FROM ${name}`);
    assert.equal(answerOf(connection, `SELECT * FROM ${name}`), []);
  });
}

test("an array of edits counts the rows that it found", () => {
  table.query("CREATE TABLE counted (at TIMESTAMP, n INTEGER); INSERT INTO counted VALUES (1, 1), (2, 2)");
  assert.is(
    bindRows(table.statement(), [
      [5n, 1n],
      [6n, 7n],
      [7n, 2n],
    ])
      .exec("UPDATE counted SET n = ? WHERE at = ?")
      .rowCount(),
    2,
  );
  assert.equal(answerOf(table, "SELECT n FROM counted ORDER BY at"), [[5], [7]]);
});

test("an UPDATE of attributes by tags stays the server's", () => {
  table.query("CREATE TABLE models (site STRING TAG, model STRING ATTRIBUTE, n INT32 FIELD)");
  table.query("INSERT INTO models VALUES (1, 'a', 'old', 1), (2, 'a', 'old', 2)");
  countOf(table, "UPDATE models SET model = ? WHERE site = ?", "new", "a");
  assert.is(countOf(table, "UPDATE models SET n = NULL, model = 'new' WHERE site = 'a' AND time = 1"), 1);
  assert.match(failureOf(() => table.query("UPDATE models SET model = 'x' WHERE site = 'a' AND time = 2")).message, /all rows/);
  assert.equal(answerOf(table, "SELECT model, n FROM models ORDER BY time"), [
    ["new", null],
    ["new", 2],
  ]);
});

test("a key that was read finds its row again, with a NULL tag and in the repeated hour", () => {
  const [first, second] = [Date.parse("2026-10-25T00:30:00Z"), Date.parse("2026-10-25T01:30:00Z")];
  table.query("CREATE TABLE keyed (site STRING TAG, n INT32 FIELD)");
  table.query(`INSERT INTO keyed VALUES (${second}, NULL, 1), (${first}, 'a', 2), (${first}, 'b', 3), (${second}, 'b', 4)`);
  tree.query(`INSERT INTO ${root}.keyed (time, n) VALUES (${second}, 1)`);
  const keys = "timestamps=datetime;timezone=Europe/Berlin";
  const [berlin, berlinTree] = [driver.connect(`${keys};database=${database}`), driver.connect(`${keys};tablemodel=0`)];
  const at = typed("2026-10-25 02:30:00", odbc.SQL_C_TYPE_TIMESTAMP);
  const key = "time = ? AND site = ?";
  assert.equal(answerOf(berlin, `SELECT n FROM keyed WHERE ${key} OR ${key} ORDER BY n`, at, null, at, "a"), [[1], [2]]);
  assert.equal(answerOf(berlinTree, `SELECT n FROM \`${root}\`.keyed WHERE Time = ?`, at), [[1]]);
  assert.equal(answerOf(berlin, "SELECT n FROM keyed WHERE site = ?", null), []);
  assert.is(countOf(berlin, `UPDATE keyed SET time = ?, n = 5 WHERE ${key}`, at, at, null), 1);
  assert.is(failureOf(() => countOf(berlin, `DELETE FROM keyed WHERE ${key}`, at, "b")).state, "21000");
  assert.is(countOf(berlin, `DELETE FROM keyed WHERE ${key} AND n = 4`, at, "b"), 1);
  assert.equal(answerOf(table, "SELECT time, n FROM keyed ORDER BY n"), [
    [first, 2],
    [first, 3],
    [second, 5],
  ]);
});

test("a DELETE on a path that is no series warns", () => {
  tree.query(`INSERT INTO ${root}.kept (time, n) VALUES (5, 1)`);
  assert.equal(tree.exec(`DELETE FROM ${root}.kept WHERE time = 5`).states(), ["01000"]);
  assert.is(tree.query(`SELECT n FROM ${root}.kept`).length, 1);
  assert.equal(tree.exec(`DELETE FROM ${root}.kept.n WHERE time = 5`).states(), []);
  assert.is(tree.query(`SELECT n FROM ${root}.kept`).length, 0);
});

for (const [title, connection, name, creation] of [
  ["table", table, "drawn", "CREATE TABLE drawn (a INTEGER, at TIMESTAMP, site VARCHAR(9), b TEXT, c BIGINT)"],
  ["aligned device", tree, `\`${root}\`.drawn1`, `CREATE ALIGNED TIMESERIES ${root}.drawn1 (a INT32, b TEXT, c INT64)`],
  [
    "device",
    tree,
    `\`${root}\`.drawn2`,
    ["a INT32", "b TEXT", "c INT64"].map((series) => `CREATE TIMESERIES ${root}.drawn2.${series}`).join(";"),
  ],
] as const) {
  test(`${title}: random edits leave the rows that a list of rows has`, () => {
    const random = new Random(title.length);
    const keyNames = title === "table" ? ["at", "site"] : ["Time"];
    const names = [...keyNames, "a", "b", "c"];
    const where = `WHERE ${keyNames.map((column) => `${column} = ?`).join(" AND ")}`;
    const drawKey = () => [random.pick([-1, 2, 3, T0, T3]), random.pick([null, "", "o'x"])].slice(0, keyNames.length);
    const drawFields = (step) => [random.pick([null, step]), random.pick([null, "", `'${step}`]), step];
    const bound = (values) => values.map((value) => (typeof value === "number" ? BigInt(value) : value));
    const expected = new Map<string, unknown[]>();
    connection.query(creation);
    for (let step = 0; step < scaled(80, 3000); step++) {
      const [key, fields] = [drawKey(), drawFields(step)];
      const id = JSON.stringify(key);
      const action = expected.has(id) ? random.pick(["update", "move", "delete", "flush"]) : "insert";
      const target = action === "move" ? drawKey() : key;
      const row = [...target, ...fields];
      const update = () =>
        countOf(connection, `UPDATE ${name} SET ${names.map((column) => `${column} = ?`)} ${where}`, ...bound([...row, ...key]));
      if (action === "flush") connection.query(`FLUSH ${title === "table" ? database : root}`);
      else if (JSON.stringify(target) !== id && expected.has(JSON.stringify(target))) assert.is(failureOf(update).state, "23000");
      else {
        if (action === "insert")
          countOf(connection, `INSERT INTO ${name} (${names}) VALUES (${names.map(() => "?")})`, ...bound(row));
        else assert.is(action === "delete" ? countOf(connection, `DELETE FROM ${name} ${where}`, ...bound(key)) : update(), 1);
        expected.delete(id);
        if (action !== "delete") expected.set(JSON.stringify(target), row);
      }
      const stored = answerOf(connection, `SELECT ${names} FROM ${name} ORDER BY c`);
      assert.equal(stored, [...expected.values()], `step ${step}: ${action} ${id} to ${JSON.stringify(row)}`);
    }
    connection.query(`DELETE FROM ${name}`);
    assert.equal(answerOf(connection, `SELECT * FROM ${name}`), []);
  });
}

test.run();
