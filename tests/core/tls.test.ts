import { test } from "uvu";
import { nodeHost } from "../support/tls/hosts.ts";
import { CASES } from "../support/tls/relay-cases.ts";
import { testAlerts, testRelays } from "../support/tls/relay-checks.ts";

await testRelays(test, nodeHost, CASES);
testAlerts(test, nodeHost);

test.run();
