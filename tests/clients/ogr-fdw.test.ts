/** GDAL's ODBC driver, alone and inside PostgreSQL's ogr_fdw. It writes only by SQL. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { testServer } from "../../scripts/server/server.ts";
import { temporaryFolder } from "../../scripts/system/cleanup.ts";
import { capture } from "../../scripts/system/run.ts";
import { postgresProgram } from "../../scripts/testing/clients/ogr-fdw.ts";
import { odbcEnvironment } from "../../scripts/testing/unixodbc.ts";
import { Driver } from "../support/driver.ts";
import { guide } from "../support/guide.ts";
import { useDatabases } from "./support/client-suite.ts";
import { ZONE } from "./support/fixture.ts";
import { addPumps } from "./support/pumps.ts";

const { dated, tree } = useDatabases("ogr-fdw");
const keys = { timestamps: "datetime", timezone: ZONE };
const env = odbcEnvironment(testServer(), { table: { ...keys, database: dated.catalog }, tree: { ...keys, tablemodel: 0 } });
const home = temporaryFolder("postgres");
const data = join(home, "data");

/** PostgreSQL refuses to run as root. */
function runPostgres(name: string, args: string[], options = {}): void {
  capture("unshare", ["--user", "--map-user=1000", "--map-group=1000", postgresProgram(name), ...args], options);
}

/** Runs statements, and returns what each query prints as CSV. In single-user mode PostgreSQL opens no port. */
function postgres(statements: string[], environment = env): string[] {
  const fileOf = (i: number) => join(home, `${i}.csv`);
  const isQuery = (statement: string) => statement.startsWith("SELECT");
  const lines = statements.map((sql, i) => (isQuery(sql) ? `COPY (${sql}) TO '${fileOf(i)}' (FORMAT csv)` : sql));
  const input = lines.map((line) => `${line.replaceAll("\n", " ")}\n`).join("");
  runPostgres("postgres", ["--single", "-D", data, "-F", "-c", "exit_on_error=on", "postgres"], { env: environment, input });
  return statements.flatMap((sql, i) => (isQuery(sql) ? [readFileSync(fileOf(i), "utf8")] : []));
}

test.before(() => {
  [dated, tree].forEach(addPumps);
  runPostgres("initdb", ["-D", data, "-E", "UTF8", "--no-locale", "--no-sync"]);
  postgres(["CREATE EXTENSION ogr_fdw"]);
});

/** The `total` of the rows that each keeps. ogr_fdw sends them all on, and shows one that is refused as no rows. */
const FILTERS = {
  "running = '1'": "1 3",
  "running <> '1'": "2",
  "running IS NULL": "4",
  "day < '2026-02-01'": "1 2",
  "day BETWEEN '2026-01-02' AND '2026-03-01' AND running = '1'": "3",
  "time >= '2026-01-02'": "2 3 4",
  "time = '2026-01-02 08:00:00'": "2",
  "rpm > 15.5 AND site <> 'south'": "2",
  "note = 'it''s 热'": "1",
  // It sends each of these as ILIKE.
  "note LIKE 'h%' OR flow IS NULL": "2 4",
  "site ILIKE 'NOR_H'": "1 2",
};

for (const [model, layer] of [
  ["table", "pumps"],
  ["tree", `${tree.catalog}.pumps`],
]) {
  const source = `ODBC:${model},${layer}`;

  test(`ogr_fdw imports a table, and reads and filters it (${model} model)`, () => {
    const [all, ...found] = postgres([
      `CREATE SERVER ${model}_model FOREIGN DATA WRAPPER ogr_fdw OPTIONS (datasource '${source}', format 'ODBC')`,
      `CREATE SCHEMA ${model}_model`,
      `SET search_path = ${model}_model`,
      `IMPORT FOREIGN SCHEMA ogr_all FROM SERVER ${model}_model INTO ${model}_model`,
      ...(model === "tree" ? [`ALTER FOREIGN TABLE ${layer.replaceAll(".", "_")} RENAME TO pumps`] : []),
      "SELECT time, site, rpm, total, flow, running, note, day FROM pumps ORDER BY total",
      ...Object.keys(FILTERS).map((filter) => `SELECT string_agg(total::text, ' ' ORDER BY total) FROM pumps WHERE ${filter}`),
    ]);
    // ogr_fdw drops the first time's fraction.
    assert.equal(all.trim().split("\n"), [
      "2026-01-01 08:00:00,north,10,1,1.5,1,it's 热,2026-01-01",
      "2026-01-02 08:00:00,north,20,2,,0,ok,2026-01-02",
      "2026-02-02 10:40:00,south,30,3,4.5,1,,2026-02-02",
      "2026-07-01 18:00:00,south,,4,6,,hot,",
    ]);
    assert.equal(Object.fromEntries(Object.keys(FILTERS).map((filter, i) => [filter, found[i].trim()])), FILTERS);
  });

  test(`ogr2ogr filters by a date and a boolean, and keeps a time's fraction (${model} model)`, () => {
    const filter = ["-where", "running = 1 AND day < '2026-02-01'", "-select", "time,total,note"];
    const lines = capture("ogr2ogr", ["-f", "CSV", "/vsistdout/", source, ...filter], { env }).split("\n");
    assert.equal(lines.slice(1), ['2026/01/01 08:00:00.250,"1",it\'s 热', ""]);
  });
}

test("ogrinfo creates and fills a table by SQL, and ogr2ogr reads it back", () => {
  for (const sql of [
    "CREATE TABLE made (at TIMESTAMP NOT NULL, name VARCHAR(64), x DOUBLE PRECISION, PRIMARY KEY (at, name))",
    "INSERT INTO made VALUES ('2026-01-04 09:30:00.5', '热', 1.5)",
  ])
    capture("ogrinfo", ["-q", "ODBC:table", "-sql", sql], { env });
  const read = capture("ogr2ogr", ["-f", "CSV", "/vsistdout/", "ODBC:table,made"], { env });
  assert.is(read, "at,name,x\n2026/01/04 09:30:00.500,热,1.5\n");
});

guide("gdal", "ogr2ogr and PostgreSQL print what is shown", ({ block, database }) => {
  const admin = Driver.real().connect("timezone=UTC");
  admin.exec(`CREATE DATABASE ${database}`);
  admin.exec(`CREATE TABLE ${database}.pumps (name STRING TAG, speed DOUBLE FIELD, running BOOLEAN FIELD)`);
  admin.exec(
    `INSERT INTO ${database}.pumps VALUES ('2026-01-01', 'P1', 920, true), ('2026-01-06', 'P1', 1480.5, true), ('2026-01-06', 'P2', 0, false)`,
  );
  const own = odbcEnvironment(testServer());
  writeFileSync(own.ODBCINI!, block("ini"));
  assert.is(capture("sh", ["-c", block("sh")], { env: own }), block("text"));
  const statements = block("sql").split(";\n").slice(0, -1);
  assert.equal(postgres(statements, own), [block("text").replace(/.*\n/, "")]);
});

test.run();
