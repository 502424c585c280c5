import { dirname, join } from "node:path";
import { test } from "uvu";
import { ROOT } from "../../scripts/system/paths.ts";
import { testCancelling } from "../native/support/cancel-checks.ts";
import { compileProgram } from "../native/support/compile.ts";
import { connectionString, Machine } from "./support/machine.ts";
import { WINDOWS, WINDOWS_DRIVER } from "../native/support/target.ts";

// Under Wine's driver manager SQLCancel waits for the call that it is to end, so this client is linked to the driver itself.
const program = compileProgram(WINDOWS, join(ROOT, "tests/native/clients/cancel.c"), [WINDOWS_DRIVER]);
const machine = new Machine();
testCancelling(test, (...args) => machine.run(program, [connectionString(), ...args], { cwd: dirname(WINDOWS_DRIVER) }));

test.run();
