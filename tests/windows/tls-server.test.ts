import { test } from "uvu";
import { runInPrivateNetwork } from "../support/own-server.ts";
import { testRealServers } from "../support/tls/server-checks.ts";
import { Machine } from "./support/machine.ts";
import { wineHost } from "./support/tls-host.ts";

testRealServers(test, { wine: wineHost(new Machine()) });

await runInPrivateNetwork(test);
