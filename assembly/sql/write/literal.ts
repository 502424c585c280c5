import { ByteBuffer, appendUtf8 } from "as-thrift/assembly";
import { Ascii } from "../../convert/text/ascii";
import { Fault, isRefusal } from "../../convert/fault";
import { MAX_DOUBLE_CHARACTERS, formatDouble } from "../../convert/number/float-text";
import { InputFaults } from "../../convert/in/faults";
import { settleDecimal } from "../../convert/in/into-number";
import { intoText } from "../../convert/in/into-text";
import { intoStoredDate, intoTicks } from "../../convert/in/into-time";
import { Value, ValueKind } from "../../convert/in/value";
import { formatInteger, writeAsciiByte, writeHexByte } from "../../convert/number/integer-text";

export function appendQuoted(out: ByteBuffer, text: usize, size: i32): void {
  let to = writeAsciiByte(Ascii.Quote, out.ensure(size * 2 + 2));
  for (let at: usize = 0; at < <usize>size; at++) {
    const byte = <i32>load<u8>(text + at);
    to = writeAsciiByte(byte, byte == Ascii.Quote ? writeAsciiByte(byte, to) : to);
  }
  out.size = <i32>(writeAsciiByte(Ascii.Quote, to) - out.start);
}

export function appendHex(out: ByteBuffer, bytes: usize, size: i32): void {
  appendUtf8(out, "X'");
  let to = out.extend(size * 2);
  for (let at: usize = 0; at < <usize>size; at++) to = writeHexByte(load<u8>(bytes + at), to);
  out.appendByte(Ascii.Quote);
}

export function appendInteger(out: ByteBuffer, integer: i64): void {
  const end = formatInteger(integer, out.ensure(20));
  out.size = <i32>(end - out.start);
}

/** For a finite number. A FLOAT is written as the DOUBLE that equals it, since the server reads every such literal as one. */
export function appendReal(out: ByteBuffer, real: f64): void {
  const start = out.ensure(MAX_DOUBLE_CHARACTERS);
  const end = formatDouble(real, start);
  out.size += <i32>(end - start);
  // Digits alone would be an integer, and change the meaning of a division.
  for (let at = start + 1; at < end; at++) if (<u32>load<u8>(at) - Ascii.Zero > 9) return;
  appendUtf8(out, ".0");
}

function appendText(out: ByteBuffer, value: Value): Fault | null {
  const fault = value.kind == ValueKind.Date ? intoStoredDate(value) : null;
  if (fault !== null) return fault;
  intoText(value);
  appendQuoted(out, value.start, value.size);
  return null;
}

/** As a row of VALUES takes it, where only bare literals may stand. What it returns may be a warning. */
export function appendLiteral(out: ByteBuffer, value: Value, isTableModel: bool): Fault | null {
  const fault = value.kind == ValueKind.Timestamp ? intoTicks(value) : settleDecimal(value);
  if (isRefusal(fault)) return fault;
  if (value.isReal && abs(value.real) == Infinity) return InputFaults.notFinite;
  if (value.isReal && isNaN(value.real)) appendUtf8(out, isTableModel ? "'NaN'" : "NaN");
  else if (value.isReal) appendReal(out, value.real);
  else if (value.kind == ValueKind.Null) appendUtf8(out, "NULL");
  else if (value.kind == ValueKind.Integer) appendInteger(out, value.integer);
  else if (value.kind == ValueKind.Boolean) appendUtf8(out, value.integer != 0 ? "TRUE" : "FALSE");
  else if (value.kind == ValueKind.Bytes) appendHex(out, value.start, value.size);
  else return appendText(out, value);
  return fault;
}
