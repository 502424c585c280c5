import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, odbc, ScriptedServer } from "../../support/driver.ts";
import { bindRows, cBytes, typed } from "../../support/parameters.ts";

/** Returns what turns a value into its literal, or into the SQLSTATE that refuses it. A warning follows the literal. */
function converter(keys = "", settings = {}) {
  const driver = new Driver({ server: new ScriptedServer(settings).on(/^DELETE/, {}) });
  const statement = driver.connect(keys).statement();
  const run = () => {
    const sent = driver.server.statements.length;
    if (statement.call("SQLExecDirect", "DELETE?", odbc.SQL_NTS) !== odbc.SQL_ERROR) {
      return [driver.server.statements.at(-1).slice("DELETE ".length), ...statement.states()].join(" ");
    }
    assert.is(driver.server.statements.length, sent);
    return statement.states()[0];
  };
  const convert = (value, cType, sqlType) => (bindRows(statement, [[typed(value, cType, sqlType)]]), run());
  return Object.assign(convert, { statement, run });
}

const convert = converter();
const c = (name) => odbc[`SQL_C_${name}`];
const sql = (name) => odbc[`SQL_${name}`];

function numeric(digits, scale, isPositive = true) {
  const bytes = Buffer.alloc(19);
  bytes.set([38, scale & 255, Number(isPositive)]);
  bytes.writeBigUInt64LE(BigInt.asUintN(64, digits), 3);
  bytes.writeBigUInt64LE(digits >> 64n, 11);
  return bytes;
}

const interval = (sign, ...fields) => Buffer.from(Uint32Array.of(0, sign, ...fields, 0, 0, 0, 0).buffer, 0, 28);
const GUID = Buffer.from("33221100554477668899aabbccddeeff", "hex");

const FAMILIES = {
  text: ["CHAR", "VARCHAR", "LONGVARCHAR", "WCHAR", "WVARCHAR", "WLONGVARCHAR"],
  bit: ["BIT"],
  small: ["TINYINT", "SMALLINT", "INTEGER"],
  big: ["BIGINT"],
  decimal: ["NUMERIC", "DECIMAL"],
  real: ["REAL", "FLOAT", "DOUBLE"],
  binary: ["BINARY", "VARBINARY", "LONGVARBINARY"],
  date: ["DATE", "TYPE_DATE"],
  time: ["TIME", "TYPE_TIME"],
  timestamp: ["TIMESTAMP", "TYPE_TIMESTAMP"],
};
const NO = "07006";
const ONE = ["'1'", "TRUE", "1", "1", "1", "1.0", NO, NO, NO, "1"];
const DAY = "CAST('2021-04-21' AS DATE)";
const INTEGERS = ["TINYINT", "STINYINT", "UTINYINT", "SHORT", "SSHORT", "USHORT", "LONG", "SLONG", "ULONG", "SBIGINT", "UBIGINT"];

// prettier-ignore
const GRID = [
  [[...INTEGERS, "FLOAT", "DOUBLE"], 1, ONE],
  [["NUMERIC"], numeric(100n, 2), ONE],
  [["BIT"], 1, ["'1'", "TRUE", "1", "1", "1", "1.0", NO, NO, NO, NO]],
  [["CHAR", "WCHAR"], "01", ["'01'", "TRUE", "1", "1", "1", "1.0", "X'01'", "22018", "22018", "1"]],
  [["CHAR", "WCHAR"], "2021-04-21", ["'2021-04-21'", "22018", "22018", "1618963200000", "22018", "22018", "22018", DAY, "22018", "1618963200000"]],
  [["DATE", "TYPE_DATE"], "2021-04-21", ["'2021-04-21'", NO, NO, "1618963200000", NO, NO, NO, DAY, NO, "1618963200000"]],
  [["TIMESTAMP", "TYPE_TIMESTAMP"], "2021-04-21 07:00:00", ["'2021-04-21 07:00:00'", NO, NO, "1618988400000", NO, NO, NO, "22008", "'07:00:00'", "1618988400000"]],
  [["TIME", "TYPE_TIME"], "07:08:09", ["'07:08:09'", NO, NO, NO, NO, NO, NO, NO, "'07:08:09'", /^\d+$/]],
  [["INTERVAL_DAY"], interval(0, 1), ["'1'", "TRUE", "1", "1", "1", NO, NO, NO, NO, NO]],
  [["INTERVAL_DAY_TO_SECOND"], interval(1, 1, 2, 3, 4, 5), ["'-1 02:03:04.000005'", NO, NO, NO, NO, NO, NO, NO, NO, NO]],
];

test("every C type goes to every SQL type as ODBC's table says", () => {
  for (const [cNames, value, expected] of GRID) {
    Object.values(FAMILIES).forEach((sqlNames, family) => {
      for (const [cName, sqlName] of cNames.flatMap((cName) => sqlNames.map((sqlName) => [cName, sqlName]))) {
        // A number that is declared a decimal keeps its own kind.
        const isRealDecimal = ["FLOAT", "DOUBLE"].includes(cName) && FAMILIES.decimal.includes(sqlName);
        const [got, wanted] = [convert(value, c(cName), sql(sqlName)), isRealDecimal ? "1.0" : expected[family]];
        assert.ok(wanted instanceof RegExp ? wanted.test(got) : got === wanted, `${cName} as ${sqlName} gave ${got}`);
      }
    });
  }
});

test("the edges of each range, and what is lost there", () => {
  // prettier-ignore
  const cases = [
    [32767, "SLONG", "SMALLINT", "32767"], [32768, "SLONG", "SMALLINT", "22003"], [-129, "SLONG", "TINYINT", "22003"],
    [2 ** 31, "ULONG", "INTEGER", "22003"], [-(2n ** 63n), "SBIGINT", "BIGINT", "-9223372036854775808"],
    [-1n, "UBIGINT", "BIGINT", "22003"], [-1n, "UBIGINT", "VARCHAR", "'18446744073709551615'"],
    [2 ** 63, "DOUBLE", "BIGINT", "22003"], [NaN, "DOUBLE", "INTEGER", "22003"], [-1.5, "DOUBLE", "INTEGER", "-1 01S07"],
    ["1.5", "CHAR", "INTEGER", "22001"], [" 1e3 ", "CHAR", "INTEGER", "1000"], ["9223372036854775808", "CHAR", "BIGINT", "22003"],
    [2, "SLONG", "BIT", "22003"], [0.5, "DOUBLE", "BIT", "22001"], ["False", "CHAR", "BIT", "FALSE"], ["", "CHAR", "DOUBLE", "22018"],
    [1e39, "DOUBLE", "REAL", "22003"], [0.1, "FLOAT", "REAL", "0.10000000149011612"], [0.1, "FLOAT", "VARCHAR", "'0.1'"],
    ["1.6150079849624607e+46", "CHAR", "DOUBLE", "1.6150079849624607e+46"], ["1e999", "CHAR", "DOUBLE", "22003"],
    [Infinity, "DOUBLE", "DOUBLE", "CAST(lower('') || 'Infinity' AS DOUBLE)"], [NaN, "DOUBLE", "DOUBLE", "CAST(lower('') || 'NaN' AS DOUBLE)"], [-0, "DOUBLE", "DOUBLE", "-0.0"],
    [numeric(12345n, 2, false), "NUMERIC", "DECIMAL", "-123.45"], [numeric(5n, 3), "NUMERIC", "VARCHAR", "'0.005'"],
    [numeric(10n ** 38n - 1n, -1), "NUMERIC", "VARCHAR", `'${"9".repeat(38)}0'`], [numeric(0n, 2), "NUMERIC", "VARCHAR", "'0'"],
    ["2021-02-29", "TYPE_DATE", "TYPE_DATE", "22007"], ["2021-02-29", "CHAR", "TYPE_DATE", "22007"], ["0999-12-31", "TYPE_DATE", "TYPE_DATE", "CAST('0999-12-31' AS DATE)"],
    ["2021-04-21 24:00:00", "TYPE_TIMESTAMP", "TYPE_TIMESTAMP", "22007"], ["1970-01-01 00:00:00.0001", "TYPE_TIMESTAMP", "TYPE_TIMESTAMP", "0"],
    ["1969-12-31 23:59:59.999", "TYPE_TIMESTAMP", "TYPE_TIMESTAMP", "-1"], ["{ts '1970-01-01 00:00:01'}", "CHAR", "TYPE_TIMESTAMP", "1000"],
    ["1970-01-01T08:00:00+08:00", "WCHAR", "TYPE_TIMESTAMP", "0"], ["1970-01-01T00:00:00.5Z", "CHAR", "BIGINT", "500"],
    ["abc", "CHAR", "VARBINARY", "22018"], ["0aFf", "WCHAR", "VARBINARY", "X'0AFF'"], [Buffer.of(), "BINARY", "VARBINARY", "X''"],
    [Buffer.of(7, 0, 0, 0), "BINARY", "INTEGER", "7"], [Buffer.of(7), "BINARY", "INTEGER", "22003"], [Buffer.from("中"), "BINARY", "VARCHAR", "'中'"],
    [Buffer.of(0xff), "BINARY", "VARCHAR", "22018"], [Buffer.of(0xff), "CHAR", "VARCHAR", "22018"], [Buffer.of(0, 0xd8), "WCHAR", "VARCHAR", "22018"],
    [GUID, "GUID", "GUID", "'00112233-4455-6677-8899-AABBCCDDEEFF'"], [interval(0, 1, 12), "INTERVAL_YEAR_TO_MONTH", "VARCHAR", "22015"],
    [cBytes(c("SLONG"), 5), "DEFAULT", "INTEGER", "5"], [Buffer.from("x"), "DEFAULT", "VARCHAR", "'x'"],
    [null, "CHAR", "VARCHAR", "NULL"], [null, "SLONG", "INTEGER", "NULL"],
  ];
  for (const [value, cName, sqlName, expected] of cases) {
    assert.is(convert(value, c(cName), sql(sqlName)), expected, `${value} from ${cName} to ${sqlName}`);
  }
});

test("a numeric's scale comes from the descriptor once it is set there", () => {
  const convert = converter();
  assert.is(convert(numeric(12345n, 0), c("NUMERIC"), sql("NUMERIC")), "12345");
  const descriptor = convert.statement.descriptor(odbc.SQL_ATTR_APP_PARAM_DESC);
  descriptor.ok("SQLSetDescField", 1, odbc.SQL_DESC_SCALE, 3, 0);
  descriptor.ok("SQLSetDescField", 1, odbc.SQL_DESC_DATA_PTR, numeric(12345n, 0), 0);
  assert.is(convert.run(), "12.345");
});

test("a date and time follows the zone and the server's precision, to the ends of its range", () => {
  const ticksOf = (keys, precision, text) => converter(keys, { precision })(text, c("TYPE_TIMESTAMP"), sql("TYPE_TIMESTAMP"));
  assert.is(ticksOf("timezone=+08:00", "ms", "2021-04-21 15:00:00"), "1618988400000");
  assert.is(ticksOf("", "us", "1970-01-01 00:00:01.000002"), "1000002");
  assert.is(ticksOf("", "ms", "0001-01-01 00:00:00"), "-62135596800000");
  assert.is(ticksOf("", "ns", "2262-04-11 23:47:16.854775807"), "9223372036854775807");
  assert.is(ticksOf("", "ns", "2262-04-11 23:47:16.854775808"), "22008");
  assert.is(ticksOf("", "ns", "1677-09-21 00:12:43.145224193"), "-9223372036854775807");
  assert.is(ticksOf("", "ns", "1677-09-21 00:12:43.145224192"), "22008");
  const inBerlin = (text) => new Date(Number(ticksOf("timezone=Europe/Berlin", "ms", text))).toISOString();
  assert.is(inBerlin("2025-03-30 02:30:00"), "2025-03-30T01:30:00.000Z");
  assert.is(inBerlin("2025-10-26 02:30:00"), "2025-10-26T00:30:00.000Z");
});

test.run();
