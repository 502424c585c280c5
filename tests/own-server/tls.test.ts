import { test } from "uvu";
import { runInPrivateNetwork } from "../support/own-server.ts";
import { linuxHost, nodeHost } from "../support/tls/hosts.ts";
import { testRealServers } from "../support/tls/server-checks.ts";

testRealServers(test, { node: nodeHost, unixodbc: linuxHost() });

await runInPrivateNetwork(test);
