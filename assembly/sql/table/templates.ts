import { DataType } from "../../iotdb/data-type";
import { Node } from "../syntax/node";
import { DAY_NAMES, MONTH_NAMES, NAME_WIDTH } from "../values/moments";
import { Scalar } from "../values/scalars";

/** The server's own function of one number, with the name that it has there. */
export function plainTemplateOf(scalar: Scalar): string {
  // prettier-ignore
  switch (scalar) {
    case Scalar.Abs: return "abs($1)";
    case Scalar.Sign: return "sign($1)";
    case Scalar.Acos: return "acos($1)";
    case Scalar.Asin: return "asin($1)";
    case Scalar.Atan: return "atan($1)";
    case Scalar.Ceiling: return "ceil($1)";
    case Scalar.Cos: return "cos($1)";
    case Scalar.Cot: return "(sign(1.5) / tan($1))";
    case Scalar.Degrees: return "degrees($1)";
    case Scalar.Exp: return "exp($1)";
    case Scalar.Floor: return "floor($1)";
    case Scalar.Ln: return "ln($1)";
    case Scalar.Log10: return "log10($1)";
    case Scalar.Radians: return "radians($1)";
    case Scalar.Sin: return "sin($1)";
    case Scalar.Sqrt: return "sqrt($1)";
    case Scalar.Tan: return "tan($1)";
    case Scalar.Lower: return "lower($1)";
    case Scalar.Upper: return "upper($1)";
    default: return "";
  }
}

/** So small that one more cannot overflow. */
function isSmallCount(node: Node, lowest: i64): bool {
  return node.isConstant && node.bits >= lowest && node.bits < 1 << 30;
}

/** How the table model computes a call; "" if it cannot. */
export function templateOf(call: Node): string {
  const args = call.args;
  const last = args[args.length - 1];
  const characters = args.length > 1 ? "$2" : "' '";
  // prettier-ignore
  switch (call.op) {
    case Scalar.Round: return args.length == 1 ? "round($1)" : last.isConstant && last.type == DataType.Int32 ? "round($1, $2)" : "";
    case Scalar.RoundAway: return last.bits > 15 ? "" : `(sign($1) * floor(abs($1) * 1e${last.bits} + 0.5) / 1e${last.bits})`;
    case Scalar.Truncate: return args.length == 1 || (last.isConstant && last.bits == 0) ? "(sign($1) * floor(abs(CAST($1 AS DOUBLE))))" : "";
    case Scalar.Length: return call.type == DataType.Int64 ? "length($1)" : "CAST(length($1) AS INT32)";
    case Scalar.TrimmedLength: return "CAST(length(trim(TRAILING ' ' FROM $1)) AS INT32)";
    case Scalar.Locate: return args.length == 2 ? "CAST(strpos($2, $1) AS INT32)" : "";
    case Scalar.Replace: return replaceTemplateOf(call);
    case Scalar.Trim: return `trim(BOTH ${characters} FROM $1)`;
    case Scalar.TrimStart: return `trim(LEADING ${characters} FROM $1)`;
    case Scalar.TrimEnd: return `trim(TRAILING ${characters} FROM $1)`;
    // The server fails when a substring starts past the end, as position 1 of an empty text does.
    case Scalar.Left: return isSmallCount(last, 0) ? `substring($1, 0, ${last.bits + 1})` : "";
    case Scalar.Right:
      return isSmallCount(last, 0) ? "substring(concat($1, ' '), CAST(length($1) AS INT32) - $2 + 1, $2)" : "";
    case Scalar.Substring:
      if (!isSmallCount(args[1], 0) || !isSmallCount(last, 0)) return "";
      return `CASE WHEN length($1) < ${max<i64>(args[1].bits, 1)} THEN '' ELSE CAST(substring($1, $2${args.length > 2 ? ", $3" : ""}) AS STRING) END`;
    default: return call.op >= Scalar.Year ? partTemplateOf(call.op) : plainTemplateOf(call.op);
  }
}

/** The server puts the replacement between all characters if the text to find is empty. */
function replaceTemplateOf(call: Node): string {
  const old = call.args[1];
  if (!old.isConstant || load<i32>(<usize>old.bits) == 0) return "";
  return call.args.length > 2 ? "replace($1, $2, $3)" : "replace($1, $2)";
}

/** A DATE casts to the number yyyymmdd, and a TIMESTAMP to ISO 8601 text in the session's zone, without zero seconds. */
function partTemplateOf(scalar: Scalar): string {
  const day = "CAST(CAST($1 AS DATE) AS INT32)";
  const dayText = "CAST(CAST($1 AS DATE) AS STRING)";
  const clock = "CAST(CAST($1 AS TIMESTAMP) AS STRING)";
  const month = `(${day} / 100 % 100)`;
  const epochDay = epochDayOf("#", dayText);
  const weekday = `CAST((${epochDay} % 7 + 11) % 7 + 1 AS INT32)`;
  const dayOfYear = `CAST(${epochDay} - ${epochDayOf("#-01-01", `substring(${dayText}, 1, 4)`)} + 1 AS INT32)`;
  // prettier-ignore
  switch (scalar) {
    case Scalar.Year: return `(${day} / 10000)`;
    case Scalar.Quarter: return `((${month} + 2) / 3)`;
    case Scalar.Month: return month;
    case Scalar.Week: return `((${dayOfYear} - ${weekday} + 13) / 7)`;
    case Scalar.Day: return `(${day} % 100)`;
    case Scalar.DayOfWeek: return weekday;
    case Scalar.DayOfYear: return dayOfYear;
    case Scalar.Hour: return `CAST(substring(${clock}, 12, 2) AS INT32)`;
    case Scalar.Minute: return `CAST(substring(${clock}, 15, 2) AS INT32)`;
    case Scalar.Second: return `CAST((${ticksOf("$1")} % @60 + @60) % @60 / @1 AS INT32)`;
    case Scalar.DayName: return nameAt(weekday, DAY_NAMES);
    case Scalar.MonthName: return nameAt(month, MONTH_NAMES);
    default: return "";
  }
}

function ticksOf(value: string): string {
  return `CAST(CAST(${value} AS TIMESTAMP) AS INT64)`;
}

/** The days since 1970 of the date that has `text` for its `#`. Unlike concat, replace keeps a null. */
function epochDayOf(date: string, text: string): string {
  return `(${ticksOf(`replace('${date}T00:00:00+00:00', '#', ${text})`)} / @86400)`;
}

/** Picks a name by its number from 1, without writing the number's expression once for each. */
function nameAt(number: string, names: string): string {
  return `trim(substring('${names}', ${number} * ${NAME_WIDTH} - ${NAME_WIDTH - 1}, ${NAME_WIDTH}))`;
}

/** The functions whose form for the server can hold a CASE. */
export function isWrittenAsCase(scalar: Scalar): bool {
  return scalar == Scalar.Coalesce || scalar == Scalar.Join || scalar == Scalar.Substring;
}
