import { isFloatingType } from "../../convert/out/to-number";
import { DataType, dataTypeName, isTextType } from "../../iotdb/data-type";
import { constant, nullConstant, truthConstant } from "../syntax/constants";
import { Comparison, Flag, Kind, Node, mirrored } from "../syntax/node";
import { Scalar } from "../values/scalars";
import { isBytesType, isIntegerType, isMomentType, isNumberType } from "../values/types";
import { Bound } from "./bounds";
import { Coercion } from "./coercion";

const ALWAYS = 7;
/** Every numeric type holds the integers up to here. */
const SMALL_INTEGER: i64 = 1 << 24;

const bound = new Bound();

function areComparable(a: DataType, b: DataType): bool {
  if (isBytesType(a) || isBytesType(b)) return a == b || (isTextType(a) && isTextType(b));
  if (a == DataType.Date || b == DataType.Date) return isMomentType(a) && isMomentType(b);
  return true;
}

/** Of two constants, the one that should take the other's type. */
function isPliant(node: Node): bool {
  return node.has(Flag.Sample) || isTextType(node.type) || node.has(Flag.HasRest) || node.type == DataType.Double;
}

/** Whatever a column's type, the server compares it with this constant rightly or refuses to. */
export function suitsAnyColumn(value: Node): bool {
  if (!value.isConstant || value.isNull) return false;
  return isIntegerType(value.type)
    ? abs(value.bits) <= SMALL_INTEGER && value.bits != i64.MIN_VALUE
    : isTextType(value.type) || value.type == DataType.Boolean;
}

/** Predicates with three-valued logic. A comparison leaves here with its constant on the right, and of the left side's type. */
export class Conditions extends Coercion {
  compare(comparison: i32, left: Node, right: Node, site: Node): Node {
    const turns =
      left.isConstant && (!right.isConstant || (isPliant(left) && !isTextType(right.type) && !right.has(Flag.Sample)));
    if (turns) return this.compareTurned(mirrored(comparison), right, left, new Node(Kind.Opaque).at(site));
    return this.compareTurned(comparison, left, right, site);
  }

  private compareTurned(comparison: i32, left: Node, right: Node, site: Node): Node {
    const value = this.meet(right, left.type, left);
    if (left.isNull || value.isNull) return nullConstant(DataType.Boolean).at(site);
    if (left.type == DataType.Unknown || value.type == DataType.Unknown)
      return this.unfolded(Kind.Compare, comparison, [left, value], site);
    if (!areComparable(left.type, value.type)) return this.refuseComparison(left, right);
    if (!value.isConstant)
      return this.remake(
        Kind.Compare,
        comparison,
        [this.aligned(left, value), this.aligned(value, left)],
        DataType.Boolean,
        site,
      );
    if (value === right) this.noteSafeUse(left, value);
    if (isBytesType(left.type)) return this.remake(Kind.Compare, comparison, [left, value], DataType.Boolean, site);
    const type = left.type;
    const adjusted = bound.find(this.evaluator, type, value).adjust(comparison);
    // What was computed may have overflowed, which only computing it shows.
    const isStored = left.isConstant || (this.sourceOf(left) !== null && this.sourceOf(left)!.column !== null);
    if (bound.isBeyond && type == DataType.Int32 && !isStored)
      return this.compareTurned(comparison, this.cast(left, DataType.Int64), value, site);
    if (adjusted == 0 || adjusted == ALWAYS) return this.unlessNull(left, adjusted == ALWAYS, site);
    return this.remake(Kind.Compare, adjusted, [left, boundConstant(type, value)], DataType.Boolean, site);
  }

  private refuseComparison(left: Node, right: Node): Node {
    const types = `${this.quote(left)} is ${dataTypeName(left.type)} and ${this.quote(right)} is ${dataTypeName(right.type)}`;
    return this.fail(left, "42000", `${types}, so they cannot be compared; CAST one of them`);
  }

  private aligned(node: Node, other: Node): Node {
    if (node.type == DataType.Date && other.type == DataType.Timestamp) return this.cast(node, DataType.Timestamp);
    if (node.type == DataType.Timestamp && isFloatingType(other.type)) return this.cast(node, DataType.Int64);
    // A join refuses keys of two types.
    if (node.type == DataType.Text && other.type == DataType.String) return this.cast(node, other.type);
    if (node.type == DataType.Int32 && other.type == DataType.Int64) return this.cast(node, other.type);
    return node.type == DataType.Boolean && other.type != DataType.Boolean ? this.cast(node, DataType.Int32) : node;
  }

  /** The server alone can compute it, but it is a condition all the same. */
  private unfolded(kind: Kind, op: i32, args: Node[], site: Node): Node {
    return this.remake(kind, op, args, DataType.Unknown, site).typed(DataType.Boolean);
  }

  /** Takes back the reliance that naming a column counts. */
  protected noteSafeUse(operand: Node, value: Node | null = null): void {
    const field = this.fieldOf(operand);
    const isExact =
      value !== null && value.type == DataType.Double && operand.type == DataType.Double && <f64>(<f32>value.real) == value.real;
    if (
      field !== null &&
      (value === null || isExact || (suitsAnyColumn(value) && isNumberType(value.type) == isNumberType(operand.type)))
    )
      field.reliances--;
  }

  /** For a further use of an operand that was named once. */
  protected share(operand: Node): Node {
    const field = this.fieldOf(operand);
    if (field !== null) field.reliances++;
    return operand;
  }

  /** A truth that holds for every value of the operand, and is NULL for none. */
  private unlessNull(operand: Node, truth: bool, site: Node): Node {
    const isThere = this.isNullTest(this.share(operand), true, site);
    return this.fold(new Node(Kind.Case, [isThere, truthConstant(truth)]).typed(DataType.Boolean).at(site));
  }

  isNullTest(operand: Node, isNegated: bool, site: Node): Node {
    const test = site.kind == Kind.IsNull ? site : new Node(Kind.IsNull, [operand]).with(Flag.Negated, isNegated).at(site);
    test.replace(0, operand);
    return this.fold(test.typed(DataType.Boolean));
  }

  /** AND or OR. */
  junction(kind: Kind, operands: Node[], site: Node): Node {
    const kept: Node[] = [];
    let hasNull = false;
    for (let i = 0; i < operands.length; i++) {
      const operand = this.asTruth(operands[i]);
      if (!operand.isConstant) kept.push(operand);
      else if (operand.isNull) hasNull = true;
      else if ((operand.bits != 0) == (kind == Kind.Or)) return truthConstant(kind == Kind.Or).at(site);
    }
    if (hasNull) kept.push(nullConstant(DataType.Boolean).at(site));
    if (kept.length < 2) return kept.length == 1 ? kept[0] : truthConstant(kind == Kind.And).at(site);
    return this.remake(kind, 0, kept, DataType.Boolean, site);
  }

  negation(operand: Node, site: Node): Node {
    return this.remake(Kind.Not, 0, [this.asTruth(operand)], DataType.Boolean, site);
  }

  private negatedIf(node: Node, site: Node): Node {
    return site.has(Flag.Negated) ? this.negation(node, site) : node;
  }

  between(site: Node): Node {
    const operand = site.args[0];
    if (operand.type == DataType.Unknown && !operand.isNull) return site.typed(DataType.Boolean);
    const isOutside = site.has(Flag.Negated);
    const low = this.compare(isOutside ? Comparison.Less : Comparison.AtLeast, operand, site.args[1], site);
    const high = this.compare(isOutside ? Comparison.Greater : Comparison.AtMost, this.share(operand), site.args[2], site);
    return this.junction(isOutside ? Kind.Or : Kind.And, [low, high], site);
  }

  /** Only constants of the operand's type stay in the list. All else is compared on its own. */
  inList(site: Node): Node {
    const operand = site.args[0];
    if (operand.type == DataType.Unknown && !operand.isNull) return site.typed(DataType.Boolean);
    const listed: Node[] = [operand];
    const others: Node[] = [];
    let isSafe = true;
    for (let i = 1; i < site.args.length && this.fault === null; i++) {
      const member = site.args[i];
      const value = operand.isConstant ? member : this.meet(member, operand.type, operand);
      isSafe = isSafe && value === member && suitsAnyColumn(value) && operand.type != DataType.Boolean;
      if (operand.isConstant || !value.isConstant || value.isNull || !areComparable(operand.type, value.type))
        others.push(this.compare(Comparison.Equal, this.share(operand), value, site));
      else if (isBytesType(operand.type)) listed.push(value);
      else if (bound.find(this.evaluator, operand.type, value).side == 0)
        listed.push(value.has(Flag.Now) ? constant(operand.type, bound.bits) : boundConstant(operand.type, value));
    }
    if (isSafe && listed.length == site.args.length) this.noteSafeUse(operand);
    const isNegated = site.has(Flag.Negated);
    if (others.length == 0 && listed.length > 1)
      return this.remake(Kind.In, 0, listed, DataType.Boolean, site).with(Flag.Negated, isNegated);
    others.unshift(
      listed.length > 1 ? new Node(Kind.In, listed).typed(DataType.Boolean).at(site) : this.unlessNull(operand, false, site),
    );
    return this.negatedIf(this.junction(Kind.Or, others, site), site);
  }

  isDistinct(site: Node): Node {
    const left = site.args[0];
    const right = site.args[1];
    const byValue = this.compare(Comparison.Unequal, left, right, site);
    const byNulls = this.compare(
      Comparison.Unequal,
      this.isNullTest(left, false, site),
      this.isNullTest(right, false, site),
      site,
    );
    const differs = byValue.isNull ? byNulls : this.make(Kind.Call, Scalar.Coalesce, [byValue, byNulls], DataType.Boolean, site);
    return this.negatedIf(differs, site);
  }

  like(site: Node): Node {
    const args: Node[] = [];
    for (let i = 0; i < site.args.length; i++) {
      args.push(this.asText(site.args[i]));
      if (args[i].isNull) return nullConstant(DataType.Boolean).at(site);
      if (site.has(Flag.IgnoresCase)) args[i] = this.make(Kind.Call, Scalar.Lower, [args[i]], DataType.String, site);
    }
    if (args[0] === site.args[0]) this.noteSafeUse(args[0]);
    return this.remake(Kind.Like, 0, args, DataType.Boolean, site);
  }

  /** After constants have taken the places of some of its columns. */
  refold(node: Node): Node {
    if (node.kind >= Kind.Subquery || node.kind == Kind.Aggregate || !node.args.some((part: Node): bool => part.isConstant))
      return node;
    if (node.kind == Kind.Compare) return this.compare(node.op, node.args[0], node.args[1], node);
    if (node.kind == Kind.And || node.kind == Kind.Or) return this.junction(node.kind, node.args, node);
    return node.kind == Kind.Call && node.op == Scalar.ServersOwn ? node : this.fold(node);
  }

  /** The conditions that a row must all meet. A filter takes NULL for false, so its NOTs go down and its NULLs away. */
  filtersOf(condition: Node): Node[] {
    const filter = this.simplifyFilter(this.asTruth(condition), false);
    if (filter.isConstant) return filter.bits != 0 ? [] : [filter];
    const filters: Node[] = [];
    addConjuncts(filter, filters);
    return filters;
  }

  simplifyFilter(node: Node, isNegated: bool): Node {
    const kind = node.kind;
    const args = node.args;
    if (kind == Kind.Constant) return truthConstant(!node.isNull && (node.bits != 0) != isNegated).at(node);
    if (kind == Kind.Not || kind == Kind.Reference) return this.simplifyFilter(args[0], isNegated != (kind == Kind.Not));
    if (kind == Kind.And || kind == Kind.Or) {
      const operands = new Array<Node>(args.length);
      for (let i = 0; i < args.length; i++) operands[i] = this.simplifyFilter(args[i], isNegated);
      return this.junction(
        (kind == Kind.And) != isNegated ? Kind.And : Kind.Or,
        operands,
        isNegated ? new Node(Kind.Opaque).at(node) : node,
      );
    }
    if (kind == Kind.Case && args.length == 2 && args[1].isConstant && node.type == DataType.Boolean)
      return this.junction(Kind.And, [this.simplifyFilter(args[0], false), this.simplifyFilter(args[1], isNegated)], node);
    if (!isNegated) return node;
    if (kind == Kind.Compare) return new Node(kind, args, node.op ^ ALWAYS).typed(DataType.Boolean).at(node);
    if (kind == Kind.IsNull || kind == Kind.In || kind == Kind.Like)
      return node.withArgs(args).with(Flag.Negated, !node.has(Flag.Negated));
    return new Node(Kind.Not, [node]).typed(DataType.Boolean).at(node);
  }
}

function addConjuncts(node: Node, filters: Node[]): void {
  if (node.kind != Kind.And) filters.push(node);
  else for (let i = 0; i < node.args.length; i++) addConjuncts(node.args[i], filters);
}

/** The constant for the bound that was last found. It keeps its text where the server reads that as the same value. */
function boundConstant(type: DataType, value: Node): Node {
  const isSame = bound.side == 0 && bound.bits == value.bits && isFloatingType(type) == isFloatingType(value.type);
  const keepsText =
    isSame &&
    (type == DataType.Boolean) == (value.type == DataType.Boolean) &&
    (type == DataType.Date) == (value.type == DataType.Date);
  if (
    keepsText &&
    (value.type == type || (isIntegerType(value.type) && type != DataType.Int32) || value.type == DataType.Timestamp)
  )
    return value;
  return constant(type, bound.bits).at(value);
}
