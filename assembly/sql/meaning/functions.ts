import {
  SQL_FN_NUM_ABS,
  SQL_FN_NUM_ACOS,
  SQL_FN_NUM_ASIN,
  SQL_FN_NUM_ATAN,
  SQL_FN_NUM_ATAN2,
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
  SQL_FN_NUM_POWER,
  SQL_FN_NUM_RADIANS,
  SQL_FN_NUM_ROUND,
  SQL_FN_NUM_SIGN,
  SQL_FN_NUM_SIN,
  SQL_FN_NUM_SQRT,
  SQL_FN_NUM_TAN,
  SQL_FN_NUM_TRUNCATE,
  SQL_FN_STR_ASCII,
  SQL_FN_STR_BIT_LENGTH,
  SQL_FN_STR_CHAR,
  SQL_FN_STR_CHARACTER_LENGTH,
  SQL_FN_STR_CHAR_LENGTH,
  SQL_FN_STR_CONCAT,
  SQL_FN_STR_INSERT,
  SQL_FN_STR_LCASE,
  SQL_FN_STR_LEFT,
  SQL_FN_STR_LENGTH,
  SQL_FN_STR_LOCATE,
  SQL_FN_STR_LOCATE_2,
  SQL_FN_STR_LTRIM,
  SQL_FN_STR_OCTET_LENGTH,
  SQL_FN_STR_POSITION,
  SQL_FN_STR_REPEAT,
  SQL_FN_STR_REPLACE,
  SQL_FN_STR_RIGHT,
  SQL_FN_STR_RTRIM,
  SQL_FN_STR_SPACE,
  SQL_FN_STR_SUBSTRING,
  SQL_FN_STR_UCASE,
  SQL_FN_SYS_DBNAME,
  SQL_FN_SYS_IFNULL,
  SQL_FN_SYS_USERNAME,
  SQL_FN_TD_CURDATE,
  SQL_FN_TD_CURRENT_DATE,
  SQL_FN_TD_CURRENT_TIME,
  SQL_FN_TD_CURRENT_TIMESTAMP,
  SQL_FN_TD_CURTIME,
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
  SQL_NUMERIC_FUNCTIONS,
  SQL_STRING_FUNCTIONS,
  SQL_SYSTEM_FUNCTIONS,
  SQL_TIMEDATE_FUNCTIONS,
} from "../../../idl/odbc-constants";
import { DataType } from "../../iotdb/data-type";
import { Scalar } from "../values/scalars";

/** A function that is not computed as itself, but stands for a constant or for other operations. */
export const enum Form {
  Computed,
  Coalesce,
  NullIf,
  Modulo,
  Pi,
  Now,
  Today,
  TimeOfDay,
  User,
  Database,
  Extract,
  TimestampAdd,
  TimestampDiff,
}

/** A function that the driver knows, in an escape or bare. The binder and SQLGetInfo both read these rows. */
export class FunctionRow {
  infoType: i32 = 0;
  /** The server has a function of this name that takes the same arguments. */
  isServersName: bool = false;

  constructor(
    readonly name: string,
    /** What advertises it, or 0. */
    readonly bit: i32,
    /** A letter for each argument: a number, an integer, a text, a moment or any. Capitals may be left out, and `*` repeats. */
    readonly parameters: string,
    readonly form: Form,
    readonly scalar: Scalar = Scalar.ServersOwn,
    /** Unknown stands for the type of the first argument. */
    readonly type: DataType = DataType.Unknown,
  ) {}

  get fewest(): i32 {
    let count = 0;
    while (this.parameters.charCodeAt(count) >= 0x61) count++;
    return count;
  }

  get most(): i32 {
    return this.parameters.endsWith("*") ? i32.MAX_VALUE : this.parameters.length;
  }

  /** In lower case. */
  parameterAt(index: i32): i32 {
    return this.parameters.charCodeAt(min(index, this.parameters.length - 1 - i32(this.parameters.endsWith("*")))) | 0x20;
  }
}

export class FunctionTable {
  readonly rows: FunctionRow[] = [];
  private infoType: i32 = 0;

  constructor() {
    this.addNumbers();
    this.addTexts();
    this.addMoments();
    this.infoType = SQL_SYSTEM_FUNCTIONS;
    this.form("IFNULL", SQL_FN_SYS_IFNULL, "aa", Form.Coalesce);
    this.form("COALESCE", 0, "a*", Form.Coalesce).isServersName = true;
    this.form("NULLIF", 0, "aa", Form.NullIf);
    this.form("USER", SQL_FN_SYS_USERNAME, "", Form.User);
    this.form("CURRENT_USER", 0, "", Form.User);
    this.form("CURRENT_DATABASE", 0, "", Form.Database);
    this.form("DATABASE", SQL_FN_SYS_DBNAME, "", Form.Database);
  }

  /** ODBC's LENGTH leaves out trailing blanks, and the server's does not. */
  find(name: string, isEscape: bool): FunctionRow | null {
    for (let i = 0; i < this.rows.length; i++) {
      const row = this.rows[i];
      if (row.name == name && (isEscape || row.scalar != Scalar.TrimmedLength)) return row;
    }
    return null;
  }

  maskOf(infoType: i32): i32 {
    let mask = 0;
    for (let i = 0; i < this.rows.length; i++) if (this.rows[i].infoType == infoType) mask |= this.rows[i].bit;
    return mask;
  }

  private add(row: FunctionRow): FunctionRow {
    row.infoType = this.infoType;
    this.rows.push(row);
    return row;
  }

  private form(name: string, bit: i32, parameters: string, form: Form): FunctionRow {
    return this.add(new FunctionRow(name, bit, parameters, form));
  }

  private odbc(name: string, bit: i32, parameters: string, scalar: Scalar, type: DataType): FunctionRow {
    return this.add(new FunctionRow(name, bit, parameters, Form.Computed, scalar, type));
  }

  private shared(name: string, bit: i32, parameters: string, scalar: Scalar, type: DataType = DataType.Double): void {
    this.odbc(name, bit, parameters, scalar, type).isServersName = true;
  }

  private addNumbers(): void {
    this.infoType = SQL_NUMERIC_FUNCTIONS;
    this.shared("ABS", SQL_FN_NUM_ABS, "n", Scalar.Abs, DataType.Unknown);
    this.shared("ACOS", SQL_FN_NUM_ACOS, "n", Scalar.Acos);
    this.shared("ASIN", SQL_FN_NUM_ASIN, "n", Scalar.Asin);
    this.shared("ATAN", SQL_FN_NUM_ATAN, "n", Scalar.Atan);
    this.odbc("ATAN2", SQL_FN_NUM_ATAN2, "nn", Scalar.Atan2, DataType.Double);
    this.shared("CEIL", 0, "n", Scalar.Ceiling);
    this.odbc("CEILING", SQL_FN_NUM_CEILING, "n", Scalar.Ceiling, DataType.Double);
    this.shared("COS", SQL_FN_NUM_COS, "n", Scalar.Cos);
    this.odbc("COT", SQL_FN_NUM_COT, "n", Scalar.Cot, DataType.Double);
    this.shared("DEGREES", SQL_FN_NUM_DEGREES, "n", Scalar.Degrees);
    this.shared("EXP", SQL_FN_NUM_EXP, "n", Scalar.Exp);
    this.shared("FLOOR", SQL_FN_NUM_FLOOR, "n", Scalar.Floor);
    this.shared("LN", 0, "n", Scalar.Ln);
    this.odbc("LOG", SQL_FN_NUM_LOG, "n", Scalar.Ln, DataType.Double);
    this.shared("LOG10", SQL_FN_NUM_LOG10, "n", Scalar.Log10);
    this.form("MOD", SQL_FN_NUM_MOD, "aa", Form.Modulo);
    this.form("PI", SQL_FN_NUM_PI, "", Form.Pi);
    this.odbc("POWER", SQL_FN_NUM_POWER, "nn", Scalar.Power, DataType.Double);
    this.shared("RADIANS", SQL_FN_NUM_RADIANS, "n", Scalar.Radians);
    this.shared("ROUND", SQL_FN_NUM_ROUND, "nI", Scalar.Round);
    this.shared("SIGN", SQL_FN_NUM_SIGN, "n", Scalar.Sign, DataType.Unknown);
    this.shared("SIN", SQL_FN_NUM_SIN, "n", Scalar.Sin);
    this.shared("SQRT", SQL_FN_NUM_SQRT, "n", Scalar.Sqrt);
    this.shared("TAN", SQL_FN_NUM_TAN, "n", Scalar.Tan);
    this.odbc("TRUNCATE", SQL_FN_NUM_TRUNCATE, "nI", Scalar.Truncate, DataType.Double);
    this.odbc("TRUNC", 0, "nI", Scalar.Truncate, DataType.Double);
  }

  private addTexts(): void {
    const text = DataType.String;
    const count = DataType.Int32;
    this.infoType = SQL_STRING_FUNCTIONS;
    this.odbc("ASCII", SQL_FN_STR_ASCII, "t", Scalar.Ascii, count);
    this.odbc("BIT_LENGTH", SQL_FN_STR_BIT_LENGTH, "t", Scalar.BitLength, count);
    this.odbc("CHAR", SQL_FN_STR_CHAR, "i", Scalar.Char, text);
    this.odbc("CHAR_LENGTH", SQL_FN_STR_CHAR_LENGTH, "t", Scalar.Length, count);
    this.odbc("CHARACTER_LENGTH", SQL_FN_STR_CHARACTER_LENGTH, "t", Scalar.Length, count);
    this.shared("CONCAT", SQL_FN_STR_CONCAT, "tt*", Scalar.Concat, text);
    this.shared("||", 0, "tt*", Scalar.Join, text);
    this.odbc("INSERT", SQL_FN_STR_INSERT, "tiit", Scalar.Insert, text);
    this.odbc("LCASE", SQL_FN_STR_LCASE, "t", Scalar.Lower, text);
    this.odbc("LEFT", SQL_FN_STR_LEFT, "ti", Scalar.Left, text);
    this.odbc("LENGTH", SQL_FN_STR_LENGTH, "t", Scalar.TrimmedLength, count);
    this.shared("LENGTH", 0, "t", Scalar.Length, count);
    this.odbc("LOCATE", SQL_FN_STR_LOCATE | SQL_FN_STR_LOCATE_2, "ttI", Scalar.Locate, count);
    this.shared("LOWER", 0, "t", Scalar.Lower, text);
    this.odbc("LTRIM", SQL_FN_STR_LTRIM, "tT", Scalar.TrimStart, text);
    this.odbc("OCTET_LENGTH", SQL_FN_STR_OCTET_LENGTH, "t", Scalar.OctetLength, count);
    this.odbc("POSITION", SQL_FN_STR_POSITION, "tt", Scalar.Locate, count);
    this.odbc("REPEAT", SQL_FN_STR_REPEAT, "ti", Scalar.Repeat, text);
    this.shared("REPLACE", SQL_FN_STR_REPLACE, "ttT", Scalar.Replace, text);
    this.odbc("RIGHT", SQL_FN_STR_RIGHT, "ti", Scalar.Right, text);
    this.odbc("RTRIM", SQL_FN_STR_RTRIM, "tT", Scalar.TrimEnd, text);
    this.odbc("SPACE", SQL_FN_STR_SPACE, "i", Scalar.Space, text);
    this.shared("SUBSTRING", SQL_FN_STR_SUBSTRING, "tiI", Scalar.Substring, text);
    this.odbc("SUBSTR", 0, "tiI", Scalar.Substring, text);
    this.shared("TRIM", 0, "tT", Scalar.Trim, text);
    this.odbc("UCASE", SQL_FN_STR_UCASE, "t", Scalar.Upper, text);
    this.shared("UPPER", 0, "t", Scalar.Upper, text);
  }

  private addMoments(): void {
    const part = DataType.Int32;
    this.infoType = SQL_TIMEDATE_FUNCTIONS;
    this.form("CURDATE", SQL_FN_TD_CURDATE, "", Form.Today);
    this.form("CURRENT_DATE", SQL_FN_TD_CURRENT_DATE, "", Form.Today);
    this.form("CURRENT_TIME", SQL_FN_TD_CURRENT_TIME, "I", Form.TimeOfDay);
    this.form("CURRENT_TIMESTAMP", SQL_FN_TD_CURRENT_TIMESTAMP, "I", Form.Now);
    this.form("CURTIME", SQL_FN_TD_CURTIME, "", Form.TimeOfDay);
    this.odbc("DAY", 0, "m", Scalar.Day, part);
    this.odbc("DAYNAME", SQL_FN_TD_DAYNAME, "m", Scalar.DayName, DataType.String);
    this.odbc("DAYOFMONTH", SQL_FN_TD_DAYOFMONTH, "m", Scalar.Day, part);
    this.odbc("DAYOFWEEK", SQL_FN_TD_DAYOFWEEK, "m", Scalar.DayOfWeek, part);
    this.odbc("DAYOFYEAR", SQL_FN_TD_DAYOFYEAR, "m", Scalar.DayOfYear, part);
    this.form("EXTRACT", SQL_FN_TD_EXTRACT, "m", Form.Extract);
    this.odbc("HOUR", SQL_FN_TD_HOUR, "m", Scalar.Hour, part);
    this.form("LOCALTIMESTAMP", 0, "I", Form.Now);
    this.odbc("MINUTE", SQL_FN_TD_MINUTE, "m", Scalar.Minute, part);
    this.odbc("MONTH", SQL_FN_TD_MONTH, "m", Scalar.Month, part);
    this.odbc("MONTHNAME", SQL_FN_TD_MONTHNAME, "m", Scalar.MonthName, DataType.String);
    this.form("NOW", SQL_FN_TD_NOW, "", Form.Now).isServersName = true;
    this.odbc("QUARTER", SQL_FN_TD_QUARTER, "m", Scalar.Quarter, part);
    this.odbc("SECOND", SQL_FN_TD_SECOND, "m", Scalar.Second, part);
    this.form("TIMESTAMPADD", SQL_FN_TD_TIMESTAMPADD, "im", Form.TimestampAdd);
    this.form("TIMESTAMPDIFF", SQL_FN_TD_TIMESTAMPDIFF, "mm", Form.TimestampDiff);
    this.odbc("WEEK", SQL_FN_TD_WEEK, "m", Scalar.Week, part);
    this.odbc("YEAR", SQL_FN_TD_YEAR, "m", Scalar.Year, part);
  }
}

let table: FunctionTable | null = null;

/** Made on first use, so that a new connection does not wait for it. */
export function functionTable(): FunctionTable {
  if (table === null) table = new FunctionTable();
  return table!;
}

/** The type of a scalar function of the server's own, where the driver knows it. */
export function typeOfServersFunction(name: string): DataType {
  if (name == "DATE_BIN") return DataType.Timestamp;
  return name == "STARTS_WITH" || name == "ENDS_WITH" || name == "REGEXP_LIKE" ? DataType.Boolean : DataType.Unknown;
}
