/** The scalar functions that the driver computes. A Call's `op` is one of these. */
export const enum Scalar {
  ServersOwn,
  Coalesce,

  Abs,
  Sign,
  Acos,
  Asin,
  Atan,
  Atan2,
  Ceiling,
  Cos,
  Cot,
  Degrees,
  Exp,
  Floor,
  Ln,
  Log10,
  Power,
  Radians,
  Round,
  RoundAway,
  Sin,
  Sqrt,
  Tan,
  Truncate,

  Ascii,
  Char,
  /** NULL counts as empty. */
  Concat,
  /** The operator `||`. */
  Join,
  Insert,
  Left,
  Length,
  TrimmedLength,
  OctetLength,
  BitLength,
  Locate,
  Lower,
  Upper,
  Repeat,
  Replace,
  Right,
  Space,
  Substring,
  Trim,
  TrimStart,
  TrimEnd,

  Year,
  Quarter,
  Month,
  Week,
  Day,
  DayOfWeek,
  DayOfYear,
  Hour,
  Minute,
  Second,
  DayName,
  MonthName,
  /** For both, `bits` is the Unit, of a day or more. */
  CalendarAdd,
  CalendarDifference,
}

export const enum Aggregation {
  /** Without an argument it counts rows. */
  Count,
  Sum,
  Average,
  Minimum,
  Maximum,
}

/** In the order of Aggregation. */
export const AGGREGATE_NAMES: StaticArray<string> = ["COUNT", "SUM", "AVG", "MIN", "MAX"];
