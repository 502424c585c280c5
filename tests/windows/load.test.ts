import { test } from "uvu";
import { windowsPath } from "../../scripts/system/wine.ts";
import { checkLoad, type Work, WORKS } from "../native/support/load-checks.ts";
import { withNumbers } from "../native/support/numbers.ts";
import { connectionString, driverKeys, Machine } from "./support/machine.ts";
import { WINDOWS_DRIVER } from "../native/support/target.ts";

const machine = new Machine();
machine.writeRegistry(driverKeys());
const keys = withNumbers(test, "wine_load", (client, ...args) => machine.runClient(client, [connectionString(), ...args]));

const RUNS: [Work, count: number, slackKib: number][] = [
  ["cycles", 100, 512],
  ["loads", 200, 512],
  ["crowd", 200, 4096],
  ["shared", 32, 4096],
  ["separate", 32, 8192],
  ["brief", 64, 4096],
];

for (const [work, count, slackKib] of RUNS) {
  test(`${count} ${WORKS[work]} are right and leak nothing`, () => {
    const args = [`${connectionString()};${keys}`, work, String(count), windowsPath(WINDOWS_DRIVER)];
    checkLoad(machine.runClient("load", args), work, count, slackKib);
  });
}

test.run();
