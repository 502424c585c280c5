import * as assert from "uvu/assert";
import { referenceConnection } from "../../scripts/testing/examples.ts";
import { capture } from "../../scripts/system/run.ts";
import { testServer } from "../../scripts/server/server.ts";
import { DSN } from "../../scripts/testing/unixodbc.ts";
import { withTestDatabase } from "../support/test-database.ts";
import { isql } from "./isql.ts";

/** Each program checks every value itself. A database that was there before is not ours to drop. */
export function runScenario([program, ...args]: readonly string[], env: NodeJS.ProcessEnv): string[] {
  return withTestDatabase(() => {
    const databases = isql(env, DSN, ["SHOW DATABASES"]).map((line) => line.split("|")[0]);
    assert.is(databases[0], "Database");
    assert.not.ok(databases.includes("test"), "The scenario needs a server without the database `test`");
    try {
      return capture(program, [...args, referenceConnection(testServer())], { env })
        .trimEnd()
        .split("\n");
    } finally {
      isql(env, DSN, ["DROP DATABASE IF EXISTS test"]);
    }
  });
}
