import { join } from "node:path";
import { test } from "uvu";
import { windowsPath } from "../../scripts/system/wine.ts";
import { DRIVER_NAMES } from "../../scripts/testing/unixodbc.ts";
import { testReadAhead } from "../native/support/read-ahead-checks.ts";
import { driverKeys, Machine } from "./support/machine.ts";

const machine = new Machine();
machine.writeRegistry(driverKeys());
const log = join(machine.folder, "driver.log");
testReadAhead(test, "under Wine", 66, {
  request: `Driver={${DRIVER_NAMES[0]}};logfile=${windowsPath(log)}`,
  log,
  run: (args, env) => machine.runClient("sequences", args, { env }),
});

test.run();
