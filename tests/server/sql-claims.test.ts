/** Whatever SQLGetInfo claims of SQL is run here. A claimed bit that has no case fails. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { type Connection, Driver, failureOf, OdbcError, odbc } from "../support/driver.ts";
import { claimedBits, claimedFunctions, CONSTANTS, numberInfo, textInfo } from "../support/info.ts";
import { MODELS } from "../support/ten-types.ts";

/** A Thursday, and still 28 February in UTC. */
const MOMENT = "2024-02-29 03:45:56.789";
const TICKS = BigInt(Date.parse("2024-02-29T03:45:56.789+08:00"));
const MIDNIGHT = "2024-02-29 00:00:00.000000000";

// prettier-ignore
const COLUMNS = [
  ["i", "INT32", "7"], ["l", "INT64", "7"], ["f", "FLOAT", "7.0"], ["d", "DOUBLE", "7.0"], ["half", "DOUBLE", "0.5"],
  ["s", "STRING", "' Hé温 '"], ["digit", "TEXT", "'7'"], ["day_text", "STRING", "'2024-02-29'"], ["b", "BOOLEAN", "true"],
  ["dt", "DATE", "{d '2024-02-29'}"], ["ts", "TIMESTAMP", `{ts '${MOMENT}'}`], ["ticks", "INT64", `${TICKS}`], ["bytes", "BLOB", "X'37'"],
];

// prettier-ignore
const FUNCTIONS: Record<string, [args: string, value: unknown]> = {
  ABS: ["0 - i", 7], ACOS: ["half", Math.acos(0.5)], ASIN: ["half", Math.asin(0.5)], ATAN: ["half", Math.atan(0.5)],
  CEILING: ["half", 1], COS: ["half", Math.cos(0.5)], COT: ["half", 1 / Math.tan(0.5)], DEGREES: ["half", 90 / Math.PI],
  EXP: ["half", Math.exp(0.5)], FLOOR: ["half", 0], LOG: ["d", Math.log(7)], LOG10: ["d", Math.log10(7)], MOD: ["i + 2, 1 + 3", 1],
  RADIANS: ["d", (7 * Math.PI) / 180], ROUND: ["d / 3, 2", 2.33], SIGN: ["0 - d", -1], SIN: ["half", Math.sin(0.5)],
  SQRT: ["d", Math.sqrt(7)], TAN: ["half", Math.tan(0.5)],
  CHAR_LENGTH: ["s", 5], CHARACTER_LENGTH: ["s", 5], CONCAT: ["s, 'x'", " Hé温 x"], LCASE: ["s", " hé温 "], LEFT: ["s, 2", " H"],
  LENGTH: ["s", 4], LOCATE: ["'温', s", 4], LTRIM: ["s", "Hé温 "], POSITION: ["'H' IN s", 2], REPLACE: ["s, 'H', '$1'", " $1é温 "],
  RIGHT: ["s, 2", "温 "], RTRIM: ["s", " Hé温"], SUBSTRING: ["s, 3, 2", "é温"], UCASE: ["s", " HÉ温 "],
  DAYNAME: ["ts", "Thursday"], DAYOFMONTH: ["ts", 29], DAYOFWEEK: ["ts", 5], DAYOFYEAR: ["ts", 60], EXTRACT: ["DAY FROM dt", 29],
  HOUR: ["ts", 3], MINUTE: ["ts", 45], MONTH: ["ts", 2], MONTHNAME: ["dt", "February"], QUARTER: ["ts", 1], SECOND: ["ts", 56],
  WEEK: ["ts", 9], YEAR: ["dt", 2024], TIMESTAMPADD: ["SQL_TSI_HOUR, -4, ts", "2024-02-28 23:45:56.789000000"],
  ATAN2: ["half, d", Math.atan2(0.5, 7)], POWER: ["d, 2", 49], TRUNCATE: ["d / 6, 2", 1.16], ASCII: ["digit", 55], CHAR: ["i + 58", "A"],
  INSERT: ["s, 2, 2, 'x'", " x温 "], REPEAT: ["digit, 3", "777"], SPACE: ["i - 5", "  "], BIT_LENGTH: ["s", 64], OCTET_LENGTH: ["s", 8],
  TIMESTAMPDIFF: ["SQL_TSI_MINUTE, dt, ts", 225n], IFNULL: ["CAST(NULL AS INT32), i", 7],
};

/** Queries of the table `t`, where `i` is 7 and 8, and of `u`, where it is 7, 7 and 9; with the first column's values. */
type Cases = Record<string, [sql: string, ...values: unknown[]]>;
const join = (kind: string) => `SELECT coalesce(t.i, u.i) AS k FROM {oj t ${kind} JOIN u ON u.i = t.i} ORDER BY k`;
const combined = (operator: string) => `SELECT i FROM (SELECT i FROM t ${operator} SELECT i FROM u) ORDER BY i`;
const where = (condition: string) => `SELECT i FROM t WHERE ${condition}`;
const first = (expression: string) => `SELECT ${expression} FROM t WHERE i = 7`;
const shifted = (interval: string, second: string): Cases[string] => [first(`ts + INTERVAL ${interval}`), `${second}.789000000`];

// prettier-ignore
const MASKS: [type: number, prefix: string, cases: Cases][] = [
  [odbc.SQL_AGGREGATE_FUNCTIONS, "SQL_AF_", {
    AVG: ["SELECT AVG(i) FROM t", 7.5], COUNT: ["SELECT COUNT(*) FROM t", 2n], MAX: ["SELECT MAX(i) FROM t", 8],
    MIN: ["SELECT MIN(i) FROM t", 7], SUM: ["SELECT SUM(i) FROM t", 15], DISTINCT: ["SELECT COUNT(DISTINCT i) FROM u", 2n],
    ALL: ["SELECT COUNT(ALL i) + COUNT(DISTINCT i) FROM u", 5n],
  }],
  [odbc.SQL_CONVERT_FUNCTIONS, "SQL_FN_CVT_", { CAST: [first("CAST(i AS INT64)"), 7n], CONVERT: [first("{fn CONVERT(i, SQL_BIGINT)}"), 7n] }],
  [odbc.SQL_SQL92_PREDICATES, "SQL_SP_", {
    BETWEEN: [where("i BETWEEN 8 AND 9"), 8], COMPARISON: [where("i <> 8 AND i >= 7"), 7], IN: [where("i IN (1, 8)"), 8],
    ISNOTNULL: [where("s IS NOT NULL"), 7], ISNULL: [where("s IS NULL"), 8], LIKE: [where("s LIKE '_H%'"), 7],
    EXISTS: [where("EXISTS (SELECT 1 FROM u WHERE u.i = t.i)"), 7], QUANTIFIED_COMPARISON: [where("i <= ALL (SELECT i FROM u)"), 7],
  }],
  [odbc.SQL_SQL92_VALUE_EXPRESSIONS, "SQL_SVE_", {
    CASE: [first("CASE WHEN i > 1 THEN 'a' ELSE 'b' END"), "a"], CAST: [first("CAST(digit AS INT32)"), 7],
    COALESCE: ["SELECT COALESCE(s, 'none') FROM t WHERE i = 8", "none"], NULLIF: [first("NULLIF(i, 7)"), null],
  }],
  [odbc.SQL_SQL92_STRING_FUNCTIONS, "SQL_SSF_", {
    LOWER: [first("LOWER(s)"), " hé温 "], UPPER: [first("UPPER(s)"), " HÉ温 "], SUBSTRING: [first("SUBSTRING(s FROM 2 FOR 2)"), "Hé"],
    TRIM_BOTH: [first("TRIM(BOTH ' ' FROM s)"), "Hé温"], TRIM_LEADING: [first("TRIM(LEADING ' ' FROM s)"), "Hé温 "],
    TRIM_TRAILING: [first("TRIM(TRAILING ' ' FROM s)"), " Hé温"],
  }],
  [odbc.SQL_SQL92_NUMERIC_VALUE_FUNCTIONS, "SQL_SNVF_", {
    EXTRACT: [first("EXTRACT(DAY FROM ts)"), 29n], CHAR_LENGTH: [first("CHAR_LENGTH(s)"), 5], POSITION: [first("POSITION('H' IN s)"), 2],
    CHARACTER_LENGTH: [first("CHARACTER_LENGTH(s)"), 5], BIT_LENGTH: [first("BIT_LENGTH(s)"), 64], OCTET_LENGTH: [first("OCTET_LENGTH(s)"), 8],
  }],
  [odbc.SQL_SQL92_RELATIONAL_JOIN_OPERATORS, "SQL_SRJO_", {
    INNER_JOIN: [join("INNER"), 7, 7], CROSS_JOIN: ["SELECT count(*) FROM t CROSS JOIN u", 6n], FULL_OUTER_JOIN: [join("FULL OUTER"), 7, 7, 8, 9],
    LEFT_OUTER_JOIN: [join("LEFT OUTER"), 7, 7, 8], RIGHT_OUTER_JOIN: [join("RIGHT OUTER"), 7, 7, 9],
    EXCEPT_JOIN: [combined("EXCEPT"), 8], INTERSECT_JOIN: [combined("INTERSECT"), 7],
  }],
  [odbc.SQL_UNION, "SQL_U_", { UNION: [combined("UNION"), 7, 8, 9], UNION_ALL: [combined("UNION ALL"), 7, 7, 7, 8, 9] }],
  [odbc.SQL_SUBQUERIES, "SQL_SQ_", {
    COMPARISON: [where("i = (SELECT min(i) FROM u)"), 7], IN: ["SELECT i FROM u WHERE i IN (SELECT i FROM u) AND i NOT IN (SELECT i + 1 FROM t)", 7, 7],
    QUANTIFIED: [where("i > ANY (SELECT i FROM u)"), 8], EXISTS: [where("EXISTS (SELECT 1 FROM u WHERE i = 9) AND i = 8"), 8],
    CORRELATED_SUBQUERIES: [where("NOT EXISTS (SELECT 1 FROM u WHERE u.i = t.i)"), 8],
  }],
  [odbc.SQL_SQL92_ROW_VALUE_CONSTRUCTOR, "SQL_SRVC_", { NULL: ["SELECT i FROM t WHERE l IS NULL", 8] }],
  [odbc.SQL_SQL92_DATETIME_FUNCTIONS, "SQL_SDF_", {
    CURRENT_DATE: [where("dt < CURRENT_DATE"), 7], CURRENT_TIMESTAMP: [where("ts < CURRENT_TIMESTAMP"), 7],
    CURRENT_TIME: [where("i = 7 AND CURRENT_TIME LIKE '__:__:__'"), 7],
  }],
  [odbc.SQL_DATETIME_LITERALS, "SQL_DL_SQL92_", {
    DATE: [where("dt = DATE '2024-02-29'"), 7], TIME: [first("TIME '03:45:56'"), "03:45:56"], TIMESTAMP: [where(`ts = TIMESTAMP '${MOMENT}'`), 7],
    INTERVAL_YEAR: shifted("'1' YEAR", "2025-02-28 03:45:56"), INTERVAL_MONTH: shifted("'1' MONTH", "2024-03-29 03:45:56"),
    INTERVAL_DAY: shifted("'1' DAY", "2024-03-01 03:45:56"), INTERVAL_HOUR: shifted("'1' HOUR", "2024-02-29 04:45:56"),
    INTERVAL_MINUTE: shifted("'1' MINUTE", "2024-02-29 03:46:56"), INTERVAL_SECOND: shifted("'1' SECOND", "2024-02-29 03:45:57"),
    INTERVAL_YEAR_TO_MONTH: shifted("'1-2' YEAR TO MONTH", "2025-04-29 03:45:56"),
    INTERVAL_DAY_TO_HOUR: shifted("'1 2' DAY TO HOUR", "2024-03-01 05:45:56"),
    INTERVAL_DAY_TO_MINUTE: shifted("'1 2:03' DAY TO MINUTE", "2024-03-01 05:48:56"),
    INTERVAL_DAY_TO_SECOND: shifted("'1 2:03:01' DAY TO SECOND", "2024-03-01 05:48:57"),
    INTERVAL_HOUR_TO_MINUTE: shifted("'2:03' HOUR TO MINUTE", "2024-02-29 05:48:56"),
    INTERVAL_HOUR_TO_SECOND: shifted("'2:03:01' HOUR TO SECOND", "2024-02-29 05:48:57"),
    INTERVAL_MINUTE_TO_SECOND: shifted("'3:01' MINUTE TO SECOND", "2024-02-29 03:48:57"),
  }],
  [odbc.SQL_SQL92_GRANT, "SQL_SG_", {}],
  [odbc.SQL_SQL92_REVOKE, "SQL_SR_", {}],
  [odbc.SQL_SQL92_FOREIGN_KEY_DELETE_RULE, "SQL_SFKD_", {}],
  [odbc.SQL_SQL92_FOREIGN_KEY_UPDATE_RULE, "SQL_SFKU_", {}],
];

// prettier-ignore
const SOURCE_COLUMNS: Record<string, string> = {
  BIT: "b", INTEGER: "i", BIGINT: "l", REAL: "f", FLOAT: "d", DOUBLE: "d", DATE: "dt", TIMESTAMP: "ts", LONGVARBINARY: "bytes",
};
const TEXT_OF: Record<string, string> = { f: "7.0", d: "7.0", dt: "2024-02-29", ts: MOMENT.replace(" ", "T") };

/** The column to convert, and the value that must come of it. */
function conversion(source: string, target: string): [column: string, value: unknown] {
  const column = source.includes("CHAR") ? "digit" : SOURCE_COLUMNS[source];
  const dated = column === "digit" ? "day_text" : column === "l" ? "ticks" : column;
  if (target === "DATE") return [dated, "2024-02-29"];
  if (target === "TIMESTAMP") return [dated, dated === "dt" || dated === "day_text" ? MIDNIGHT : `${MOMENT}000000`];
  if (target.includes("CHAR")) return [column, TEXT_OF[column] ?? "7"];
  if (target === "LONGVARBINARY") return [column, Buffer.from("7")];
  if (target === "BIT") return [column, true];
  const number = column === "b" ? 1n : column === "ts" ? TICKS : 7n;
  return [column, target === "BIGINT" ? number : Number(number)];
}

function assertValue(actual: unknown, expected: unknown, what: string) {
  const isClose = typeof actual === "number" && typeof expected === "number" && Math.abs(actual - expected) < 1e-12;
  if (!isClose) assert.equal(actual, expected, what);
}

function works(connection: Connection, [sql, ...values]: Cases[string]): boolean {
  try {
    return (
      `${connection.query(sql).map(([value]) => `${typeof value} ${value}`)}` ===
      `${values.map((value) => `${typeof value} ${value}`)}`
    );
  } catch (error) {
    if (error instanceof OdbcError) return false;
    throw error;
  }
}

for (const { model, keys, catalogOf } of MODELS) {
  const catalog = catalogOf("claims");
  const connection = Driver.real().connect(`${keys};timestamps=datetime;timezone=+08:00`);
  const valueOf = (expression: string) => connection.query(first(expression))[0][0];

  test.before(() => {
    connection.query(`CREATE DATABASE ${catalog}`);
    connection.ok("SQLSetConnectAttrW", odbc.SQL_ATTR_CURRENT_CATALOG, catalog, odbc.SQL_NTS);
    const definitions = COLUMNS.map(([name, type]) => `${name} ${type}${model === "table" ? " FIELD" : ""}`);
    for (const name of ["t", "u"])
      connection.query(`CREATE ${model === "table" ? "TABLE " : `ALIGNED TIMESERIES ${catalog}.`}${name} (${definitions})`);
    connection.query(`INSERT INTO t (time, ${COLUMNS.map(([name]) => name)}) VALUES (1, ${COLUMNS.map(([, , value]) => value)})`);
    connection.query("INSERT INTO t (time, i, l) VALUES (2, 8, NULL)");
    connection.query("INSERT INTO u (time, i) VALUES (1, 7), (2, 7), (3, 9)");
  });
  test.after(() => void connection.query(`DROP DATABASE ${catalog}`));

  test(`${model}: every claimed function`, () => {
    const today = () => new Date(Date.now() + 8 * 3600_000).toISOString().slice(0, 10);
    // The tree model takes a constant only beside a series.
    const isNow = (call: string) =>
      where(`ts < ${call} AND l + ${Date.now() - 60_000} < ${call} AND l + ${Date.now() + 60_000} > ${call}`);
    const checkToday = (call: string) => {
      const day = today();
      connection.query(`INSERT INTO t (time, dt) VALUES (2, ${call})`);
      assert.ok([day, today()].includes(connection.query("SELECT dt FROM t WHERE i = 8")[0][0] as string), call);
    };
    const constants: Record<string, (call: string) => void> = {
      PI: (call) => assertValue(valueOf(`d * ${call}`), 7 * Math.PI, call),
      NOW: (call) => assert.equal(connection.query(isNow(call)), [[7]]),
      CURDATE: checkToday,
      CURTIME: (call) => {
        const secondOfDay = (valueOf(call) as string).split(":").reduce((sum, part) => sum * 60 + Number(part), 0);
        assert.ok((Date.now() / 1000 + 8 * 3600 - secondOfDay) % 86_400 < 60, call);
      },
      USER: (call) => assert.is(valueOf(`CASE WHEN i = 7 THEN ${call} END`), "root"),
      DATABASE: (call) => assert.is(valueOf(`CASE WHEN i = 7 THEN ${call} END`), catalog),
    };
    Object.assign(constants, {
      CURRENT_TIMESTAMP: constants.NOW,
      CURRENT_DATE: constants.CURDATE,
      CURRENT_TIME: constants.CURTIME,
    });
    const claimed = claimedFunctions(connection);
    assert.ok(claimed.length > 30);
    for (const name of claimed) {
      if (name in constants) constants[name](`{fn ${name}()}`);
      else assertValue(valueOf(`{fn ${name}(${FUNCTIONS[name][0]})}`), FUNCTIONS[name][1], name);
    }
  });

  test(`${model}: every claimed conversion`, () => {
    const sources = Object.keys(CONSTANTS).filter((name) => /^SQL_CONVERT_(?!FUNCTIONS)/.test(name));
    const pairs = sources.flatMap((name) =>
      claimedBits(connection, CONSTANTS[name], "SQL_CVT_").map((target) => [name.slice("SQL_CONVERT_".length), target]),
    );
    assert.ok(pairs.length > 100);
    const calls = pairs.map(([source, target]) => `{fn CONVERT(${conversion(source, target)[0]}, SQL_${target})}`);
    const [values] = connection.query(first(calls.join()));
    pairs.forEach(([source, target], i) => assert.equal(values[i], conversion(source, target)[1], `${source} to ${target}`));
  });

  test(`${model}: the SQL-92 masks claim just what works`, () => {
    for (const [type, prefix, cases] of MASKS) {
      const working = Object.keys(cases).filter((bit) => works(connection, cases[bit]));
      assert.equal(claimedBits(connection, type, prefix).sort(), working.sort(), prefix);
    }
    const joins = { LEFT: "LEFT", RIGHT: "RIGHT", FULL: "FULL", NOT_ORDERED: "FULL" };
    const [, , joinCases] = MASKS.find(([type]) => type === odbc.SQL_SQL92_RELATIONAL_JOIN_OPERATORS)!;
    const workingJoins = Object.entries(joins).filter(([, kind]) => works(connection, joinCases[`${kind}_OUTER_JOIN`]));
    assert.is(
      numberInfo(connection, odbc.SQL_OJ_CAPABILITIES),
      workingJoins.reduce((mask, [bit]) => mask | CONSTANTS[`SQL_OJ_${bit}`], 0),
    );
  });

  test(`${model}: every claimed interval`, () => {
    // prettier-ignore
    const sevenLater: Record<string, string> = {
      FRAC_SECOND: "2024-02-29 03:45:56.796", SECOND: "2024-02-29 03:46:03.789", MINUTE: "2024-02-29 03:52:56.789",
      HOUR: "2024-02-29 10:45:56.789", DAY: "2024-03-07 03:45:56.789", WEEK: "2024-04-18 03:45:56.789",
      MONTH: "2024-09-29 03:45:56.789", QUARTER: "2025-11-29 03:45:56.789", YEAR: "2031-02-28 03:45:56.789",
    };
    const units = claimedBits(connection, odbc.SQL_TIMEDATE_ADD_INTERVALS, "SQL_FN_TSI_");
    assert.equal(claimedBits(connection, odbc.SQL_TIMEDATE_DIFF_INTERVALS, "SQL_FN_TSI_"), units);
    assert.equal([...units].sort(), Object.keys(sevenLater).sort());
    for (const unit of units) {
      const scale = unit === "FRAC_SECOND" ? 1_000_000n : 1n;
      const later = `{fn TIMESTAMPADD(SQL_TSI_${unit}, i * ${scale}, ts)}`;
      assert.is(valueOf(later), `${sevenLater[unit]}000000`, unit);
      // From 29 February, the 28th seven years on is a day short.
      assert.is(valueOf(`{fn TIMESTAMPDIFF(SQL_TSI_${unit}, ${later}, ts)}`), unit === "YEAR" ? -6n : -7n * scale, unit);
    }
  });

  test(`${model}: a word of SQL_KEYWORDS is a name in quotes`, () => {
    const words = textInfo(connection, odbc.SQL_KEYWORDS).split(",");
    assert.ok(words.includes(model === "table" ? "ROLLUP" : "ROOT"));
    for (const word of words)
      assert.equal(connection.query(`SELECT "${word}" FROM (SELECT i AS "${word}" FROM t WHERE i = 7) q`), [[7]], word);
    const create = model === "table" ? "CREATE TABLE k (ROLLUP INT32 FIELD)" : `CREATE TIMESERIES ${catalog}.k.ROOT INT32`;
    assert.is(failureOf(() => connection.query(create)).state, "42000");
  });

  test(`${model}: the answers on order, grouping, nulls and LIKE`, () => {
    assert.is(numberInfo(connection, odbc.SQL_NULL_COLLATION), odbc.SQL_NC_END);
    for (const order of ["l", "l DESC", "l + 1"]) assert.equal(connection.query(`SELECT i FROM t ORDER BY ${order}`), [[7], [8]]);
    const groups = works(connection, ["SELECT count(i) FROM u GROUP BY i ORDER BY i", 2n, 1n]);
    assert.is(
      numberInfo(connection, odbc.SQL_GROUP_BY),
      groups ? odbc.SQL_GB_GROUP_BY_CONTAINS_SELECT : odbc.SQL_GB_NOT_SUPPORTED,
    );
    const escapes = works(connection, [
      where("day_text LIKE '2024--02%' {escape '-'} AND day_text NOT LIKE '2024!_%' {escape '!'}"),
      7,
    ]);
    assert.is(textInfo(connection, odbc.SQL_LIKE_ESCAPE_CLAUSE), escapes ? "Y" : "N");
    assert.is(numberInfo(connection, odbc.SQL_CONCAT_NULL_BEHAVIOR), odbc.SQL_CB_NON_NULL);
    assert.equal(connection.query("SELECT {fn CONCAT(s, 'x')} FROM t WHERE i = 8"), [["x"]]);
  });
}

test.run();
