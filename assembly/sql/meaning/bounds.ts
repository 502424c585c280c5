import { isFloatingType } from "../../convert/out/to-number";
import { DataType } from "../../iotdb/data-type";
import { exactDecimalOf } from "../syntax/constants";
import { Comparison, Flag, Node } from "../syntax/node";
import { castValue } from "../values/casts";
import { compareIntegerWithReal } from "../values/types";
import { Workspace } from "../values/workspace";

const FIRST_DATE: i64 = 1000_01_01;
const LAST_DATE: i64 = 9999_12_31;

/** The value of a type that is nearest to a constant of another, so that a comparison with it needs no second type. */
export class Bound {
  bits: i64 = 0;
  /** Whether the constant is below the bound, is the bound, or is above it, with no value of the type between them. */
  side: i32 = 0;
  /** The constant is on that side of every value of the type. */
  isBeyond: bool = false;

  find(space: Workspace, type: DataType, value: Node): Bound {
    this.isBeyond = false;
    if (isFloatingType(type)) this.findReal(type, value);
    else if (type == DataType.Date && value.type == DataType.Timestamp) this.findDate(space, value);
    else if (isFloatingType(value.type)) this.findWhole(value);
    else this.set(value.bits, i32(value.has(Flag.HasRest)));
    if (type == DataType.Int32) this.keepWithin(i32.MIN_VALUE, i32.MAX_VALUE);
    else if (type == DataType.Boolean) this.keepWithin(0, 1);
    else if (type == DataType.Date) this.keepWithin(FIRST_DATE, LAST_DATE);
    else if (!isFloatingType(type)) this.keepWithin(i64.MIN_VALUE, i64.MAX_VALUE);
    return this;
  }

  /** The comparison with the bound that means the same; 0 for never, and 7 for always. */
  adjust(comparison: i32): i32 {
    const less = comparison & Comparison.Less;
    const greater = comparison & Comparison.Greater;
    if (this.side == 0) return comparison;
    if (this.isBeyond) return (this.side > 0 ? less : greater) != 0 ? 7 : 0;
    return less | greater | ((this.side > 0 ? less : greater) != 0 ? Comparison.Equal : 0);
  }

  private set(bits: i64, side: i32): void {
    this.bits = bits;
    this.side = side;
  }

  private keepWithin(lowest: i64, highest: i64): void {
    if (this.isBeyond) return;
    if (this.bits < lowest || this.bits > highest) this.side = this.bits < lowest ? -1 : 1;
    this.isBeyond = (this.bits <= lowest && this.side < 0) || (this.bits >= highest && this.side > 0);
  }

  /** A decimal beside a FLOAT means the nearest FLOAT, but an integer means itself. */
  private findReal(type: DataType, value: Node): void {
    const isDecimal = isFloatingType(value.type);
    const exact = isDecimal ? value.real : <f64>value.bits;
    const single = <f64>(<f32>exact);
    const nearest = type == DataType.Float ? single : exact;
    if (isFinite(exact) && !isFinite(nearest))
      this.set(reinterpret<i64>(copysign(<f64>f32.MAX_VALUE, exact)), exact < 0 ? -1 : 1);
    else this.set(reinterpret<i64>(nearest), isDecimal ? 0 : compareIntegerWithReal(value.bits, nearest));
  }

  private findWhole(value: Node): void {
    const decimal = exactDecimalOf(value);
    if (decimal !== null && decimal.fitsU64 && decimal.whole <= <u64>i64.MAX_VALUE + u64(decimal.negative)) {
      const sign = decimal.negative ? -1 : 1;
      return this.set(<i64>decimal.whole * sign, decimal.hasFraction ? sign : 0);
    }
    const real = value.real;
    this.isBeyond =
      decimal !== null
        ? abs(real) > 1
        : compareIntegerWithReal(i64.MAX_VALUE, real) < 0 || compareIntegerWithReal(i64.MIN_VALUE, real) > 0;
    if (this.isBeyond) this.set(0, real < 0 ? -1 : 1);
    else this.set(<i64>floor(real), i32(floor(real) != real));
  }

  private findDate(space: Workspace, value: Node): void {
    space.fault = null;
    const day = castValue(space, DataType.Timestamp, DataType.Date, value.bits);
    const midnight = castValue(space, DataType.Date, DataType.Timestamp, day);
    this.isBeyond = space.fault !== null;
    if (this.isBeyond) this.set(0, value.bits < 0 ? -1 : 1);
    else this.set(day, i32(midnight != value.bits || value.has(Flag.HasRest)));
  }
}
