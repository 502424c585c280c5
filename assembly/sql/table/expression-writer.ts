import { isFloatingType } from "../../convert/out/to-number";
import { DataType, dataTypeName } from "../../iotdb/data-type";
import { TableModelGetsRight } from "../../iotdb/releases";
import { Block, Field } from "../meaning/scope";
import { Flag, Kind, Node } from "../syntax/node";
import { Aggregation, Scalar } from "../values/scalars";
import { isBytesType, isIntegerType, isNumberType } from "../values/types";
import { Writer } from "../write/writer";
import { hasUntypedPart } from "./abilities";
import { clearedOperandOf } from "./shared-operands";
import { SEAL_OPENING, Seals, isAmong, isDivision } from "./stale-operands";
import { templateOf } from "./templates";

/** Of all conditions that are never met, only this one survives the optimiser on a table without tags. */
export const NEVER = "lower('a') LIKE 'b'";

/** The table model's expressions. Each rule is named for what it writes, and its comment is the fault that it avoids. */
export abstract class TableExpressionWriter extends Writer {
  /** The query whose clause is being written. */
  protected block: Block | null = null;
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
      case Kind.Case: return !this.isInCase && this.outermostCase(node);
      case Kind.Arithmetic: return this.appliesRules && this.checkedDivision(node);
      case Kind.Aggregate: return this.groupedMaximum(node) || (node.op >= Aggregation.Minimum && this.momentAggregate(node, node.op == Aggregation.Minimum ? "min" : "max"));
      default: return this.appliesRules && this.writeCondition(node);
    }
  }

  protected abstract writeCondition(node: Node): bool;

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
    if (node.bits == 0) return this.template("($1 + 0)", node);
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
    else this.writeFunction(node);
    return true;
  }

  private writeFunction(node: Node): void {
    const template = templateOf(node);
    if (template != "") this.writeTemplate(node.op == Scalar.Abs ? this.checkedAbs(node) : template, node);
    else this.refuse(node, `IoTDB cannot compute ${this.binder.quote(node)}, and the driver can only in a query on one table`);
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

  /** A real that is divided by zero gives Infinity or NaN, and only an integer gives the error. */
  private checkedDivision(node: Node): bool {
    if (!isDivision(node) || !isFloatingType(node.type) || (node.args[1].isConstant && node.args[1].bits << 1 != 0)) return false;
    // A zero of its own, which a division among the operands cannot clear.
    const zero = `sign(${node.height}) * 0`;
    return this.template(`($1 ${String.fromCharCode(node.op)} $2 + ${zero} / CAST($1 IS NULL OR $2 + 0 <> 0 AS INT32))`, node);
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
