/** Seeded tables and devices. Values come from short lists, so that groups have members and constants meet rows. */
import type { Random } from "../fuzz/random.ts";
import type { Type, Value } from "./tree.ts";

export type Model = "table" | "tree";

export interface Column {
  name: string;
  type: Type;
  declared: string;
  values: readonly Value[];
  category: "TIME" | "TAG" | "ATTRIBUTE" | "FIELD";
  isTame?: boolean;
}

export interface Table {
  name: string;
  columns: Column[];
  rows: Value[][];
  isAligned?: boolean;
}

/** Before 1970, at the ends of months and years, and on both sides of Berlin's changes of the clocks. */
// prettier-ignore
export const INSTANTS = [
  "1969-12-30T23:59:59.999", "1969-12-31T23:59:59.999", "1970-01-01T00:00", "1970-01-01T00:00:00.001",
  "2023-12-31T22:59:59.999", "2023-12-31T23:00", "2024-01-01T00:00", "2024-01-01T00:00:00.25", "2024-01-31T12:00",
  "2024-02-29T01:30", "2024-02-29T23:30", "2024-03-30T01:30", "2024-03-30T23:00", "2024-03-31T00:59:59.999",
  "2024-03-31T01:00", "2024-03-31T22:00", "2024-07-01T10:00", "2024-07-01T10:00:01.5", "2024-10-26T00:30",
  "2024-10-26T22:00", "2024-10-27T00:30", "2024-10-27T01:00", "2024-10-27T01:30", "2024-10-27T23:00",
].map((text) => Date.parse(`${text}Z`));

export const SMALL = [-7, -2, -1, 0, 1, 2, 3, 5, 12];
export const DYADIC = [-7.75, -2.5, -1, -0.5, 0, 0.25, 0.5, 1.5, 2, 2.5, 3, 6];
export const INTS = [-(2 ** 31), 2 ** 31 - 1, -100, -1, 0, 1, 2, 7, 10, 20, 30, 16_777_217];
export const LONGS = [-(2n ** 63n), 2n ** 63n - 1n, 2n ** 53n, 2n ** 53n + 1n, -(2n ** 53n) - 1n, 3_000_000_000, 2 ** 32 + 1];
export const SINGLES = [0.1, -0.1, 0.3, 2.5, -19.99, 16_777_216, 1e30];
export const DOUBLES = [0.1, -0.1, 0.3, 1e-7, -19.99, 10, 2 ** 53, -1e30, 3e9];
/** The last two are in one order as UTF-8 and in the other as UTF-16. */
export const TEXTS = [
  "",
  "a",
  "A",
  "ab",
  "b",
  "ok",
  "hot",
  " a b ",
  "it's",
  "5%",
  "a_b",
  "a.b\\",
  "12",
  "Été",
  "温度",
  "～",
  "😀",
];
export const DATES = [
  "1936-02-29",
  "1969-12-31",
  "2023-12-31",
  "2024-01-01",
  "2024-01-31",
  "2024-03-31",
  "2024-10-27",
  "2100-03-01",
];
export const BLOBS = [[0], [0, 255], [97], [97, 98], [128]].map((bytes) => Uint8Array.from(bytes));
export const SITES = ["north", "south", "车间"];

const column = (name: string, type: Type, declared: string, values: readonly Value[], more: Partial<Column> = {}): Column => ({
  name,
  type,
  declared,
  values,
  category: "FIELD",
  ...more,
});

/** Sorted by name, which is the order of a device's columns. */
const FIELDS = [
  column("big", "long", "INT64", [...LONGS, -3, 0, 1, 2, 10]),
  column("bytes", "blob", "BLOB", BLOBS),
  column("day", "date", "DATE", DATES),
  column("flow", "double", "DOUBLE", DYADIC, { isTame: true }),
  column("gain", "single", "FLOAT", SINGLES.map(Math.fround)),
  column("heat", "float", "FLOAT", DYADIC, { isTame: true }),
  column("mass", "double", "DOUBLE", DOUBLES),
  column("n", "int", "INT32", SMALL, { isTame: true }),
  column("note", "text", "TEXT", TEXTS),
  column("rpm", "int", "INT32", INTS),
  column("running", "bool", "BOOLEAN", [0, 1]),
  column("seen", "stamp", "TIMESTAMP", [...INSTANTS, Date.parse("1950-06-01"), Date.parse("2100-01-01")]),
  column("state", "text", "STRING", TEXTS),
  column("total", "long", "INT64", SMALL, { isTame: true }),
];

const TAGS = [
  column("site", "text", "STRING", SITES, { category: "TAG" }),
  column("device", "text", "STRING", ["a", "b"], { category: "TAG" }),
  column("maker", "text", "STRING", ["ok", "Été"], { category: "ATTRIBUTE" }),
];

const DEVICES = [
  ["north", "a", "ok"],
  ["north", "b", null],
  ["south", "a", "Été"],
  ["车间", null, "ok"],
  [null, "b", "Été"],
  [null, null, null],
];

/** Some rows are nearly empty, but none is wholly so, as a device has no such row. */
function fieldValues(random: Random): Value[] {
  const [isSparse, kept] = [random.oneIn(5), random.pick(FIELDS)];
  return FIELDS.map((field) => (field !== kept && (isSparse || random.oneIn(5)) ? null : random.pick(field.values)));
}

export function makeTables(model: Model, random: Random): Table[] {
  const time = column(model === "table" ? "time" : "Time", "stamp", "TIMESTAMP", INSTANTS, { category: "TIME" });
  const series = (name: string, isAligned?: boolean): Table => ({
    name,
    isAligned,
    columns: [time, ...FIELDS],
    rows: INSTANTS.map((instant) => [instant, ...fieldValues(random)]),
  });
  if (model === "tree") return [series("pump", true), series("fan", false)];
  const rows = DEVICES.flatMap((tags) =>
    INSTANTS.filter(() => random.oneIn(3)).map((instant) => [instant, ...tags, ...fieldValues(random)]),
  );
  return [{ name: "pumps", columns: [time, ...TAGS, ...FIELDS], rows }, series("meter")];
}
