// The driver manager reads and writes a file DSN. Wine's does neither, so this is unixODBC's.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { testServer } from "../../scripts/server/server.ts";
import { DRIVER_NAMES } from "../../scripts/testing/unixodbc.ts";
import { linesOf } from "./support/client-checks.ts";
import { User } from "./support/linux.ts";

const { host, port } = testServer();
const KEYS = [`DRIVER=${DRIVER_NAMES[0]}`, `SERVER=${host}`, `PORT=${port}`, "DATABASE=information_schema"];

const user = new User();
const databaseOf = (request: string) => linesOf(user.run("query", [request, "SHOW CURRENT_DATABASE"])).join();

test("a file DSN connects", () => {
  const file = join(user.home, "written.dsn");
  writeFileSync(file, ["[ODBC]", ...KEYS, ""].join("\n"));
  assert.is(databaseOf(`FILEDSN=${file};PWD=root`), "information_schema");
});

test("SAVEFILE makes one that connects again, with no password in it", () => {
  const file = join(user.home, "saved.dsn");
  databaseOf([`SAVEFILE=${file}`, ...KEYS, "PWD=root"].join(";"));
  assert.not.match(readFileSync(file, "utf8"), /PWD/i);
  assert.is(databaseOf(`FILEDSN=${file};PWD=root`), "information_schema");
});

test.run();
