// Tableau's functions in the driver's SQL. In a formula, %1 is the first argument. Tableau passes an int where a real is
// declared, and a date where a datetime is, with no cast. It expects NULL, not an error, outside a function's domain.
import { addDays, midnight, stamp } from "./dates.ts";

export type ValueType = "bool" | "int" | "real" | "str" | "date" | "datetime";

export interface TableauFunction {
  readonly group: string;
  readonly name: string;
  readonly takes: readonly ValueType[];
  readonly gives: ValueType;
  readonly formula: string;
  /** What an aggregate is for a single row. */
  readonly ofOneRow?: string;
}

type Row = [name: string, takes: ValueType[], gives: ValueType, formula: string, ofOneRow?: string];

const ORDERED: ValueType[] = ["int", "real", "str", "date", "datetime"];
const ALL: ValueType[] = ["bool", ...ORDERED];
/** One of each that Tableau does not promote to another. */
const WIDEST: ValueType[] = ["bool", "real", "str", "datetime"];

const when = (condition: string, value: string): string => `(CASE WHEN ${condition} THEN ${value} END)`;
const real = (value: string): string => `CAST(${value} AS DOUBLE)`;
/** Tableau's integers have 64 bits, and INT32 arithmetic would overflow. */
const long = (value: string): string => `CAST(${value} AS BIGINT)`;
/** A bare CAST rounds. */
const whole = (value: string): string => long(`TRUNCATE(${value}, 0)`);
const digit = (condition: string, one = "1", zero = "0"): string =>
  `(CASE WHEN ${condition} THEN ${one} WHEN NOT ${condition} THEN ${zero} END)`;
const quotient = (dividend: string, divisor: string): string => `(${real(dividend)} / NULLIF(${divisor}, 0))`;
/** The driver's ROUND takes a half to the even digit, and Tableau's away from zero. */
const rounded = (value: string): string => `(SIGN(${value}) * FLOOR(ABS(${real(value)}) + 0.5))`;
const start = (value: string): string => `(CASE WHEN ${value} < 1 THEN 1 ELSE ${whole(value)} END)`;
const POWER = when("(%1 > 0 OR (%1 = 0 AND %2 >= 0) OR (%1 < 0 AND %2 = FLOOR(%2)))", "POWER(%1, %2)");

const extremes = (types: ValueType[]): Row[] =>
  types.flatMap((type): Row[] => [
    ["MIN", [type, type], type, "(CASE WHEN %1 <= %2 THEN %1 WHEN %1 > %2 THEN %2 END)"],
    ["MAX", [type, type], type, "(CASE WHEN %1 >= %2 THEN %1 WHEN %1 < %2 THEN %2 END)"],
  ]);

const NUMERIC: Row[] = [
  ...["ABS", "ATAN", "COS", "DEGREES", "EXP", "RADIANS", "SIN", "TAN"].map((name): Row => [
    name,
    ["real"],
    "real",
    `${name}(%1)`,
  ]),
  ...["ACOS", "ASIN"].map((name): Row => [name, ["real"], "real", when("ABS(%1) <= 1", `${name}(%1)`)]),
  ...["CEILING", "FLOOR", "SIGN"].map((name): Row => [name, ["real"], "int", long(`${name}(%1)`)]),
  ["ABS", ["int"], "int", `ABS(${long("%1")})`],
  ["ATAN2", ["real", "real"], "real", "ATAN2(%1, %2)"],
  ["COT", ["real"], "real", "COT(NULLIF(%1, 0))"],
  ["DIV", ["int", "int"], "int", `(${long("%1")} / NULLIF(%2, 0))`],
  ["LN", ["real"], "real", when("%1 > 0", "{fn LOG(%1)}")],
  ["LOG", ["real"], "real", when("%1 > 0", "LOG10(%1)")],
  ["LOG", ["real", "real"], "real", when("%1 > 0 AND %2 > 0", quotient("LOG10(%1)", "LOG10(%2)"))],
  ["PI", [], "real", "PI()"],
  ["POWER", ["real", "real"], "real", POWER],
  ["ROUND", ["real"], "real", rounded("%1")],
  ["ROUND", ["real", "real"], "real", `(${rounded(`(%1 * POWER(10, ${whole("%2")}))`)} / POWER(10, ${whole("%2")}))`],
  ["SQRT", ["real"], "real", when("%1 >= 0", "SQRT(%1)")],
  ["SQUARE", ["real"], "real", `(${real("%1")} * %1)`],
  ["SQUARE", ["int"], "int", `(${long("%1")} * %1)`],
  ["ZN", ["real"], "real", "COALESCE(%1, 0)"],
  ["ZN", ["int"], "int", "COALESCE(%1, 0)"],
  ...extremes(["int", "real"]),
];

const STRING: Row[] = [
  ["ASCII", ["str"], "int", "ASCII(NULLIF(%1, ''))"],
  ["CHAR", ["real"], "str", `CHAR(${when("%1 >= 0", whole("%1"))})`],
  ["CONTAINS", ["str", "str"], "bool", "(LOCATE(%2, %1) > 0)"],
  ["ENDSWITH", ["str", "str"], "bool", "(RIGHT(RTRIM(%1), CHAR_LENGTH(%2)) = %2)"],
  ["FIND", ["str", "str"], "int", "LOCATE(%2, %1)"],
  ["FIND", ["str", "str", "real"], "int", `LOCATE(%2, %1, ${start("%3")})`],
  ["LEFT", ["str", "real"], "str", `LEFT(%1, ${when("%2 >= 0", whole("%2"))})`],
  ["LEN", ["str"], "int", "CHAR_LENGTH(%1)"],
  ["LOWER", ["str"], "str", "LCASE(%1)"],
  ["LTRIM", ["str"], "str", "LTRIM(%1)"],
  ["MID", ["str", "real"], "str", `SUBSTRING(%1, ${start("%2")})`],
  ["MID", ["str", "real", "real"], "str", `SUBSTRING(%1, ${start("%2")}, ${when("%3 >= 0", whole("%3"))})`],
  ["REPLACE", ["str", "str", "str"], "str", "REPLACE(%1, %2, %3)"],
  ["RIGHT", ["str", "real"], "str", `RIGHT(%1, ${when("%2 >= 0", whole("%2"))})`],
  ["RTRIM", ["str"], "str", "RTRIM(%1)"],
  ["SPACE", ["real"], "str", `SPACE(${when("%1 >= 0", whole("%1"))})`],
  ["STARTSWITH", ["str", "str"], "bool", "(LEFT(LTRIM(%1), CHAR_LENGTH(%2)) = %2)"],
  ["TRIM", ["str"], "str", "LTRIM(RTRIM(%1))"],
  ["UPPER", ["str"], "str", "UCASE(%1)"],
  ...extremes(["str"]),
];

const DATE: Row[] = [
  ...["YEAR", "QUARTER", "MONTH", "WEEK"].map((name): Row => [name, ["datetime"], "int", `${name}(%1)`]),
  ["DAY", ["datetime"], "int", "DAYOFMONTH(%1)"],
  ["NOW", [], "datetime", "CURRENT_TIMESTAMP"],
  ["TODAY", [], "date", "CURRENT_DATE"],
  ...extremes(["date", "datetime"]),
];

/** A number of days, whose fraction is elapsed time to the second. */
const later = (moment: string, days: string): string =>
  `TIMESTAMPADD(SQL_TSI_SECOND, ${long(`(${days} - FLOOR(${days})) * 86400`)}, ${addDays(long(`FLOOR(${days})`), stamp(moment))})`;
const secondsIntoDay = (time: string): string => {
  const fraction = `MOD(TIMESTAMPDIFF(SQL_TSI_FRAC_SECOND, ${midnight(time)}, ${stamp(time)}), 1000000000) / 1e9`;
  return `(HOUR(${stamp(time)}) * 3600 + MINUTE(${stamp(time)}) * 60 + SECOND(${stamp(time)}) + ${fraction})`;
};
/** By the wall clock, as Tableau's times have no zone. */
const daysBetween = (from: string, to: string): string =>
  `((86400.0 * TIMESTAMPDIFF(SQL_TSI_DAY, ${midnight(from)}, ${midnight(to)}) + ${secondsIntoDay(to)} - ${secondsIntoDay(from)}) / 86400)`;

const CAST: Row[] = [
  ["DATE", ["str"], "date", "CAST(CAST(%1 AS TIMESTAMP) AS DATE)"],
  ["DATE", ["datetime"], "date", "CAST(%1 AS DATE)"],
  ["DATETIME", ["str"], "datetime", "CAST(%1 AS TIMESTAMP)"],
  ["DATETIME", ["datetime"], "datetime", "CAST(%1 AS TIMESTAMP)"],
  ["FLOAT", ["bool"], "real", real(digit("%1"))],
  ["FLOAT", ["real"], "real", real("%1")],
  ["FLOAT", ["str"], "real", real("%1")],
  ["INT", ["bool"], "int", digit("%1")],
  ["INT", ["int"], "int", long("%1")],
  ["INT", ["real"], "int", whole("%1")],
  ["INT", ["str"], "int", whole(real("%1"))],
  ["STR", ["bool"], "str", digit("%1", "'1'", "'0'")],
  ...ORDERED.map((type): Row => ["STR", [type], "str", "CAST(%1 AS VARCHAR)"]),
];

const LOGICAL: Row[] = [
  ...ALL.map((type): Row => ["IFNULL", [type, type], type, "COALESCE(%1, %2)"]),
  ...ALL.map((type): Row => ["IIF", ["bool", type, type], type, digit("%1", "%2", "%3")]),
  ...ORDERED.map((type): Row => [
    "IIF",
    ["bool", type, type, type],
    type,
    "(CASE WHEN %1 THEN %2 WHEN NOT %1 THEN %3 ELSE %4 END)",
  ]),
  ...WIDEST.map((type): Row => ["ISNULL", [type], "bool", "(%1 IS NULL)"]),
];

const ONE_IF_PRESENT = "(CASE WHEN %1 IS NULL THEN 0 ELSE 1 END)";

const AGGREGATE: Row[] = [
  ["AVG", ["real"], "real", "AVG(%1)", "%1"],
  ["SUM", ["real"], "real", "SUM(%1)", "%1"],
  ["SUM", ["int"], "int", long("SUM(%1)"), "%1"],
  ...WIDEST.map((type): Row => ["COUNT", [type], "int", "COUNT(%1)", ONE_IF_PRESENT]),
  ...WIDEST.map((type): Row => ["COUNTD", [type], "int", "COUNT(DISTINCT %1)", ONE_IF_PRESENT]),
  ...["MIN", "MAX"].flatMap((name): Row[] => [
    [name, ["bool"], "bool", `(${name}(${digit("%1")}) = 1)`, "%1"],
    ...ORDERED.map((type): Row => [name, [type], type, `${name}(%1)`, "%1"]),
  ]),
];

const OPERATOR: Row[] = [
  ["!", ["bool"], "bool", "(NOT %1)"],
  ["&&", ["bool", "bool"], "bool", "(%1 AND %2)"],
  ["||", ["bool", "bool"], "bool", "(%1 OR %2)"],
  ...WIDEST.map((type): Row => ["==", [type, type], "bool", "(%1 = %2)"]),
  ...WIDEST.map((type): Row => ["!=", [type, type], "bool", "(%1 <> %2)"]),
  ...["<", "<=", ">", ">="].flatMap((sign) =>
    WIDEST.slice(1).map((type): Row => [sign, [type, type], "bool", `(%1 ${sign} %2)`]),
  ),
  ...["+", "-", "*"].flatMap((sign): Row[] => [
    [sign, ["int", "int"], "int", `(${long("%1")} ${sign} %2)`],
    [sign, ["real", "real"], "real", `(${real("%1")} ${sign} %2)`],
  ]),
  // The blank keeps a negative literal from starting a comment.
  ["-", ["int"], "int", `(- ${long("%1")})`],
  ["-", ["real"], "real", "(- %1)"],
  ["/", ["real", "real"], "real", quotient("%1", "%2")],
  ["%", ["int", "int"], "int", "MOD(%1, NULLIF(%2, 0))"],
  ["^^", ["real", "real"], "real", POWER],
  ["+", ["str", "str"], "str", "(%1 || %2)"],
  ["+", ["date", "int"], "date", `CAST(${addDays("%2", "%1")} AS DATE)`],
  ["-", ["date", "int"], "date", `CAST(${addDays("(- %2)", "%1")} AS DATE)`],
  ["+", ["datetime", "real"], "datetime", later("%1", "%2")],
  ["-", ["datetime", "real"], "datetime", later("%1", "(- %2)")],
  ["-", ["datetime", "datetime"], "real", daysBetween("%2", "%1")],
];

/** The bins of a histogram. Tableau's own formula would divide integers. */
const SYSTEM: Row[] = [["SYS_NUMBIN", ["real", "real"], "int", long(`FLOOR(${quotient("%1", "%2")})`)]];

const GROUPS = {
  numeric: NUMERIC,
  string: STRING,
  date: DATE,
  cast: CAST,
  logical: LOGICAL,
  aggregate: AGGREGATE,
  operator: OPERATOR,
  system: SYSTEM,
};

export const FUNCTIONS: readonly TableauFunction[] = Object.entries(GROUPS).flatMap(([group, rows]) =>
  rows.map(([name, takes, gives, formula, ofOneRow]) => ({ group, name, takes, gives, formula, ofOneRow })),
);
