import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import loadWabt from "wabt";
import { IMPORT_MODULE, IMPORTS, LIFECYCLE_EXPORTS, SETUP_EXPORTS } from "../../../idl/boundary.ts";
import { ODBC_FUNCTIONS } from "../../../idl/functions.ts";
import { CORE_WASM } from "../../../scripts/system/paths.ts";

const WASM_TYPES = { i32: "i32", ptr: "i32", handle: "i32", int: "i32", i64: "i64", address: "i64", length: "i64", void: "" };
const spell = (parameters, result) => `(${parameters.map((type) => WASM_TYPES[type]).join(" ")}) ${WASM_TYPES[result]}`;
const spellRow = ({ name, parameters, result }) => [
  name,
  spell(
    parameters.map(({ type }) => type),
    result,
  ),
];

const features = { simd: true, bulk_memory: true, sat_float_to_int: true, sign_extension: true };
const module = (await loadWabt()).readWasm(readFileSync(CORE_WASM), { readDebugNames: false, ...features });
const text = module.toText({});
const all = (pattern) => [...text.matchAll(pattern)].map((match) => match.slice(1));

const types = all(/\(type \(;\d+;\) \(func(?: \(param ([^)]*)\))?(?: \(result (\w+)\))?\)/g).map(
  ([list = "", result = ""]) => `(${list}) ${result}`,
);
const functions = new Map(all(/\(func \(;(\d+);\) \(type (\d+)\)/g).map(([index, type]) => [index, types[type]]));
const imports = all(/\(import "([^"]*)" "([^"]*)" \((\w+) \(;(\d+);\)/g);
const exports = all(/\(export "([^"]*)" \((\w+) (\d+)\)/g);

test("the core imports the described functions, and has no other power", () => {
  const described = new Map(IMPORTS.map(spellRow));
  assert.ok(imports.length > IMPORTS.length / 2);
  for (const [from, name, kind, index] of imports) {
    assert.equal([from, name, kind, functions.get(index)], [IMPORT_MODULE, name, "func", described.get(name)]);
  }
});

test("the core exports its memory and exactly the described functions", () => {
  const odbc = ODBC_FUNCTIONS.map(({ name, parameters, wide }) => [
    name,
    spell([...(wide ? ["int"] : []), ...parameters.map(({ kind }) => kind)], "i32"),
  ]);
  assert.equal(
    Object.fromEntries(exports.map(([name, kind, index]) => [name, kind === "func" ? functions.get(index) : kind])),
    Object.fromEntries([["memory", "memory"], ...[...LIFECYCLE_EXPORTS, ...SETUP_EXPORTS].map(spellRow), ...odbc]),
  );
});

test("the core has one memory, of at most 1 GiB", () => {
  assert.equal(all(/\(memory \(;\d+;\) \d+ ?(\d*)\)/g), [[String(2 ** 30 / 65536)]]);
});

test.run();
