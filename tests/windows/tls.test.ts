import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CASES, certificates } from "../support/tls/relay-cases.ts";
import { testRelays } from "../support/tls/relay-checks.ts";
import { Machine } from "./support/machine.ts";
import { wineHost } from "./support/tls-host.ts";

const machine = new Machine();
/** Wine 10 has no TLS 1.3, and its driver manager holds SQLCancel back until the call that it is meant for has returned. */
const withinWine = Object.entries(CASES).filter(([name]) => !/^(TLSv1\.3|a cancel kills)/.test(name));
const { "an EC key works": ecKey, "a client's chain is sent": chain, ...cases } = Object.fromEntries(withinWine);

await testRelays(test, wineHost(machine), {
  ...cases,
  "an EC key, which Wine cannot store, is named as the cause": {
    ...ecKey,
    check: undefined,
    failure: /^08001 .*cannot use .*sslkey/,
  },
  "Wine sends a client's certificate without its chain, so the server must know the intermediate": {
    ...chain,
    tls: { ...chain.tls, ca: certificates.text("root.pem", "middle.pem") },
  },
});

test("no key container is left behind", () => {
  // Wine keeps containers in the user's registry, below a key that stays once the last is deleted.
  const registry = readFileSync(join(machine.driveC, "..", "user.reg"), "utf8");
  assert.match(registry, String.raw`[Software\\Wine\\Crypto\\RSA]`);
  assert.not.match(registry, "iotdb-odbc-");
});

test.run();
