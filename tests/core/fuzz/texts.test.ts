import { test } from "uvu";
import * as assert from "uvu/assert";
import { KEYS } from "../../../idl/keys.ts";
import { Driver, odbc, type Statement } from "../../support/driver.ts";
import { Campaign } from "../../support/fuzz/campaign.ts";
import { keysOf, MODELS, plantServer } from "../../support/fuzz/plant.ts";
import { Random } from "../../support/fuzz/random.ts";
import { randomSql } from "../../support/fuzz/sql-texts.ts";
import { bindRows } from "../../support/parameters.ts";
import { scaled } from "../../support/soak.ts";

const NAMES = [...KEYS.map(({ name }) => name), "tablemodel", "DSN", "DRIVER", "colour", ""];
// prettier-ignore
const VALUES = [
  "", "0", "1", "4", "off", "6667", "65536", "-1", "9223372036854775807", "9223372036854775808", "1e3", "root", "plant", "温度𝄞",
  "127.0.0.1", "127.0.0.1:1,127.0.0.1", "[::1]:6667", "::", "[", "a:", ",", "UTC", "+08:00", "-23:59:59", "+99", "Europe/Berlin",
  "compact", "datetime", "utf8", "none", "İ", "x".repeat(5000),
];

function randomConnectionString(random: Random): string {
  const pair = () => {
    const name = random.pick(NAMES);
    const key = KEYS.find((key) => key.name === name);
    const value = key && random.oneIn(2) ? random.pick([key.fallback, ...key.choices]) : random.pick(VALUES);
    return [random.oneIn(3) ? name.toUpperCase() : name, "=", ...(random.oneIn(4) ? ["{", value, "}"] : [value]), ";"];
  };
  let pieces = random.several(4, pair).flat();
  while (random.oneIn(3)) pieces = random.mutate(pieces, [..."{}=; \t\n\0", "}}", ...VALUES]);
  return pieces.join("");
}

test("any connection string connects or is refused with a cause", () => {
  const random = new Random(10);
  const driver = new Driver({ dataSources: { plant: { UID: "root", BATCHSIZE: "5" }, root: { PORT: "none" } } });
  const connection = driver.newConnection();
  const campaign = new Campaign("connection strings", driver);
  campaign.run(scaled(10_000, 100_000), () => {
    const text = (campaign.input = randomConnectionString(random));
    const [form, unitBytes] = random.pick([["", 1] as const, ["W", 2] as const]);
    const request = driver.buffer(random.encode(text, form === "W"));
    driver.withBuffers([unitBytes * random.below(40), 2], (out, length) => {
      const values = [request, request.size / unitBytes, out, out.size / unitBytes, length];
      const connect = random.oneIn(4)
        ? () => connection.ok(`SQLBrowseConnect${form}`, ...values) === odbc.SQL_NEED_DATA && campaign.count("question")
        : () => connection.ok(`SQLDriverConnect${form}`, null, ...values, random.below(4));
      if (campaign.attempt(connect)) connection.call("SQLDisconnect");
    });
    request.free();
    assert.not.ok(driver.server.sessions.splice(0).some(({ isOpen }) => isOpen));
  });
  campaign.expect(0.1, "^success", "^HY024");
  campaign.expect(0.005, "^question", "^08001", "^28000", "^IM002", "never closes", "not valid UTF-N", "takes UTC");
});

const PARAMETERS = [7n, 0.5, "it's", "2026-01-04", "1", null, true, Buffer.of(0)];

function useSql(random: Random, statement: Statement, text: string): void {
  const { driver } = statement;
  const [form, unitBytes] = random.pick([["", 1] as const, ["W", 2] as const]);
  const sql = driver.buffer(random.encode(text, form === "W"));
  try {
    statement.ok(`SQLPrepare${form}`, sql, sql.size / unitBytes);
  } finally {
    sql.free();
  }
  driver.withBuffers([2], (count) => {
    statement.ok("SQLNumParams", count);
    const markers = count.i16();
    if (markers > 0) statement.ok("SQLDescribeParam", 1 + random.below(markers), count, null, null, null);
    if (random.oneIn(8)) statement.ok("SQLNumResultCols", count);
    const row = Array.from({ length: markers }, () => random.pick(PARAMETERS));
    bindRows(statement, text.startsWith("INSERT") ? [row, row] : [row]);
  });
  statement.ok("SQLExecute");
  if (statement.columns().length > 0) statement.fetch();
}

test("a marker outside an INSERT's rows gets its value too", () => {
  const driver = new Driver({ server: plantServer("table") });
  bindRows(driver.connect(keysOf("table")).statement(), [[1n, 2n]]).exec("INSERT INTO t ? VALUES (?)");
  assert.equal(driver.server.statements, ["INSERT INTO t 1 VALUES (2)"]);
});

const REWRITES = {
  table: ["lower\\('a'\\)", "OFFSET 1", "CAST\\(", "LIMIT 5", "\\+02:00", "ESCAPE"],
  tree: ["time < 0", "count_time", "min_value", "IS NOT NULL", "WHERE \\(", "LIMIT 5", "\\+02:00"],
};

for (const [m, model] of MODELS.entries()) {
  test(`${model}: any SQL text is sent or refused with a cause`, () => {
    const random = new Random(11 + m);
    const driver = new Driver({ server: plantServer(model) });
    // The header alone shows the translation's layout, and costs the server a tenth.
    const header = { ...driver.server.answerTo({ sql: "SELECT", method: "", sequenceId: 0, session: 0 }), rows: [] };
    driver.server.on(/^\W*(SELECT|EXPLAIN)/, header);
    // A date literal is rewritten by the season.
    driver.network.clock.epochMs = () => Date.UTC(2026, 0, 15);
    const connections = ["UTC", "Europe/Berlin"].map((zone) => driver.connect(`${keysOf(model)};timezone=${zone}`));
    connections[0].ok("SQLSetConnectAttr", odbc.SQL_ATTR_CURRENT_CATALOG, "root.plant", odbc.SQL_NTS);
    const campaign = new Campaign(`${model} SQL texts`, driver);
    campaign.run(scaled(5000, 50_000), () => {
      const text = (campaign.input = randomSql(random));
      const connection = random.pick(connections);
      const statement = connection.statement();
      campaign.attempt(() => useSql(random, statement, text));
      // The writes that remain of a batch run now, and may fail.
      statement.call("SQLFreeStmt", odbc.SQL_CLOSE);
      statement.free();
      if (random.oneIn(4)) {
        driver.withBuffers([random.below(200)], (out) =>
          connection.call("SQLNativeSql", text, odbc.SQL_NTS, out, out.size, null),
        );
      }
      const sent = driver.server.statements.at(-1) ?? "";
      for (const rewrite of REWRITES[model])
        if (sent.match(rewrite) && !text.match(rewrite)) campaign.count(`wrote ${rewrite.replace(/\W/g, "")}`);
    });
    campaign.expect(0.15, "^success", "^42000");
    campaign.expect(0.001, "never closed", "not valid UTF-N", "is not closed where", "Parameter N", "TOP cannot");
    campaign.expect(0.0005, ...REWRITES[model].map((rewrite) => `wrote ${rewrite.replace(/\W/g, "")}`));
  });
}

test.run();
