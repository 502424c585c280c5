import { ByteBuffer, isValidUtf8, utf8ToUtf16 } from "as-thrift/assembly";
import { SQL_C_BINARY, SQL_C_CHAR, SQL_C_WCHAR } from "../../../idl/odbc-constants";
import { Charset, Fidelity } from "../../host/charset";
import { Cell } from "../../iotdb/results/column";
import { DataType } from "../../iotdb/data-type";
import { Ascii } from "../text/ascii";
import { DateTime } from "../time/calendar";
import { WHOLE_TIMESTAMP_CHARACTERS, formatDate, formatTimestamp } from "../time/date-text";
import { Fault, Faults } from "../fault";
import { FixedConverter } from "./fixed-converter";
import { formatDouble, formatFloat } from "../number/float-text";
import { formatInteger, hexDigit, writeHexByte } from "../number/integer-text";
import { PlainForm } from "./plain-cell";
import { TypeSettings } from "../settings";
import { Target } from "./target";
import { cellToDateTime } from "../time/ticks";
import { integerInCell } from "./to-number";
import { VariableConverter } from "./variable-converter";

const REPLACEMENT_CHARACTER: i16 = -3;
/** Holds the longest number or timestamp, and a vector past it. */
const SCALAR_TEXT = memory.data(64, 16);
const MAX_SCALAR_CHARACTERS = 32;

/** A value is converted whole, beside the reply that holds it. */
const MAX_CONVERTED_BYTES = 256 * 1024 * 1024;
const TOO_LARGE = new Fault("HY001", "As this C type the value would be over the limit of 256 MiB; read it as SQL_C_BINARY");

const units = new ByteBuffer();
const dateTime = new DateTime();

/** It reads up to 15 bytes past the text. */
export function isAscii(source: usize, size: i32): bool {
  for (; size >= 16; size -= 16, source += 16) if (i8x16.bitmask(v128.load(source)) != 0) return false;
  return (i8x16.bitmask(v128.load(source)) & ((1 << size) - 1)) == 0;
}

function appendWidened(ascii: usize, size: i32, out: ByteBuffer): void {
  const to = out.extend(size * 2);
  for (let at: usize = 0; at < <usize>size; at += 8) v128.store(to + at * 2, v128.load8x8_u(ascii + at));
}

/** It may also find one just past the text. */
function mayHoldReplacement(source: usize, count: i32): bool {
  for (let at: usize = 0; at < <usize>count * 2; at += 16) {
    if (v128.any_true(i16x8.eq(v128.load(source + at), i16x8.splat(REPLACEMENT_CHARACTER)))) return true;
  }
  return false;
}

function appendDecoded(utf8: usize, size: i32, out: ByteBuffer): Fault | null {
  const to = out.ensure(size * 2);
  const count = utf8ToUtf16(utf8, size, to);
  out.size += count * 2;
  return mayHoldReplacement(to, count) && !isValidUtf8(utf8, size) ? Faults.notUtf8 : null;
}

/** Text as UTF-8, and any bytes as SQL_C_BINARY. */
export class VerbatimConverter extends VariableConverter {
  constructor(cType: i32) {
    super(cType);
    this.isVerbatim = true;
    if (cType == SQL_C_CHAR) this.plainForm = PlainForm.ShortText;
  }

  protected append(cell: usize, _target: Target, out: ByteBuffer): Fault | null {
    out.append(Cell.bytes(cell), Cell.size(cell));
    return null;
  }
}

export class WideTextConverter extends VariableConverter {
  constructor() {
    super(SQL_C_WCHAR);
    this.plainForm = PlainForm.ShortWideText;
  }

  protected append(cell: usize, _target: Target, out: ByteBuffer): Fault | null {
    const size = Cell.size(cell);
    if (size > MAX_CONVERTED_BYTES / 2) return TOO_LARGE;
    if (!isAscii(Cell.bytes(cell), size)) return appendDecoded(Cell.bytes(cell), size, out);
    appendWidened(Cell.bytes(cell), size, out);
    return null;
  }
}

export class CodePageConverter extends VariableConverter {
  constructor(private readonly charset: Charset) {
    super(SQL_C_CHAR);
  }

  protected append(cell: usize, _target: Target, out: ByteBuffer): Fault | null {
    const size = Cell.size(cell);
    // Every ANSI code page extends ASCII, which spares a call to the host.
    if (isAscii(Cell.bytes(cell), size)) {
      out.append(Cell.bytes(cell), size);
      return null;
    }
    if (size > MAX_CONVERTED_BYTES / 4) return TOO_LARGE;
    units.clear();
    const fault = appendDecoded(Cell.bytes(cell), size, units);
    const fidelity = this.charset.encode(units.start, units.size >> 1, out);
    return fidelity == Fidelity.Substituted ? Faults.notInCodePage : fault;
  }
}

export class HexConverter extends VariableConverter {
  protected append(cell: usize, _target: Target, out: ByteBuffer): Fault | null {
    const size = Cell.size(cell);
    const isWide = this.terminatorBytes == 2;
    if (size * 2 * this.terminatorBytes > MAX_CONVERTED_BYTES) return TOO_LARGE;
    const to = out.extend(size * 2 * this.terminatorBytes);
    for (let i: usize = 0; i < <usize>size; i++) {
      const byte = <u32>load<u8>(Cell.bytes(cell) + i);
      if (isWide) store<u32>(to + i * 4, hexDigit(byte >> 4) | (hexDigit(byte & 15) << 16));
      else writeHexByte(byte, to + i * 2);
    }
    return null;
  }
}

/** Only a fraction can be cut off a number, and not if an exponent follows it. */
function essentialCharacters(text: usize, size: i32): i32 {
  let essential = size;
  for (let i = 0; i < size; i++) {
    const character = <i32>load<u8>(text + <usize>i);
    if (character == Ascii.LowerE) return size;
    if (character == Ascii.Dot) essential = i;
  }
  return essential;
}

/** Numbers, booleans, dates and timestamps as text. */
export class ScalarTextConverter extends VariableConverter {
  /** A TIMESTAMP that is read as ticks comes here as an INT64. */
  constructor(
    private readonly type: DataType,
    cType: i32,
    private readonly settings: TypeSettings,
  ) {
    super(cType);
  }

  protected append(cell: usize, _target: Target, out: ByteBuffer): Fault | null {
    const type = this.type;
    if (type == DataType.Date || type == DataType.Timestamp) {
      const fault = cellToDateTime(type, cell, this.settings, dateTime);
      if (fault !== null) return fault;
    }
    const isWide = this.terminatorBytes == 2;
    const text = isWide ? SCALAR_TEXT : out.ensure(MAX_SCALAR_CHARACTERS);
    const size = <i32>(this.format(cell, text) - text);
    let essential = type == DataType.Timestamp ? WHOLE_TIMESTAMP_CHARACTERS : size;
    if (type == DataType.Float || type == DataType.Double) essential = essentialCharacters(text, size);
    this.essentialBytes = essential * this.terminatorBytes;
    if (isWide) appendWidened(text, size, out);
    else out.size += size;
    return null;
  }

  private format(cell: usize, out: usize): usize {
    switch (this.type) {
      case DataType.Float:
        return formatFloat(Cell.f32(cell), out);
      case DataType.Double:
        return formatDouble(Cell.f64(cell), out);
      case DataType.Date:
        return formatDate(dateTime, out);
      case DataType.Timestamp:
        return formatTimestamp(dateTime, this.settings.fractionDigits, out);
      default:
        return formatInteger(integerInCell(this.type, cell), out);
    }
  }
}

/** A value of fixed size as SQL_C_BINARY: the bytes of its own C type, all or none. */
export class ImageConverter extends VariableConverter {
  constructor(private readonly own: FixedConverter) {
    super(SQL_C_BINARY);
    this.essentialBytes = own.size;
  }

  protected append(cell: usize, target: Target, out: ByteBuffer): Fault | null {
    const fault = this.own.convert(cell, target, out.ensure(32));
    out.size += this.own.size;
    return fault;
  }
}
