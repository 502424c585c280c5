import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../../scripts/system/paths.ts";
import { linesOf } from "../native/support/client-checks.ts";
import { compileProgram } from "../native/support/compile.ts";
import { connectionString, driverKeys, Machine } from "./support/machine.ts";
import { WINDOWS } from "../native/support/target.ts";

const KEEP_ALIVE_TIMER = "02";

// Winsock cannot read the timing back, so this asks the Linux socket beneath Wine's.
test("the socket's first probe is due within a minute", () => {
  const machine = new Machine();
  machine.writeRegistry(driverKeys());
  const program = compileProgram(WINDOWS, join(ROOT, "tests/windows/clients/socket-timer.c"), ["ws2_32"]);
  const [port, ...table] = linesOf(machine.run(program, [connectionString()]));
  const row = table.map((line) => line.trim().split(/ +/)).find(([, local]) => local?.endsWith(`:${port}`));
  const [timer, hundredths] = row![5].split(":");
  assert.is(timer, KEEP_ALIVE_TIMER);
  assert.ok(parseInt(hundredths, 16) <= 6000, `due in ${parseInt(hundredths, 16) / 100} s`);
});

test.run();
