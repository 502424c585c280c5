import { ByteBuffer, isValidUtf16, isValidUtf8, utf16ToUtf8 } from "as-thrift/assembly";
import { SQL_CODE_DATE, SQL_CODE_TIME, SQL_CODE_TIMESTAMP, SQL_C_BINARY, SQL_C_CHAR } from "../../../idl/odbc-constants";
import { Ascii } from "../text/ascii";
import { CFamily, cFamilyOf, cTypeSize } from "../out/c-types";
import { Fault, Faults } from "../fault";
import { writeAsciiByte, writeHexByte } from "../number/integer-text";
import { GUID_STRUCT_BYTES, guidByteOffset, startsGuidGroup } from "../out/to-struct";
import { subcodeOf } from "../types";
import { InputFaults } from "./faults";
import { readInterval } from "./from-interval";
import { Value, ValueKind } from "./value";

const units = new ByteBuffer();
const digits = new ByteBuffer();

function readUnits(value: Value, source: usize, count: i32): Fault | null {
  if (!isValidUtf16(source, count)) return InputFaults.badText;
  const out = value.room(count * 3);
  return value.setWritten(out + <usize>utf16ToUtf8(source, count, out));
}

function readNarrow(value: Value, source: usize, size: i32): Fault | null {
  const charset = value.settings.charset;
  if (charset.isUtf8) return isValidUtf8(source, size) ? value.setBytes(source, size, ValueKind.Text) : InputFaults.badText;
  units.clear();
  return charset.decode(source, size, units) ? readUnits(value, units.start, units.size >> 1) : InputFaults.badText;
}

function readInteger(value: Value, source: usize, size: i32, isSigned: bool): Fault | null {
  const unusedBits = <i64>(64 - size * 8);
  const bits = load<i64>(source) << unusedBits;
  if (isSigned || size < 8 || bits >= 0) return value.setInteger(isSigned ? bits >> unusedBits : bits >>> unusedBits);
  value.kind = ValueKind.Decimal;
  value.decimal.set(false, <u64>bits, 0);
  return null;
}

/** Divides the struct's 128 bits by ten, in place, until they are gone. */
function readNumeric(value: Value, source: usize, scale: i32): Fault | null {
  const MAX_DIGITS = 39;
  digits.clear();
  const text = digits.ensure(MAX_DIGITS + 16);
  const limbs = text + MAX_DIGITS;
  memory.copy(limbs, source + 3, 16);
  for (let at = MAX_DIGITS - 1; at >= 0; at--) {
    let rest: u64 = 0;
    for (let limb = limbs + 12; limb >= limbs; limb -= 4) {
      rest = (rest << 32) | load<u32>(limb);
      store<u32>(limb, <u32>(rest / 10));
      rest %= 10;
    }
    store<u8>(text + <usize>at, Ascii.Zero + <i32>rest);
  }
  const decimal = value.decimal;
  value.kind = ValueKind.Decimal;
  decimal.parse(text, MAX_DIGITS);
  decimal.negative = decimal.count > 0 && load<u8>(source, 2) == 0;
  if (decimal.count > 0) decimal.point -= scale;
  return null;
}

function readDateTime(value: Value, source: usize, code: i32): Fault | null {
  const dateTime = value.dateTime;
  dateTime.setTimeOfDay(0, 0);
  if (code != SQL_CODE_TIME) {
    dateTime.year = load<i16>(source);
    dateTime.month = load<u16>(source, 2);
    dateTime.day = load<u16>(source, 4);
    if (!dateTime.hasValidDate) return Faults.impossibleDate;
    source += 6;
  }
  if (code != SQL_CODE_DATE) {
    dateTime.hour = load<u16>(source);
    dateTime.minute = load<u16>(source, 2);
    dateTime.second = load<u16>(source, 4);
  }
  if (code == SQL_CODE_TIMESTAMP) dateTime.nanos = load<i32>(source, 6);
  value.kind = code == SQL_CODE_DATE ? ValueKind.Date : code == SQL_CODE_TIME ? ValueKind.Time : ValueKind.Timestamp;
  return dateTime.hasValidTime ? null : Faults.impossibleDate;
}

function readGuid(value: Value, source: usize): Fault | null {
  let out = value.room(36);
  for (let i = 0; i < GUID_STRUCT_BYTES; i++) {
    if (startsGuidGroup(i)) out = writeAsciiByte(Ascii.Minus, out);
    out = writeHexByte(load<u8>(source + guidByteOffset(i)), out);
  }
  return value.setWritten(out);
}

/** How to read one parameter's C values. */
export class CValueReader {
  /** 0 if each value has its own. */
  readonly size: i32;
  private readonly family: CFamily;

  constructor(
    readonly cType: i32,
    /** Of an interval's fraction. */
    private readonly precision: i32 = 0,
    /** Of SQL_C_NUMERIC. ODBC wants it from the descriptor, but many programs set it only in the struct. */
    private readonly scale: i32 = 0,
    private readonly hasScale: bool = false,
  ) {
    this.size = cTypeSize(cType);
    this.family = cFamilyOf(cType);
  }

  /** At least 16 bytes past the source can be read. Text and bytes may stay there. */
  read(source: usize, size: i32, value: Value): Fault | null {
    switch (this.family) {
      case CFamily.Signed:
      case CFamily.Unsigned:
        return readInteger(value, source, this.size, this.family == CFamily.Signed);
      case CFamily.Floating:
        return this.size == 4
          ? value.setReal(load<f32>(source), ValueKind.Float)
          : value.setReal(load<f64>(source), ValueKind.Double);
      case CFamily.Bit:
        return value.setInteger(i64(load<u8>(source) != 0), ValueKind.Boolean);
      case CFamily.Numeric:
        return readNumeric(value, source, this.hasScale ? this.scale : <i32>load<i8>(source, 1));
      case CFamily.DateTime:
        return readDateTime(value, source, subcodeOf(this.cType));
      case CFamily.Interval:
        return readInterval(value, source, subcodeOf(this.cType), this.precision);
      case CFamily.Guid:
        return readGuid(value, source);
    }
    if (this.cType == SQL_C_BINARY) return value.setBytes(source, size, ValueKind.Bytes);
    if (this.cType == SQL_C_CHAR) return readNarrow(value, source, size);
    return size & 1 ? InputFaults.badText : readUnits(value, source, size >> 1);
  }
}
