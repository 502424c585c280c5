import { test } from "uvu";
import { buildTrappingDriver } from "../native/support/altered-driver.ts";
import { testTraps } from "../native/support/client-checks.ts";
import { connectionString, driverKeys, Machine } from "./support/machine.ts";
import { WINDOWS } from "../native/support/target.ts";

const machine = new Machine();
machine.writeRegistry(driverKeys(buildTrappingDriver(WINDOWS)));
testTraps(test, (client, ...args) => machine.runClient(client, [connectionString(), ...args]));

test.run();
