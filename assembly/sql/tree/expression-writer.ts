import { isFloatingType } from "../../convert/out/to-number";
import { DataType, dataTypeName, isTextType } from "../../iotdb/data-type";
import { isTimeName } from "../meaning/schema";
import { Relation } from "../meaning/scope";
import { Flag, Kind, Node } from "../syntax/node";
import { plainTemplateOf } from "../table/templates";
import { Aggregation, Scalar } from "../values/scalars";
import { isIntegerType } from "../values/types";
import { Writer } from "../write/writer";

/** The server sees at once that no file can hold such a row. */
export const NO_TIME = "(time < 0 AND time > 0)";
/** By Aggregation. */
export const TREE_AGGREGATES: StaticArray<string> = ["count", "sum", "avg", "min_value", "max_value"];

function templateOf(call: Node): string {
  const isShort = call.args.length < 3;
  // prettier-ignore
  switch (call.op) {
    case Scalar.Round: return call.args.length == 1 ? "round($1)" : "round($1, $2)";
    case Scalar.Cot: return "(1 / tan($1))";
    case Scalar.Length: return "length($1)";
    case Scalar.Left: return "substring($1, 1, $2)";
    case Scalar.Replace: return isShort ? "" : "replace($1, $2, $3)";
    case Scalar.Substring: return isShort ? "substring($1, $2)" : "substring($1, $2, $3)";
    default: return plainTemplateOf(call.op);
  }
}

/** The tree model's expressions. */
export abstract class TreeExpressionWriter extends Writer {
  /** The device, in a statement that names it as a table. */
  device: Relation | null = null;
  /** A condition is being written, where a constant needs a form of its own. */
  protected isInFilter: bool = false;

  protected writeInDialect(node: Node): bool {
    // prettier-ignore
    switch (node.kind) {
      case Kind.Constant: return this.specialConstant(node);
      case Kind.Column: return this.column(node);
      case Kind.Star: return this.device !== null && this.device!.isCalled(node.qualifier) && this.template("*", node);
      case Kind.Table: return this.device !== null && this.path(node);
      // The server's NOT binds tighter than its comparisons.
      case Kind.Not: return this.device !== null && this.template("NOT $1", node);
      case Kind.In: return this.timeList(node);
      case Kind.Cast: return !node.has(Flag.AsWritten) && this.cast(node);
      case Kind.Call: return node.has(Flag.AsWritten) ? this.device !== null && this.aggregate(node) : this.call(node);
      default: return false;
    }
  }

  protected writeArgument(parent: Node, argument: Node): void {
    const isCondition = parent.kind == Kind.And || parent.kind == Kind.Or || parent.kind == Kind.Clause;
    const isNever = isCondition && argument.isConstant && argument.bits == 0 && !argument.has(Flag.AsWritten);
    if (isNever && this.isInFilter) this.put(NO_TIME);
    else this.write(argument);
  }

  private path(table: Node): bool {
    this.put(this.binder.context.serverNameOf(table));
    return true;
  }

  private specialConstant(node: Node): bool {
    if (!isFloatingType(node.type) || node.isNull || isFinite(node.real)) return false;
    this.fault = this.sql.faultAt(node.start, "22003", "IoTDB's SQL has no way to write this infinity or NaN here");
    return true;
  }

  /** In quotes or after a qualifier, the time would name a measurement. */
  isTime(node: Node): bool {
    const device = this.device;
    if (!node.isColumn || !isTimeName(node.name)) return false;
    return device !== null ? device.isCalled(node.qualifier) : node.qualifier == "" && !node.has(Flag.DoubleQuoted);
  }

  private column(node: Node): bool {
    const isQuoted = node.end - node.start > node.name.length;
    if (this.isTime(node)) {
      if (!isQuoted && node.has(Flag.AsWritten)) return false;
      this.separate();
      this.put("time");
      this.separateFrom(node.end);
      return true;
    }
    const device = this.device;
    const field = this.binder.fieldOf(node);
    if (device === null || !device.isCalled(node.qualifier)) return false;
    if (field === null ? node.qualifier == "" : !isQuoted && node.has(Flag.AsWritten) && field.name == node.name) return false;
    this.putName(field === null ? node.name : field.name);
    return true;
  }

  /** The server takes a list of times to be in order, and loses rows if it is not. */
  private timeList(node: Node): bool {
    const times = node.args.slice(1);
    if (
      !this.isTime(node.args[0]) ||
      !times.every((time: Node): bool => time.isConstant && (isIntegerType(time.type) || time.type == DataType.Timestamp))
    )
      return false;
    times.sort((a: Node, b: Node): i32 => i32(a.bits > b.bits) - i32(a.bits < b.bits));
    const list = times.map<string>((time: Node): string => time.bits.toString()).join(", ");
    return this.template(`$1${node.has(Flag.Negated) ? " NOT" : ""} IN (${list})`, node);
  }

  /** The server's count(*) counts the values of each measurement, and its count_time(*) counts rows. */
  private aggregate(node: Node): bool {
    if (node.args.length != 1) return false;
    const operand = node.args[0];
    if (node.name == "COUNT" && (operand.kind == Kind.Star || operand.isConstant || this.isTime(operand)))
      return this.template("count_time(*)", node);
    if (node.name != "MIN" && node.name != "MAX") return false;
    return this.template(`${TREE_AGGREGATES[node.name == "MIN" ? Aggregation.Minimum : Aggregation.Maximum]}($1)`, node);
  }

  /** The server casts dates in its own zone, whatever the session's is. */
  private cast(node: Node): bool {
    const type = node.type;
    if (type == DataType.Date || type == DataType.Timestamp || type == DataType.Blob) return this.refuseOnPath(node);
    return this.template(`CAST($1 AS ${isTextType(type) ? "TEXT" : dataTypeName(type)})`, node);
  }

  private call(node: Node): bool {
    const template = templateOf(node);
    return template == "" ? this.refuseOnPath(node) : this.template(template, node);
  }

  private refuseOnPath(node: Node): bool {
    const advice = "name the device as a table, as in `root.plant`.`pump`, in a query without IoTDB's own clauses and functions";
    this.refuse(node, `The tree model cannot compute ${this.binder.quote(node)}; ${advice}`);
    return true;
  }
}
