import { Ascii } from "../../convert/text/ascii";
import { AsciiReader } from "../../convert/text/ascii-reader";
import { DateTime } from "../../convert/time/calendar";
import { formatDate, formatTimestamp } from "../../convert/time/date-text";
import { Decimal, DecimalKind } from "../../convert/number/decimal";
import { Fault, Faults } from "../../convert/fault";
import { decimalToDouble, decimalToFloat } from "../../convert/number/float-rounding";
import { doubleToDecimal, floatToDecimal, formatDouble, writeWithPoint } from "../../convert/number/float-text";
import { TWO_TO_THE_63 } from "../../convert/in/into-number";
import { formatInteger, writeAsciiByte } from "../../convert/number/integer-text";
import { MomentText } from "../../convert/time/moment-text";
import { isFloatingType } from "../../convert/out/to-number";
import { Cell } from "../../iotdb/results/column";
import { DataType, isTextType } from "../../iotdb/data-type";
import { readClock, ticksOfClock } from "./moments";
import { integerResult, realOf, realResult } from "./numbers";
import { isBytesType, isMomentType, isNumberType } from "./types";
import { ComputeFaults, Workspace } from "./workspace";

// These give what the server's CAST gives, so that an answer does not depend on who computes it.

const NOT_BOOLEAN = new Fault("22018", "The text is neither true nor false");
export const NOT_MOMENT = new Fault("22007", "The text is not a date or timestamp of the form yyyy-mm-dd hh:mm:ss");
const SCALAR_TEXT = memory.data(64, 16);
const MINUTES_END = 16;

const clock = new DateTime();
const decimal = new Decimal();
const moment = new MomentText();
const reader = new AsciiReader();

export function canCast(from: DataType, to: DataType): bool {
  if (from == to || isTextType(from) || isTextType(to)) return true;
  if (from == DataType.Blob || to == DataType.Blob) return false;
  return from != DataType.Boolean ? to != DataType.Boolean || isNumberType(from) : !isMomentType(to);
}

/** As Java writes it: with a point, and with an exponent outside 0.001 to 10,000,000. */
function formatReal(type: DataType, real: f64): usize {
  if (type == DataType.Float) floatToDecimal(<f32>real, decimal);
  else doubleToDecimal(real, decimal);
  if (decimal.kind != DecimalKind.Finite) return formatDouble(real, SCALAR_TEXT);
  const point = decimal.point > -3 && decimal.point <= 7 && decimal.count > 0 ? decimal.point : 1;
  let out = writeWithPoint(decimal, point, decimal.negative ? writeAsciiByte(Ascii.Minus, SCALAR_TEXT) : SCALAR_TEXT);
  if (decimal.count <= point) out = writeAsciiByte(Ascii.Zero, writeAsciiByte(Ascii.Dot, out));
  return point == decimal.point || decimal.count == 0 ? out : formatInteger(decimal.point - 1, writeAsciiByte(0x45, out));
}

/** ISO 8601, without seconds that are 0. */
function formatClock(): usize {
  const digits = clock.nanos == 0 ? 0 : clock.nanos % 1_000_000 == 0 ? 3 : clock.nanos % 1000 == 0 ? 6 : 9;
  const end = formatTimestamp(clock, digits, SCALAR_TEXT);
  store<u8>(SCALAR_TEXT + 10, 0x54);
  return (clock.second | clock.nanos) == 0 ? SCALAR_TEXT + MINUTES_END : end;
}

function castToText(space: Workspace, from: DataType, value: i64): i64 {
  if (from == DataType.Boolean) return space.textOf(value != 0 ? "true" : "false");
  let end: usize;
  if (isFloatingType(from)) end = formatReal(from, reinterpret<f64>(value));
  else if (!isMomentType(from)) end = formatInteger(value, SCALAR_TEXT);
  else if (!readClock(space, from, value, clock)) return 0;
  else end = from == DataType.Date ? formatDate(clock, SCALAR_TEXT) : formatClock();
  return space.textOfBytes(SCALAR_TEXT, <i32>(end - SCALAR_TEXT));
}

function castTextToMoment(space: Workspace, to: DataType, cell: usize): i64 {
  if (!moment.readWhole(Cell.bytes(cell), Cell.size(cell)) || !moment.exists) return space.fail(NOT_MOMENT);
  return to == DataType.Date ? moment.clock.dateNumber : ticksOfClock(space, moment.clock, moment.offsetSeconds);
}

function spells(cell: usize, word: string): bool {
  return reader.open(Cell.bytes(cell), Cell.size(cell)).takeWord(word) && reader.isAtEnd;
}

function castText(space: Workspace, to: DataType, cell: usize): i64 {
  if (to == DataType.Boolean) {
    const isTrue = spells(cell, "true") || spells(cell, "1");
    return isTrue || spells(cell, "false") || spells(cell, "0") ? i64(isTrue) : space.fail(NOT_BOOLEAN);
  }
  const isNumber = decimal.parse(Cell.bytes(cell), Cell.size(cell));
  if (to == DataType.Date || (to == DataType.Timestamp && !isNumber)) return castTextToMoment(space, to, cell);
  if (!isNumber) return space.fail(Faults.notNumber);
  if (isFloatingType(to)) return realResult(to, to == DataType.Float ? decimalToFloat(decimal) : decimalToDouble(decimal));
  if (decimal.hasFraction || !decimal.fitsU64)
    return castValue(space, DataType.Double, to, reinterpret<i64>(decimalToDouble(decimal)));
  if (decimal.whole > <u64>i64.MAX_VALUE + u64(decimal.negative)) return space.fail(ComputeFaults.overflow);
  return integerResult(space, to, decimal.negative ? -(<i64>decimal.whole) : <i64>decimal.whole);
}

/** A half goes up. */
function roundToInteger(space: Workspace, real: f64): i64 {
  if (!(real >= -TWO_TO_THE_63 && real < TWO_TO_THE_63)) return space.fail(ComputeFaults.overflow);
  return <i64>floor(real) + i64(real - floor(real) >= 0.5);
}

/** For a value that is not NULL, and types that `canCast` allows. */
export function castValue(space: Workspace, from: DataType, to: DataType, value: i64): i64 {
  if (from == to) return value;
  if (isBytesType(to)) return isBytesType(from) ? value : castToText(space, from, value);
  if (isBytesType(from)) return castText(space, to, <usize>value);
  if (isMomentType(from) && isMomentType(to)) {
    if (!readClock(space, from, value, clock)) return 0;
    return to == DataType.Date ? clock.dateNumber : ticksOfClock(space, clock);
  }
  const real = realOf(from, value);
  if (to == DataType.Boolean) return i64(real != 0);
  if (to == DataType.Float && isFinite(real) && !isFinite(<f32>real)) return space.fail(ComputeFaults.overflow);
  if (isFloatingType(to)) return realResult(to, real);
  const integer = isFloatingType(from) ? roundToInteger(space, real) : value;
  if (to != DataType.Date) return integerResult(space, to, integer);
  return integer == <i64>(<i32>integer) && clock.setDateNumber(<i32>integer) ? integer : space.fail(ComputeFaults.dateOverflow);
}
