import { test } from "uvu";
import * as assert from "uvu/assert";
import { generateClient } from "../generator/index.ts";

test("an optional scalar gets a flag, and any other optional field can be null", () => {
  const code = generateClient("struct A {\n1: optional i32 count\n2: optional string name\n3: required binary data\n}");
  for (const line of ["hasCount: bool = false;", "name: string | null = null;", "data: View = new View();"])
    assert.match(code, line);
});

test("a container type that is used twice is generated once", () => {
  const code = generateClient("struct A {\n1: list<i32> a\n2: list<i32> b\n}");
  assert.is(code.match(/function decodeList_I32/g).length, 1);
});

const REFUSALS = [
  ["struct A {\n1: i32 a\n1: i32 b\n}", /line 3: b needs a positive id of its own/],
  ["struct A {\ni32 a\n}", /line 2: a needs a positive id/],
  ["struct A {\n1: i32 a = 4\n}", /line 2: a has a default value/],
  ["struct A {\n1: B b\n}", /line 2: no struct is named B/],
  ["enum E { X }", /line 1: this EnumDefinition is not supported/],
  ["union U { 1: i32 a }", /line 1: this UnionDefinition is not supported/],
  ["typedef i32 Count", /line 1: this TypedefDefinition is not supported/],
  ["service S {\nvoid ping()\n}", /line 2: VoidKeyword is not supported/],
  ["service S {\noneway void ping()\n}", /ping: oneway and throws/],
  ["struct A {\n1: list<i32 a\n}", /line 2: /],
];

for (const [idl, message] of REFUSALS) {
  test(`refuses ${idl.replaceAll("\n", " ")}`, () => assert.throws(() => generateClient(idl), message));
}

test.run();
