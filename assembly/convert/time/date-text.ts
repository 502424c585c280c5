import { Ascii } from "../text/ascii";
import { AsciiReader } from "../text/ascii-reader";
import { DateTime } from "./calendar";
import { tenToThe, writeAsciiByte, writeDigits } from "../number/integer-text";

/** Of a timestamp without its fraction. */
export const WHOLE_TIMESTAMP_CHARACTERS = 19;

/** What a text turned out to hold. */
export const enum DateParts {
  None = 0,
  Date = 1,
  Time = 2,
  /** The fraction went on past nanoseconds. */
  FractionCut = 4,
}

const reader = new AsciiReader();

function writeField(separator: i32, value: i32, digits: i32, out: usize): usize {
  return writeDigits(value, digits, writeAsciiByte(separator, out));
}

/** Writes yyyy-mm-dd, and returns its end. */
export function formatDate(value: DateTime, out: usize): usize {
  out = writeField(Ascii.Minus, value.month, 2, writeDigits(value.year, 4, out));
  return writeField(Ascii.Minus, value.day, 2, out);
}

/** Writes yyyy-mm-dd hh:mm:ss.fff, and returns its end. */
export function formatTimestamp(value: DateTime, fractionDigits: i32, out: usize): usize {
  out = writeField(Ascii.Space, value.hour, 2, formatDate(value, out));
  out = writeField(Ascii.Colon, value.minute, 2, out);
  out = writeField(Ascii.Colon, value.second, 2, out);
  return fractionDigits == 0 ? out : writeField(Ascii.Dot, value.nanos / <i32>tenToThe(9 - fractionDigits), fractionDigits, out);
}

function takeField(separator: i32): i32 {
  return reader.take(separator) ? <i32>reader.takeNumber(1, 2) : -1;
}

function takeTime(hour: i32, out: DateTime): bool {
  out.hour = hour;
  out.minute = takeField(Ascii.Colon);
  out.second = takeField(Ascii.Colon);
  out.nanos = reader.takeFraction();
  return (hour | out.minute | out.second) >= 0;
}

function takeValue(out: DateTime): DateParts {
  const first = <i32>reader.takeNumber(1, 2);
  if (reader.sees(Ascii.Colon)) return takeTime(first, out) ? DateParts.Time : DateParts.None;
  const yearOfCentury = <i32>reader.takeNumber(2, 2);
  out.year = first * 100 + yearOfCentury;
  out.month = takeField(Ascii.Minus);
  out.day = takeField(Ascii.Minus);
  out.setTimeOfDay(0, 0);
  if ((first | yearOfCentury | out.month | out.day) < 0) return DateParts.None;
  if (!reader.take(Ascii.Space) && !reader.takeWord("t")) return DateParts.Date;
  return takeTime(<i32>reader.takeNumber(1, 2), out) ? DateParts.Date | DateParts.Time : DateParts.None;
}

function takeEscape(out: DateTime): DateParts {
  let announced = DateParts.None;
  if (reader.takeToken("ts")) announced = DateParts.Date | DateParts.Time;
  else if (reader.takeToken("t")) announced = DateParts.Time;
  else if (reader.takeToken("d")) announced = DateParts.Date;
  const isWhole = reader.takeToken("'") && takeValue(out) == announced && reader.takeToken("'") && reader.takeToken("}");
  return isWhole ? announced : DateParts.None;
}

/** Reads a date, a time or both, bare or in an ODBC escape. It checks the form, and not that the fields are in range. */
export function parseDateTime(start: usize, size: i32, out: DateTime): DateParts {
  const parts = reader.open(start, size).takeToken("{") ? takeEscape(out) : takeValue(out);
  if (parts == DateParts.None || !reader.isAtEnd) return DateParts.None;
  return reader.fractionCut ? parts | DateParts.FractionCut : parts;
}
