import { createHash } from "node:crypto";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import type { Test } from "uvu";
import * as assert from "uvu/assert";
import { temporaryFolder } from "../../../scripts/system/cleanup.ts";
import { type Server, startServer } from "../../../scripts/server/server.ts";
import { Certificates, LOOPBACK_NAMES } from "./certificates.ts";
import { summaryOf, type TlsHost } from "./hosts.ts";

const ROWS = 24;
const VALUE_BYTES = 256 << 10;
const WHO_AM_I = "run SHOW CURRENT_USER";
const ROOT_USER = summaryOf(["root"]);

/** Starts a real server with TLS on, and then a plain one in the compact protocol, and tries both from each host. */
export function testRealServers(test: Test, hosts: Record<string, TlsHost>): void {
  let certificates: Certificates;
  let server: Server;
  let compact: Promise<Server> | undefined;
  const at = (keys: string) => `connect ${keys};server=${server.host};port=${server.port}`;
  const forEachHost = (title: string, check: (host: TlsHost, tls: string, name: string) => void): void => {
    for (const [name, host] of Object.entries(hosts))
      test(`${name}: ${title}`, () => check(host, `ssl=1;sslca=${host.path(certificates.path("root.pem"))}`, name));
  };

  test.before(async () => {
    const own = { issuer: "root", names: LOOPBACK_NAMES, algorithm: "rsa" } as const;
    certificates = new Certificates({ root: { isAuthority: true }, own });
    // The server reads its configuration as Latin-1, so the path must be ASCII.
    const { path, password } = certificates.keyStore("own");
    const keyStore = { path: join(temporaryFolder("key-store"), "own.p12"), password };
    copyFileSync(path, keyStore.path);
    server = await startServer({ portOffset: 200, heapMiB: 1024, keyStore });
  });

  forEachHost("6 MiB go in as one statement over TLS, and come back", (host, tls, name) => {
    const noise = (seed: number) =>
      createHash("shake128", { outputLength: VALUE_BYTES / 2 })
        .update(`${seed}`)
        .digest("hex");
    const values = Array.from({ length: ROWS }, (_, i) => noise(i));
    const steps = [
      at(`${tls};database=${name}`),
      `run CREATE DATABASE ${name}`,
      "run CREATE TABLE notes (note TEXT FIELD)",
      `run INSERT INTO notes (time, note) VALUES ${values.map((value, i) => `(${i}, '${value}')`).join()}`,
      "run SELECT note FROM notes ORDER BY time",
    ];
    assert.equal(host.follow(steps), ["connected", ...Array(3).fill(summaryOf([])), summaryOf(values)]);
  });

  forEachHost("the TLS port needs ssl=1, a trusted root and the right password", (host, tls) => {
    const [plain, untrusted, refused] = host.follow([at("ssl=0"), at("ssl=1"), at(`${tls};pwd=wrong`)]);
    assert.match(plain, /^08001 .*127\.0\.0\.1:6867: The port speaks TLS; set the key ssl=1/);
    assert.match(untrusted, /^08001 .*not trusted by the system's trust store/);
    assert.match(refused, /^28000 /);
  });

  test("the port of a server that has stopped is refused, with no talk of certificates", async () => {
    await server.stop();
    for (const host of Object.values(hosts)) assert.match(host.follow([at("ssl=1")])[0], /^08001 .*connection was refused/);
  });

  forEachHost("protocol=auto and compact reach a compact server, and binary is told what to try", async (host) => {
    server = await (compact ??= startServer({ portOffset: 201, heapMiB: 1024, compact: true }));
    const lines = host.follow([at("protocol=auto"), WHO_AM_I, at("protocol=compact"), WHO_AM_I, at("protocol=binary")]);
    assert.match(lines.pop(), /^08001 .*protocol=auto/);
    assert.equal(lines, ["connected", ROOT_USER, "connected", ROOT_USER]);
  });

  forEachHost("a plain port of either protocol is named with ssl=1", (host, tls) => {
    const lines = host.follow([at(tls), `connect ${tls};server=${process.env.IOTDB_TEST_SERVER}`]);
    assert.is(lines.length, 2);
    for (const line of lines) assert.match(line, /^08001 .*IoTDB's protocol without TLS.*ssl=0/, line);
  });

  test.after(() => server?.stop());
}
