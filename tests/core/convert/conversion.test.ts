import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { odbc, ScriptedServer } from "../../support/driver.ts";
import { Cells } from "./cells.ts";

const NONE = undefined;
const cells = new Cells();
const asDateTime = new Cells("timestamps=datetime");
const c = (name) => odbc[`SQL_C_${name}`];

const SMALL_INTEGERS = ["TINYINT", "STINYINT", "UTINYINT", "SHORT", "SSHORT", "USHORT", "LONG", "SLONG", "ULONG"];
const ONE_FIELD = ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"].map((name) => `INTERVAL_${name}`);
const C_TYPES = Object.keys(odbc)
  .filter((name) => name.startsWith("SQL_C_") && !/DEFAULT|BOOKMARK|TCHAR/.test(name))
  .map((name) => name.slice("SQL_C_".length));

function interval(name, fields, negative = false) {
  const bytes = Buffer.alloc(28);
  bytes.writeInt32LE(odbc[`SQL_CODE_${name}`]);
  bytes.writeInt16LE(Number(negative), 4);
  fields.forEach((field, index) => bytes.writeUInt32LE(field, 8 + 4 * index));
  return bytes.toString("hex");
}

function numeric(precision, scale, value: bigint) {
  const magnitude = Buffer.from((value < 0n ? -value : value).toString(16).padStart(32, "0"), "hex").reverse();
  return Buffer.concat([Buffer.of(precision, scale, Number(value >= 0n)), magnitude]).toString("hex");
}

const each = (names, ...outcome) => Object.fromEntries(names.map((name) => [name, outcome]));
const text = (value) => each(["CHAR", "WCHAR"], value);
const ONE = {
  ...text("1"),
  ...each([...SMALL_INTEGERS, "FLOAT", "DOUBLE"], 1),
  ...each(["SBIGINT", "UBIGINT"], 1n),
  BIT: [true],
  NUMERIC: [numeric(38, 0, 1n)],
};
const ONE_UNIT = Object.fromEntries(
  ONE_FIELD.map((name, index) => [name, [interval(name.slice(9), [...Array(index < 2 ? index : index - 2).fill(0), 1])]]),
);
const ONE_AS_TEXT = { ...each(C_TYPES, NONE, "22018"), ...ONE, ...ONE_UNIT, BINARY: ["31"] };
const ONE_TICK = {
  ...ONE,
  ...ONE_UNIT,
  ...each(["DATE", "TYPE_DATE"], "1970-01-01", "01S07"),
  ...each(["TIME", "TYPE_TIME"], "00:00:00", "01S07"),
  ...each(["TIMESTAMP", "TYPE_TIMESTAMP"], "1970-01-01 00:00:00.001000000"),
};

/** A C type that a row leaves out is forbidden. */
const GRID = [
  ["BOOLEAN", true, { ...ONE, BINARY: ["01"] }],
  ["INT32", 1, { ...ONE, ...ONE_UNIT, BINARY: ["01000000"] }],
  ["INT64", 1, { ...ONE, ...ONE_UNIT, BINARY: ["0100000000000000"] }],
  ["FLOAT", 1, { ...ONE, BINARY: ["0000803f"] }],
  ["DOUBLE", 1, { ...ONE, BINARY: ["000000000000f03f"] }],
  ["TEXT", "1", ONE_AS_TEXT],
  ["STRING", "1", ONE_AS_TEXT],
  ["BLOB", Buffer.of(0, 0xaf), { ...text("00AF"), BINARY: ["00af"] }],
  ["OBJECT", Buffer.of(0, 0xaf), { ...text("00AF"), BINARY: ["00af"] }],
  ["TIMESTAMP", 1, { ...ONE_TICK, BINARY: ["0100000000000000"] }],
  ["TIMESTAMP", 1, { ...ONE_TICK, ...text("1970-01-01 00:00:00.001"), BINARY: ["b2070100010000000000000040420f00"] }, asDateTime],
  [
    "DATE",
    "2024-02-29",
    {
      ...text("2024-02-29"),
      ...each(["DATE", "TYPE_DATE"], "2024-02-29"),
      ...each(["TIMESTAMP", "TYPE_TIMESTAMP"], "2024-02-29 00:00:00.000000000"),
      BINARY: ["e80702001d00"],
    },
  ],
] as const;

for (const [type, cell, outcomes, source = cells] of GRID) {
  test(`${type} goes to every C type that ODBC allows, and no other${source === cells ? "" : ", as a datetime"}`, () => {
    for (const name of C_TYPES) {
      const outcome = outcomes[name];
      if (outcome) assert.equal(source.read(type, [cell, null, cell], c(name)), [outcome, [null], outcome], name);
      else assert.equal(source.getData(type, [cell], c(name)), [[NONE, "07006"]], name);
    }
  });
}

test("each integer type takes its whole range and nothing past it", () => {
  for (const [name, bits] of Object.entries({ TINYINT: 8n, SHORT: 16n, LONG: 32n, BIGINT: 64n })) {
    for (const [sign, low] of Object.entries({ S: -(1n << (bits - 1n)), U: 0n })) {
      const high = low + (1n << bits) - 1n;
      const value = (number) => (bits === 64n ? number : Number(number));
      const rows = [
        [low - 1n, NONE, "22003"],
        [low, value(low)],
        [high, value(high)],
        [high + 1n, NONE, "22003"],
      ];
      cells.check(
        "TEXT",
        c(sign + name),
        rows.map(([cell, ...outcome]) => [String(cell), ...outcome]),
      );
      cells.check(
        "INT64",
        c(sign + name),
        rows.filter(([cell]) => BigInt.asIntN(64, cell) === cell),
      );
      if (bits < 64n)
        cells.check(
          "DOUBLE",
          c(sign + name),
          rows.map(([cell, ...outcome]) => [Number(cell), ...outcome]),
        );
    }
  }
});

// prettier-ignore
const CASES = {
  "a fraction is lost with a warning": ["DOUBLE", "SBIGINT", [[-1.9, -1n, "01S07"], [-(2 ** 63), -(2n ** 63n)], [2 ** 63, NONE, "22003"], [NaN, NONE, "22003"], [Infinity, NONE, "22003"]]],
  "a bit is 0 or 1": ["DOUBLE", "BIT", [[0, false], [0.5, false, "01S07"], [1.5, true, "01S07"], [2, NONE, "22003"], [-0.5, NONE, "22003"]]],
  "a double may not overflow a float": ["DOUBLE", "FLOAT", [[0.1, Math.fround(0.1)], [1e39, NONE, "22003"], [-Infinity, -Infinity]]],
  "text is a numeric literal": ["TEXT", "SLONG", [[" +12 ", 12], ["1.2e1", 12], ["-.5e1", -5], ["0e99999999999", 0], ["1.01", 1, "01S07"], ["1e99", NONE, "22003"], ["NaN", NONE, "22003"], ...["", ".", "1e", "1 2", "0x1", "--1", "１"].map((cell) => [cell, NONE, "22018"])]],
  "only a number's fraction can be cut": ["DOUBLE", "CHAR", [[1.25, "1.25"], [1.125, "1.12", "01004"], [1234.5, "1234", "01004"], [12345, NONE, "22003"], [1.5e-9, NONE, "22003"]], { capacity: 5 }],
  "an integer is never cut": ["INT32", "WCHAR", [[-12, "-12"], [-123, NONE, "22003"]], { capacity: 9 }],
  "a date is never cut": ["DATE", "CHAR", [["2024-01-31", NONE, "22003"], [null, null]], { capacity: 10 }],
  "a number's bytes are never cut": ["INT64", "BINARY", [[1, NONE, "22003"], [null, null]], { capacity: 7 }],
  "a DATE that does not exist is refused": ["DATE", "TYPE_DATE", [["0001-01-01", "0001-01-01"], ["9999-12-31", "9999-12-31"], [19000229, NONE, "22007"], [0, NONE, "22007"]]],
  "ticks round down, within the years 1 to 9999": ["TIMESTAMP", "TYPE_TIMESTAMP", [[-1, "1969-12-31 23:59:59.999000000"], [-62135596800000, "0001-01-01 00:00:00.000000000"], [253402300799999, "9999-12-31 23:59:59.999000000"], ...[-62135596800001, 253402300800000, 2n ** 63n - 1n, -(2n ** 63n)].map((cell) => [cell, NONE, "22008"])]],
  "text is a timestamp": ["TEXT", "TYPE_TIMESTAMP", [["2024-02-29", "2024-02-29 00:00:00.000000000"], [" 2024-02-29T01:02:03.5 ", "2024-02-29 01:02:03.500000000"], ["{ ts '2024-02-29 01:02:03' }", "2024-02-29 01:02:03.000000000"], ["2024-02-29 01:02:03.1234567891", "2024-02-29 01:02:03.123456789", "01S07"], ["2023-02-29", NONE, "22007"], ["2024-02-29 24:00:00", NONE, "22007"], ["{d '01:02:03'}", NONE, "22018"], ["2024-02-29 01:02:03Z", NONE, "22018"]]],
  "text is a date": ["TEXT", "TYPE_DATE", [["{d '2024-02-29'}", "2024-02-29"], ["2024-02-29 00:00:00", "2024-02-29"], ["2024-02-29 00:00:01", "2024-02-29", "01S07"], ["01:02:03", NONE, "22018"]]],
  "text is a time": ["TEXT", "TYPE_TIME", [["{t '01:02:03'}", "01:02:03"], ["2024-02-29 01:02:03.5", "01:02:03", "01S07"], ["2024-02-29", NONE, "22018"]]],
  "text is a GUID": ["TEXT", "GUID", [["00112233-4455-6677-8899-aabbccddeeff", "33221100554477668899aabbccddeeff"], ["{00112233-4455-6677-8899-AABBCCDDEEFF}", "33221100554477668899aabbccddeeff"], ["00112233-4455-6677-8899-aabbccddeefg", NONE, "22018"]]],
  "text is a day-time interval": ["TEXT", "INTERVAL_DAY_TO_SECOND", [["1 02:03:04.5", interval("DAY_TO_SECOND", [1, 2, 3, 4, 500000])], ["{INTERVAL -'163:39' HOUR(3) TO MINUTE}", interval("DAY_TO_SECOND", [6, 19, 39], true)], ["interval '0.1234567' second(2, 7)", interval("DAY_TO_SECOND", [0, 0, 0, 0, 123456]), "01S07"], ["100 00:00:00", NONE, "22015"], ["1 24:00:00", NONE, "22018"], ["INTERVAL '1' YEAR", NONE, "22018"], ["INTERVAL", NONE, "22018"]]],
  "text is a year-month interval": ["TEXT", "INTERVAL_YEAR", [["INTERVAL '24' MONTH", interval("YEAR", [2])], ["INTERVAL '2-1' YEAR TO MONTH", interval("YEAR", [2]), "01S07"]]],
  "an integer is an interval": ["INT64", "INTERVAL_HOUR", [[-99, interval("HOUR", [0, 99], true)], [100, NONE, "22015"], [-(2n ** 63n), NONE, "22015"]]],
  "a numeric struct holds 38 digits": ["TEXT", "NUMERIC", [["9".repeat(38), numeric(38, 0, 10n ** 38n - 1n)], ["1e38", NONE, "22003"], ["-0.5", numeric(38, 0, 0n), "01S07"]]],
  "wide text is cut between units": ["TEXT", "WCHAR", [["", ""], ["ab", "ab"], ["a中c", "a中", "01004"]], { capacity: 7 }],
};

for (const [title, [type, name, rows, options]] of Object.entries(CASES))
  test(title, () => cells.check(type, c(name), rows, options));

test("text that is not UTF-8 is replaced, with a warning for a bound column and none from SQLGetData", () => {
  const stored = [Buffer.of(0x61, 0xff, 0xe4, 0xb8), "\ufffd中😀"];
  const values = ["a\ufffd\ufffd", "\ufffd中😀"];
  assert.equal(cells.getData("TEXT", stored, c("WCHAR")), [[values[0]], [values[1]]]);
  assert.equal(cells.bound("TEXT", stored, c("WCHAR"), "columns"), { values, states: ["01000"] });
  assert.equal(cells.bound("TEXT", stored.slice(1), c("WCHAR"), "rows").states, []);
});

test("only a timestamp's fraction can be cut", () => {
  asDateTime.check("TIMESTAMP", c("CHAR"), [[1, "1970-01-01 00:00:00", "01004"]], { capacity: 20 });
  assert.equal(asDateTime.getData("TIMESTAMP", [1], c("CHAR"), { capacity: 19 }), [[NONE, "22003"]]);
});

test("ticks have the server's precision", () => {
  const on = (precision) => new Cells("timestamps=datetime", { server: new ScriptedServer({ precision }) });
  on("us").check("TIMESTAMP", c("CHAR"), [[-1, "1969-12-31 23:59:59.999999"]]);
  on("ns").check("TIMESTAMP", c("WCHAR"), [
    [-(2n ** 63n), "1677-09-21 00:12:43.145224192"],
    [2n ** 63n - 1n, "2262-04-11 23:47:16.854775807"],
  ]);
});

test("a time alone gets the present date of the connection's zone", () => {
  const clock = { epochMs: () => Date.UTC(2030, 0, 1, 20), monotonicMs: () => 0 };
  const eastern = new Cells("timezone=+08:00", { powers: { clock } });
  eastern.check("TEXT", c("TYPE_TIMESTAMP"), [["01:02:03", "2030-01-02 01:02:03.000000000"]]);
});

test("a character that the code page lacks gives a warning", () => {
  const codePage = {
    id: 28591,
    decode: (bytes) => Buffer.from(bytes).toString("latin1"),
    encode: (value, substitute) => {
      const narrowed = value.replace(/[\u0100-\uffff]/g, "?");
      return substitute || narrowed === value ? Buffer.from(narrowed, "latin1") : undefined;
    },
  };
  const latin = new Cells("", { powers: { codePage } });
  latin.check("TEXT", c("CHAR"), [
    ["plain", "plain"],
    ["a中", "a?", "01000"],
  ]);
  const statement = latin.open("TEXT", ["é"]);
  const { values } = statement.bind(1, c("CHAR"), { capacity: 2 });
  statement.fetch();
  assert.equal([...values.bytes], [0xe9, 0]);
  new Cells("charset=utf8", { powers: { codePage } }).check("TEXT", c("CHAR"), [["a中", "a中"]]);
});

test("pieces tell how much is left, and end with SQL_NO_DATA", () => {
  const value = "0123456789".repeat(100);
  for (const [type, cell, name, room, lengths, whole] of [
    ["TEXT", value, "CHAR", 255, [1000, 745, 490, 235], Buffer.from(value)],
    ["TEXT", value.slice(0, 300), "WCHAR", 254, [600, 346, 92], Buffer.from(value.slice(0, 300), "utf16le")],
    ["BLOB", value.slice(0, 512), "BINARY", 256, [512, 256], Buffer.from(value.slice(0, 512))],
    ["BLOB", value.slice(0, 200), "CHAR", 255, [400, 145], Buffer.from(Buffer.from(value.slice(0, 200)).toString("hex"))],
  ] as const) {
    const statement = cells.open(type, [cell]);
    const [piece, length] = [cells.driver.buffer(256), cells.driver.buffer(8)];
    statement.fetch();
    assert.is(statement.call("SQLGetData", 1, c(name), piece, 0, length), odbc.SQL_SUCCESS_WITH_INFO);
    assert.equal([length.len(), piece.isUntouched()], [lengths[0], true]);
    const pieces = lengths.map((left) => {
      statement.ok("SQLGetData", 1, c(name), piece, 256, length);
      assert.equal([length.len(), statement.states()], [left, left > room ? ["01004"] : []]);
      return Buffer.from(piece.bytes.subarray(0, Math.min(left, room)));
    });
    assert.equal(Buffer.concat(pieces), whole);
    assert.is(statement.call("SQLGetData", 1, c(name), piece, 256, length), odbc.SQL_NO_DATA);
  }
});

test("NULL needs an indicator", () => {
  for (const [type, cell, name] of [
    ["INT32", 1, "SLONG"],
    ["INT32", 1, "DOUBLE"],
    ["TEXT", "a", "CHAR"],
  ] as const) {
    const [values, statuses] = [cells.driver.buffer(16), cells.driver.buffer(4)];
    const single = cells.open(type, [null]);
    single.fetch();
    assert.is(single.fails("SQLGetData", 1, c(name), values, 8, null).state, "22002");
    const block = cells.open(type, [cell, null]).set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, 2).set(odbc.SQL_ATTR_ROW_STATUS_PTR, statuses);
    block.ok("SQLBindCol", 1, c(name), values, 8, null);
    block.fetch();
    assert.equal([block.states(), statuses.u16(0), statuses.u16(2)], [["22002"], odbc.SQL_ROW_SUCCESS, odbc.SQL_ROW_ERROR]);
  }
});

test("long rowsets keep every value, in every encoding", () => {
  const count = 3000;
  for (const [type, name, valueAt] of [
    ["BOOLEAN", "BIT", (row) => row % 3 === 0],
    ["INT32", "SLONG", (row) => row * 70_001],
    ["INT32", "DOUBLE", (row) => -1 - row],
    ["INT64", "SBIGINT", (row) => BigInt(row) ** 5n],
    ["FLOAT", "FLOAT", (row) => row / 8],
    ["TEXT", "CHAR", (row) => "x".repeat(row % 101)],
    ["TEXT", "WCHAR", (row) => `中${row}`],
  ] as const) {
    for (const [encoding, cellAt] of [
      ["plain", valueAt],
      ["bitmap", (row) => (row % 7 === 0 ? null : valueAt(row))],
      ["dictionary", (row) => valueAt(row >> 4)],
      ["rle", () => valueAt(3)],
      ["rle", () => null],
    ] as const) {
      const column = Array.from({ length: count }, (_, row) => cellAt(row));
      assert.equal(cells.bound(type, column, c(name), "rows", { encoding, blockRows: 1301 }), { values: column, states: [] });
    }
  }
});

test("values larger than the staging area arrive whole", () => {
  const column = ["a", "b".repeat(300_000), null, "中".repeat(200_000), "c".repeat(600), ""];
  for (const name of ["CHAR", "WCHAR"]) {
    assert.ok(cells.read("TEXT", column, c(name), { capacity: 600_002 }).every(([value], row) => value === column[row]));
  }
});

test("short text does not fill a wide buffer", () => {
  const statement = cells.open("TEXT", ["a", "bcd"]).set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, 2);
  const { values } = statement.bind(1, c("CHAR"), { capacity: 4000, rows: 2 });
  statement.fetch();
  assert.equal([values.text(), values.text(4000)], ["a", "bcd"]);
  assert.ok(values.isUntouched(32, 4000) && values.isUntouched(4032));
});

test("any text is cut to any capacity alike on every path", () => {
  const columnOf = (text) => fc.array(fc.option(text), { minLength: 1, maxLength: 20 });
  const anyText = fc.oneof(fc.string({ unit: "binary", maxLength: 40 }), fc.string({ maxLength: 700, size: "max" }));
  const shortTexts = [15, 16, 31, 32].map((maxLength) => fc.string({ maxLength, size: "max" }));
  const column = fc.oneof(...[anyText, ...shortTexts, fc.string({ unit: "grapheme", maxLength: 3 })].map(columnOf));
  const capacity = fc.oneof(fc.integer({ min: 1, max: 600 }), fc.constantFrom(7, 8, 9, 15, 16, 17, 31, 32, 33));
  const property = fc.property(column, capacity, (texts, units) => {
    const expected = texts.map((value) =>
      value === null || value.length < units ? [value] : [value.slice(0, units - 1), "01004"],
    );
    assert.equal(cells.read("TEXT", texts, c("WCHAR"), { capacity: units * 2 }), expected);
    const bytes = texts.map((value) => value && Buffer.from(value).subarray(0, units).toString("hex"));
    assert.equal(cells.values("TEXT", texts, c("BINARY"), { capacity: units }), bytes);
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test.run();
