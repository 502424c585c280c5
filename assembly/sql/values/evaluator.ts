import { Ascii } from "../../convert/text/ascii";
import { isFloatingType } from "../../convert/out/to-number";
import { Flag, Kind, Node, Unit } from "../syntax/node";
import { castValue } from "./casts";
import { addToCalendar, calendarDifference, computePart } from "./moments";
import { calculateIntegers, calculateReals, computeReal, integerResult, realOf, realResult } from "./numbers";
import { Scalar } from "./scalars";
import { computeText, emptyText, isLike, joinTexts } from "./texts";
import { compareAlike, compareValues } from "./types";
import { Workspace } from "./workspace";

/** The values of one row, by slot. */
export class Row {
  readonly values: StaticArray<i64>;
  readonly nulls: StaticArray<bool>;

  constructor(width: i32) {
    this.values = new StaticArray<i64>(width);
    this.nulls = new StaticArray<bool>(width);
  }

  @inline set(slot: i32, value: i64, isNull: bool): void {
    unchecked((this.values[slot] = value));
    unchecked((this.nulls[slot] = isNull));
  }
}

/** Computes typed expressions: constants for the planner, and rows for the finisher. Both so follow the same rules. */
export class Evaluator extends Workspace {
  row: Row = new Row(0);

  /** Look at `isNull` next. */
  valueOf(node: Node): i64 {
    if (node.kind != Kind.Column) return this.compute(node);
    this.isNull = unchecked(this.row.nulls[<i32>node.bits]);
    return unchecked(this.row.values[<i32>node.bits]);
  }

  isTrue(node: Node): bool {
    return this.valueOf(node) != 0 && !this.isNull;
  }

  private compute(node: Node): i64 {
    const kind = node.kind;
    if (kind == Kind.Constant) {
      this.isNull = node.isNull;
      return node.bits;
    }
    if (kind == Kind.And || kind == Kind.Or) return this.computeJunction(node.args, kind == Kind.Or);
    if (kind == Kind.Case) return this.computeCase(node.args);
    if (kind == Kind.Call && (node.op == Scalar.Coalesce || node.op == Scalar.Concat || node.op == Scalar.Join))
      return node.op == Scalar.Coalesce ? this.computeCoalesce(node.args) : this.computeConcatenation(node);
    const args = node.args;
    const a = this.valueOf(unchecked(args[0]));
    if (kind == Kind.IsNull) return this.truth(node, this.isNull);
    if (this.isNull) return 0;
    if (kind == Kind.In) return this.truth(node, isInList(node, a));
    // Every other operation gives NULL for a NULL.
    const b = args.length > 1 ? this.valueOf(unchecked(args[1])) : 0;
    const c = args.length > 2 && !this.isNull ? this.valueOf(unchecked(args[2])) : 0;
    const d = args.length > 3 && !this.isNull ? this.valueOf(unchecked(args[3])) : 0;
    return this.isNull ? 0 : this.apply(node, a, b, c, d);
  }

  private truth(node: Node, holds: bool): i64 {
    this.isNull = false;
    return i64(holds != node.has(Flag.Negated));
  }

  private apply(node: Node, a: i64, b: i64, c: i64, d: i64): i64 {
    const aType = unchecked(node.args[0]).type;
    const bType = unchecked(node.args[node.args.length > 1 ? 1 : 0]).type;
    const type = node.type;
    switch (node.kind) {
      case Kind.Compare:
        return (node.op >> (compareValues(aType, a, bType, b) + 1)) & 1;
      case Kind.Arithmetic:
        if (!isFloatingType(type)) return integerResult(this, type, calculateIntegers(this, node.op, a, b));
        return realResult(type, calculateReals(this, node.op, realOf(aType, a), realOf(bType, b)));
      case Kind.Negate:
        return this.negate(node, a);
      case Kind.Not:
        return a ^ 1;
      case Kind.Like:
        return this.truth(node, isLike(this, <usize>a, <usize>b, <usize>c));
      case Kind.Cast:
        return castValue(this, aType, type, a);
      case Kind.Reference:
        return a;
    }
    const scalar = node.op;
    const real = realOf(aType, a);
    if (scalar == Scalar.Abs) return real < 0 ? this.negate(node, a) : a;
    if (scalar == Scalar.Sign) return isFloatingType(type) ? realResult(type, Math.sign(real)) : <i64>Math.sign(real);
    if (scalar <= Scalar.Truncate) return realResult(type, computeReal(scalar, real, realOf(bType, b)));
    if (scalar <= Scalar.TrimEnd) return computeText(this, scalar, node.args.length, a, b, c, d);
    if (scalar <= Scalar.MonthName) return computePart(this, scalar, aType, a);
    const unit = <Unit>node.bits;
    return scalar == Scalar.CalendarAdd ? addToCalendar(this, unit, a, bType, b) : calendarDifference(this, unit, aType, a, b);
  }

  private negate(node: Node, value: i64): i64 {
    if (isFloatingType(node.type)) return reinterpret<i64>(-reinterpret<f64>(value));
    return integerResult(this, node.type, calculateIntegers(this, Ascii.Minus, 0, value));
  }

  /** `decisive` is the truth that settles it. */
  private computeJunction(args: Node[], decisive: bool): i64 {
    let hasNull = false;
    for (let i = 0; i < args.length; i++) {
      const truth = this.valueOf(unchecked(args[i])) != 0;
      if (this.isNull) hasNull = true;
      else if (truth == decisive) return i64(decisive);
    }
    this.isNull = hasNull;
    return i64(!decisive);
  }

  private computeCase(args: Node[]): i64 {
    let i = 0;
    while (i + 1 < args.length && !this.isTrue(args[i])) i += 2;
    return i == args.length ? this.none() : this.valueOf(args[min(i + 1, args.length - 1)]);
  }

  private computeCoalesce(args: Node[]): i64 {
    for (let i = 0; i < args.length; i++) {
      const value = this.valueOf(args[i]);
      if (!this.isNull) return value;
    }
    return 0;
  }

  private computeConcatenation(node: Node): i64 {
    let text = emptyText();
    for (let i = 0; i < node.args.length; i++) {
      const piece = <usize>this.valueOf(node.args[i]);
      if (!this.isNull) text = i == 0 ? piece : <usize>joinTexts(this, text, piece);
      if (this.fault !== null || (this.isNull && node.op == Scalar.Join)) return this.none();
    }
    this.isNull = false;
    return text;
  }
}

/** The list holds constants of the operand's type, and none is NULL. */
function isInList(node: Node, value: i64): bool {
  if (!node.has(Flag.Sorted)) {
    const list = node.args.slice(1).sort((a: Node, b: Node): i32 => compareAlike(a.type, a.bits, b.bits));
    list.unshift(node.args[0]);
    node.with(Flag.Sorted).with(Flag.AsWritten, false).args = list;
  }
  const args = node.args;
  for (let low = 1, high = args.length; low < high;) {
    const middle = (low + high) >> 1;
    const order = compareAlike(args[0].type, unchecked(args[middle]).bits, value);
    if (order == 0) return true;
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return false;
}
