import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CASES } from "../support/tls/relay-cases.ts";
import { testRelays } from "../support/tls/relay-checks.ts";
import { Machine } from "./support/machine.ts";
import { wineHost } from "./support/tls-host.ts";

const machine = new Machine();
const cases = { ...CASES };
await testRelays(test, wineHost(machine), cases);

test("no key container is left behind", () => {
  // Wine keeps containers in the user's registry, below a key that stays once the last is deleted.
  const registry = readFileSync(join(machine.driveC, "..", "user.reg"), "utf8");
  assert.match(registry, String.raw`[Software\\Wine\\Crypto\\RSA]`);
  assert.not.match(registry, "iotdb-odbc-");
});

test.run();
