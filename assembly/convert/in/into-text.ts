import { isValidUtf8 } from "as-thrift/assembly";
import { Ascii } from "../text/ascii";
import { AsciiReader } from "../text/ascii-reader";
import { formatDate, formatTimestamp } from "../time/date-text";
import { Fault } from "../fault";
import { formatDouble, formatFloat } from "../number/float-text";
import { formatInteger, writeAsciiByte } from "../number/integer-text";
import { InputFaults } from "./faults";
import { Value, ValueKind } from "./value";

const MAX_SCALAR_TEXT_BYTES = 32;
/** Of yyyy-mm-dd and its blank. */
const DATE_PREFIX_CHARACTERS = 11;

const reader = new AsciiReader();

/** Only a C struct or integer gives a Decimal that becomes text, so its exponent is small. */
function writeDecimal(value: Value): Fault | null {
  const decimal = value.decimal;
  const first = min(decimal.point - 1, 0);
  const end = max(decimal.count, decimal.point);
  let out = value.room(end - first + 2);
  if (decimal.negative) out = writeAsciiByte(Ascii.Minus, out);
  for (let i = first; i < end; i++) {
    if (i == decimal.point) out = writeAsciiByte(Ascii.Dot, out);
    out = writeAsciiByte(Ascii.Zero + decimal.digit(i), out);
  }
  return value.setWritten(out);
}

function writeClock(value: Value): Fault | null {
  const nanos = value.dateTime.nanos;
  const fractionDigits = nanos == 0 ? 0 : nanos % 1_000_000 == 0 ? 3 : nanos % 1000 == 0 ? 6 : 9;
  const out = value.room(MAX_SCALAR_TEXT_BYTES);
  const start = value.kind == ValueKind.Time ? out + DATE_PREFIX_CHARACTERS : out;
  return value.setBytes(start, <i32>(formatTimestamp(value.dateTime, fractionDigits, out) - start), ValueKind.Text);
}

export function intoText(value: Value): Fault | null {
  switch (value.kind) {
    case ValueKind.Text:
    case ValueKind.Interval:
      return value.setBytes(value.start, value.size, ValueKind.Text);
    case ValueKind.Bytes:
      return isValidUtf8(value.start, value.size) ? value.setBytes(value.start, value.size, ValueKind.Text) : InputFaults.badText;
    case ValueKind.Float:
      return value.setWritten(formatFloat(<f32>value.real, value.room(MAX_SCALAR_TEXT_BYTES)));
    case ValueKind.Double:
      return value.setWritten(formatDouble(value.real, value.room(MAX_SCALAR_TEXT_BYTES)));
    case ValueKind.Decimal:
      return writeDecimal(value);
    case ValueKind.Date:
      return value.setWritten(formatDate(value.dateTime, value.room(MAX_SCALAR_TEXT_BYTES)));
    case ValueKind.Time:
    case ValueKind.Timestamp:
      return writeClock(value);
    default:
      return value.setWritten(formatInteger(value.integer, value.room(MAX_SCALAR_TEXT_BYTES)));
  }
}

/** ODBC reads text for a binary type as hexadecimal. */
export function intoBytesFromHex(value: Value): Fault | null {
  if (value.kind != ValueKind.Text) return value.kind == ValueKind.Bytes ? null : InputFaults.forbidden;
  reader.open(value.start, value.size);
  // If the text is in the same storage, the bytes stay behind the digits that they come from.
  let out = value.room(value.size >> 1);
  while (!reader.isAtEnd) {
    const byte = (reader.takeHexDigit() << 4) | reader.takeHexDigit();
    if (byte < 0) return InputFaults.notHex;
    out = writeAsciiByte(byte, out);
  }
  return value.setWritten(out, ValueKind.Bytes);
}
