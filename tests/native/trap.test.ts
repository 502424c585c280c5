import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildTrappingDriver } from "./support/altered-driver.ts";
import { linesOf, testTraps } from "./support/client-checks.ts";
import { connectionString, User } from "./support/linux.ts";

const request = connectionString(await buildTrappingDriver("linux"));
const user = new User();
testTraps(test, (client, ...args) => user.run(client, [request, ...args]));

test("a query and a trap leave the process's signals, files and threads as they were", () => {
  assert.equal(linesOf(user.run("process", [request])), [
    "root",
    "trap returned -1",
    "0 signals changed",
    "0 files left open",
    "0 threads left running",
  ]);
});

test.run();
