import { TypeSettings } from "../../convert/settings";
import { floorDivide } from "../../convert/time/calendar";
import { DataType } from "../../iotdb/data-type";
import { constant } from "../syntax/constants";
import { Comparison, Flag, Kind, Node } from "../syntax/node";
import { ExpressionBinder } from "./expression-binder";
import { Field } from "./scope";

/** The second instant of a date and time in the hour that the clocks repeat. Null for any other constant. */
export function laterTwinOf(value: Node, settings: TypeSettings): Node | null {
  if (!value.isConstant || !value.has(Flag.Repeated)) return null;
  const seconds = settings.zone.repeatAfter(floorDivide(value.bits, settings.ticksPerSecond));
  return constant(value.type, value.bits + seconds * settings.ticksPerSecond)
    .with(Flag.HasRest, value.has(Flag.HasRest))
    .at(value);
}

/** Conditions that pick rows by their whole key, as editing tools write them. A key that was read must find its row again. */
export abstract class KeyLookup extends ExpressionBinder {
  bindWhere(condition: Node): Node {
    // Each of its alternatives gives the time and every tag a value.
    return this.pinsKey(condition, this.timeIn(condition, true)) ? this.bindKeyed(condition) : this.bind(condition);
  }

  /** Whether a condition that is not yet bound gives every tag a value, and the time just one. */
  findsOneTime(condition: Node): bool {
    return this.pinsKey(condition, this.timeIn(condition, false));
  }

  private bindKeyed(node: Node): Node {
    const isJunction = node.kind == Kind.And || node.kind == Kind.Or;
    const field: Field | null = isJunction || node.kind == Kind.IsNull ? null : this.subjectOf(node);
    if (!isJunction && (field === null || field.column === null || !field.column!.isKey)) return this.bind(node);
    for (let i = 0; i < node.args.length; i++)
      node.replace(i, isJunction ? this.bindKeyed(node.args[i]) : this.bind(this.stringIfNoColumn(node, i)));
    node.measure();
    if (this.fault !== null) return node;
    const site = new Node(Kind.Opaque).at(node);
    const matches: Node[] = isJunction ? [] : this.furtherMatches(node, site);
    matches.unshift(this.type(node));
    return matches.length == 1 ? matches[0] : this.junction(Kind.Or, matches, site);
  }

  /** A tool binds the NULL that it read from a tag, and a date and time does not say which of the repeated hours it is in. */
  private furtherMatches(node: Node, site: Node): Node[] {
    const column = node.args[i32(!node.args[0].isColumn)];
    const matches: Node[] = [];
    for (let i = 0; i < node.args.length; i++) {
      const value = node.args[i];
      if (!value.isConstant || value.has(Flag.Sample)) continue;
      const isTime = column.type == DataType.Timestamp;
      const twin: Node | null = isTime ? laterTwinOf(this.meet(value, column.type, column), this.context.settings) : null;
      if (twin !== null) matches.push(this.compare(Comparison.Equal, this.share(column), twin, site));
      if (!isTime && value.isNull && value.has(Flag.FromMarker)) matches.push(this.isNullTest(this.share(column), false, site));
    }
    return matches;
  }

  private fieldNamed(node: Node): Field | null {
    return node.isColumn ? this.lookUp(node, false) : null;
  }

  private pinsKey(condition: Node, time: Field | null): bool {
    if (time === null || time.relation.schema === null) return false;
    const fields = time.relation.fields;
    for (let i = 0; i < fields.length; i++) if (fields[i].column!.isKey && !this.pins(condition, fields[i])) return false;
    return true;
  }

  private timeIn(node: Node, takesAlternatives: bool): Field | null {
    if (node.kind != Kind.And && !(node.kind == Kind.Or && takesAlternatives)) {
      const field: Field | null = takesAlternatives || node.args.length == 2 ? this.subjectOf(node) : null;
      return field !== null && field.column !== null && field.column!.isTime ? field : null;
    }
    for (let i = 0; i < node.args.length; i++) {
      const time = this.timeIn(node.args[i], takesAlternatives);
      if (time !== null || node.kind == Kind.Or) return time;
    }
    return null;
  }

  private pins(node: Node, field: Field): bool {
    if (node.kind != Kind.And && node.kind != Kind.Or) return this.subjectOf(node) === field;
    const isAnd = node.kind == Kind.And;
    for (let i = 0; i < node.args.length; i++) if (this.pins(node.args[i], field) == isAnd) return isAnd;
    return !isAnd;
  }

  /** The column that a predicate holds to given values, or to NULL. */
  private subjectOf(node: Node): Field | null {
    const isEquality = node.kind == Kind.Compare && node.op == Comparison.Equal;
    if (!(isEquality || node.kind == Kind.In || node.kind == Kind.IsNull) || node.has(Flag.Negated)) return null;
    const place = i32(isEquality && this.fieldNamed(node.args[0]) === null);
    const field = this.fieldNamed(node.args[place]);
    for (let i = 0; i < node.args.length && field !== null; i++) if (i != place && !this.isValue(node.args[i])) return null;
    return field;
  }

  /** In the tree model a word in double quotes may be a string. */
  private isValue(node: Node): bool {
    if (node.isColumn) return node.has(Flag.DoubleQuoted) && this.fieldNamed(node) === null;
    return !node.contains(Kind.Column) && !node.contains(Kind.Subquery) && !node.contains(Kind.Opaque);
  }
}
