import { test } from "uvu";
import { scaled } from "../support/soak.ts";
import { connectionString, User } from "./support/linux.ts";
import { checkLoad, type Work, WORKS } from "./support/load-checks.ts";
import { withNumbers } from "./support/numbers.ts";
import { LINUX_DRIVER } from "./support/target.ts";

const managed = new User();
const direct = new User().bypassManager();
const keys = withNumbers(test, "load", (client, ...args) => managed.run(client, [connectionString(), ...args]));

// The more threads and connections there were at once, the more pages the heap is scattered over.
const RUNS: [Work, count: number, slackKib: number, User][] = [
  ["cycles", scaled(200, 10_000), 256, managed],
  ["loads", 200, 256, managed],
  ["crowd", 200, 2048, managed],
  ["shared", scaled(32, 1600), 2048, managed],
  ["shared", scaled(32, 1600), 2048, direct],
  ["separate", scaled(32, 1600), 2048, managed],
  ["separate", scaled(32, 1600), 2048, direct],
  ["brief", scaled(160, 10_000), 1024, direct],
];

for (const [work, count, slackKib, user] of RUNS) {
  test(`${count} ${WORKS[work]}${user === direct ? ", with no driver manager," : ""} are right and leak nothing`, () => {
    checkLoad(user.run("load", [`${connectionString()};${keys}`, work, String(count), LINUX_DRIVER]), work, count, slackKib);
  });
}

test.run();
