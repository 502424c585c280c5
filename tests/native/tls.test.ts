import { execFileSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { linuxHost, summaryOf } from "../support/tls/hosts.ts";
import { CASES, certificates } from "../support/tls/relay-cases.ts";
import { testAlerts, testRelays } from "../support/tls/relay-checks.ts";

execFileSync("mkfifo", [certificates.path("pipe")]);
await testRelays(test, linuxHost(), {
  ...CASES,
  "a pipe is not waited for": { keys: "sslca=@pipe", failure: /^HY024 .*Not a regular file/ },
});
testAlerts(test, linuxHost());

test("without a usable OpenSSL, ssl=1 says what to install, and plain connections work", () => {
  certificates.write("libssl.so.3", "not a library");
  const server = `server=${process.env.IOTDB_TEST_SERVER}`;
  const steps = [`connect ${server};ssl=1`, `connect ${server}`, "run SHOW CURRENT_USER"];
  const [secure, ...plain] = linuxHost({ LD_LIBRARY_PATH: certificates.folder }).follow(steps);
  assert.match(secure, /^08001 .*ssl=1.*Install OpenSSL 3.*libssl\.so\.3/);
  assert.equal(plain, ["connected", summaryOf(["root"])]);
});

test.run();
