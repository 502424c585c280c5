import {
  SQL_CODE_SECOND,
  SQL_CODE_TIME,
  SQL_C_BINARY,
  SQL_C_CHAR,
  SQL_C_SBIGINT,
  SQL_C_WCHAR,
} from "../../../idl/odbc-constants";
import { DataType, fixedSizeOf, isTextType } from "../../iotdb/data-type";
import { CFamily, cFamilyOf, cTypeSize } from "./c-types";
import { Converter } from "./converter";
import { FixedConverter, SwapConverter } from "./fixed-converter";
import { TypeSettings } from "../settings";
import { FloatingConverter, IntegerConverter, NumericConverter, isFloatingType } from "./to-number";
import { DateTimeConverter, GUID_STRUCT_BYTES, GuidConverter, IntervalConverter } from "./to-struct";
import {
  CodePageConverter,
  HexConverter,
  ImageConverter,
  ScalarTextConverter,
  VerbatimConverter,
  WideTextConverter,
} from "./to-text";
import { describeType, subcodeOf } from "../types";

// ODBC's table of conversions from SQL to C types.

function isExactType(type: DataType): bool {
  return type == DataType.Int16 || type == DataType.Int32 || type == DataType.Int64 || type == DataType.Timestamp;
}

function pickNumber(type: DataType, family: CFamily, size: i32): FixedConverter {
  const sameSize = fixedSizeOf(type) == size;
  if (family == CFamily.Numeric) return new NumericConverter(type);
  if (family == CFamily.Floating) {
    if (sameSize && isFloatingType(type)) return new SwapConverter(size);
    return new FloatingConverter(type, size);
  }
  const isSigned = family == CFamily.Signed;
  if (sameSize && (type == DataType.Boolean || (isSigned && isExactType(type)))) return new SwapConverter(size);
  const bits = family == CFamily.Bit ? 1 : size * 8 - i32(isSigned);
  return new IntegerConverter(type, size, u64.MAX_VALUE >> (<u64>(64 - bits)), isSigned);
}

function pickFixed(type: DataType, cType: i32, settings: TypeSettings): FixedConverter | null {
  const family = cFamilyOf(cType);
  const code = subcodeOf(cType);
  const isText = isTextType(type);
  switch (family) {
    case CFamily.Unknown:
    case CFamily.Variable:
      return null;
    case CFamily.Guid:
      return isText ? new GuidConverter(GUID_STRUCT_BYTES) : null;
    case CFamily.Interval:
      return isText || (isExactType(type) && code <= SQL_CODE_SECOND) ? new IntervalConverter(type, code) : null;
    case CFamily.DateTime:
      if (!isText && type != DataType.Timestamp && (type != DataType.Date || code == SQL_CODE_TIME)) return null;
      return new DateTimeConverter(type, code, settings);
    default:
      if (!isText && !isExactType(type) && !isFloatingType(type) && type != DataType.Boolean) return null;
      return pickNumber(type, family, cTypeSize(cType));
  }
}

function pickImage(type: DataType, settings: TypeSettings): Converter {
  const ownCType = type == DataType.Int64 ? SQL_C_SBIGINT : describeType(type, settings).defaultCType;
  return new ImageConverter(pickFixed(type, ownCType, settings)!);
}

function pickVariable(type: DataType, cType: i32, settings: TypeSettings): Converter {
  if (fixedSizeOf(type) != 0) {
    const shownAs = type == DataType.Timestamp && !settings.timestampsAsDateTime ? DataType.Int64 : type;
    if (cType == SQL_C_BINARY) return pickImage(shownAs, settings);
    return new ScalarTextConverter(shownAs, cType, settings);
  }
  if (cType == SQL_C_BINARY) return new VerbatimConverter(cType);
  if (!isTextType(type)) return new HexConverter(cType);
  if (cType == SQL_C_WCHAR) return new WideTextConverter();
  if (settings.charset.isUtf8) return new VerbatimConverter(cType);
  return new CodePageConverter(settings.charset);
}

/** Returns null for a pair that ODBC forbids. SQL_C_DEFAULT must have been resolved. */
export function pickConverter(type: DataType, cType: i32, settings: TypeSettings): Converter | null {
  if (cType == SQL_C_CHAR || cType == SQL_C_WCHAR || cType == SQL_C_BINARY) return pickVariable(type, cType, settings);
  return pickFixed(type, cType, settings);
}
