import { test } from "uvu";
import * as assert from "uvu/assert";
import { testServer } from "../../scripts/server/server.ts";
import { DSN, odbcEnvironment } from "../../scripts/testing/unixodbc.ts";
import { isql } from "./isql.ts";

const TREE_DSN = "tree";
const env = odbcEnvironment(testServer(), { [TREE_DSN]: { ISTABLEMODEL: 0 } });
const database = `isql_${process.pid}`;
const root = `root.${database}_tree`;

/** By default isql is an ODBC 2 program that prepares each statement. */
const MODES = { "ODBC 2, prepared": [], "ODBC 3, direct": ["-3", "-e"] };

test.before(() => {
  assert.equal(isql(env, DSN, [`CREATE DATABASE ${database}`]), []);
  assert.equal(isql(env, TREE_DSN, [`CREATE DATABASE ${root}`]), []);
});

test.after(() => {
  isql(env, DSN, [`DROP DATABASE ${database}`]);
  isql(env, TREE_DSN, [`DROP DATABASE ${root}`]);
});

Object.entries(MODES).forEach(([mode, flags], index) => {
  const name = `pump${index}`;

  test(`the table model (${mode})`, () => {
    const statements = [
      `USE ${database}`,
      `CREATE TABLE ${name} (site STRING TAG, speed DOUBLE FIELD, running BOOLEAN FIELD, checked DATE FIELD, raw BLOB FIELD)`,
      `INSERT INTO ${name} VALUES (1, '北京', 1.5, true, '2026-01-04', X'00FF'), (2, 'O''Hare', -0.25, false, NULL, NULL);`,
      `SELECT * FROM ${name} ORDER BY time;`,
    ];
    const lines = ["time|site|speed|running|checked|raw", "1|北京|1.5|1|2026-01-04|00FF", "2|O'Hare|-0.25|0||"];
    assert.equal(isql(env, DSN, statements, flags), lines);
  });

  test(`the tree model (${mode})`, () => {
    const device = `${root}.${name}`;
    const statements = [
      `INSERT INTO ${device}(time, speed, note) VALUES (1, 1.5, '正常')`,
      `INSERT INTO ${device}(time, speed) VALUES (2, -0.25)`,
      `SELECT speed, note FROM ${device}`,
    ];
    assert.equal(isql(env, TREE_DSN, statements, flags), [`Time|${device}.speed|${device}.note`, "1|1.5|正常", "2|-0.25|"]);
  });
});

test("after bad SQL the connection still works", () => {
  const lines = isql(env, DSN, ["SELEC 1", "SHOW VERSION"], MODES["ODBC 3, direct"]);
  assert.match(lines[0], /^\[42000\].*SELEC/);
  assert.ok(lines.includes("Version|BuildInfo"), lines.join("\n"));
});

test.run();
