import { isFloatingType } from "../../convert/out/to-number";
import { DataType, isTextType } from "../../iotdb/data-type";
import { TableModelGetsRight } from "../../iotdb/releases";
import { Relation } from "../meaning/scope";
import { Comparison, Flag, Kind, Node, SubqueryUse } from "../syntax/node";
import { Aggregation } from "../values/scalars";
import { TWO_TO_THE_53, isLongType } from "../values/types";
import { appendInteger } from "../write/literal";
import { COMPARISON_SIGNS } from "../write/writer";
import { hasUntypedPart } from "./abilities";
import { TableExpressionWriter } from "./expression-writer";
import { mayDivideByZero } from "./stale-operands";

function isListable(node: Node): bool {
  if (node.kind != Kind.Compare || node.op != Comparison.Equal || hasUntypedPart(node)) return false;
  return node.args[1].isConstant && node.args[0].type != DataType.Boolean;
}

function asRange(equality: Node): Node {
  const from = new Node(Kind.Compare, equality.args, Comparison.AtLeast).typed(DataType.Boolean).at(equality);
  const to = new Node(Kind.Compare, equality.args, Comparison.AtMost).typed(DataType.Boolean).at(equality);
  return new Node(Kind.And, [from, to]).typed(DataType.Boolean).at(equality);
}

/** The table model's predicates. Each rule is named for what it writes, and its comment is the fault that it avoids. */
export abstract class TableConditionWriter extends TableExpressionWriter {
  /** A WHERE or an ON is being written, which the server may push into its scan. */
  protected isInFilter: bool = false;
  /** The conditions at its top. */
  protected conjuncts: Node[] = [];

  protected writeCondition(node: Node): bool {
    // prettier-ignore
    switch (node.kind) {
      case Kind.Compare: return this.timeComparison(node) || this.exactComparison(node) || this.truthOrder(node) || this.columnEquality(node) || this.unsignedZero(node);
      case Kind.In: return this.listAsComparison(node) || (this.isInCase ? this.guardedList(node) : this.timeList(node));
      case Kind.Or: return this.unlistedEqualities(node) || this.guardedDisjunction(node);
      case Kind.Subquery: return this.differenceFromAny(node) || this.membership(node);
      case Kind.Not: return node.args[0].kind == Kind.Subquery && node.args[0].op == SubqueryUse.Member && this.conjuncts.includes(node) && this.absence(node.args[0]);
      default: return false;
    }
  }

  /** The optimiser makes a list of one an equality, with an equality's faults; and in any list -0.0 is not 0. */
  private listAsComparison(node: Node): bool {
    const operand = node.args[0];
    const isReal = isFloatingType(operand.type) && !this.isScanned(operand);
    if (node.args.length == 2 && (isReal || this.mayBeLong(node.args[1]))) {
      const comparison = node.has(Flag.Negated) ? Comparison.Unequal : Comparison.Equal;
      this.writeOperand(new Node(Kind.Compare, node.args, comparison).typed(DataType.Boolean).at(node));
      return true;
    }
    if (!isReal || operand.kind == Kind.Hidden || !node.args.some((member: Node): bool => member.isConstant && member.bits == 0))
      return false;
    const args = node.args.slice();
    args[0] = new Node(Kind.Hidden, [operand]).typed(operand.type).at(operand);
    this.write(node.withArgs(args));
    return true;
  }

  /** Within a CASE, an IN gives no rows unless its operand has a second use. */
  private guardedList(node: Node): bool {
    if (hasUntypedPart(node) || this.binder.context.knows(TableModelGetsRight.nestedVariadics)) return false;
    this.writeList(`CASE WHEN $1 IS NOT NULL THEN $1${node.has(Flag.Negated) ? " NOT" : ""} IN (`, node, 1);
    this.put(" END");
    return true;
  }

  /** The optimiser would make such an IN of equalities that OR joins. */
  private unlistedEqualities(node: Node): bool {
    if (!this.isInCase || node.args.filter((part: Node): bool => isListable(part)).length < 2) return false;
    this.write(node.withArgs(node.args.map<Node>((part: Node): Node => (isListable(part) ? asRange(part) : part))));
    return true;
  }

  /** The server also reports some members as missing, in rows of their own. Only a filter for members is safe from those. */
  private membership(node: Node): bool {
    if (node.op != SubqueryUse.Member && node.op != SubqueryUse.NoMember) return false;
    if (this.conjuncts.includes(node)) return node.op == SubqueryUse.NoMember && this.absence(node);
    if (this.binder.context.knows(TableModelGetsRight.missingMembers)) return false;
    this.refuse(
      node,
      "IoTDB can repeat rows for IN with a subquery, unless it is a whole condition of a WHERE; write EXISTS instead",
    );
    return true;
  }

  private absence(node: Node): bool {
    if (this.binder.context.knows(TableModelGetsRight.missingMembers)) return false;
    this.put("(");
    this.noMemberIs(node, ' WHERE "a member" = $1) AND ');
    this.noMemberIs(node, ' WHERE "a member" IS NULL) AND ($1 IS NOT NULL OR ');
    this.noMemberIs(node, ")))");
    return true;
  }

  private noMemberIs(node: Node, closing: string): void {
    this.put("NOT EXISTS (SELECT 1 FROM (");
    this.write(node.args[1]);
    this.put(') "the members"("a member")');
    this.writeTemplate(closing, node);
  }

  /** The server lets a NULL differ from a list of several values. */
  private differenceFromAny(node: Node): bool {
    if (node.op != SubqueryUse.AnyOther || !this.conjuncts.includes(node)) return false;
    this.writeTemplate("$1 IS NOT NULL AND ", node);
    this.splice(node);
    return true;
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
}
