import { AsciiReader } from "../text/ascii-reader";
import { DecimalKind } from "../number/decimal";
import { Fault, Faults } from "../fault";
import { decimalToDouble, decimalToFloat } from "../number/float-rounding";
import { InputFaults } from "./faults";
import { Value, ValueKind } from "./value";

export const TWO_TO_THE_63: f64 = 9223372036854775808.0;

const reader = new AsciiReader();

/** Text becomes the exact number that it spells; other numbers stay as they are. */
export function intoNumber(value: Value): Fault | null {
  if (value.isNumber) return null;
  if (value.kind == ValueKind.Interval && value.isSingleField) return value.setInteger(value.integer);
  if (value.kind != ValueKind.Text) return InputFaults.forbidden;
  if (!value.decimal.parse(value.start, value.size)) return Faults.notNumber;
  value.kind = ValueKind.Decimal;
  return null;
}

/** A fraction is cut off, and `ifFraction` says what that is worth. */
export function intoInteger(value: Value, lowest: i64, highest: i64, ifFraction: Fault): Fault | null {
  const fault = intoNumber(value);
  if (fault !== null) return fault;
  let whole = value.integer;
  let hasFraction = false;
  if (value.isReal) {
    if (!(value.real >= -TWO_TO_THE_63 && value.real < TWO_TO_THE_63)) return InputFaults.outOfRange;
    whole = <i64>value.real;
    hasFraction = trunc(value.real) != value.real;
  } else if (value.kind == ValueKind.Decimal) {
    const decimal = value.decimal;
    if (!decimal.fitsU64 || decimal.whole > <u64>i64.MAX_VALUE + u64(decimal.negative)) return InputFaults.outOfRange;
    whole = decimal.negative ? -(<i64>decimal.whole) : <i64>decimal.whole;
    hasFraction = decimal.hasFraction;
  }
  if (whole < lowest || whole > highest) return InputFaults.outOfRange;
  if (!hasFraction || ifFraction.isWarning) value.setInteger(whole);
  return hasFraction ? ifFraction : null;
}

function spells(value: Value, word: string): bool {
  return value.kind == ValueKind.Text && reader.open(value.start, value.size).takeWord(word) && reader.isAtEnd;
}

export function intoBoolean(value: Value): Fault | null {
  if (spells(value, "true") || spells(value, "false")) return value.setInteger(i64(spells(value, "true")), ValueKind.Boolean);
  const fault = intoInteger(value, 0, 1, InputFaults.hasFraction);
  return fault !== null ? fault : value.setInteger(value.integer, ValueKind.Boolean);
}

/** To a Float or a Double, rounding once. */
export function intoReal(value: Value, kind: ValueKind): Fault | null {
  const fault = value.kind == ValueKind.Interval ? InputFaults.forbidden : intoNumber(value);
  if (fault !== null) return fault;
  const isSingle = kind == ValueKind.Float;
  let wasFinite = true;
  let real: f64;
  if (value.isReal) {
    wasFinite = isFinite(value.real);
    real = isSingle ? <f64>(<f32>value.real) : value.real;
  } else if (value.kind == ValueKind.Decimal) {
    wasFinite = value.decimal.kind == DecimalKind.Finite;
    real = isSingle ? <f64>decimalToFloat(value.decimal) : decimalToDouble(value.decimal);
  } else {
    real = isSingle ? <f64>(<f32>value.integer) : <f64>value.integer;
  }
  return wasFinite && !isFinite(real) ? InputFaults.outOfRange : value.setReal(real, kind);
}

/** IoTDB has no decimals, so one becomes an INT64 if it can, and otherwise a DOUBLE. */
export function settleDecimal(value: Value): Fault | null {
  if (value.kind != ValueKind.Decimal) return null;
  return intoInteger(value, i64.MIN_VALUE, i64.MAX_VALUE, InputFaults.hasFraction) === null
    ? null
    : intoReal(value, ValueKind.Double);
}
