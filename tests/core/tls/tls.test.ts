import { test } from "uvu";
import * as assert from "uvu/assert";
import { HostFailure } from "../../../host/node/host-failure.ts";
import type { Network, Socket } from "../../../host/node/powers.ts";
import { Driver, failureOf, ScriptedServer } from "../../support/driver.ts";
import { nodeHost } from "../../support/tls/hosts.ts";
import { CASES } from "../../support/tls/relay-cases.ts";
import { testAlerts, testRelays } from "../../support/tls/relay-checks.ts";

await testRelays(test, nodeHost, CASES);
testAlerts(test, nodeHost);

for (const [when, wait] of [
  ["before", 1],
  ["after", 2],
] as const) {
  test(`a cancel ends a handshake ${when} the port is asked what it speaks, and another handle's does not`, () => {
    let waits = 0;
    const network: Network = {
      open: (...place) => ({
        ...(driver.network.open(...place) as Socket),
        secure() {
          if (++waits < wait) return new HostFailure("HOST_TIMED_OUT", "Timed out");
          driver.host.interrupt.raise(waits === wait ? bystander.id : connection.id);
          return new HostFailure("HOST_INTERRUPTED", "Interrupted");
        },
      }),
    };
    const driver: Driver = new Driver({
      server: new ScriptedServer({ stallAt: 0 }),
      powers: { sockets: { network, allows: () => true } },
    });
    const [connection, bystander] = [driver.newConnection(), driver.newConnection()];
    assert.is(failureOf(() => connection.connect("ssl=1")).state, "HY008");
    assert.is(waits, wait + 1);
    assert.equal(driver.server.received("openSession"), []);
    assert.not.ok(driver.server.sessions.some(({ isOpen }) => isOpen));
  });
}

test.run();
