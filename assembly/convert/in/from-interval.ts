import { SQL_CODE_SECOND } from "../../../idl/odbc-constants";
import { Ascii } from "../text/ascii";
import { Fault } from "../fault";
import { formatInteger, tenToThe, writeAsciiByte, writeDigits } from "../number/integer-text";
import { FIELD_OFFSETS, FIELD_SEPARATORS, FIELD_UNITS, LEADING_FIELDS, TRAILING_FIELDS } from "../out/interval";
import { InputFaults } from "./faults";
import { Value, ValueKind } from "./value";

const MAX_INTERVAL_CHARACTERS = 48;

/** Reads a SQL_INTERVAL_STRUCT as the text of its fields, such as `-1 02:03:04.5`. */
export function readInterval(value: Value, source: usize, code: i32, precision: i32): Fault | null {
  const leading = LEADING_FIELDS[code];
  const trailing = TRAILING_FIELDS[code];
  const isNegative = load<i16>(source, 4) != 0;
  const count = <i64>load<u32>(source + FIELD_OFFSETS[leading]);
  let out = value.room(MAX_INTERVAL_CHARACTERS);
  out = formatInteger(count, isNegative ? writeAsciiByte(Ascii.Minus, out) : out);
  for (let field = leading + 1; field <= trailing; field++) {
    const number = <u64>load<u32>(source + FIELD_OFFSETS[field]);
    if (number * <u64>FIELD_UNITS[field] >= <u64>FIELD_UNITS[field - 1]) return InputFaults.badInterval;
    out = writeDigits(number, 2, writeAsciiByte(FIELD_SEPARATORS[field].charCodeAt(0), out));
  }
  const fraction = trailing == SQL_CODE_SECOND ? <u64>load<u32>(source, 24) : 0;
  if (<u32>precision > 9 || fraction >= tenToThe(precision)) return InputFaults.badInterval;
  if (fraction != 0) out = writeDigits(fraction, precision, writeAsciiByte(Ascii.Dot, out));
  value.integer = isNegative ? -count : count;
  value.isSingleField = leading == trailing && fraction == 0;
  return value.setWritten(out, ValueKind.Interval);
}
