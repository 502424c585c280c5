import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { odbc } from "../../support/driver.ts";
import { Cells } from "./cells.ts";

const cells = new Cells();
const sample = (arbitrary, numRuns = 10_000) => fc.sample(arbitrary, { seed: 1, numRuns, unbiased: true });
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

/** Names the first input that goes wrong, where a comparison of whole arrays would print thousands. */
function expectEach(type, inputs, cType, expected) {
  const values = cells.values(type, inputs, cType);
  inputs.forEach((input, row) => assert.ok(Object.is(values[row], expected(input, row)), `${input} gave ${values[row]}`));
}

const DOUBLES = [
  ...sample(fc.double()),
  ...sample(fc.integer()).map((value) => value / 1000),
  ...range(-1074, 1023).map((exponent) => 2 ** exponent),
  ...range(-323, 308).map((exponent) => Number(`1e${exponent}`)),
  ...[0, NaN, Infinity, -Infinity, Number.MAX_VALUE, -0.0000012345678901234567, 1.6150079849624607e46],
];

test("a DOUBLE's text is JavaScript's, within 24 characters", () => {
  expectEach("DOUBLE", DOUBLES, odbc.SQL_C_CHAR, (value) => (String(value).length > 24 ? value.toExponential() : String(value)));
  cells.check("DOUBLE", odbc.SQL_C_CHAR, [[-0, "-0"]]);
});

test("a DOUBLE's text reads back exactly", () => {
  expectEach("TEXT", DOUBLES.map(String), odbc.SQL_C_DOUBLE, Number);
});

test("a FLOAT's text is the shortest that reads back, within 15 characters", () => {
  const floats = [...sample(fc.float({ noNaN: true, noDefaultInfinity: true })), ...range(-149, 127).map((power) => 2 ** power)];
  const texts = cells.values("FLOAT", floats, odbc.SQL_C_CHAR) as string[];
  floats.forEach((value, row) => {
    const fewestDigits = range(1, 9).find((digits) => Math.fround(Number(value.toPrecision(digits))) === value);
    const digits = texts[row].replace(/e.*|[-.]/g, "").replace(/^0+|0+$/g, "");
    assert.ok(texts[row].length <= 15 && digits.length <= fewestDigits, texts[row]);
    assert.is(Math.fround(Number(texts[row])), value);
  });
  expectEach("TEXT", texts, odbc.SQL_C_FLOAT, (_, row) => floats[row]);
  cells.check("FLOAT", odbc.SQL_C_CHAR, [
    [0.1, "0.1"],
    [1e14, "100000000000000"],
    [-1e14, "-1e+14"],
    [3.4028235e38, "3.4028235e+38"],
  ]);
});

test("any digits round to the nearest double", () => {
  const literal = (maxLength) =>
    fc
      .tuple(
        fc.string({ unit: fc.constantFrom(..."0123456789"), minLength: 1, maxLength, size: "max" }),
        fc.integer({ min: -330, max: 308 }),
      )
      .map(([digits, exponent]) => `0.${digits}e${exponent}`);
  expectEach("TEXT", [...sample(literal(25)), ...sample(literal(1000), 200)], odbc.SQL_C_DOUBLE, Number);
});

test("a tie goes to the even double, and the farthest digit breaks it", () => {
  const ties = sample(fc.tuple(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.bigInt(1n, 1075n)), 300).flatMap(([bits, halvings]) => {
    const digits = (2n * bits + 1n) * 5n ** halvings;
    return [
      `${digits}e-${halvings}`,
      `${digits}.${"0".repeat(900)}1e-${halvings}`,
      `${digits - 1n}.${"9".repeat(900)}e-${halvings}`,
    ];
  });
  const edges = [
    "2.4703282292062327e-324",
    "2.4703282292062328e-324",
    "1.7976931348623158e308",
    `${"9".repeat(900)}e-1224`,
    "-0",
  ];
  expectEach("TEXT", [...ties, ...edges], odbc.SQL_C_DOUBLE, Number);
  cells.check("TEXT", odbc.SQL_C_DOUBLE, [
    ["1.7976931348623159e308", undefined, "22003"],
    ["1e-99999999999", 0],
  ]);
});

test("a float is rounded once, and not by way of a double", () => {
  cells.check("TEXT", odbc.SQL_C_FLOAT, [
    ["16777217", 16777216],
    ["16777217.0000000000001", 16777218],
    ["3.5e38", undefined, "22003"],
  ]);
  cells.check("INT64", odbc.SQL_C_FLOAT, [[2n ** 60n + 2n ** 36n + 1n, 2 ** 60 + 2 ** 37]]);
});

test("integers go to text and back", () => {
  const edges = range(0, 18).flatMap((power) => [10n ** BigInt(power), 10n ** BigInt(power) - 1n]);
  const integers = [...sample(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), 2000), ...edges, -(2n ** 63n)];
  expectEach("INT64", integers, odbc.SQL_C_WCHAR, String);
  expectEach("TEXT", integers.map(String), odbc.SQL_C_SBIGINT, BigInt);
});

test.run();
