import { Ascii } from "../../convert/text/ascii";
import { Decimal } from "../../convert/number/decimal";
import { decimalToDouble } from "../../convert/number/float-rounding";
import { doubleToDecimal } from "../../convert/number/float-text";
import { isFloatingType } from "../../convert/out/to-number";
import { DataType } from "../../iotdb/data-type";
import { Scalar } from "./scalars";
import { ComputeFaults, Workspace } from "./workspace";

export function realOf(type: DataType, value: i64): f64 {
  return isFloatingType(type) ? reinterpret<f64>(value) : <f64>value;
}

export function realResult(type: DataType, real: f64): i64 {
  return reinterpret<i64>(type == DataType.Float ? <f64>(<f32>real) : real);
}

export function integerResult(space: Workspace, type: DataType, integer: i64): i64 {
  return type == DataType.Int32 && integer != <i64>(<i32>integer) ? space.fail(ComputeFaults.overflow) : integer;
}

export function calculateIntegers(space: Workspace, operator: i32, a: i64, b: i64): i64 {
  if (operator == Ascii.Plus) return ((a ^ (a + b)) & (b ^ (a + b))) < 0 ? space.fail(ComputeFaults.overflow) : a + b;
  if (operator == Ascii.Minus) return ((a ^ b) & (a ^ (a - b))) < 0 ? space.fail(ComputeFaults.overflow) : a - b;
  if (b == 0) return operator == Ascii.Star ? 0 : space.fail(ComputeFaults.divisionByZero);
  if (operator == Ascii.Percent) return a % b;
  if (b == -1) return calculateIntegers(space, Ascii.Minus, 0, a);
  if (operator == Ascii.Slash) return a / b;
  return (a * b) / b == a ? a * b : space.fail(ComputeFaults.overflow);
}

export function calculateReals(space: Workspace, operator: i32, a: f64, b: f64): f64 {
  if (operator == Ascii.Plus) return a + b;
  if (operator == Ascii.Minus) return a - b;
  if (operator == Ascii.Star) return a * b;
  if (b == 0) space.fail(ComputeFaults.divisionByZero);
  return operator == Ascii.Slash ? a / b : a % b;
}

/** For the functions from Acos to Truncate. `b` is 0 where it is left out. */
export function computeReal(scalar: Scalar, a: f64, b: f64): f64 {
  // prettier-ignore
  switch (scalar) {
    case Scalar.Acos: return Math.acos(a);
    case Scalar.Asin: return Math.asin(a);
    case Scalar.Atan: return Math.atan(a);
    case Scalar.Atan2: return Math.atan2(a, b);
    case Scalar.Ceiling: return ceil(a);
    case Scalar.Cos: return Math.cos(a);
    case Scalar.Cot: return 1 / Math.tan(a);
    case Scalar.Degrees: return a * (180 / Math.PI);
    case Scalar.Exp: return Math.exp(a);
    case Scalar.Floor: return floor(a);
    case Scalar.Ln: return Math.log(a);
    case Scalar.Log10: return Math.log10(a);
    case Scalar.Power: return Math.pow(a, b);
    case Scalar.Radians: return a * (Math.PI / 180);
    case Scalar.Sin: return Math.sin(a);
    case Scalar.Sqrt: return sqrt(a);
    case Scalar.Tan: return Math.tan(a);
    case Scalar.Truncate: return truncateDigits(a, b);
    default: return roundDigits(scalar, a, b);
  }
}

/** Just as the server computes it, so that both models agree. */
function roundDigits(scalar: Scalar, value: f64, digits: f64): f64 {
  const scale = Math.pow(10, digits);
  const scaled = value * scale;
  if (!isFinite(scaled)) return value;
  return scale == 0 ? 0 : (scalar == Scalar.Round ? nearest(scaled) : copysign(floor(abs(scaled) + 0.5), value)) / scale;
}

const decimal = new Decimal();

/** Of the digits that the number is written with, since 0.29 times 100 is below 29. */
function truncateDigits(value: f64, digits: f64): f64 {
  if (digits == 0 || !isFinite(value)) return trunc(value);
  doubleToDecimal(value, decimal);
  const kept = <f64>decimal.point + digits;
  if (kept >= decimal.count) return value;
  if (kept <= 0) return 0;
  decimal.set(decimal.negative, decimal.slice(0, <i32>kept), -(<i32>digits));
  return decimalToDouble(decimal);
}
