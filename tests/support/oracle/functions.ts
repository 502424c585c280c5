/** Scalar functions and casts on numbers and text: their spellings, and what they compute. */
import { castTo, halfAway, halfToEven, magnitude, toPlaces, unspecified } from "./arithmetic.ts";
import type { Compute, Type } from "./tree.ts";

/** A type; any number; a tame number; a small whole number; or one of these constants. */
export type Argument = Type | "number" | "tame" | "step" | readonly (number | string)[];
export type Scalar = [result: Type, spellings: string[], args: Argument[], reference: Compute | string];

const escape = (name: string, count = 1) => `{fn ${name}(${Array.from({ length: count }, (_, i) => `$${i}`).join(", ")})}`;
/** With the escape and without. */
const both = (name: string, count = 1) => [escape(name, count).slice(4, -1), escape(name, count)];
const casts = (names: string[], odbcNames: string[] = []) => [
  ...names.map((name) => `CAST($0 AS ${name})`),
  ...odbcNames.map((name) => `{fn CONVERT($0, SQL_${name})}`),
];
const onReal =
  (compute: (...values: number[]) => number) =>
  (...values: (number | bigint)[]) =>
    compute(...values.map(Number));

/** Positions count UTF-16 units, and half of a pair is no text. */
function cut(text: string, start: number, end = text.length): string {
  const piece = text.slice(Math.max(start, 0), Math.max(end, 0));
  return /\p{Surrogate}/u.test(piece) ? unspecified() : piece;
}

const COUNTS = [0, 1, 2, 3, 9];
const STARTS = [1, 2, 3, 9];
const PIECES = ["a", "b", "o", " ", "%", ".", "温", "th"];
const TO_INT = casts(["INTEGER", "INT", "INT32"], ["INTEGER"]);
const TO_LONG = casts(["BIGINT", "INT64"], ["BIGINT"]);
const TO_DOUBLE = casts(["DOUBLE PRECISION", "DOUBLE"], ["DOUBLE", "FLOAT"]);
const TO_TEXT = casts(["VARCHAR(200)", "VARCHAR", "CHARACTER VARYING(200)", "STRING"], ["VARCHAR", "WVARCHAR"]);

// prettier-ignore
export const SCALARS: Scalar[] = [
  ...(["int", "long", "float", "double"] as const).flatMap((type): Scalar[] => [
    [type, both("ABS"), [type], magnitude(type)],
    [type, both("SIGN"), [type], onReal(Math.sign)],
  ]),
  ["int", TO_INT, ["number"], castTo("int")],
  ["int", [...TO_INT, ...casts(["SMALLINT"], ["SMALLINT"])], ["tame"], castTo("int")],
  ["int", TO_INT, [["12", "-7", "0"]], Number],
  ["int", TO_INT, ["bool"], "$0"],
  ["long", TO_LONG, ["number"], castTo("long")],
  ["long", TO_LONG, [["12", "9007199254740993"]], (text: string) => BigInt(text)],
  ["float", casts(["REAL"], ["REAL"]), ["tame"], "$0"],
  ["double", TO_DOUBLE, ["number"], Number],
  ["double", TO_DOUBLE, [["1.5", "-2", "1e3"]], Number],
  ["double", casts(["DECIMAL(12,1)", "NUMERIC(12, 1)"]), ["tame"], (x: number) => toPlaces(halfAway, x, 1)],
  ["double", casts(["DECIMAL(12,0)", "DECIMAL(12)"]), ["tame"], halfAway],
  ["double", both("FLOOR"), ["number"], onReal(Math.floor)],
  ["double", both("CEILING"), ["number"], onReal(Math.ceil)],
  ["double", ["ROUND($0)", "{fn ROUND($0, 0)}"], ["number"], onReal(halfToEven)],
  ["double", both("ROUND", 2), ["tame", [-1, 0, 1, 2]], (x: number, places: number) => toPlaces(halfToEven, x, places)],
  ["double", [escape("TRUNCATE", 2)], ["tame", [-1, 0, 1]], (x: number, places: number) => toPlaces(Math.trunc, x, places)],
  ["double", [escape("PI", 0)], [], () => Math.PI],
  ["bool", casts(["BOOLEAN"], ["BIT"]), [[0, 1]], "$0"],

  ["text", TO_TEXT, ["text"], "$0"],
  ["text", TO_TEXT, ["int"], String],
  ["text", TO_TEXT, ["long"], String],
  ["text", TO_TEXT, ["date"], "$0"],
  ["text", ["UPPER($0)", escape("UCASE")], ["text"], (text: string) => text.toUpperCase()],
  ["text", ["LOWER($0)", escape("LCASE")], ["text"], (text: string) => text.toLowerCase()],
  ["text", [escape("CONCAT", 2)], ["text", "text"], "ifnull($0, '') || ifnull($1, '')"],
  ["text", ["TRIM($0)", "TRIM(BOTH ' ' FROM $0)"], ["text"], "trim($0)"],
  ["text", [escape("LTRIM"), "TRIM(LEADING FROM $0)"], ["text"], "ltrim($0)"],
  ["text", [escape("RTRIM"), "TRIM(TRAILING ' ' FROM $0)"], ["text"], "rtrim($0)"],
  ["text", both("REPLACE", 3), ["text", PIECES, ["", "x", "$1", "温"]], "replace($0, $1, $2)"],
  ["text", [escape("LEFT", 2)], ["text", COUNTS], (text: string, count: number) => cut(text, 0, count)],
  ["text", [escape("RIGHT", 2)], ["text", COUNTS], (text: string, count: number) => cut(text, text.length - count)],
  ["text", ["SUBSTRING($0 FROM $1)", "SUBSTRING($0, $1)"], ["text", STARTS], (text: string, at: number) => cut(text, at - 1)],
  ["text", [...both("SUBSTRING", 3), "SUBSTRING($0 FROM $1 FOR $2)"], ["text", STARTS, COUNTS],
    (text: string, at: number, count: number) => cut(text, at - 1, at - 1 + count)],
  ["text", [escape("INSERT", 4)], ["text", [1, 2], COUNTS, PIECES],
    (text: string, at: number, count: number, piece: string) => cut(text, 0, at - 1) + piece + cut(text, at - 1 + count)],
  ["text", [escape("REPEAT", 2)], ["text", [0, 1, 2]], (text: string, count: number) => text.repeat(count)],
  ["text", [escape("SPACE")], [COUNTS], (count: number) => " ".repeat(count)],
  ["text", [escape("CHAR")], [[37, 65, 97]], "char($0)"],
  ["text", [escape("USER", 0)], [], () => "root"],

  ["int", [...both("CHAR_LENGTH"), ...both("CHARACTER_LENGTH")], ["text"], (text: string) => text.length],
  ["int", [escape("LENGTH")], ["text"], (text: string) => text.replace(/ +$/, "").length],
  ["int", [escape("OCTET_LENGTH")], ["text"], "octet_length($0)"],
  ["int", [escape("BIT_LENGTH")], ["text"], "8 * octet_length($0)"],
  ["int", [escape("ASCII")], [["a", "Ab", "5%"]], "unicode($0)"],
  ["int", [escape("LOCATE", 2), "POSITION($0 IN $1)", "{fn POSITION($0 IN $1)}"], [PIECES, "text"],
    (piece: string, text: string) => text.indexOf(piece) + 1],
  ["int", [escape("LOCATE", 3)], [PIECES, "text", STARTS],
    (piece: string, text: string, at: number) => text.indexOf(piece, at - 1) + 1],
];

/** Those whose last digits may differ, so that they stand only in the outermost select list. */
// prettier-ignore
export const INEXACT_SCALARS: Scalar[] = [
  ...(["sin", "cos", "tan", "atan"] as const).map((name): Scalar => ["double", both(name.toUpperCase()), ["tame"], Math[name]]),
  ["double", ["{fn ASIN({fn SIN($0)} / 2)}"], ["tame"], (x: number) => Math.asin(Math.sin(x) / 2)],
  ["double", ["{fn ACOS({fn COS($0)} / 2)}"], ["tame"], (x: number) => Math.acos(Math.cos(x) / 2)],
  ["double", ["{fn COT(($0) + 0.0625)}"], ["tame"], (x: number) => 1 / Math.tan(x + 0.0625)],
  ["double", ["{fn EXP(($0) / 16.0)}"], ["tame"], (x: number) => Math.exp(x / 16)],
  ["double", ["{fn LOG({fn ABS($0)} + 2)}"], ["tame"], (x: number) => Math.log(Math.abs(x) + 2)],
  ["double", ["{fn LOG10({fn ABS($0)} + 2)}"], ["tame"], (x: number) => Math.log10(Math.abs(x) + 2)],
  ["double", ["{fn SQRT({fn ABS($0)})}", "SQRT(ABS($0))"], ["double"], onReal((x) => Math.sqrt(Math.abs(x)))],
  ["double", both("DEGREES"), ["number"], onReal((x) => (x * 180) / Math.PI)],
  ["double", both("RADIANS"), ["number"], onReal((x) => (x * Math.PI) / 180)],
  ["double", both("POWER", 2), ["tame", [0, 1, 2, 3]], Math.pow],
  ["double", [escape("ATAN2", 2)], ["tame", [1, 2]], Math.atan2],
  ["single", casts(["REAL"], ["REAL"]), ["number"], Number],
];
