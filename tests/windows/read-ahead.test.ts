import { dirname, join } from "node:path";
import { test } from "uvu";
import { ROOT } from "../../scripts/system/paths.ts";
import { windowsPath } from "../../scripts/system/wine.ts";
import { compileProgram } from "../native/support/compile.ts";
import { testReadAhead } from "../native/support/read-ahead-checks.ts";
import { WINDOWS, WINDOWS_DRIVER } from "../native/support/target.ts";
import { Machine } from "./support/machine.ts";

// Wine's driver manager would hold back the cancel of the stalled fetch.
const program = compileProgram(WINDOWS, join(ROOT, "tests/native/clients/sequences.c"), [WINDOWS_DRIVER]);
const machine = new Machine();
const log = join(machine.folder, "driver.log");
testReadAhead(test, "with no driver manager", 66, {
  request: `charset=utf8;logfile=${windowsPath(log)}`,
  log,
  run: (args, env) => machine.run(program, args, { env, cwd: dirname(WINDOWS_DRIVER) }),
});

test.run();
