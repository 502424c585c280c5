import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../../scripts/system/paths.ts";
import { linesOf } from "../native/support/client-checks.ts";
import { compileProgram } from "../native/support/compile.ts";
import { connectionString, driverKeys, Machine } from "./support/machine.ts";
import { WINDOWS } from "../native/support/target.ts";

type Step = [name: string, input: string, output: string];

const machine = new Machine();
machine.writeRegistry(driverKeys());
const program = compileProgram(WINDOWS, join(ROOT, "tests/windows/clients/code-page.c"));
const WRITES = ["write-literal", "write-parameter", "write-pieces"];
const wide = (text: string) => Buffer.from(text, "utf16le").toString("hex");

function check(locale: "en_US" | "zh_CN", keys: string, steps: Step[]) {
  const args = steps.flatMap(([name, input]) => [name, input]);
  assert.equal(
    linesOf(machine.run(program, [`${connectionString()};${keys}`, ...args], { locale })),
    steps.map(([name, , output]) => `${name} ${output}`),
  );
}

const bothWays = (text: string, narrow: string): Step[] => [
  ["read-bound", wide(text), narrow],
  ...WRITES.map((name): Step => [name, narrow, wide(text)]),
];
const refused = (narrow: string) => WRITES.map((name): Step => [name, narrow, "[22018]"]);

test("code page 936", () => {
  check("zh_CN", "", [
    // The second byte of 誠 is a backslash.
    ...bothWays("温度a誠", "cec2b6c861d55c"),
    ["read-pieces", wide("温度a誠"), "[01004] 7 cec2b6 [01004] 4 c861d5 1 5c"],
    ["read-bound", wide("温ก"), "[01000] cec23f"],
    ["read-pieces", wide("ก温度"), "[01004] 5 3fcec2 [01000] 2 b6c8"],
    ...refused("61ce"),
  ]);
});

test("code page 1252", () => {
  check("en_US", "", [
    ...bothWays("é€ß’", "e980df92"),
    ["read-pieces", wide("é€ß’"), "[01004] 4 e980df 1 92"],
    // Windows would by default turn ʼ into a quotation mark.
    ["read-bound", wide("é温ʼ"), "[01000] e93f3f"],
    ["read-pieces", wide("温"), "[01000] 1 3f"],
  ]);
});

for (const locale of ["en_US", "zh_CN"] as const) {
  test(`charset=utf8 overrides the code page of ${locale}`, () => {
    check(locale, "charset=utf8", [
      ...bothWays("é温😀", "c3a9e6b8a9f09f9880"),
      ["read-pieces", wide("é温😀"), "[01004] 9 c3a9e6 [01004] 6 b8a9f0 3 9f9880"],
      ...refused("cec2b6c8"),
    ]);
  });
}

test.run();
