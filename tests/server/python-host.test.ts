/** examples/host.py shares no code with our hosts, so it shows that docs/reference/embedding.md is enough to run the core. */
import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CORE_WASM } from "../../scripts/system/paths.ts";
import { pythonPath } from "../../scripts/testing/python.ts";
import { testServer } from "../../scripts/server/server.ts";
import { COLUMN_NAMES, COLUMNS, createTable, MODELS } from "../support/ten-types.ts";

const { host, port } = testServer();

function run(keys: string, sql: string) {
  const request = `${keys};Server=${host};Port=${port};UID=root;PWD=root`;
  const env = { ...process.env, PYTHONUTF8: "1" };
  return spawnSync(pythonPath(), ["examples/host.py", CORE_WASM, request, sql], { env, encoding: "utf8" });
}

function rowsOf(keys: string, sql: string) {
  const { status, stdout, stderr } = run(keys, sql);
  assert.equal([status, stderr], [0, ""]);
  return (stdout.match(/.+/g) ?? []).map((line) => JSON.parse(line));
}

for (const { model, keys, catalogOf } of MODELS) {
  test(`it writes and reads all ten types, NULL and long text in the ${model} model`, () => {
    const database = catalogOf("python_host");
    const table = `${database}.pump`;
    const longText = "车间".repeat(3000);
    const second = COLUMNS.map(({ type }) => (type === "TEXT" ? longText : null));
    rowsOf(keys, `CREATE DATABASE ${database}`);
    try {
      rowsOf(keys, createTable(model, table));
      const values = [COLUMNS.map(({ literal }) => literal), second.map((text) => (text ? `'${text}'` : "NULL"))];
      rowsOf(keys, `INSERT INTO ${table} (time, ${COLUMN_NAMES}) VALUES (1, ${values[0]}), (2, ${values[1]})`);
      assert.equal(rowsOf(keys, `SELECT ${model === "table" ? "time, " : ""}${COLUMN_NAMES} FROM ${table} ORDER BY time`), [
        ["1", ...COLUMNS.map(({ text }) => text)],
        ["2", ...second],
      ]);
    } finally {
      rowsOf(keys, `DROP DATABASE ${database}`);
    }
  });
}

for (const [what, keys, sql, message] of [
  ["bad SQL", "isTableModel=1", "SELEC 1", /^42000 .*SELEC/],
  ["a data source, which it does not grant", "DSN=plant", "SHOW VERSION", /^IM002 .*has not granted data sources/],
  ["TLS, which it does not grant", "ssl=1", "SHOW VERSION", /^08001 .*this host lacks socket_secure/],
]) {
  test(`it names the cause after ${what}`, () => {
    const { status, stdout, stderr } = run(keys, sql);
    assert.equal([status, stdout], [1, ""]);
    assert.match(stderr, message);
  });
}

test.run();
