import { ByteBuffer, appendUtf8 } from "as-thrift/assembly";
import { Ascii } from "../convert/ascii";
import { Fault } from "../convert/fault";
import { MAX_DOUBLE_CHARACTERS, formatDouble } from "../convert/float-text";
import { InputFaults } from "../convert/input/faults";
import { settleDecimal } from "../convert/input/into-number";
import { intoText } from "../convert/input/into-text";
import { intoStoredDate, intoTicks } from "../convert/input/into-time";
import { Value, ValueKind } from "../convert/input/value";
import { formatInteger, writeAsciiByte, writeHexByte } from "../convert/integer-text";
import { DataType, dataTypeName } from "../iotdb/data-type";

/** Where a literal stands. A table-model VALUES takes only bare literals, and its expressions need their types said. */
export const enum LiteralPlace {
  TreeValues,
  TreeExpression,
  TableValues,
  TableExpression,
}

function appendQuoted(out: ByteBuffer, text: usize, size: i32): void {
  let to = writeAsciiByte(Ascii.Quote, out.ensure(size * 2 + 2));
  for (let at: usize = 0; at < <usize>size; at++) {
    const byte = <i32>load<u8>(text + at);
    to = writeAsciiByte(byte, byte == Ascii.Quote ? writeAsciiByte(byte, to) : to);
  }
  out.size = <i32>(writeAsciiByte(Ascii.Quote, to) - out.start);
}

function appendHex(out: ByteBuffer, bytes: usize, size: i32): void {
  appendUtf8(out, "X'");
  let to = out.extend(size * 2);
  for (let at: usize = 0; at < <usize>size; at++) to = writeHexByte(load<u8>(bytes + at), to);
  out.appendByte(Ascii.Quote);
}

/** A FLOAT is written as the DOUBLE that equals it, since the server reads every such literal as one. */
function appendReal(out: ByteBuffer, real: f64, place: LiteralPlace): Fault | null {
  if (!isFinite(real)) {
    if (!isNaN(real) || place == LiteralPlace.TreeExpression) return InputFaults.notFinite;
    appendUtf8(
      out,
      place == LiteralPlace.TreeValues ? "NaN" : place == LiteralPlace.TableValues ? "'NaN'" : "CAST('NaN' AS DOUBLE)",
    );
    return null;
  }
  const start = out.ensure(MAX_DOUBLE_CHARACTERS);
  const end = formatDouble(real, start);
  out.size += <i32>(end - start);
  // Digits alone would be an integer, and change the meaning of a division.
  for (let at = start + 1; at < end; at++) if (<u32>load<u8>(at) - Ascii.Zero > 9) return null;
  appendUtf8(out, ".0");
  return null;
}

function appendText(out: ByteBuffer, value: Value, place: LiteralPlace): Fault | null {
  const needsCast = value.kind == ValueKind.Date && place == LiteralPlace.TableExpression;
  const fault = value.kind == ValueKind.Date ? intoStoredDate(value) : null;
  if (fault !== null) return fault;
  intoText(value);
  if (needsCast) appendUtf8(out, "CAST(");
  appendQuoted(out, value.start, value.size);
  if (needsCast) appendUtf8(out, " AS DATE)");
  return null;
}

function appendBare(out: ByteBuffer, value: Value, place: LiteralPlace, nullType: DataType): Fault | null {
  const fault = value.kind == ValueKind.Timestamp ? intoTicks(value) : settleDecimal(value);
  if (fault !== null) return fault;
  if (value.isReal) return appendReal(out, value.real, place);
  if (value.kind == ValueKind.Null) {
    const needsCast = place == LiteralPlace.TableExpression && nullType != DataType.Unknown;
    appendUtf8(out, needsCast ? `CAST(NULL AS ${dataTypeName(nullType)})` : "NULL");
  } else if (value.kind == ValueKind.Integer) {
    const end = formatInteger(value.integer, out.ensure(20));
    out.size = <i32>(end - out.start);
  } else if (value.kind == ValueKind.Boolean) appendUtf8(out, value.integer != 0 ? "TRUE" : "FALSE");
  else if (value.kind == ValueKind.Bytes) appendHex(out, value.start, value.size);
  else return appendText(out, value, place);
  return null;
}

/** Blanks keep the literal from joining its neighbours into a comment, a date or a prefixed string. */
export function appendLiteral(out: ByteBuffer, value: Value, place: LiteralPlace, nullType: DataType): Fault | null {
  out.appendByte(Ascii.Space);
  const fault = appendBare(out, value, place, nullType);
  out.appendByte(Ascii.Space);
  return fault;
}
