import { isFloatingType } from "../../convert/out/to-number";
import { DataType, isTextType } from "../../iotdb/data-type";
import { Binder } from "../meaning/binder";
import { textOf } from "../syntax/constants";
import { Comparison, Flag, Kind, Node } from "../syntax/node";
import { TWO_TO_THE_53, isLongType } from "../values/types";

/** What a filter that the tree model gets right is about. */
export const enum Subject {
  /** The server cannot be trusted with it. */
  None = 0,
  Time = 1,
  Values = 2,
}

/** The server computes in doubles, and has no literal for the rest. */
function isExact(value: Node, type: DataType): bool {
  if (!value.isConstant || value.isNull || type == DataType.Blob) return false;
  if (isFloatingType(type)) return isFinite(value.real);
  return !isLongType(type) || (value.bits < TWO_TO_THE_53 && value.bits > -TWO_TO_THE_53);
}

/** Sorts a device's filters into those for the server and those for the driver. */
export class DeviceFilters {
  constructor(private readonly binder: Binder) {}

  /** An OR of the time and a value loses the rows that lack the value, so the two never go together. */
  subjectOf(node: Node): Subject {
    const kind = node.kind;
    const args = node.args;
    if (kind == Kind.Constant) return Subject.Time;
    if (kind == Kind.And || kind == Kind.Or) {
      const subject = this.subjectOf(args[0]);
      for (let i = 0; i < args.length; i++)
        if ((i > 0 && this.subjectOf(args[i]) != subject) || !mayBeJoined(args[i])) return Subject.None;
      return subject;
    }
    const column = args.length == 0 ? node : args[0];
    if (!column.isColumn) return Subject.None;
    if (!this.binder.isTimeColumn(column))
      return !this.binder.context.finishesAll && isRightForValues(node, column.type) ? Subject.Values : Subject.None;
    return (kind == Kind.Compare || kind == Kind.In) && args[1].isConstant ? Subject.Time : Subject.None;
  }

  /** A filter on the time alone that every row meets which meets this one; null if there is none. */
  timeRangeOf(node: Node): Node | null {
    if (this.subjectOf(node) == Subject.Time) return node;
    if (node.kind != Kind.And && node.kind != Kind.Or) return null;
    const ranges: Node[] = [];
    for (let i = 0; i < node.args.length; i++) {
      const range = this.timeRangeOf(node.args[i]);
      if (range !== null) ranges.push(range);
      else if (node.kind == Kind.Or) return null;
    }
    return ranges.length == 0 ? null : ranges.length == 1 ? ranges[0] : node.withArgs(ranges);
  }
}

/** Outside its scan the server fails on dates and BLOBs, and NOT LIKE loses rows. */
function mayBeJoined(node: Node): bool {
  if (node.kind == Kind.Like) return !node.has(Flag.Negated);
  return node.args.length == 0 || (node.args[0].type != DataType.Date && node.args[0].type != DataType.Blob);
}

function isRightForValues(node: Node, type: DataType): bool {
  const kind = node.kind;
  const args = node.args;
  if (kind == Kind.Column || kind == Kind.Not || kind == Kind.IsNull) return true;
  // Releases differ in what a backslash means.
  if (kind == Kind.Like) return args.length == 2 && isTextType(type) && args[1].isConstant && !textOf(args[1]).includes("\\");
  if (kind != Kind.Compare && kind != Kind.In) return false;
  if (type == DataType.Boolean && (kind == Kind.In || (node.op != Comparison.Equal && node.op != Comparison.Unequal)))
    return false;
  for (let i = 1; i < args.length; i++) if (!isExact(args[i], type)) return false;
  return true;
}

/** Whether a row in which every measurement that the filter names is NULL fails it, for a filter about values. */
export function rejectsEmptyRows(node: Node): bool {
  if (node.kind == Kind.And) return node.args.some((part: Node): bool => rejectsEmptyRows(part));
  if (node.kind == Kind.Or) return node.args.every((part: Node): bool => rejectsEmptyRows(part));
  return node.kind != Kind.IsNull || node.has(Flag.Negated);
}
