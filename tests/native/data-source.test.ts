import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { testServer } from "../../scripts/server/server.ts";
import { DRIVER_NAMES } from "../../scripts/testing/unixodbc.ts";
import { linesOf } from "./support/client-checks.ts";
import { User } from "./support/linux.ts";

const { host, port } = testServer();
const section = (name: string, ...more: string[]) =>
  [`[${name}]`, `Driver=${DRIVER_NAMES[0]}`, `Server=${host}`, `Port=${port}`, ...more, ""].join("\n");
// There is no database by default, so being in this one shows that the driver read the section's last line.
const DATABASE = "information_schema";
const LAST_LINE = `Database=${DATABASE}`;
const PLANT = section("Plant", LAST_LINE);

function connect(files: { user?: string; system?: string }, request = "DSN=Plant") {
  const user = new User();
  user.env.ODBCINI = join(user.home, ".odbc.ini");
  if (files.user !== undefined) writeFileSync(user.env.ODBCINI, files.user);
  writeFileSync(join(user.home, "odbc.ini"), files.system ?? "");
  return user.run("query", [request, "SHOW CURRENT_DATABASE"]);
}

const database = (...args: Parameters<typeof connect>) => linesOf(connect(...args)).join();

test("finds a user's DSN and the system's", () => {
  assert.is(database({ user: PLANT }), DATABASE);
  assert.is(database({ system: PLANT }), DATABASE);
  assert.is(database({ user: section("Other"), system: PLANT }), DATABASE);
});

test("a user's DSN hides all of the system's of that name", () => {
  assert.is(database({ user: section("Plant"), system: PLANT }), "NULL");
  assert.is(database({ user: PLANT, system: section("Plant", "PWD=wrong") }), DATABASE);
});

test("the connection string overrides the DSN", () => {
  assert.is(database({ user: section("Plant", "Database=other") }, `DSN=Plant;${LAST_LINE}`), DATABASE);
});

test("a long value arrives whole", () => {
  assert.is(database({ user: section("Plant", `batchsize=${"0".repeat(900)}5`, LAST_LINE) }), DATABASE);
  assert.match(linesOf(connect({ user: section("Plant", `batchsize=${"0".repeat(900)}x`) }), 1)[1], /batchsize/i);
});

test("reads a file with a byte-order mark, in which unixODBC itself finds no DSN", () => {
  assert.match(linesOf(connect({ user: `\uFEFF${PLANT}` }), 1)[1], /^IM002 /);
  for (const start of ["\uFEFF", "\uFEFF; Plant data\n"]) {
    assert.is(database({ user: start + PLANT, system: section("Plant") }), DATABASE);
  }
});

const SPELLINGS: Record<string, string> = {
  "CRLF line ends": PLANT.replaceAll("\n", "\r\n"),
  "no last line end": PLANT.trimEnd(),
  comments: `# Plant data\n${section("Plant", "; PWD=wrong", "#PWD=wrong", "  ; Port=1", LAST_LINE)}`,
  "blanks and empty lines": `\n${PLANT.replaceAll("=", " \t= ").replaceAll("\n", " \t\n\n  ")}`,
  "another case": PLANT.replace("Plant", "PLANT").replace("Database", "DATABASE").replace("Port", "port"),
  "other sections around it": `[ODBC Data Sources]\nPlant=IoTDB\n${section("Plant 2", "PWD=wrong")}${PLANT}[Z]\nPWD=wrong\n`,
  "a repeated key, of which the first counts": `${PLANT}Database=other\n`,
};
for (const [name, text] of Object.entries(SPELLINGS)) {
  test(`reads a file with ${name}`, () => assert.is(database({ user: text }), DATABASE));
}

test.run();
