/** A replay, not Tableau: the connector's package, its builder script, and the queries of a worksheet in the connector's dialect. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PUBLISHER, VERSION } from "../../scripts/build/product.ts";
import { testServer } from "../../scripts/server/server.ts";
import { capture } from "../../scripts/system/run.ts";
import { DRIVER_NAMES } from "../../scripts/testing/unixodbc.ts";
import { Driver, failureOf, odbc } from "../support/driver.ts";
import { guide } from "../support/guide.ts";
import { answerOf, usePumps } from "../support/pumps.ts";
import { below, connectionString, dialect, fill, formulasByPart, readXml, taco, typesOf } from "./support/taco.ts";

const { driver, database, root, table } = usePumps("tableau_replay");
const { host, port } = testServer();
const LOGIN = { server: host, port: `${port}`, username: "root", password: "root" };
const connect = (fields: Record<string, string>) => driver.newConnection().connect(connectionString({ ...LOGIN, ...fields }));

const format = (name: string) => below(dialect, name)[0].attributes;
const ofPart = (name: string, part: string, ...values: string[]) =>
  fill(formulasByPart(below(dialect, "date-function").find(({ attributes }) => attributes.name === name)!)[part], "", ...values);
const call = (name: string, types: string, ...values: string[]) => {
  const element = below(dialect, "function").find(
    (element) => element.attributes.name === name && `${typesOf(element)}` === types,
  )!;
  return fill(below(element, "formula")[0].text, ...values);
};

/** Puts the clauses in the dialect's words and order. */
function select(clauses: Record<string, string | number>): string {
  return below(below(dialect, "format-select")[0], "part")
    .filter(({ attributes }) => attributes.name in clauses)
    .map(({ attributes }) => fill(attributes.value, `${clauses[attributes.name]}`))
    .join("\n");
}

test("the package is a JAR of the files that its manifest names, all of one class", () => {
  const manifest = readXml("manifest.xml");
  const resolver = readXml("connection-resolver.tdr");
  const named = [...manifest.children, ...below(resolver, "script")].flatMap(({ attributes }) => attributes.file ?? []);
  const files = capture("unzip", ["-Z1", taco]).trim().split("\n");
  assert.is(files[0], "META-INF/MANIFEST.MF");
  assert.equal(files.filter((file) => !file.startsWith("META-INF/")).sort(), ["manifest.xml", ...named].sort());
  for (const { attributes } of [resolver, dialect, ...below(manifest, "connection-customization")])
    assert.is(attributes.class, manifest.attributes.class);
  assert.is(manifest.attributes["plugin-version"], VERSION.split("-")[0]);
  assert.is(below(manifest, "company")[0].attributes.name, PUBLISHER);
  assert.is(below(resolver, "driver-name")[0].text, DRIVER_NAMES[0]);
  assert.is(readXml("connection-metadata.xml").children[0].attributes.enabled, "true");
});

test("the resolver keeps every field, and only the password is secure", () => {
  const fields = below(readXml("connection-fields.xml"), "field").map(({ attributes }) => attributes);
  const kept = below(readXml("connection-resolver.tdr"), "attr").map(({ text }) => text);
  assert.equal(kept.sort(), ["dbname", ...fields.map(({ name }) => name)].sort());
  assert.equal(
    fields.filter(({ secure }) => secure === "true").map(({ name }) => name),
    ["password"],
  );
});

test("the dialect defines no signature twice", () => {
  const signatures = below(dialect, "function-map")[0].children.map(
    (element) => `${element.attributes.name}(${typesOf(element)})`,
  );
  assert.equal(signatures, [...new Set(signatures)]);
});

test("the builder passes the dialog's values", () => {
  assert.is(
    connectionString({
      server: "db1",
      dbname: "plant",
      username: "ann",
      password: "a;b}",
      sslmode: "require",
      "v-timezone": "UTC",
    }),
    "DRIVER={Apache IoTDB ODBC Driver};server=db1;port=6667;uid=ann;pwd={a;b}}};database=plant;isTableModel=1;ssl=1;timezone=UTC;" +
      "timestamps=datetime;widetext=1;labels=name",
  );
  assert.throws(() => connectionString({ ...LOGIN, "v-model": "tree", dbname: "plant" }), /such as root\.plant/);
  assert.is(failureOf(() => connect({ dbname: database, password: "wrong" })).state, "28000");
});

for (const [model, dbname, name, time] of [
  ["table", database, "pumps", "time"],
  ["tree", root, "fan", "Time"],
]) {
  const fields = { "v-model": model, dbname };
  const From = `"${name}" "${name}"`;
  const column = (column: string) => `"${name}"."${column}"`;
  const [site, rpm, flow] = ["site", "rpm", "flow"].map(column);
  const since = fill(format("format-datetime-literal").formula, "2026-01-01 00:00:00.251");

  test(`${model}: connects with no warning, lists the tables, and reads a table's fields from a prepared query`, () => {
    const connection = connect(fields);
    assert.equal(connection.diagnostics(), []);
    const statement = connection.statement();
    statement.ok("SQLTablesW", dbname, odbc.SQL_NTS, null, 0, null, 0, "TABLE,VIEW", odbc.SQL_NTS);
    assert.ok(statement.fetchAll().some((row) => row[2] === name));
    statement.closeCursor().ok("SQLPrepareW", select({ Select: "*", From }), odbc.SQL_NTS);
    const types = Object.fromEntries(statement.columns().map(({ name, type }) => [name, type]));
    assert.equal([types[time], types.site, types.running], [odbc.SQL_TYPE_TIMESTAMP, odbc.SQL_WVARCHAR, odbc.SQL_BIT]);
  });

  // prettier-ignore
  const SHEETS: [title: string, clauses: Record<string, string | number>, rows: unknown[][]][] = [
    ["a probe for fields", { Select: "*", From, Where: format("format-false").predicate }, []],
    ["the server's time", { Select: `${call("YEAR", "datetime", call("NOW", ""))} > 2000 AS "COL"` }, [[true]]],
    ["a total", { Select: `${call("SUM", "int", rpm)} AS "sum:rpm:ok"`, From, Having: "(COUNT(1) > 0)" }, [[60]]],
    ["a total of no rows", { Select: `SUM(${flow}) AS "sum:flow:ok"`, From, Where: `(${rpm} > 99)`, Having: "(COUNT(1) > 0)" }, []],
    [
      "a filter's values",
      { Select: `${column("running")} AS "running"`, From, Group: 1, OrderBy: "1 ASC NULLS FIRST" },
      [[null], [false], [true]],
    ],
    [
      "a line by month",
      {
        Select: `${ofPart("DATETRUNC", "month", column(time))} AS "tmn:Time:ok", AVG(${flow}) AS "avg:flow:ok"`,
        From,
        Where: `((${column(time)} >= ${since}) AND (${site} IN ('north', 'south')) AND ${format("format-true").predicate})`,
        Group: 1,
        OrderBy: "1 DESC NULLS LAST",
        Top: 2,
      },
      [["2026-07-01 00:00:00.000000000", 6], ["2026-02-01 00:00:00.000000000", 4.5]],
    ],
    [
      "a calculated dimension",
      {
        Select: `${call("IIF", "bool,bool,bool", `(${rpm} > 15)`, format("format-true").literal, format("format-false").literal)} AS "Calculation_1",
          COUNT(DISTINCT ${site}) AS "ctd:site:ok"`,
        From,
        Where: `(${column("day")} >= ${fill(format("format-date-literal").formula, "2026-01-01")})`,
        Group: 1,
        OrderBy: "1 ASC NULLS FIRST",
      },
      [[false, 1], [true, 2]],
    ],
    [
      "custom SQL with a row limit",
      {
        Select: `MAX("Custom SQL Query"."rpm") AS "max:rpm:ok"`,
        From: `(${select({ Select: rpm, From, OrderBy: "1 ASC NULLS LAST", Top: 2 })}) "Custom SQL Query"`,
        Having: "(COUNT(1) > 0)",
      },
      [[20]],
    ],
  ];
  for (const [title, clauses, rows] of SHEETS)
    test(`${model}: ${title}`, () => assert.equal(answerOf(connect(fields), select(clauses)), rows));

  test(`${model}: a Top filter joins the table to its best groups, which a device cannot`, () => {
    const best = select({
      Select: `${site} AS "site", SUM(${flow}) AS "$__alias__0"`,
      From,
      Group: 1,
      OrderBy: "2 DESC NULLS LAST",
      Top: 1,
    });
    const match = `((${site} = "t0"."site") OR ((${site} IS NULL) AND ("t0"."site" IS NULL)))`;
    const sql = select({
      Select: `${site} AS "site", MAX(${rpm}) AS "max:rpm:ok"`,
      From: `${From} INNER JOIN (${best}) "t0" ON ${match}`,
      Group: 1,
    });
    if (model === "table") assert.equal(answerOf(connect(fields), sql), [["south", 30]]);
    else assert.is(failureOf(() => connect(fields).query(sql)).state, "42000");
  });
}

test("days and hours start by the zone's clock, also when it changes", () => {
  table.query("CREATE TABLE autumn (n INT32 FIELD)");
  const times = ["2026-10-24T21:30Z", "2026-10-25T00:30Z", "2026-10-25T01:30Z", "2026-10-25T22:30Z"].map(Date.parse);
  table.query(`INSERT INTO autumn (time, n) VALUES ${times.map((time) => `(${time}, 1)`)}`);
  const connection = connect({ dbname: database, "v-timezone": "Europe/Berlin" });
  const countsBy = (part: string) =>
    answerOf(
      connection,
      select({ Select: `${ofPart("DATETRUNC", part, '"time"')}, COUNT(1)`, From: '"autumn"', Group: 1, OrderBy: 1 }),
    ).map(([start, count]) => `${(start as string).slice(8, 16)} ${count}`);
  assert.equal(countsBy("day"), ["24 00:00 1", "25 00:00 3"]);
  assert.equal(countsBy("hour"), ["24 23:00 1", "25 02:00 1", "25 02:00 1", "25 23:00 1"]);
});

guide("tableau", "its custom SQL runs as Tableau wraps it", ({ block, database }) => {
  Driver.real().connect().query(`CREATE DATABASE ${database}; USE ${database};
    CREATE TABLE pumps (site STRING TAG, flow DOUBLE FIELD);
    INSERT INTO pumps (time, site, flow) VALUES (1000, 'north', 1), (2000, 'north', 2), (3600000, 'north', 5)`);
  const sql = select({ Select: '"hour", "site", "flow"', From: `(${block("sql")}) "Custom SQL Query"`, OrderBy: 1 });
  assert.equal(answerOf(connect({ dbname: database }), sql), [
    ["1970-01-01 00:00:00.000000000", "north", 1.5],
    ["1970-01-01 01:00:00.000000000", "north", 5],
  ]);
});

test.run();
