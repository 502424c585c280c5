/** The guides that need no further client. Excel and Power BI are not here, so the core gets their keys and SQL. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { temporaryFolder } from "../../scripts/system/cleanup.ts";
import { compileCSharp } from "../../scripts/testing/examples.ts";
import { buildNodePackage } from "../../scripts/package/node-package.ts";
import { capture } from "../../scripts/system/run.ts";
import { testServer } from "../../scripts/server/server.ts";
import { findSuites } from "../../scripts/testing/suites.ts";
import { odbcEnvironment } from "../../scripts/testing/unixodbc.ts";
import { connectorKeys, findAll, members, parse } from "../support/connector.ts";
import { Driver, odbc } from "../support/driver.ts";
import { guide, GUIDES } from "../support/guide.ts";
import { isql } from "./isql.ts";

const { host, port } = testServer();
const env = odbcEnvironment({ host, port });
const admin = Driver.real().connect("timezone=UTC");

function createPumps(database: string): void {
  admin.exec(`CREATE DATABASE ${database}`);
  admin.exec(`CREATE TABLE ${database}.pumps (name STRING TAG, speed DOUBLE FIELD)`);
  admin.exec(`USE ${database}`);
  admin.exec(
    "INSERT INTO pumps (time, name, speed) VALUES (2026-01-01T00:00:00, 'P1', 920), (2026-01-06T09:30:00, '水泵', 1480.5)",
  );
}

const shell = (script: string): string => capture("sh", ["-c", `exec 2>&1\n${script}`], { env });

guide("install", "isql prints the server's version", ({ block }) => {
  assert.is(shell(block("sh")), `${admin.query("SHOW VERSION")[0].join(",")}\n`);
});

guide("data-source", "isql finds a table through the section", ({ block, database }) => {
  createPumps(database);
  const own = odbcEnvironment({ host, port });
  writeFileSync(own.ODBCINI!, block("ini"));
  assert.equal(isql(own, "Plant", ["SELECT name FROM pumps ORDER BY time"]), ["name", "P1", "水泵"]);
});

guide("switching", "the existing driver's string connects", ({ block, database }) => {
  createPumps(database);
  assert.is(shell(block("sh")), block("text"));
});

guide("troubleshooting", "isql prints the error that is shown", ({ block }) => {
  assert.is(shell(block("sh")), block("text"));
});

guide("dotnet", "Mono prints what is shown", ({ block }) => {
  const folder = temporaryFolder("guide");
  const [source, program] = [join(folder, "Pumps.cs"), join(folder, "Pumps.exe")];
  writeFileSync(source, block("csharp"));
  compileCSharp(source, program);
  assert.is(capture("mono", [program], { env }), block("text"));
});

guide("node", "the package prints what is shown", ({ block }) => {
  buildNodePackage();
  // In the project's folder, the package's name means the package itself.
  assert.is(capture(process.execPath, ["--input-type=module"], { env, input: block("js") }), block("text"));
});

guide("excel", "the keys and the SQL give dates and Unicode, from the day that is named", ({ block, database }) => {
  createPumps(database);
  const connection = Driver.real().connect(`${block("ini").replaceAll("\n", ";")}timezone=UTC`);
  assert.equal(connection.states(), []);
  const result = connection.exec(block("sql"));
  assert.equal(
    result.columns().map(({ type }) => type),
    [odbc.SQL_TYPE_TIMESTAMP, odbc.SQL_WVARCHAR, odbc.SQL_DOUBLE],
  );
  assert.ok(result.fetch());
  assert.equal(
    [1, 2, 3].map((column) => result.getData(column, odbc.SQL_C_WCHAR)),
    ["2026-01-06 09:30:00.000", "水泵", "1480.5"],
  );
  assert.not(result.fetch());
});

guide("power-bi", "the call is the connector's, and its keys give times in its zone", async ({ block, database }) => {
  createPumps(database);
  const call = await parse(block("powerquery"));
  assert.ok(findAll(call, "IdentifierExpression")[0].identifier.literal in members);
  const [server, model, encryption, zone] = findAll(call, "LiteralExpression").map(({ literal }) => JSON.parse(literal));
  assert.ok(model in members.Models);
  assert.equal(members.Encryptions[encryption], members.Encryptions.None);
  const connection = Driver.real().connect(`server=${server};timezone=${zone};${connectorKeys(model.toLowerCase())}`);
  assert.equal(connection.states(), []);
  const result = connection.exec(`SELECT time FROM ${database}.pumps ORDER BY time`);
  assert.ok(result.fetch());
  assert.is(result.getData(1, odbc.SQL_C_WCHAR), "2026-01-01 08:00:00.000");
});

test("every guide has a test", () => {
  const tested = findSuites(["tests"]).flatMap((suite) => readFileSync(suite, "utf8").match(/(?<=^guide\(\s*")[^"]+/gm) ?? []);
  const pages = readdirSync(GUIDES).flatMap((file) => (file.endsWith(".md") ? [basename(file, ".md")] : []));
  assert.equal([...new Set(tested)].sort(), pages.sort());
});

test.run();
