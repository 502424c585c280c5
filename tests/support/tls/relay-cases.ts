/** What must hold of TLS on every host. */
import type { TlsOptions } from "node:tls";
import * as assert from "uvu/assert";
import { Certificates, LOOPBACK_NAMES } from "./certificates.ts";
import { summaryOf } from "./hosts.ts";
import type { PortPlan, PortRecord } from "./ports.ts";

export interface Case extends PortPlan {
  /** Before the defaults, which are `ssl=1;sslca=@root.pem;server=127.0.0.1`. `@` stands for the certificates' folder. */
  keys?: string;
  /** Why connecting fails. */
  failure?: RegExp;
  /** After connecting, each with its outcome. */
  steps?: [string, string | RegExp][];
  check?: (record: PortRecord) => void;
}

const server = { issuer: "root", names: LOOPBACK_NAMES, purpose: "serverAuth" } as const;
const client = { issuer: "root", purpose: "clientAuth", algorithm: "rsa" } as const;
export const certificates = new Certificates({
  root: { isAuthority: true, algorithm: "rsa", days: [-9, 9] },
  system: { isAuthority: true },
  middle: { isAuthority: true, issuer: "root" },
  lapsed: { isAuthority: true, issuer: "root", days: [-4, -1] },
  impostor: { isAuthority: true, commonName: "root", algorithm: "rsa" },
  good: server,
  public: { ...server, issuer: "system" },
  deep: { ...server, issuer: "middle" },
  orphan: { ...server, issuer: "lapsed" },
  forged: { ...server, issuer: "impostor" },
  usurper: { ...server, issuer: "good" },
  own: { names: LOOPBACK_NAMES, algorithm: "rsa" },
  expired: { ...server, days: [-4, -2] },
  early: { ...server, days: [2, 4] },
  other: { ...server, names: "DNS:other.test,IP:127.0.0.2", commonName: "localhost" },
  spelt: { ...server, names: "DNS:127.0.0.1", commonName: "127.0.0.1" },
  common: { ...server, names: undefined, commonName: "localhost" },
  misused: { ...server, purpose: "clientAuth" },
  ann: client,
  ec: { ...client, algorithm: "ec" },
  chained: { ...client, issuer: "middle" },
  stranger: { ...client, issuer: "system" },
});
certificates.openssl("pkey -traditional -in ann.key -out ann-traditional.key");
certificates.openssl("pkey -traditional -in ec.key -out ec-traditional.key");
certificates.write(
  "ann-both.pem",
  Buffer.from(`\uFEFF${certificates.text("ann.key", "ann.pem").replaceAll("\n", "\r\n")}`, "utf16le"),
);
certificates.write("chained-all.pem", certificates.text("middle.pem", "chained.pem", "chained.key"));
certificates.write("bundle.pem", certificates.text("own.pem").repeat(100) + certificates.text("root.pem"));
certificates.write("huge.pem", Buffer.alloc(5 << 20));

function showing(name: string, ...issuers: string[]): TlsOptions {
  return { cert: certificates.text(...[name, ...issuers].map((each) => `${each}.pem`)), key: certificates.text(`${name}.key`) };
}

export const GOOD = showing("good");
const DEMANDING: TlsOptions = { ...GOOD, requestCert: true, ca: certificates.text("root.pem") };
const OLD: TlsOptions = { ...showing("own"), minVersion: "TLSv1", maxVersion: "TLSv1.1", ciphers: "DEFAULT:@SECLEVEL=0" };
const EXPIRED = /^08001 .*expired or is not yet valid.*sslverify/;
const UNTRUSTED = /^08001 .*not trusted by the certificates of sslca/;
const MISNAMED = /^08001 .*certificate is not for .*sslverify=ca/;
const ANN = "sslcert=@ann.pem;sslkey=@ann.key";
const MANY = Array.from({ length: 30_000 }, (_, i) => `value ${i}`.padEnd(100, "."));
const many: PortPlan["scripts"] = [["SELECT many", { columns: { a: "TEXT" }, rows: MANY.map((value) => [value]) }]];
const hanging: PortPlan["scripts"] = [["SELECT slow", { hang: true }]];
export const ONE: [string, string] = ["run SELECT one", summaryOf([1])];

const shownBy =
  (name: string, times = 1) =>
  (record: PortRecord) =>
    assert.equal(
      record.handshakes.map(({ client }) => client),
      Array(times).fill(name),
    );
const named = (name: string | false) => (record: PortRecord) => assert.is(record.handshakes[0].serverName, name);

function wasKilled(record: PortRecord): void {
  assert.ok(record.statements.some((sql) => sql.startsWith("KILL QUERY")));
  shownBy("ann", 2)(record);
}

function byVersion(maxVersion: "TLSv1.2" | "TLSv1.3"): Record<string, Case> {
  const tls = { ...DEMANDING, minVersion: maxVersion, maxVersion };
  // This relay has an alert of its own only for the lack of a certificate in TLS 1.3. Otherwise the driver can but suggest the cause.
  const lack =
    maxVersion === "TLSv1.3"
      ? /^08001 .*: the server demands a client certificate .*sslcert/
      : /^08001 .*If the server demands a client certificate.*sslcert/;
  return {
    [`${maxVersion}: a client certificate is shown, and a large result read`]: {
      tls,
      keys: ANN,
      scripts: many,
      steps: [["run SELECT many", summaryOf(MANY)]],
      check: shownBy("ann"),
    },
    [`${maxVersion}: the lack of a client certificate is named`]: { tls, failure: lack },
    [`${maxVersion}: a refused client certificate is suggested`]: {
      tls,
      keys: "sslcert=@stranger.pem;sslkey=@stranger.key",
      failure: /^08001 .*may have refused the client certificate.*sslcert/,
    },
    [`${maxVersion}: an expired certificate is refused`]: {
      tls: { ...showing("expired"), minVersion: maxVersion, maxVersion },
      failure: EXPIRED,
    },
  };
}

function cutBy(how: "close" | "end" | "forge"): Case {
  return {
    tls: DEMANDING,
    keys: ANN,
    scripts: many,
    cut: { at: 1_000_000, how },
    steps: [["run SELECT many", /^08S01 .*was lost/], ONE],
    check: shownBy("ann", 2),
  };
}

export const CASES: Record<string, Case> = {
  "an IPv4 address is checked, and not sent as a name": { check: named(false) },
  "an IPv6 address is checked": { address: "::1", keys: "server=::1" },
  "a name is checked, and sent": { keys: "server=localhost", check: named("localhost") },
  "a common name counts where there is no other": { tls: showing("common"), keys: "server=localhost" },
  "a chain through an intermediate is trusted": { tls: showing("deep", "middle") },
  "a self-signed certificate can be its own root": { tls: showing("own"), keys: "sslca=@own.pem" },
  "a root is found at the end of a bundle": { keys: "sslca=@bundle.pem" },
  "without sslca the system's roots are trusted": { tls: showing("public"), keys: "sslca=@none" },
  "without sslca no other root is": { keys: "sslca=@none", failure: /^08001 .*not trusted by the system's trust store.*sslca/ },
  "with sslca the system's roots are not": { tls: showing("public"), failure: UNTRUSTED },
  "an unknown self-signed certificate is refused": { tls: showing("own"), failure: UNTRUSTED },
  "a root that the server brings is not trusted": { tls: showing("forged", "impostor"), failure: UNTRUSTED },
  "an issuer's name without its signature is refused": { tls: showing("forged"), failure: UNTRUSTED },
  "an issuer that is no authority is refused": { tls: showing("usurper", "good"), failure: UNTRUSTED },
  "a missing intermediate is refused": { tls: showing("deep"), failure: UNTRUSTED },
  "a certificate that is for clients is refused": { tls: showing("misused"), failure: UNTRUSTED },
  "a certificate that is not yet valid is refused": { tls: showing("early"), failure: EXPIRED },
  "an expired intermediate is refused": { tls: showing("orphan", "lapsed"), failure: EXPIRED },
  "a certificate for another address is refused": { tls: showing("other"), failure: MISNAMED },
  "a certificate for another name is refused, whatever its common name": {
    tls: showing("other"),
    keys: "server=localhost",
    failure: MISNAMED,
  },
  "an address that is spelt as a name is refused": { tls: showing("spelt"), failure: MISNAMED },
  "sslverify=ca skips the name": { tls: showing("other"), keys: "sslverify=ca" },
  "sslverify=ca still checks the root": { tls: showing("own"), keys: "sslverify=ca", failure: UNTRUSTED },
  "sslverify=ca still checks the dates": { tls: showing("expired"), keys: "sslverify=CA", failure: EXPIRED },
  "sslverify=none checks nothing": { tls: showing("expired"), keys: "sslverify=none;sslca=@own.pem" },
  "TLS 1.1 is refused": { tls: OLD, keys: "sslverify=none", failure: /^08001 .*TLS 1\.2 or later/ },
  ...byVersion("TLSv1.2"),
  ...byVersion("TLSv1.3"),
  "a client certificate is optional where the server only asks": { tls: { ...DEMANDING, rejectUnauthorized: false } },
  "a traditional RSA key works": { tls: DEMANDING, keys: "sslcert=@ann.pem;sslkey=@ann-traditional.key", check: shownBy("ann") },
  "one UTF-16 file holds certificate and key": { tls: DEMANDING, keys: "sslcert=@ann-both.pem", check: shownBy("ann") },
  "an EC key works": { tls: DEMANDING, keys: "sslcert=@ec.pem;sslkey=@ec-traditional.key", check: shownBy("ec") },
  "a client's chain is sent": { tls: DEMANDING, keys: "sslcert=@chained-all.pem", check: shownBy("chained") },
  "a missing file is named": { keys: "sslca=@absent.pem", failure: /^HY024 .*absent\.pem' of the key sslca cannot be read: \w/ },
  "a folder is not read": { keys: "sslca=@.", failure: /^HY024 .*Not a regular file/ },
  "a huge file is not read": { keys: "sslca=@huge.pem", failure: /^HY024 .*limit of 4 MiB/ },
  "protocol=auto finds the compact protocol inside TLS": { server: { protocol: "compact" } },
  "a slow handshake goes on": { delayMs: 2500 },
  "a silent handshake times out": { kind: "silent", keys: "connecttimeoutms=1000", failure: /^HYT00 .*TLS handshake/ },
  "a plain port is named": { kind: "plain", failure: /^08001 .*IoTDB's protocol without TLS.*ssl=0/ },
  "a plain compact port is named": { kind: "plain", server: { protocol: "compact" }, failure: /^08001 .*without TLS.*ssl=0/ },
  "a TLS port without ssl=1 is named": { keys: "ssl=0;sslca=@none", failure: /^08001 .*speaks TLS.*ssl=1/ },
  "an HTTP port is named with ssl=1": { kind: "http", failure: /^08001 .*speaks HTTP/ },
  "an HTTP port is named without it": { kind: "http", keys: "ssl=0;sslca=@none", failure: /^08001 .*speaks HTTP/ },
  "an HTTP port that reads whole lines is named": {
    kind: "old-http",
    keys: "ssl=0;sslca=@none",
    failure: /^08001 .*speaks HTTP/,
  },
  "an HTTPS port is named": { kind: "https", failure: /^08001 .*speaks HTTP/ },
  "TLS's close within a result is an error, and the next statement reconnects": cutBy("close"),
  "so is the end of TCP": cutBy("end"),
  "so is a forged record": cutBy("forge"),
  "a cancel kills the query over TLS": {
    tls: DEMANDING,
    keys: `${ANN};sessiontimeoutms=30000`,
    scripts: hanging,
    steps: [["cancel SELECT slow", /^HY008/], ONE],
    check: wasKilled,
  },
  "a timeout kills the query over TLS": {
    tls: DEMANDING,
    keys: `${ANN};sessiontimeoutms=1500`,
    scripts: hanging,
    steps: [["run SELECT slow", /^HYT00/], ONE],
    check: wasKilled,
  },
};
