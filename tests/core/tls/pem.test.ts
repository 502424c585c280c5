/** What the core makes of the files of sslca, sslcert and sslkey, seen in what it hands to socket_secure. */
import { createPrivateKey, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { HostFailure } from "../../../host/node/host-failure.ts";
import type { Network, TlsRequest } from "../../../host/node/powers.ts";
import { Driver, failureOf } from "../../support/driver.ts";
import { Certificates } from "../../support/tls/certificates.ts";

const certificates = new Certificates({
  root: { isAuthority: true },
  rsa: { issuer: "root", algorithm: "rsa" },
  rsa2: { issuer: "root", algorithm: "rsa" },
  ec: { issuer: "root" },
  ed: { issuer: "root", algorithm: "ed25519" },
});
const text = (...files: string[]) => certificates.text(...files);
const derOf = (name: string) => new Uint8Array(new X509Certificate(text(`${name}.pem`)).raw);

function made(command: string): Buffer {
  certificates.openssl(`${command} -out made`);
  return readFileSync(certificates.path("made"));
}

type Files = Partial<Record<"sslca" | "sslcert" | "sslkey", string | Uint8Array>>;
let files: Files;
let request: TlsRequest | undefined;
const network: Network = {
  open(...place) {
    const socket = driver.network.open(...place);
    return socket instanceof HostFailure ? socket : { ...socket, secure: (given) => ((request = given), 0) };
  },
};
const driver: Driver = new Driver({
  powers: { sockets: { network, allows: () => true }, files: (path) => Buffer.from(files[path]) },
});

/** Each file is named as its key. */
function handedOver(given: Files): TlsRequest {
  [files, request] = [given, undefined];
  const connection = driver.newConnection();
  try {
    connection.connect(["ssl=1", ...Object.keys(given).map((key) => `${key}=${key}`)].join(";")).ok("SQLDisconnect");
  } finally {
    connection.free();
  }
  return request;
}

function assertIdentity({ chain, key }: TlsRequest, ...names: string[]): void {
  assert.equal(chain, names.map(derOf));
  assert.ok(
    createPrivateKey({ key: Buffer.from(key), format: "der", type: "pkcs8" }).equals(createPrivateKey(text(`${names[0]}.key`))),
  );
}

const utf16 = (pem: string) => Buffer.from(pem, "utf16le");
const SAVINGS: Record<string, (pem: string) => string | Uint8Array> = {
  "as written": (pem) => pem,
  "with CRLF": (pem) => pem.replaceAll("\n", "\r\n"),
  "with CR": (pem) => pem.replaceAll("\n", "\r"),
  "with a byte-order mark": (pem) => `\uFEFF${pem}`,
  "joined from files with byte-order marks": (pem) => pem.replaceAll("-----BEGIN", "\uFEFF-----BEGIN"),
  "as UTF-16LE": (pem) => utf16(`\uFEFF${pem}`),
  "as UTF-16BE": (pem) => utf16(`\uFEFF${pem}`).swap16(),
  "as UTF-16 without a mark": utf16,
  "with text around the blocks": (pem) =>
    `${pem.replaceAll("-----BEGIN", "Bag Attributes\n  friendlyName: 温度\n-----BEGIN")}end`,
  "indented, with blank lines": (pem) => pem.replaceAll("\n", " \n\n\t\u00A0"),
  "on one line": (pem) => pem.replaceAll("\n", ""),
};

for (const [how, save] of Object.entries(SAVINGS)) {
  test(`files are read ${how}`, () => {
    const given = handedOver({
      sslca: save(text("root.pem", "ec.pem")),
      sslcert: save(text("rsa.pem", "root.pem")),
      sslkey: save(text("rsa.key")),
    });
    assert.equal(given.roots, ["root", "ec"].map(derOf));
    assertIdentity(given, "rsa", "root");
  });
}

test("every key format becomes PKCS#8", () => {
  const parameters = made("ecparam -name prime256v1");
  for (const [name, sslkey] of [
    ["rsa", made("pkey -traditional -in rsa.key")],
    ["ec", text("ec.key")],
    ["ec", `${parameters}${made("pkey -traditional -in ec.key")}`],
    ["ec", made("ec -no_public -in ec.key")],
    ["ec", made("ec -conv_form compressed -in ec.key")],
    ["ed", text("ed.key")],
  ] as const) {
    assertIdentity(handedOver({ sslcert: text(`${name}.pem`), sslkey }), name);
  }
});

test("one file under either key holds both halves, and the key's certificate goes first", () => {
  assertIdentity(handedOver({ sslcert: text("root.pem", "ec.key", "ec.pem") }), "ec", "root");
  assertIdentity(handedOver({ sslkey: text("rsa.key", "rsa2.pem", "rsa.pem") }), "rsa", "rsa2");
});

const keyOf = (sslkey: string | Uint8Array): Files => ({ sslcert: text("rsa.pem"), sslkey });
const WRONG_FILES: [Files, RegExp][] = [
  [{ sslca: "" }, /sslca is empty/],
  [{ sslca: "hello" }, /sslca is not PEM/],
  [{ sslca: derOf("root") }, /sslca is a DER certificate/],
  [{ sslca: made("crl2pkcs7 -nocrl -certfile root.pem -outform der") }, /sslca is a PKCS#7 file/],
  [{ sslca: made("crl2pkcs7 -nocrl -certfile root.pem") }, /sslca holds a block of the kind PKCS7/],
  [{ sslca: Buffer.from("feedfeed0000000200000001", "hex") }, /sslca is a Java key store/],
  [{ sslca: text("root.key") }, /sslca holds a private key, where a certificate is wanted/],
  [{ sslca: text("root.pem", "ec.pem").slice(0, -40) }, /sslca is damaged: its block 2 has no END line/],
  [{ sslca: text("root.pem").replace(/\n.{64}\n/, "\n") }, /sslca is damaged: its block 1 is not a whole certificate/],
  [{ sslcert: readFileSync(certificates.keyStore("rsa").path) }, /sslcert is a PKCS#12 file/],
  [{ sslcert: text("rsa.csr"), sslkey: text("rsa.key") }, /sslcert holds a block of the kind CERTIFICATE REQUEST/],
  [{ sslcert: text("rsa.key"), sslkey: text("rsa.pem") }, /sslcert holds a private key, where a certificate is wanted/],
  [{ sslcert: text("rsa.pem") }, /sslcert holds no private key, so the key sslkey/],
  [{ sslkey: text("rsa.key") }, /sslkey holds no certificate, so the key sslcert/],
  [keyOf(text("rsa.pem")), /sslkey holds a certificate, where a private key is wanted/],
  [keyOf(made("pkey -in rsa.key -pubout")), /sslkey holds a block of the kind PUBLIC KEY/],
  [keyOf(made("pkey -in rsa.key -outform der")), /sslkey is a DER private key/],
  [keyOf(made("pkey -in rsa.key -aes128 -passout pass:word")), /sslkey holds an encrypted private key/],
  [keyOf(made("pkey -in rsa.key -traditional -aes128 -passout pass:word")), /sslkey holds an encrypted private key/],
  [keyOf(text("rsa.key", "rsa2.key")), /sslkey holds several private keys/],
  [keyOf(text("rsa.key").replace("\n", "\n!")), /sslkey is damaged: its block 1 is not a whole private key/],
  [keyOf(text("rsa2.key")), /sslkey .* does not match the certificate of sslcert/],
  [keyOf(text("ec.key")), /does not match/],
  [{ sslcert: text("ec.pem"), sslkey: text("root.key") }, /does not match/],
];

for (const [given, cause] of WRONG_FILES) {
  test(`an unfit file is refused before any connection: ${cause.source}`, () => {
    const attempts = driver.network.attempts.length;
    const { state, message } = failureOf(() => handedOver(given));
    assert.match(`${state} ${message}`, new RegExp(`^HY024 .*${cause.source}`), message);
    assert.is(driver.network.attempts.length, attempts);
  });
}

test("a quoted path is read, and a key in place of a path is not repeated", () => {
  files = { sslca: text("root.pem") };
  driver.connect('ssl=1;sslca="sslca"');
  assert.equal(request.roots, [derOf("root")]);
  const { message } = failureOf(() => driver.connect(`ssl=1;sslkey={${text("ec.key")}}`));
  assert.match(message, /sslkey takes the path of a PEM file, not its text$/);
  assert.not.match(driver.logText, text("ec.key").split("\n")[1]);
});

test("a host that grants no files, or has no TLS, says so and sends nothing", () => {
  const bare = new Driver();
  assert.match(failureOf(() => bare.connect("ssl=1;sslca=ca.pem")).message, /'ca.pem' .* has not granted files/);
  assert.match(failureOf(() => bare.connect("ssl=1")).message, /ssl=1 needs TLS, which is not available/);
  assert.equal(bare.server.requests, []);
  assert.not.ok(bare.server.sessions.some(({ isOpen }) => isOpen));
});

test("damaged DER is refused or handed on, and never traps", () => {
  const blocks = ["rsa", "ec"].map((name) => [text(`${name}.pem`), made(`pkey -traditional -in ${name}.key`).toString()]);
  const damage = (pem: string, at: number, byte: number) =>
    pem.replace(/(?<=-\n)[^-]+/, (body) => {
      const der = Buffer.from(body, "base64");
      der[at % der.length] = byte;
      return der.toString("base64");
    });
  const attempt = (pair: string[], which: number, at: number, byte: number) => {
    try {
      assert.is(handedOver({ sslcert: pair.with(which, damage(pair[which], at, byte)).join("") }).chain.length, 1);
    } catch (error) {
      if (error.state !== "HY024") throw error;
    }
  };
  fc.assert(fc.property(fc.constantFrom(...blocks), fc.nat(1), fc.nat(200), fc.nat(255), attempt), { seed: 1, numRuns: 2000 });
});

test.run();
