import { test } from "uvu";
import { testCalls } from "../native/support/client-checks.ts";
import { WINDOWS } from "../native/support/target.ts";
import { connectionString, driverKeys, Machine } from "./support/machine.ts";

const machine = new Machine();
machine.writeRegistry(driverKeys());
testCalls(
  test,
  (client, ...args) => machine.runClient(client, [connectionString(), ...args], { locale: "zh_CN" }),
  "ce c2 b6 c8",
  WINDOWS === "windows-x86" ? 4 : 8,
);

test.run();
