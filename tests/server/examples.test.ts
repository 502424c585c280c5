import { basename } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EXAMPLES, referenceConnection } from "../../scripts/lib/examples.ts";
import { LINUX_DRIVER } from "../../scripts/lib/paths.ts";
import { capture } from "../../scripts/lib/run.ts";
import { testServer } from "../../scripts/lib/server.ts";
import { DSN, odbcEnvironment } from "../../scripts/lib/unixodbc.ts";
import { isql } from "./isql.ts";

const server = testServer();
const env = odbcEnvironment(server);

/** Each program checks every value itself. A database that was there before is not ours to drop. */
function runScenario([program, ...args]: readonly string[]): string[] {
  const databases = isql(env, DSN, ["SHOW DATABASES"]).map((line) => line.split("|")[0]);
  assert.is(databases[0], "Database");
  assert.not.ok(databases.includes("test"), "The scenario needs a server without the database `test`");
  try {
    return capture(program, [...args, referenceConnection(server)], { env })
      .trimEnd()
      .split("\n");
  } finally {
    isql(env, DSN, ["DROP DATABASE IF EXISTS test"]);
  }
}

for (const [language, { command }] of Object.entries(EXAMPLES)) {
  test(`the reference scenario in ${language}`, () => {
    const lines = runScenario(command);
    assert.is(lines[0], `Driver: ${basename(LINUX_DRIVER)}`);
    assert.is(lines.at(-1), "21 rows, every value as written");
    assert.match(lines.at(-2)!, /9007199254741013.*21\.123456789.*设备运行正常21.*北京21号车间.*NULL/);

    // Only the C++ program draws a table, which `npm start` shows.
    if (language !== "C++") return;
    const widths = lines.slice(1, -1).map((line) => line.replace(/\p{Script=Han}/gu, "xx").length);
    assert.equal(widths, Array(23).fill(widths[0]));
  });
}

test.run();
