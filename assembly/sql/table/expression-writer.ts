import { isFloatingType } from "../../convert/to-number";
import { DataType, dataTypeName, isTextType } from "../../iotdb/data-type";
import { TableModelGetsRight } from "../../iotdb/releases";
import { Block, Field, Relation } from "../meaning/scope";
import { Comparison, Flag, Kind, Node, SubqueryUse } from "../syntax/node";
import { Aggregation, Scalar } from "../values/scalars";
import { TWO_TO_THE_53, isBytesType, isIntegerType, isLongType, isNumberType } from "../values/types";
import { appendInteger } from "../write/literal";
import { COMPARISON_SIGNS, Writer } from "../write/writer";
import { hasUntypedPart } from "./abilities";
import { clearedOperandOf } from "./shared-operands";
import { SEAL_OPENING, Seals, isAmong, isDivision, mayDivideByZero } from "./stale-operands";
import { templateOf } from "./templates";

/** Of all conditions that are never met, only this one survives the optimiser on a table without tags. */
export const NEVER = "lower('a') LIKE 'b'";

/** The table model's expressions. Each rule is named for what it writes, and its comment is the fault that it avoids. */
export abstract class TableExpressionWriter extends Writer {
  /** The query whose clause is being written. */
  protected block: Block | null = null;
  /** A WHERE or an ON is being written, which the server may push into its scan. */
  protected isInFilter: bool = false;
  /** The conditions at its top. */
  protected conjuncts: Node[] = [];
  /** Off in a statement whose meaning is the server's. */
  appliesRules: bool = true;

  /** What needs a CASE of its own, in the query that is being written. */
  protected sealed: Node[] = [];
  protected seals: Seals | null = null;
  private inSeal: Node | null = null;
  protected isInCase: bool = false;

  protected writeInDialect(node: Node): bool {
    if (this.appliesRules && (this.seal(node) || this.shieldedOperand(node))) return true;
    // prettier-ignore
    switch (node.kind) {
      case Kind.Constant: return this.specialConstant(node);
      case Kind.Column: return !node.has(Flag.AsWritten) && this.writeField(this.binder.fieldOf(node)!);
      case Kind.Hidden: return node.args.length > 0 && this.shield(node);
      case Kind.Cast: return this.cast(node);
      case Kind.Call: return this.call(node);
      case Kind.Compare: return this.appliesRules && (this.timeComparison(node) || this.exactComparison(node) || this.truthOrder(node) || this.columnEquality(node) || this.unsignedZero(node));
      case Kind.In: return this.appliesRules && (this.isInCase ? this.guardedList(node) : this.timeList(node));
      case Kind.Case: return !this.isInCase && this.outermostCase(node);
      case Kind.Subquery: return this.differenceFromAny(node);
      case Kind.Arithmetic: return this.appliesRules && this.checkedDivision(node);
      case Kind.Or: return this.appliesRules && this.guardedDisjunction(node);
      case Kind.Aggregate: return this.groupedMaximum(node) || (node.op >= Aggregation.Minimum && this.momentAggregate(node, node.op == Aggregation.Minimum ? "min" : "max"));
      default: return false;
    }
  }

  protected template(template: string, node: Node): bool {
    this.writeTemplate(template, node);
    return true;
  }

  protected writeField(field: Field): bool {
    const relation = field.relation;
    const node = relation.node;
    if (node !== null && (node.name != "" || relation.table !== null)) {
      this.putName(node.name != "" ? node.name : relation.table!.name);
      this.put(".");
    }
    this.putName(field.name != "" ? field.name : field.label);
    return true;
  }

  /** An operand of a predicate or a sum takes its type from the other, and everywhere else a constant must have its own. */
  protected writeArgument(parent: Node, argument: Node): void {
    const kind = parent.kind;
    const isResult =
      kind == Kind.Item ||
      kind == Kind.Subquery ||
      kind == Kind.Hidden ||
      kind == Kind.Case ||
      kind == Kind.Aggregate ||
      (kind == Kind.Call && parent.op == Scalar.Coalesce);
    const givesType =
      kind == Kind.Arithmetic &&
      argument.type == parent.type &&
      !parent.args.some((part: Node): bool => !part.isConstant && part.type == DataType.Int64);
    if (isResult || givesType) this.writeTyped(argument);
    else this.write(argument);
  }

  /** The server folds a cast constant to a literal of another type, or fails. It does not fold a function. */
  protected writeTyped(node: Node): void {
    const type = node.type;
    const isNarrower =
      type == DataType.Float ? isFinite(node.real) : type == DataType.Int64 && node.bits == <i64>(<i32>node.bits);
    if (!node.isConstant || node.isNull || !(isNarrower || type == DataType.Timestamp)) return this.write(node);
    const isSealed = this.seals !== null && this.seals!.hasAny;
    this.put(`${isSealed ? SEAL_OPENING : ""}CAST(sign(1) * `);
    this.writeOperand(node);
    this.put(` AS ${dataTypeName(type)})${isSealed ? " END" : ""}`);
  }

  private seal(node: Node): bool {
    const outer = this.inSeal;
    if (node === outer || node.args.length == 0 || node.kind == Kind.Reference || !isAmong(node, this.sealed)) return false;
    this.inSeal = node;
    this.separate();
    this.put(SEAL_OPENING);
    this.outermostCase(node);
    this.put(" END");
    this.separateFrom(node.end);
    this.inSeal = outer;
    return true;
  }

  private outermostCase(node: Node): bool {
    const wasInCase = this.isInCase;
    this.isInCase = true;
    this.write(node);
    this.isInCase = wasInCase;
    return true;
  }

  /** Within a CASE, an IN gives no rows unless its operand has a second use. */
  private guardedList(node: Node): bool {
    if (hasUntypedPart(node) || this.binder.context.knows(TableModelGetsRight.nestedVariadics)) return false;
    this.writeList(`CASE WHEN $1 IS NOT NULL THEN $1${node.has(Flag.Negated) ? " NOT" : ""} IN (`, node, 1);
    this.put(" END");
    return true;
  }

  /** The server lets a NULL differ from a list of several values. */
  private differenceFromAny(node: Node): bool {
    if (node.op != SubqueryUse.AnyOther || !this.conjuncts.includes(node)) return false;
    this.writeTemplate("$1 IS NOT NULL AND ", node);
    this.splice(node);
    return true;
  }

  private specialConstant(node: Node): bool {
    const type = node.type;
    const isOdd = isFloatingType(type) && !isFinite(node.real);
    if (node.isNull ? type == DataType.Unknown || !this.appliesRules : type != DataType.Date && !isOdd) return false;
    this.put("CAST(");
    if (isOdd) this.put(isNaN(node.real) ? "lower('') || 'NaN'" : `lower('') || '${node.real < 0 ? "-" : ""}Infinity'`);
    else this.writeConstant(node);
    this.put(` AS ${dataTypeName(type)})`);
    return true;
  }

  /** An operand that a later one would clear is made to differ from it, by a step that changes no value. */
  private shieldedOperand(node: Node): bool {
    const index = clearedOperandOf(node);
    if (index < 0 || node.args[index].type == DataType.Unknown) return false;
    const args = node.args.slice();
    args[index] = new Node(Kind.Hidden, [args[index]]).typed(args[index].type).at(args[index]);
    args[index].bits = node.height + 1;
    this.write(node.withArgs(args));
    return true;
  }

  private shield(node: Node): bool {
    const type = node.type;
    const one = `sign(${node.bits})`;
    if (isNumberType(type)) return this.template(`($1 * ${one})`, node);
    if (isBytesType(type))
      return this.template(`CAST(CAST($1 AS ${type == DataType.Blob ? "TEXT" : "BLOB"}) AS ${dataTypeName(type)})`, node);
    return this.template(
      `CAST(CAST($1 AS ${type == DataType.Timestamp ? "INT64" : "INT32"}) * ${one} AS ${dataTypeName(type)})`,
      node,
    );
  }

  private cast(node: Node): bool {
    if (node.has(Flag.AsWritten)) return false;
    return this.template(`CAST($1 AS ${dataTypeName(node.type)})`, node);
  }

  private call(node: Node): bool {
    const scalar = node.op;
    if (scalar == Scalar.ServersOwn && (node.name == "FIRST" || node.name == "LAST"))
      return this.momentAggregate(node, node.name);
    if (scalar == Scalar.ServersOwn || (node.has(Flag.AsWritten) && scalar != Scalar.Join && hasUntypedPart(node))) return false;
    if (scalar == Scalar.Concat && node.has(Flag.AsWritten) && node.args.length == 2) return false;
    if (scalar == Scalar.Coalesce) this.coalescence(node);
    else if (scalar == Scalar.Concat) this.concatenation(node);
    else if (scalar == Scalar.Join) this.strictConcatenation(node);
    else if (templateOf(node) != "") this.writeTemplate(scalar == Scalar.Abs ? this.checkedAbs(node) : templateOf(node), node);
    else this.refuse(node, `IoTDB cannot compute ${this.binder.quote(node)}, and the driver can only in a query on one table`);
    return true;
  }

  /** abs of the smallest integer is that integer. */
  private checkedAbs(node: Node): string {
    return isIntegerType(node.type) ? "(sign($1) * $1)" : "abs($1)";
  }

  private coalescence(node: Node): void {
    const last = node.args.length - 1;
    if (hasUntypedPart(node) || this.binder.context.knows(TableModelGetsRight.nestedVariadics))
      return this.writeList("coalesce(", node, 0);
    this.put("CASE");
    for (let i = 0; i <= last; i++) {
      if (i < last) {
        this.put(" WHEN ");
        this.writePart(node, i);
      }
      this.put(i < last ? " IS NOT NULL THEN " : " ELSE ");
      this.writePart(node, i);
    }
    this.put(" END");
  }

  /** Two texts at a time. concat of nothing but NULLs is NULL. */
  private concatenation(node: Node, skipsNulls: bool = true): void {
    const startsEmpty = skipsNulls && !node.args.some((part: Node): bool => part.isConstant && !part.isNull);
    for (let i = i32(!startsEmpty); i < node.args.length; i++) this.put("concat(");
    this.put(startsEmpty ? "''" : "");
    for (let i = 0; i < node.args.length; i++) {
      this.put(i > 0 || startsEmpty ? ", " : "");
      this.writePart(node, i);
      this.put(i > 0 || startsEmpty ? ")" : "");
    }
  }

  /** `||` takes NULL for an empty text. */
  private strictConcatenation(node: Node): void {
    let word = "CASE WHEN ";
    for (let i = 0; i < node.args.length; i++) {
      if (node.args[i].isConstant) continue;
      this.put(word);
      this.writePart(node, i);
      this.put(" IS NOT NULL");
      word = " AND ";
    }
    this.put(" THEN ");
    this.concatenation(node, false);
    this.put(" END");
  }

  /** One table's time filter is applied to all tables of the statement, unless it is hidden in a sum. */
  private get hidesTimeFilters(): bool {
    return this.binder.tableCount > 1 && !this.binder.context.knows(TableModelGetsRight.separateTimeFilters);
  }

  private isTimeFilter(node: Node): bool {
    return this.isInFilter && this.binder.isTimeColumn(node.args[0]) && node.args[1].isConstant;
  }

  /** The optimiser carries a filter across an equality, and so could make one on the time. */
  private mayInferTimeFilter(node: Node): bool {
    if (node.op != Comparison.Equal || node.args[1].isConstant || !this.hidesTimeFilters || !this.conjuncts.includes(node))
      return false;
    return (
      node.args[0].type == node.args[1].type && this.binder.isTimeColumn(node.args[0]) != this.binder.isTimeColumn(node.args[1])
    );
  }

  /** Below the top of a filter, equal times are gathered into a list, which loses rows. */
  private timeComparison(node: Node): bool {
    if (this.mayInferTimeFilter(node)) return this.template("CAST($1 AS INT64) = CAST($2 AS INT64)", node);
    if (!this.isTimeFilter(node)) return false;
    if (this.hidesTimeFilters) return this.exactComparison(node) || this.template(`$1 + 0${COMPARISON_SIGNS[node.op]}$2`, node);
    const isAtTop = this.conjuncts.includes(node);
    if (!isAtTop && this.exactComparison(node)) return true;
    if (node.op == Comparison.Equal && !isAtTop && !this.binder.context.knows(TableModelGetsRight.timeLists))
      return this.template("($1 >= $2 AND $1 <= $2)", node);
    if (node.has(Flag.AsWritten)) this.splice(node);
    else this.writeStandard(node);
    return true;
  }

  /** A list of times loses rows. Its range still spares the server the other partitions. */
  private timeList(node: Node): bool {
    if (!this.isTimeFilter(node) || (this.binder.context.knows(TableModelGetsRight.timeLists) && !this.hidesTimeFilters))
      return false;
    const isNegated = node.has(Flag.Negated);
    this.put("(");
    if (!isNegated && !this.hidesTimeFilters) {
      let first = i64.MAX_VALUE;
      let last = i64.MIN_VALUE;
      for (let i = 1; i < node.args.length; i++) {
        first = min(first, node.args[i].bits);
        last = max(last, node.args[i].bits);
      }
      this.writeTemplate(`$1 >= ${first} AND $1 <= ${last} AND `, node);
    }
    this.writeList(`CAST($1 AS INT64)${isNegated ? " NOT" : ""} IN (`, node, 1);
    this.put(")");
    return true;
  }

  /** Whether it can be an integer that no double holds. */
  private mayBeLong(node: Node): bool {
    if (!isLongType(node.type)) return false;
    if (node.isConstant) return node.bits >= TWO_TO_THE_53 || node.bits <= -TWO_TO_THE_53;
    if (node.type == DataType.Timestamp) return this.binder.context.settings.fractionDigits == 9;
    if (node.kind == Kind.Cast)
      return this.mayBeLong(node.args[0]) || isFloatingType(node.args[0].type) || isTextType(node.args[0].type);
    return node.kind != Kind.Aggregate || node.op != Aggregation.Count;
  }

  /** Integers are compared as doubles. Split into a multiple of 4096 and a rest, they stay exact. */
  private exactComparison(node: Node): bool {
    const left = node.args[0];
    const right = node.args[1];
    const isLeftLong = this.mayBeLong(left);
    const isRightLong = this.mayBeLong(right);
    const isAtRisk = (isLeftLong && (isRightLong || isFloatingType(right.type))) || (isRightLong && isFloatingType(left.type));
    if (!isAtRisk || this.isJoinKey(node) || this.binder.context.knows(TableModelGetsRight.longComparisons)) return false;
    this.put("(");
    for (let part = 0; part < 4; part++) {
      const operand = node.args[part & 1];
      const isHigh = part < 2;
      if (!isHigh && isFloatingType(operand.type)) continue;
      this.put(part == 0 ? "" : part == 2 ? " + " : " - ");
      if (operand.isConstant && !isFloatingType(operand.type)) {
        appendInteger(this.out, isHigh ? operand.bits - (operand.bits % 4096) : operand.bits % 4096);
        this.put(".0");
      } else {
        this.put(operand.type == DataType.Timestamp ? "CAST(" : "");
        this.writePart(node, part & 1);
        this.put(operand.type == DataType.Timestamp ? " AS INT64)" : "");
        if (!isFloatingType(operand.type)) this.put(isHigh ? " / 4096 * 4096.0" : " % 4096");
      }
    }
    this.put(`)${COMPARISON_SIGNS[node.op]}0.0`);
    return true;
  }

  /** A join needs its equality as it is, and compares that exactly. */
  private isJoinKey(node: Node): bool {
    const left = this.relationOf(node.args[0]);
    const right = this.relationOf(node.args[1]);
    return (
      node.op == Comparison.Equal &&
      node.args[0].type == node.args[1].type &&
      this.conjuncts.includes(node) &&
      left !== null &&
      right !== null &&
      left !== right
    );
  }

  /** That of its first column. */
  private relationOf(node: Node): Relation | null {
    const field = this.binder.fieldOf(node);
    let relation: Relation | null = field === null ? null : field.relation;
    for (let i = 0; i < node.args.length && relation === null && node.kind != Kind.Query; i++)
      relation = this.relationOf(node.args[i]);
    return relation;
  }

  /** Truths can only be tested for equality with a constant. */
  private truthOrder(node: Node): bool {
    const right = node.args[1];
    const isEquality = node.op == Comparison.Equal || node.op == Comparison.Unequal;
    if (right.type != DataType.Boolean || (isEquality && (right.isConstant || this.isJoinKey(node)))) return false;
    return this.template(
      `CAST($1 AS INT32) ${right.isConstant ? `${COMPARISON_SIGNS[node.op]}${right.bits}` : `- CAST($2 AS INT32)${COMPARISON_SIGNS[node.op]}0`}`,
      node,
    );
  }

  /** Under an OR, the optimiser makes it a member of an IN, which then ignores it. */
  private columnEquality(node: Node): bool {
    const isEqual = node.op == Comparison.Equal;
    if (
      (!isEqual && node.op != Comparison.Unequal) ||
      node.args[1].isConstant ||
      hasUntypedPart(node) ||
      this.conjuncts.includes(node)
    )
      return false;
    if (this.binder.context.knows(TableModelGetsRight.equalityLists)) return false;
    const zero = isFloatingType(node.args[0].type) && isFloatingType(node.args[1].type) ? " + 0" : "";
    return this.template(
      isEqual ? `($1${zero} >= $2${zero} AND $1${zero} <= $2${zero})` : `($1${zero} < $2${zero} OR $1${zero} > $2${zero})`,
      node,
    );
  }

  /** Outside the scan, -0.0 is taken to be less than 0. */
  private unsignedZero(node: Node): bool {
    const left = node.args[0];
    const right = node.args[1];
    if (right.isConstant && (!isFloatingType(right.type) || right.real != 0)) return false;
    const isLeftComputed = isFloatingType(left.type) && !this.isScanned(left);
    const isRightComputed = isFloatingType(right.type) && !this.isScanned(right) && !right.isConstant;
    if (!isLeftComputed && !isRightComputed) return false;
    return this.template(`$1${isLeftComputed ? " + 0" : ""}${COMPARISON_SIGNS[node.op]}$2${isRightComputed ? " + 0" : ""}`, node);
  }

  private isScanned(node: Node): bool {
    const field = this.binder.fieldOf(node);
    return node.isColumn && this.isInFilter && !this.isInCase && (field === null || field.column !== null);
  }

  /** A real that is divided by zero gives Infinity or NaN, and only an integer gives the error. */
  private checkedDivision(node: Node): bool {
    if (!isDivision(node) || !isFloatingType(node.type) || (node.args[1].isConstant && node.args[1].bits << 1 != 0)) return false;
    return this.template(`($1 ${String.fromCharCode(node.op)} $2 + sign(0) / CAST($1 IS NULL OR $2 + 0 <> 0 AS INT32))`, node);
  }

  /** OR computes all its operands, so one cannot keep the next from dividing by zero. CASE can. */
  private guardedDisjunction(node: Node): bool {
    let guards = 1;
    while (guards < node.args.length && !mayDivideByZero(node.args[guards])) guards++;
    if (guards == node.args.length) return false;
    this.put("CASE WHEN ");
    this.writeParts(node.withArgs(node.args.slice(0, guards)), 0, " OR ");
    this.put(" THEN TRUE ELSE ");
    this.writeParts(node, 0, " OR ");
    this.put(" END");
    return true;
  }

  /** An aggregate of a TIMESTAMP field is taken of the time instead. */
  private momentAggregate(node: Node, name: string): bool {
    if (node.args.length != 1 || node.args[0].type != DataType.Timestamp || this.binder.isTimeColumn(node.args[0])) return false;
    if (this.binder.context.knows(TableModelGetsRight.momentAggregates)) return false;
    return this.template(`CAST(${name}(CAST($1 AS INT64)) AS TIMESTAMP)`, node);
  }

  /** A group's greatest real is NULL unless it is above 0. */
  private groupedMaximum(node: Node): bool {
    const isGrouped = this.block !== null && this.block!.groupKeys.length > 0;
    if (node.op != Aggregation.Maximum || !isFloatingType(node.type) || !isGrouped) return false;
    return !this.binder.context.knows(TableModelGetsRight.groupedMaxima) && this.template("(- min(- $1))", node);
  }
}
