import { dirname, join } from "node:path";
import { test } from "uvu";
import { CLIENTS, compileProgram } from "../native/support/compile.ts";
import { testGrid } from "../native/support/grid-checks.ts";
import { WINDOWS, WINDOWS_DRIVER } from "../native/support/target.ts";
import { Machine } from "./support/machine.ts";

const program = compileProgram(WINDOWS, join(CLIENTS, "grid.c"), [WINDOWS_DRIVER]);
const machine = new Machine();
testGrid(test, (request) => machine.run(program, [request], { cwd: dirname(WINDOWS_DRIVER) }));

test.run();
