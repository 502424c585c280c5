import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildTrappingDriver } from "./support/altered-driver.ts";
import { linesOf, testTraps } from "./support/client-checks.ts";
import { connectionString, User } from "./support/linux.ts";
import { LINUX } from "./support/target.ts";

const request = connectionString(buildTrappingDriver(LINUX));
const user = new User();
testTraps(test, (client, ...args) => user.run(client, [request, ...args]));

test("a query and a trap leave the process's signals, files and threads as they were", () => {
  assert.equal(linesOf(user.run("process", [request])), [
    "root",
    "0 signals changed on a second thread",
    "trap returned -1",
    "0 signals changed",
    "0 files left open",
    "0 threads left running",
  ]);
});

for (const [level, count] of [
  [0, 0],
  [1, 1],
  [4, 1],
]) {
  test(`at loglevel=${level}, a trap leaves ${count} lines in the connection's log`, () => {
    const log = join(user.home, `日志 ${level}.log`);
    linesOf(user.run("trap", [`${request};loglevel=${level};logfile=${log}`, "0"]));
    const text = existsSync(log) ? readFileSync(log, "utf8") : "";
    assert.is(text.match(/ ERROR \[connection \d+\] 08S01 .*internal error.*unreachable/g)?.length ?? 0, count);
  });
}

test.run();
