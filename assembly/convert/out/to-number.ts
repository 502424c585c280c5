import { Cell } from "../../iotdb/results/column";
import { DataType, isTextType } from "../../iotdb/data-type";
import { BigInteger } from "../number/big-integer";
import { Decimal, DecimalKind } from "../number/decimal";
import { Fault, Faults } from "../fault";
import { FixedConverter } from "./fixed-converter";
import { decimalToDouble, decimalToFloat } from "../number/float-rounding";
import { doubleToDecimal, floatToDecimal } from "../number/float-text";
import { Target } from "./target";

export const NUMERIC_STRUCT_BYTES = 19;
const MAX_NUMERIC_PRECISION = 38;
const TWO_TO_THE_64: f64 = 18446744073709551616.0;

const decimal = new Decimal();
const scaled = new BigInteger();

/** Reads a cell of BOOLEAN, TIMESTAMP or an integer type. */
export function integerInCell(type: DataType, cell: usize): i64 {
  if (type == DataType.Int64 || type == DataType.Timestamp) return Cell.i64(cell);
  return type == DataType.Boolean ? <i64>load<u8>(cell) : <i64>Cell.i32(cell);
}

export function isFloatingType(type: DataType): bool {
  return type == DataType.Float || type == DataType.Double;
}

function floatingInCell(type: DataType, cell: usize): f64 {
  return type == DataType.Float ? <f64>Cell.f32(cell) : Cell.f64(cell);
}

function parseCell(cell: usize): bool {
  return decimal.parse(Cell.bytes(cell), Cell.size(cell));
}

/** To an integer of any width, or to SQL_C_BIT, which is the one whose highest value is 1. */
export class IntegerConverter extends FixedConverter {
  constructor(
    private readonly type: DataType,
    size: i32,
    private readonly highest: u64,
    private readonly isSigned: bool,
  ) {
    super(size);
  }

  convert(cell: usize, _target: Target, out: usize): Fault | null {
    if (isTextType(this.type)) {
      if (!parseCell(cell)) return Faults.notNumber;
      return decimal.fitsU64 ? this.put(decimal.negative, decimal.whole, decimal.hasFraction, out) : Faults.outOfRange;
    }
    if (isFloatingType(this.type)) {
      const value = floatingInCell(this.type, cell);
      return abs(value) < TWO_TO_THE_64 ? this.put(value < 0, <u64>abs(value), trunc(value) != value, out) : Faults.outOfRange;
    }
    const value = integerInCell(this.type, cell);
    return this.put(value < 0, <u64>abs(value), false, out);
  }

  private put(negative: bool, magnitude: u64, hasFraction: bool, out: usize): Fault | null {
    const limit = !negative ? this.highest : this.isSigned ? this.highest + 1 : 0;
    if (magnitude > limit || (this.highest == 1 && negative && hasFraction)) return Faults.outOfRange;
    store<u64>(out, negative ? 0 - magnitude : magnitude);
    return hasFraction ? Faults.fractionLost : null;
  }
}

/** To SQL_C_FLOAT or SQL_C_DOUBLE, rounding once. */
export class FloatingConverter extends FixedConverter {
  constructor(
    private readonly type: DataType,
    size: i32,
  ) {
    super(size);
  }

  convert(cell: usize, _target: Target, out: usize): Fault | null {
    const isSingle = this.size == 4;
    let value: f64;
    let wasFinite = true;
    if (isTextType(this.type)) {
      if (!parseCell(cell)) return Faults.notNumber;
      value = isSingle ? <f64>decimalToFloat(decimal) : decimalToDouble(decimal);
      wasFinite = decimal.kind == DecimalKind.Finite;
    } else if (isFloatingType(this.type)) {
      value = floatingInCell(this.type, cell);
      wasFinite = isFinite(value);
      if (isSingle) value = <f64>(<f32>value);
    } else {
      const integer = integerInCell(this.type, cell);
      value = isSingle ? <f64>(<f32>integer) : <f64>integer;
    }
    if (isSingle) store<f32>(out, <f32>value);
    else store<f64>(out, value);
    return wasFinite && !isFinite(value) ? Faults.outOfRange : null;
  }
}

/** To SQL_NUMERIC_STRUCT. A FLOAT or DOUBLE gives the digits of its text, so that 0.1 is exact. */
export class NumericConverter extends FixedConverter {
  constructor(private readonly type: DataType) {
    super(NUMERIC_STRUCT_BYTES);
  }

  convert(cell: usize, target: Target, out: usize): Fault | null {
    if (this.type == DataType.Float) floatToDecimal(Cell.f32(cell), decimal);
    else if (this.type == DataType.Double) doubleToDecimal(Cell.f64(cell), decimal);
    else if (!isTextType(this.type)) decimal.setInteger(integerInCell(this.type, cell));
    else if (!parseCell(cell)) return Faults.notNumber;

    const precision = target.precision > 0 ? min(target.precision, MAX_NUMERIC_PRECISION) : MAX_NUMERIC_PRECISION;
    const digits = decimal.count == 0 ? 0 : decimal.point + target.scale;
    if (decimal.kind != DecimalKind.Finite || digits > precision || <i32>(<i8>target.scale) != target.scale)
      return Faults.outOfRange;
    scaled.setDigits(decimal, digits);
    store<u8>(out, precision);
    store<i8>(out, target.scale, 1);
    store<u8>(out, i32(!decimal.negative || scaled.isZero), 2);
    for (let i = 0; i < 4; i++) store<u32>(out + <usize>i * 4, scaled.limb(i), 3);
    return decimal.count > digits ? Faults.fractionLost : null;
  }
}
