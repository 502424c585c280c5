import {
  SQL_CONVERT_FUNCTIONS,
  SQL_CVT_BIGINT,
  SQL_CVT_BIT,
  SQL_CVT_CHAR,
  SQL_CVT_DATE,
  SQL_CVT_DOUBLE,
  SQL_CVT_FLOAT,
  SQL_CVT_INTEGER,
  SQL_CVT_LONGVARBINARY,
  SQL_CVT_LONGVARCHAR,
  SQL_CVT_REAL,
  SQL_CVT_TIMESTAMP,
  SQL_CVT_VARCHAR,
  SQL_CVT_WCHAR,
  SQL_CVT_WLONGVARCHAR,
  SQL_CVT_WVARCHAR,
  SQL_FN_CVT_CONVERT,
  SQL_FN_NUM_ABS,
  SQL_FN_NUM_ACOS,
  SQL_FN_NUM_ASIN,
  SQL_FN_NUM_ATAN,
  SQL_FN_NUM_CEILING,
  SQL_FN_NUM_COS,
  SQL_FN_NUM_COT,
  SQL_FN_NUM_DEGREES,
  SQL_FN_NUM_EXP,
  SQL_FN_NUM_FLOOR,
  SQL_FN_NUM_LOG,
  SQL_FN_NUM_LOG10,
  SQL_FN_NUM_MOD,
  SQL_FN_NUM_PI,
  SQL_FN_NUM_RADIANS,
  SQL_FN_NUM_ROUND,
  SQL_FN_NUM_SIGN,
  SQL_FN_NUM_SIN,
  SQL_FN_NUM_SQRT,
  SQL_FN_NUM_TAN,
  SQL_FN_STR_CHARACTER_LENGTH,
  SQL_FN_STR_CHAR_LENGTH,
  SQL_FN_STR_CONCAT,
  SQL_FN_STR_LCASE,
  SQL_FN_STR_LEFT,
  SQL_FN_STR_LENGTH,
  SQL_FN_STR_LOCATE_2,
  SQL_FN_STR_LTRIM,
  SQL_FN_STR_POSITION,
  SQL_FN_STR_REPLACE,
  SQL_FN_STR_RIGHT,
  SQL_FN_STR_RTRIM,
  SQL_FN_STR_SUBSTRING,
  SQL_FN_STR_UCASE,
  SQL_FN_SYS_DBNAME,
  SQL_FN_SYS_IFNULL,
  SQL_FN_SYS_USERNAME,
  SQL_FN_TD_CURDATE,
  SQL_FN_TD_CURRENT_DATE,
  SQL_FN_TD_CURRENT_TIMESTAMP,
  SQL_FN_TD_DAYNAME,
  SQL_FN_TD_DAYOFMONTH,
  SQL_FN_TD_DAYOFWEEK,
  SQL_FN_TD_DAYOFYEAR,
  SQL_FN_TD_EXTRACT,
  SQL_FN_TD_HOUR,
  SQL_FN_TD_MINUTE,
  SQL_FN_TD_MONTH,
  SQL_FN_TD_MONTHNAME,
  SQL_FN_TD_NOW,
  SQL_FN_TD_QUARTER,
  SQL_FN_TD_SECOND,
  SQL_FN_TD_TIMESTAMPADD,
  SQL_FN_TD_TIMESTAMPDIFF,
  SQL_FN_TD_WEEK,
  SQL_FN_TD_YEAR,
  SQL_FN_TSI_HOUR,
  SQL_FN_TSI_MINUTE,
  SQL_FN_TSI_SECOND,
  SQL_NUMERIC_FUNCTIONS,
  SQL_STRING_FUNCTIONS,
  SQL_SYSTEM_FUNCTIONS,
  SQL_TIMEDATE_FUNCTIONS,
} from "../../../idl/odbc-constants";
import { Ascii } from "../../convert/ascii";
import { SECONDS_PER_DAY } from "../../convert/calendar";
import { tenToThe } from "../../convert/integer-text";
import { ServerFacts } from "../../iotdb/server-facts";
import { Scanner } from "../scanner";

export const enum FunctionKind {
  /** The template stands for the call, with the arguments for `$1`, `$2` and `$3`. */
  Computed,
  Now,
  Today,
  User,
  Database,
}

/** One form of an ODBC scalar function, and the bit of SQLGetInfo that advertises it. */
export class ScalarFunction {
  kind: FunctionKind = FunctionKind.Computed;
  /** A word that must be the argument at `keywordPosition`, counted from 1. */
  keyword: string = "";
  keywordPosition: i32 = 0;
  /** A word that parts the arguments, in place of a comma. */
  separator: string = "";
  /** The bit for the keyword, in the masks of intervals or of conversions. */
  keywordBit: i32 = 0;

  constructor(
    readonly infoType: i32,
    readonly bit: i32,
    readonly name: string,
    readonly template: string,
  ) {}

  get arity(): i32 {
    let arity = 3;
    while (arity > this.keywordPosition && this.usesOf(arity) == 0) arity--;
    return arity;
  }

  /** Whether the template reads this argument as a date or a timestamp. */
  takesMomentAt(position: i32): bool {
    return this.template.includes(`CAST($${position} AS DATE)`) || this.template.includes(`CAST($${position} AS TIMESTAMP)`);
  }

  usesOf(position: i32): i32 {
    let uses = 0;
    for (let at = 0; at < this.template.length; at++) uses += i32(placeholderAt(this.template, at) == position);
    return uses;
  }

  selectedBy(position: i32, keyword: string, bit: i32 = 0): ScalarFunction {
    this.keywordPosition = position;
    this.keyword = keyword;
    this.keywordBit = bit;
    return this;
  }
}

/** The number of the argument that belongs here, or 0. */
export function placeholderAt(template: string, at: i32): i32 {
  return template.charCodeAt(at) == Ascii.Dollar ? template.charCodeAt(at + 1) - Ascii.Zero : 0;
}

/** The functions that a server computes in one model. The translation and SQLGetInfo both read these rows. */
export class FunctionTable {
  readonly rows: ScalarFunction[] = [];

  constructor(
    private readonly isTableModel: bool,
    private readonly server: ServerFacts,
  ) {
    this.addNumbers();
    this.addStrings();
    this.addConversions();
    this.filledIn(SQL_TIMEDATE_FUNCTIONS, SQL_FN_TD_NOW, "NOW", FunctionKind.Now);
    this.filledIn(SQL_TIMEDATE_FUNCTIONS, SQL_FN_TD_CURRENT_TIMESTAMP, "CURRENT_TIMESTAMP", FunctionKind.Now);
    this.filledIn(SQL_TIMEDATE_FUNCTIONS, SQL_FN_TD_CURDATE, "CURDATE", FunctionKind.Today);
    this.filledIn(SQL_TIMEDATE_FUNCTIONS, SQL_FN_TD_CURRENT_DATE, "CURRENT_DATE", FunctionKind.Today);
    this.filledIn(SQL_SYSTEM_FUNCTIONS, SQL_FN_SYS_USERNAME, "USER", FunctionKind.User);
    this.filledIn(SQL_SYSTEM_FUNCTIONS, SQL_FN_SYS_DBNAME, "DATABASE", FunctionKind.Database);
    if (isTableModel) this.addTableModelOnly();
  }

  private addTableModelOnly(): void {
    this.add(SQL_SYSTEM_FUNCTIONS, SQL_FN_SYS_IFNULL, "IFNULL", "coalesce($1, $2)");
    this.addDateParts();
    this.addInterval("SQL_TSI_SECOND", SQL_FN_TSI_SECOND, 1);
    this.addInterval("SQL_TSI_MINUTE", SQL_FN_TSI_MINUTE, 60);
    // From a day up, an interval's length depends on the calendar and on daylight saving.
    this.addInterval("SQL_TSI_HOUR", SQL_FN_TSI_HOUR, 3600);
  }

  /** The first row with the scanner's token for its name. */
  named(scanner: Scanner): ScalarFunction | null {
    for (let i = 0; i < this.rows.length; i++) if (scanner.is(this.rows[i].name)) return this.rows[i];
    return null;
  }

  /** The row with the scanner's token for its keyword. */
  selectedBy(name: string, scanner: Scanner): ScalarFunction | null {
    for (let i = 0; i < this.rows.length; i++)
      if (this.rows[i].name == name && scanner.is(this.rows[i].keyword)) return this.rows[i];
    return null;
  }

  maskOf(infoType: i32): i32 {
    let mask = 0;
    for (let i = 0; i < this.rows.length; i++) if (this.rows[i].infoType == infoType) mask |= this.rows[i].bit;
    return mask;
  }

  keywordMaskOf(name: string): i32 {
    let mask = 0;
    for (let i = 0; i < this.rows.length; i++) if (this.rows[i].name == name) mask |= this.rows[i].keywordBit;
    return mask;
  }

  private add(infoType: i32, bit: i32, name: string, template: string): ScalarFunction {
    const row = new ScalarFunction(infoType, bit, name, template);
    this.rows.push(row);
    return row;
  }

  private filledIn(infoType: i32, bit: i32, name: string, kind: FunctionKind): void {
    this.add(infoType, bit, name, "").kind = kind;
  }

  private number(bit: i32, name: string, template: string = ""): void {
    this.add(SQL_NUMERIC_FUNCTIONS, bit, name, template == "" ? `${name.toLowerCase()}($1)` : template);
  }

  private text(bit: i32, name: string, template: string): ScalarFunction {
    return this.add(SQL_STRING_FUNCTIONS, bit, name, template);
  }

  private date(bit: i32, name: string, template: string): ScalarFunction {
    return this.add(SQL_TIMEDATE_FUNCTIONS, bit, name, template);
  }

  private addNumbers(): void {
    this.number(SQL_FN_NUM_ABS, "ABS");
    this.number(SQL_FN_NUM_ACOS, "ACOS");
    this.number(SQL_FN_NUM_ASIN, "ASIN");
    this.number(SQL_FN_NUM_ATAN, "ATAN");
    this.number(SQL_FN_NUM_CEILING, "CEILING", "ceil($1)");
    this.number(SQL_FN_NUM_COS, "COS");
    this.number(SQL_FN_NUM_COT, "COT", "(1 / tan($1))");
    this.number(SQL_FN_NUM_DEGREES, "DEGREES");
    this.number(SQL_FN_NUM_EXP, "EXP");
    this.number(SQL_FN_NUM_FLOOR, "FLOOR");
    this.number(SQL_FN_NUM_LOG, "LOG", "ln($1)");
    this.number(SQL_FN_NUM_LOG10, "LOG10");
    this.number(SQL_FN_NUM_MOD, "MOD", "(($1) % ($2))");
    this.number(SQL_FN_NUM_PI, "PI", "3.141592653589793");
    this.number(SQL_FN_NUM_RADIANS, "RADIANS");
    this.number(SQL_FN_NUM_ROUND, "ROUND", "round($1, $2)");
    this.number(SQL_FN_NUM_SIGN, "SIGN");
    this.number(SQL_FN_NUM_SIN, "SIN");
    this.number(SQL_FN_NUM_SQRT, "SQRT");
    this.number(SQL_FN_NUM_TAN, "TAN");
  }

  private addStrings(): void {
    this.text(SQL_FN_STR_CHAR_LENGTH, "CHAR_LENGTH", "length($1)");
    this.text(SQL_FN_STR_CHARACTER_LENGTH, "CHARACTER_LENGTH", "length($1)");
    this.text(SQL_FN_STR_LCASE, "LCASE", "lower($1)");
    this.text(SQL_FN_STR_UCASE, "UCASE", "upper($1)");
    this.text(SQL_FN_STR_REPLACE, "REPLACE", "replace($1, $2, $3)");
    if (!this.isTableModel) {
      this.text(SQL_FN_STR_LEFT, "LEFT", "substring($1, 1, $2)");
      this.text(SQL_FN_STR_SUBSTRING, "SUBSTRING", "substring($1, $2, $3)");
      return;
    }
    // The table model fails when a substring starts past the end, as position 1 of an empty text does.
    this.text(SQL_FN_STR_LEFT, "LEFT", "substring($1, 0, ($2) + 1)");
    this.text(SQL_FN_STR_RIGHT, "RIGHT", "substring(concat($1, ' '), length($1) - ($2) + 1, $2)");
    this.text(SQL_FN_STR_SUBSTRING, "SUBSTRING", "CASE WHEN length($1) < ($2) THEN '' ELSE substring($1, $2, $3) END");
    this.text(SQL_FN_STR_CONCAT, "CONCAT", "concat($1, $2)");
    this.text(SQL_FN_STR_LENGTH, "LENGTH", "length(trim(TRAILING ' ' FROM $1))");
    this.text(SQL_FN_STR_LTRIM, "LTRIM", "trim(LEADING ' ' FROM $1)");
    this.text(SQL_FN_STR_RTRIM, "RTRIM", "trim(TRAILING ' ' FROM $1)");
    this.text(SQL_FN_STR_LOCATE_2, "LOCATE", "strpos($2, $1)");
    this.text(SQL_FN_STR_POSITION, "POSITION", "strpos($2, $1)").separator = "IN";
  }

  private conversion(keyword: string, bit: i32, type: string, value: string = "$1"): void {
    this.add(SQL_CONVERT_FUNCTIONS, SQL_FN_CVT_CONVERT, "CONVERT", `CAST(${value} AS ${type})`).selectedBy(2, keyword, bit);
  }

  private addConversions(): void {
    const text = this.isTableModel ? "STRING" : "TEXT";
    this.conversion("SQL_BIT", SQL_CVT_BIT, "BOOLEAN");
    this.conversion("SQL_INTEGER", SQL_CVT_INTEGER, "INT32");
    this.conversion("SQL_BIGINT", SQL_CVT_BIGINT, "INT64");
    this.conversion("SQL_REAL", SQL_CVT_REAL, "FLOAT");
    this.conversion("SQL_FLOAT", SQL_CVT_FLOAT, "DOUBLE");
    this.conversion("SQL_DOUBLE", SQL_CVT_DOUBLE, "DOUBLE");
    this.conversion("SQL_CHAR", SQL_CVT_CHAR, text);
    this.conversion("SQL_VARCHAR", SQL_CVT_VARCHAR, text);
    this.conversion("SQL_LONGVARCHAR", SQL_CVT_LONGVARCHAR, text);
    this.conversion("SQL_WCHAR", SQL_CVT_WCHAR, text);
    this.conversion("SQL_WVARCHAR", SQL_CVT_WVARCHAR, text);
    this.conversion("SQL_WLONGVARCHAR", SQL_CVT_WLONGVARCHAR, text);
    // The tree model casts dates in the server's zone, whatever the session's is.
    if (!this.isTableModel) return;
    this.conversion("SQL_DATE", SQL_CVT_DATE, "DATE");
    this.conversion("SQL_TYPE_DATE", SQL_CVT_DATE, "DATE");
    // The table model compares its time column with a sum, but not with a constant that was only cast.
    const ticks = `${ticksOf("$1")} + 0`;
    this.conversion("SQL_TIMESTAMP", SQL_CVT_TIMESTAMP, "TIMESTAMP", ticks);
    this.conversion("SQL_TYPE_TIMESTAMP", SQL_CVT_TIMESTAMP, "TIMESTAMP", ticks);
    this.conversion("SQL_LONGVARBINARY", SQL_CVT_LONGVARBINARY, "BLOB");
  }

  /** A DATE casts to the number yyyymmdd, and a TIMESTAMP to ISO 8601 text in the session's zone, without zero seconds. */
  private addDateParts(): void {
    const day = "CAST(CAST($1 AS DATE) AS INT32)";
    const dayText = "CAST(CAST($1 AS DATE) AS STRING)";
    const clock = "CAST(CAST($1 AS TIMESTAMP) AS STRING)";
    const minute = this.ticksIn(60);
    const month = `(${day} / 100 % 100)`;
    const epochDay = this.epochDayOf("#", dayText);
    const weekday = `CAST((${epochDay} % 7 + 11) % 7 + 1 AS INT32)`;
    const newYear = this.epochDayOf("#-01-01", `substring(${dayText}, 1, 4)`);
    const dayOfYear = `CAST(${epochDay} - ${newYear} + 1 AS INT32)`;
    this.field(SQL_FN_TD_YEAR, "YEAR", "YEAR", `(${day} / 10000)`);
    this.field(SQL_FN_TD_MONTH, "MONTH", "MONTH", month);
    this.field(SQL_FN_TD_DAYOFMONTH, "DAYOFMONTH", "DAY", `(${day} % 100)`);
    this.field(SQL_FN_TD_HOUR, "HOUR", "HOUR", `CAST(substring(${clock}, 12, 2) AS INT32)`);
    this.field(SQL_FN_TD_MINUTE, "MINUTE", "MINUTE", `CAST(substring(${clock}, 15, 2) AS INT32)`);
    const second = `CAST((${ticksOf("$1")} % ${minute} + ${minute}) % ${minute} / ${this.ticksIn(1)} AS INT32)`;
    this.field(SQL_FN_TD_SECOND, "SECOND", "SECOND", second);
    this.date(SQL_FN_TD_QUARTER, "QUARTER", `((${month} + 2) / 3)`);
    this.date(SQL_FN_TD_DAYOFWEEK, "DAYOFWEEK", weekday);
    this.date(SQL_FN_TD_DAYOFYEAR, "DAYOFYEAR", dayOfYear);
    this.date(SQL_FN_TD_DAYNAME, "DAYNAME", nameAt(weekday, "Sunday Monday Tuesday Wednesday Thursday Friday Saturday"));
    const months = "January February March April May June July August September October November December";
    this.date(SQL_FN_TD_MONTHNAME, "MONTHNAME", nameAt(month, months));
    // Weeks start on Sunday, and the first is the one with 1 January.
    this.date(SQL_FN_TD_WEEK, "WEEK", `((${dayOfYear} - ${weekday} + 13) / 7)`);
  }

  private field(bit: i32, name: string, field: string, template: string): void {
    this.date(bit, name, template);
    this.date(SQL_FN_TD_EXTRACT, "EXTRACT", template.replaceAll("$1", "$2")).selectedBy(1, field).separator = "FROM";
  }

  /** The days since 1970 of the date that has `text` for its `#`. Unlike concat, replace keeps a null. */
  private epochDayOf(date: string, text: string): string {
    return `(${ticksOf(`replace('${date}T00:00:00+00:00', '#', ${text})`)} / ${this.ticksIn(SECONDS_PER_DAY)})`;
  }

  private addInterval(keyword: string, bit: i32, seconds: i64): void {
    const length = this.ticksIn(seconds);
    const sum = `CAST(${ticksOf("$3")} + CAST($2 AS INT64) * ${length} AS TIMESTAMP)`;
    this.date(SQL_FN_TD_TIMESTAMPADD, "TIMESTAMPADD", sum).selectedBy(1, keyword, bit);
    const difference = `((${ticksOf("$3")} - ${ticksOf("$2")}) / ${length})`;
    this.date(SQL_FN_TD_TIMESTAMPDIFF, "TIMESTAMPDIFF", difference).selectedBy(1, keyword, bit);
  }

  private ticksIn(seconds: i64): string {
    return (seconds * <i64>tenToThe(this.server.fractionDigits)).toString();
  }
}

function ticksOf(value: string): string {
  return `CAST(CAST(${value} AS TIMESTAMP) AS INT64)`;
}

/** Picks a name by its number from 1, without writing the number's expression once for each. */
function nameAt(number: string, names: string): string {
  const padded = names.split(" ").map<string>((name: string): string => name.padEnd(9));
  return `trim(substring('${padded.join("")}', ${number} * 9 - 8, 9))`;
}
