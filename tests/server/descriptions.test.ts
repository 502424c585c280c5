/** What a result says of where its columns come from, and how tools find a table or a device. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { failureOf, odbc } from "../support/driver.ts";
import { usePumps } from "../support/pumps.ts";

const { driver, database, root, table, tree, pumps, fan } = usePumps("descriptions");

function fieldsOf(connection, sql, field) {
  const statement = connection.exec(sql);
  const [text, length, number] = [driver.buffer(512), driver.buffer(2), driver.buffer(8)];
  return statement.columns().map((_, i) => {
    statement.ok("SQLColAttributeW", i + 1, field, text, 512, length, number);
    return field === odbc.SQL_DESC_NULLABLE ? number.len() : text.bytes.toString("utf16le", 0, length.u16());
  });
}

for (const [{ title, name, connection }, time, base, catalog] of [
  [pumps, "time", "pumps", database],
  [fan, "Time", "fan", root],
] as const) {
  test(`${title}: a column has its true base names, through aliases and derived tables`, () => {
    for (const sql of [
      `SELECT rpm AS x, time AS t, rpm + 1 AS total FROM ${name} p`,
      `SELECT y AS x, t, y + 1 FROM (SELECT rpm AS y, time AS t FROM ${name}) q`,
      `SELECT * FROM (SELECT rpm x, time t, rpm + 1 y FROM ${name}) q`,
    ]) {
      assert.equal(fieldsOf(connection, sql, odbc.SQL_DESC_BASE_COLUMN_NAME), ["rpm", time, ""], sql);
      assert.equal(fieldsOf(connection, sql, odbc.SQL_DESC_BASE_TABLE_NAME), [base, base, ""], sql);
      assert.equal(fieldsOf(connection, sql, odbc.SQL_DESC_CATALOG_NAME), [catalog, catalog, ""], sql);
    }
  });

  test(`${title}: the time is not nullable, as in SQLColumns, but its maximum is`, () => {
    const nullable = (sql) => fieldsOf(connection, sql, odbc.SQL_DESC_NULLABLE);
    assert.equal(nullable(`SELECT time, rpm FROM ${name}`), [odbc.SQL_NO_NULLS, odbc.SQL_NULLABLE]);
    assert.is(nullable(`SELECT * FROM ${name}`)[0], odbc.SQL_NO_NULLS);
    assert.equal(nullable(`SELECT max(time) FROM ${name}`), [odbc.SQL_NULLABLE]);
  });
}

test("a time column with another name is not nullable, and one of an outer join is", () => {
  table.query("CREATE TABLE log (seen TIMESTAMP, at TIMESTAMP PRIMARY KEY)");
  const fresh = () => driver.connect(pumps.keys);
  for (const sql of ["SELECT * FROM log", "SELECT seen, at FROM log"])
    assert.equal(fieldsOf(fresh(), sql, odbc.SQL_DESC_NULLABLE), [odbc.SQL_NULLABLE, odbc.SQL_NO_NULLS]);
  const joined = "SELECT a.time FROM pumps a FULL JOIN pumps b ON a.time = b.time";
  assert.equal(fieldsOf(table, joined, odbc.SQL_DESC_NULLABLE), [odbc.SQL_NULLABLE]);
});

test("labels=name labels a device's columns as the catalog names them, but not those of a path", () => {
  const labels = (keys, sql) =>
    driver
      .connect(`tablemodel=0;${keys}`)
      .exec(sql)
      .columns()
      .map(({ name }) => name);
  assert.equal(labels("", `SELECT Time, rpm FROM ${fan.name}`), ["Time", `${root}.fan.rpm`]);
  assert.equal(labels("labels=name", `SELECT Time, rpm FROM ${fan.name}`), ["Time", "rpm"]);
  assert.equal(labels("labels=name", `SELECT DISTINCT * FROM ${fan.name}`).slice(0, 3), ["Time", "day", "flow"]);
  assert.equal(labels("labels=name", `SELECT * FROM ${fan.name}`).slice(0, 3), ["Time", "day", "flow"]);
  assert.equal(labels("labels=name", `SELECT rpm FROM ${root}.fan`), ["Time", `${root}.fan.rpm`]);
});

test("a device is found however its path is split", () => {
  tree.query(`INSERT INTO ${root}.hall.motor (time, speed) VALUES (1, 2.5)`);
  const plant = root.slice("root.".length);
  for (const parts of [
    [root, null, "hall.motor"],
    [root, "hall", "motor"],
    ["root", plant, "hall.motor"],
    ["root", `${plant}.hall`, "motor"],
    ["root", null, `${plant}.hall.motor`],
    [null, "root", `${plant}.hall.motor`],
    [null, `${root}.hall`, "motor"],
    [`${root}.hall`, null, "motor"],
    [null, null, `${root}.hall.motor`],
  ]) {
    const names = parts.flatMap((part) => [part, part === null ? 0 : odbc.SQL_NTS]);
    const ask = (call, ...rest) => {
      const statement = tree.statement();
      statement.ok(call, ...names, ...rest);
      return statement.fetchAll().map((row) => row[3]);
    };
    assert.equal(ask("SQLColumnsW", null, 0), ["Time", "speed"], parts.join("|"));
    assert.equal(ask("SQLPrimaryKeysW"), ["Time"], parts.join("|"));
    assert.equal(ask("SQLTablesW", null, 0), ["TABLE"], parts.join("|"));
    const quoted = parts.filter(Boolean).map((part) => `\`${part}\``);
    assert.equal(tree.query(`SELECT speed FROM ${quoted.join(".")}`), [[2.5]], parts.join("|"));
  }
});

test("a probe for a table that is not there is 42S02, also with no current database", () => {
  for (const keys of ["", "tablemodel=0", pumps.keys])
    assert.is(failureOf(() => driver.connect(keys).query("SELECT Config, nValue FROM MSysConf")).state, "42S02");
});

test.run();
