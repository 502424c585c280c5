import { SQL_CODE_MONTH, SQL_CODE_SECOND } from "../../../idl/odbc-constants";
import { AsciiReader } from "../text/ascii-reader";
import { Fault, Faults } from "../fault";
import { tenToThe } from "../number/integer-text";
import { Target } from "./target";

export const INTERVAL_STRUCT_BYTES = 28;
const DEFAULT_FRACTION_DIGITS = 6;
/** More than any leading field may hold, and small enough to count in seconds. */
const INTERVAL_FIELD_LIMIT: i64 = 1 << 40;

// A field is numbered as its SQL_CODE, from YEAR (1) to SECOND (6). The ranges are indexed by an interval's SQL_CODE.
const FIELD_NAMES: StaticArray<string> = ["", "year", "month", "day", "hour", "minute", "second"];
/** In months or in seconds. */
export const FIELD_UNITS: StaticArray<i32> = [0, 12, 1, 86_400, 3600, 60, 1];
export const FIELD_SEPARATORS: StaticArray<string> = ["", "", "-", "", " ", ":", ":"];
export const FIELD_OFFSETS: StaticArray<u8> = [0, 8, 12, 8, 12, 16, 20];
export const LEADING_FIELDS: StaticArray<i32> = [0, 1, 2, 3, 4, 5, 6, 1, 3, 3, 3, 4, 4, 5];
export const TRAILING_FIELDS: StaticArray<i32> = [0, 1, 2, 3, 4, 5, 6, 2, 4, 5, 6, 5, 6, 6];

const reader = new AsciiReader();
const qualifierReader = new AsciiReader();

/** Takes a field's name and any precision after it. Returns 0 if there is none. */
function takeFieldName(from: AsciiReader): i32 {
  let field = SQL_CODE_SECOND;
  while (field > 0 && !from.takeToken(FIELD_NAMES[field])) field--;
  if (!from.takeToken("(")) return field;
  do {
    from.skipBlanks();
    if (from.takeNumber(1, 2) < 0) return 0;
  } while (from.takeToken(","));
  return from.takeToken(")") ? field : 0;
}

/** A length of time, in months or in seconds. `code` is always the SQL_CODE of an interval type. */
export class Interval {
  private negative: bool = false;
  private units: i64 = 0;
  private nanos: i32 = 0;
  private fractionCut: bool = false;

  /** For a type with one field. */
  setCount(code: i32, count: i64): void {
    this.negative = count < 0;
    this.units = <i64>min(<u64>abs(count), <u64>INTERVAL_FIELD_LIMIT) * FIELD_UNITS[code];
    this.nanos = 0;
    this.fractionCut = false;
  }

  /** Reads a literal such as INTERVAL '1 02' DAY TO HOUR, or bare fields as `code` has them. */
  parse(code: i32, start: usize, size: i32): bool {
    this.negative = false;
    const isEscape = reader.open(start, size).takeToken("{");
    if (!reader.takeToken("interval"))
      return !isEscape && this.takeFields(LEADING_FIELDS[code], TRAILING_FIELDS[code]) && reader.isAtEnd;

    // The qualifier, which says how to read the fields, comes after them.
    let afterQuote = size;
    while (afterQuote > 0 && load<u8>(start + <usize>afterQuote - 1) != 0x27) afterQuote--;
    const qualifier = qualifierReader.open(start + <usize>afterQuote, size - afterQuote);
    const leading = takeFieldName(qualifier);
    const trailing = qualifier.takeToken("to") ? takeFieldName(qualifier) : leading;
    if (leading == 0 || trailing < leading || qualifier.takeToken("}") != isEscape || !qualifier.isAtEnd) return false;
    const inMonths = TRAILING_FIELDS[code] <= SQL_CODE_MONTH;
    if (leading <= SQL_CODE_MONTH != inMonths || trailing <= SQL_CODE_MONTH != inMonths) return false;

    reader.open(start, afterQuote).takeToken("{");
    reader.takeToken("interval");
    reader.skipBlanks();
    this.negative = reader.takeSign();
    return reader.takeToken("'") && this.takeFields(leading, trailing) && reader.takeToken("'") && reader.isAtEnd;
  }

  /** Fills a SQL_INTERVAL_STRUCT. */
  write(code: i32, target: Target, out: usize): Fault | null {
    const leading = LEADING_FIELDS[code];
    const trailing = TRAILING_FIELDS[code];
    const limit = min(<i64>tenToThe(max(1, min(target.leadingPrecision, 10))), <i64>u32.MAX_VALUE + 1);
    if (this.units / FIELD_UNITS[leading] >= limit) return Faults.intervalOverflow;
    memory.fill(out, 0, INTERVAL_STRUCT_BYTES);
    store<i32>(out, code);
    store<i16>(out, i32(this.negative), 4);
    let units = this.units;
    for (let field = leading; field <= trailing; field++) {
      store<u32>(out + FIELD_OFFSETS[field], <u32>(units / FIELD_UNITS[field]));
      units %= FIELD_UNITS[field];
    }
    let nanos = this.nanos;
    if (trailing == SQL_CODE_SECOND) {
      const unit = <i32>tenToThe(9 - (<u32>target.precision <= 9 ? target.precision : DEFAULT_FRACTION_DIGITS));
      store<u32>(out, nanos / unit, 24);
      nanos %= unit;
    }
    return units != 0 || nanos != 0 || this.fractionCut ? Faults.fractionLost : null;
  }

  private takeFields(leading: i32, trailing: i32): bool {
    if (reader.takeSign()) this.negative = !this.negative;
    const count = reader.takeNumber(1, i32.MAX_VALUE, INTERVAL_FIELD_LIMIT);
    if (count < 0) return false;
    this.units = count * FIELD_UNITS[leading];
    for (let field = leading + 1; field <= trailing; field++) {
      const units = (reader.takeWord(FIELD_SEPARATORS[field]) ? reader.takeNumber(1, 2) : -1) * FIELD_UNITS[field];
      if (units < 0 || units >= FIELD_UNITS[field - 1]) return false;
      this.units += units;
    }
    this.nanos = trailing == SQL_CODE_SECOND ? reader.takeFraction() : 0;
    this.fractionCut = reader.fractionCut;
    return true;
  }
}
