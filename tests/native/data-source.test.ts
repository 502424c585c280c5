import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { testServer } from "../../scripts/lib/server.ts";
import { DRIVER_NAMES } from "../../scripts/lib/unixodbc.ts";
import { linesOf } from "./support/client-checks.ts";
import { User } from "./support/linux.ts";

const { host, port } = testServer();
const section = (name: string, ...more: string[]) =>
  [`[${name}]`, `Driver=${DRIVER_NAMES[0]}`, `Server=${host}`, `Port=${port}`, ...more, ""].join("\n");
// The table model is the default, so TREE shows that the driver read the section's last line.
const TREE = section("Plant", "isTableModel=0");

function connect(files: { user?: string; system?: string }, request = "DSN=Plant") {
  const user = new User();
  user.env.ODBCINI = join(user.home, ".odbc.ini");
  if (files.user !== undefined) writeFileSync(user.env.ODBCINI, files.user);
  writeFileSync(join(user.home, "odbc.ini"), files.system ?? "");
  return user.run("query", [request, "SHOW CURRENT_SQL_DIALECT"]);
}

const dialect = (...args: Parameters<typeof connect>) => linesOf(connect(...args)).join();

test("finds a user's DSN and the system's", () => {
  assert.is(dialect({ user: TREE }), "TREE");
  assert.is(dialect({ system: TREE }), "TREE");
  assert.is(dialect({ user: section("Other"), system: TREE }), "TREE");
});

test("a user's DSN hides all of the system's of that name", () => {
  assert.is(dialect({ user: section("Plant"), system: TREE }), "TABLE");
  assert.is(dialect({ user: TREE, system: section("Plant", "PWD=wrong") }), "TREE");
});

test("the connection string overrides the DSN", () => {
  assert.is(dialect({ user: TREE }, "DSN=Plant;isTableModel=1"), "TABLE");
});

test("a long value arrives whole", () => {
  assert.is(dialect({ user: section("Plant", `batchsize=${"0".repeat(900)}5`, "isTableModel=0") }), "TREE");
  assert.match(linesOf(connect({ user: section("Plant", `batchsize=${"0".repeat(900)}x`) }), 1)[1], /batchsize/i);
});

test("reads a file with a byte-order mark, in which unixODBC itself finds no DSN", () => {
  assert.match(linesOf(connect({ user: `\uFEFF${TREE}` }), 1)[1], /^IM002 /);
  for (const start of ["\uFEFF", "\uFEFF; Plant data\n"]) {
    assert.is(dialect({ user: start + TREE, system: section("Plant") }), "TREE");
  }
});

const SPELLINGS: Record<string, string> = {
  "CRLF line ends": TREE.replaceAll("\n", "\r\n"),
  "no last line end": TREE.trimEnd(),
  comments: `# Plant data\n${section("Plant", "; PWD=wrong", "#PWD=wrong", "  ; Port=1", "isTableModel=0")}`,
  "blanks and empty lines": `\n${TREE.replaceAll("=", " \t= ").replaceAll("\n", " \t\n\n  ")}`,
  "another case": TREE.replace("Plant", "PLANT").replace("isTableModel", "ISTABLEMODEL").replace("Port", "port"),
  "other sections around it": `[ODBC Data Sources]\nPlant=IoTDB\n${section("Plant 2", "PWD=wrong")}${TREE}[Z]\nPWD=wrong\n`,
  "a repeated key, of which the first counts": `${TREE}isTableModel=1\n`,
};
for (const [name, text] of Object.entries(SPELLINGS)) {
  test(`reads a file with ${name}`, () => assert.is(dialect({ user: text }), "TREE"));
}

test.run();
