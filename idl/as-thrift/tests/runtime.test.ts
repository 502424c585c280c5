import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runAssemblyScript } from "../../../scripts/build/core.ts";
import { writeIfChanged } from "../../../scripts/system/files.ts";
import { GENERATED } from "../../../scripts/system/paths.ts";
import { encodeMessage, MESSAGE, t } from "../../../tests/support/server/thrift.ts";
import { generateClient } from "../generator/index.ts";

const folder = join(GENERATED, "as-thrift");
writeIfChanged(join(folder, "sample.ts"), generateClient(readFileSync(new URL("sample.thrift", import.meta.url), "utf8")));
// An empty configuration keeps the core's entry out.
writeIfChanged(join(folder, "asconfig.json"), "{}");
runAssemblyScript([
  "idl/as-thrift/tests/assembly/echo.ts",
  ...["--config", join(folder, "asconfig.json"), "--outFile", join(folder, "echo.wasm")],
  ...["--runtime", "minimal", "--enable", "simd", "--use", "abort="],
]);
const wasm = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(join(folder, "echo.wasm")))).exports;

function echo(protocol, message, sequenceId = 7) {
  const inbox = wasm.inbox(message.length);
  Buffer.from(wasm.memory.buffer).set(message, inbox);
  const frame = wasm.echo(protocol === "compact", sequenceId);
  const memory = Buffer.from(wasm.memory.buffer);
  if (frame) return { call: memory.toString("hex", frame + 4, frame + 4 + memory.readInt32BE(frame)) };
  const text = wasm.error();
  return {
    error: memory.toString("utf16le", text, text + memory.readInt32LE(text - 4)),
    isRemote: wasm.isRemoteException() === 1,
  };
}

const SEEDED = { seed: 1, numRuns: 300 };
const integer = (bits) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
const i64 = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(t.i64);
const text = fc.oneof(fc.string({ unit: "binary", maxLength: 80, size: "max" }), fc.string({ maxLength: 300, size: "max" }));
const several = (element) => fc.array(element, { maxLength: 20, size: "max" });
const tree = (depth) => t.struct({ 1: t.i32(depth), 2: depth > 1 ? t.list("struct", [tree(depth - 1)]) : undefined });
const samples = fc.record(
  {
    1: fc.boolean().map(t.bool),
    2: integer(8).map(t.byte),
    3: integer(16).map(t.i16),
    4: integer(32).map(t.i32),
    5: i64,
    6: fc.double({ noNaN: true }).map(t.double),
    7: text.map(t.binary),
    8: fc.uint8Array().map(t.binary),
    9: several(fc.boolean().map(t.bool)).map((flags) => t.list("bool", flags)),
    10: several(i64).map((ids) => t.set("i64", ids)),
    25: fc.uniqueArray(fc.tuple(text, several(integer(32).map(t.i32))), { selector: ([key]) => key, maxLength: 3 }).map((pairs) =>
      t.map(
        "binary",
        "list",
        pairs.map(([key, list]) => [t.binary(key), t.list("i32", list)]),
      ),
    ),
    41: fc.integer({ min: 1, max: 5 }).map(tree),
    300: fc.boolean().map(t.bool),
  },
  { requiredKeys: [] },
);

test("both codecs write the bytes that Thrift's specification gives", () => {
  const sample = t.struct({ 1: t.bool(false), 4: t.i32(-150), 6: t.double(1), 41: tree(1) });
  const expected = {
    binary:
      "80010001 00000004 6563686f 00000007 0c0001 02000100 080004ffffff6a 0400063ff0000000000000 0c0029 08000100000001 00 00 00",
    compact: "8221 07 04 6563686f 1c 12 35ab02 27000000000000f03f 0c52 1502 00 00 00",
  };
  for (const [protocol, spaced] of Object.entries(expected)) {
    const call = spaced.replaceAll(" ", "");
    assert.is(encodeMessage(protocol, MESSAGE.call, "echo", 7, { 1: sample }).toString("hex"), call);
    assert.equal(echo(protocol, encodeMessage(protocol, MESSAGE.reply, "echo", 7, { 0: sample })), { call });
  }
});

for (const protocol of ["binary", "compact"]) {
  const reply = (fields, id = 7) => encodeMessage(protocol, MESSAGE.reply, "echo", id, { 0: t.struct(fields) });
  const call = (fields, id = 7) => ({
    call: encodeMessage(protocol, MESSAGE.call, "echo", id, { 1: t.struct(fields) }).toString("hex"),
  });
  const errorOf = (message) => echo(protocol, message).error ?? "no error";

  test(`${protocol}: every type is read and written back`, () => {
    const roundTrip = (fields, id) => assert.equal(echo(protocol, reply(fields, id), id), call(fields, id));
    fc.assert(fc.property(samples, fc.nat(), roundTrip), SEEDED);
  });

  test(`${protocol}: unknown fields, and known ones of another type, are skipped`, () => {
    const skips = (known, unknown) => {
      const shifted = Object.fromEntries(Object.entries(unknown).map(([id, value]) => [Number(id) + 100, value]));
      const sent = { ...known, ...shifted, 4: t.i64(1), 11: t.struct(unknown), 12: t.bool(true) };
      assert.equal(echo(protocol, reply(sent)), call({ ...known, 4: undefined }));
    };
    fc.assert(fc.property(samples, samples, skips), SEEDED);
  });

  test(`${protocol}: a message cut at any offset is a fault`, () => {
    for (const fields of fc.sample(samples, { seed: 2, numRuns: 20 })) {
      const message = reply(fields);
      for (let size = 0; size < message.length; size++) assert.ok(echo(protocol, message.subarray(0, size)).error, `at ${size}`);
    }
  });

  test(`${protocol}: a damaged message never traps`, () => {
    const survives = (fields, damage) => {
      const message = reply(fields);
      for (const [offset, byte] of damage) message[offset % message.length] = byte;
      assert.not.throws(() => echo(protocol, message));
    };
    fc.assert(fc.property(samples, fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1 }), survives), {
      seed: 3,
      numRuns: 2000,
    });
  });

  test(`${protocol}: a length is checked before anything is allocated`, () => {
    const [honest, ...claims] = protocol === "binary" ? ["00000003", "7fffffff", "ffffffff"] : ["03", "ffffffff07", "ffffffff0f"];
    for (const claim of claims) {
      const message = reply({ 7: t.binary("abc") })
        .toString("hex")
        .replace(`${honest}616263`, `${claim}616263`);
      assert.match(errorOf(Buffer.from(message, "hex")), /a length of (2147483647|-1) does not fit in the 5 bytes/);
    }
  });

  test(`${protocol}: a small message cannot decode into a huge one`, () => {
    assert.match(errorOf(reply({ 9: t.list("bool", Array(1_600_000).fill(t.bool(true))) })), "more than 192 MiB");
  });

  test(`${protocol}: nesting is bounded, in known and in skipped fields`, () => {
    assert.equal(echo(protocol, reply({ 41: tree(30) })), call({ 41: tree(30) }));
    assert.match(errorOf(reply({ 41: tree(31) })), "nested more than 32 deep");
    assert.match(errorOf(reply({ 42: tree(500) })), "nested more than 32 deep");
  });

  test(`${protocol}: invalid UTF-8 in a string is replaced`, () => {
    assert.equal(echo(protocol, reply({ 7: t.binary(Buffer.of(0x61, 0xff, 0x62)) })), call({ 7: t.binary("a\ufffdb") }));
  });

  test(`${protocol}: runs of three-byte sequences, good and bad, decode as in JavaScript`, () => {
    const odd = fc.tuple(
      fc.constantFrom(0xe0, 0xed, 0xef, 0xf0, 0x41),
      fc.constantFrom(0x7f, 0x80, 0x9f, 0xa0, 0xbf, 0xc0),
      fc.constantFrom(0x80, 0x41),
    );
    const triple = fc.oneof({ weight: 6, arbitrary: fc.constantFrom([...Buffer.from("温")], [...Buffer.from("\uffee")]) }, odd);
    const property = fc.property(several(triple), (triples) => {
      const bytes = Buffer.from(triples.flat());
      assert.equal(echo(protocol, reply({ 7: t.binary(bytes) })), call({ 7: t.binary(bytes.toString()) }));
    });
    fc.assert(property, SEEDED);
  });

  test(`${protocol}: a fault names its cause`, () => {
    const message = (type, method, fields, as = protocol) => encodeMessage(as, type, method, 7, fields);
    assert.match(errorOf(reply({ 41: t.struct({}) })), "Node lacks its id");
    assert.match(errorOf(reply({ 9: t.list("i32", [t.i32(1)]) })), "elements of the wrong type");
    assert.match(errorOf(reply({ 25: t.map("i32", "i32", [[t.i32(1), t.i32(1)]]) })), "entries of the wrong type");
    assert.match(errorOf(reply({}, 8)), "sequence id 8 instead of 7");
    assert.match(errorOf(Buffer.concat([reply({}), Buffer.of(0)])), "bytes follow");
    assert.match(errorOf(message(MESSAGE.reply, "other", {})), "to other instead of echo");
    assert.match(errorOf(message(MESSAGE.reply, "echo", {})), "lacks its result");
    assert.match(errorOf(message(MESSAGE.call, "echo", {})), "not a reply");
    assert.match(
      errorOf(message(MESSAGE.reply, "echo", {}, protocol === "binary" ? "compact" : "binary")),
      `${protocol} protocol`,
    );
  });

  test(`${protocol}: the server's exception is told from a fault`, () => {
    const exception = encodeMessage(protocol, MESSAGE.exception, "echo", 7, { 1: t.binary("No such method"), 2: t.i32(1) });
    assert.equal(echo(protocol, exception), { error: "No such method", isRemote: true });
    assert.is(echo(protocol, exception.subarray(0, -1)).isRemote, false);
  });
}

test.run();
