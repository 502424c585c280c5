import { Binder } from "../meaning/binder";
import { SchemaColumn } from "../meaning/schema";
import { textOf } from "../syntax/constants";
import { Comparison, Flag, Kind, Node } from "../syntax/node";
import { quoteName, quoteString, spellColumn } from "../syntax/quoting";
import { COMPARISON_SIGNS } from "../write/writer";

/** Each is a statement of its own. */
const MAX_RANGES = 1000;

/** Bound conditions in the few forms that the server's DELETE reads. */
export class DeletionFilters {
  constructor(private readonly binder: Binder) {}

  /** For a table: times against constants, and tags equal to texts or NULL. Null if it is anything else. */
  spell(node: Node): string | null {
    const kind = node.kind;
    const isJunction = kind == Kind.And || kind == Kind.Or;
    const column: SchemaColumn | null = isJunction ? null : this.subjectOf(node);
    if (!isJunction && column === null) return null;
    if (kind == Kind.IsNull) return column!.isTag ? `${quoteName(column!.spelling, true)} IS NULL` : null;
    const parts: string[] = [];
    for (let i = i32(!isJunction); i < node.args.length; i++) {
      const part = isJunction
        ? this.spell(node.args[i])
        : comparison(column!, kind == Kind.In ? Comparison.Equal : node.op, node.args[i]);
      if (part === null) return null;
      parts.push(part);
    }
    return parts.length == 1 ? parts[0] : `(${parts.join(kind == Kind.And ? " AND " : " OR ")})`;
  }

  /** For a device: the first and last time of each range. Null unless it is a condition on the time alone. */
  rangesOf(node: Node): i64[] | null {
    const kind = node.kind;
    const isJunction = kind == Kind.And || kind == Kind.Or;
    const column: SchemaColumn | null = isJunction ? null : this.subjectOf(node);
    if (!isJunction && (column === null || !column.isTime || kind == Kind.IsNull)) return null;
    let ranges: i64[] = kind == Kind.And ? [i64.MIN_VALUE, i64.MAX_VALUE] : [];
    for (let i = i32(!isJunction); i < node.args.length; i++) {
      const part = isJunction
        ? this.rangesOf(node.args[i])
        : rangesBy(kind == Kind.In ? Comparison.Equal : node.op, node.args[i].bits);
      if (part === null) return null;
      ranges = kind == Kind.And ? overlapsOf(ranges, part) : ranges.concat(part);
      if (ranges.length > 2 * MAX_RANGES) return null;
    }
    return ranges;
  }

  /** The column that a predicate compares with constants. */
  private subjectOf(node: Node): SchemaColumn | null {
    if ((node.kind != Kind.Compare && node.kind != Kind.In && node.kind != Kind.IsNull) || node.has(Flag.Negated)) return null;
    for (let i = 1; i < node.args.length; i++) if (!node.args[i].isConstant) return null;
    const field = this.binder.fieldOf(node.args[0]);
    return field === null ? null : field.column;
  }
}

export function keyComparison(column: SchemaColumn, sign: string, value: Node): string {
  const name = spellColumn(column.spelling);
  if (value.isNull) return `${name} IS NULL`;
  return name + sign + (!column.isTime ? quoteString(textOf(value)) : value.has(Flag.Now) ? "now()" : value.bits.toString());
}

function comparison(column: SchemaColumn, op: i32, value: Node): string | null {
  if (!column.isTime && (!column.isTag || op != Comparison.Equal)) return null;
  if (op != Comparison.Unequal) return keyComparison(column, COMPARISON_SIGNS[op], value);
  return `(${keyComparison(column, " < ", value)} OR ${keyComparison(column, " > ", value)})`;
}

function rangesBy(op: i32, time: i64): i64[] {
  const isIncluded = (op & Comparison.Equal) != 0;
  const ranges: i64[] = op == Comparison.Equal ? [time, time] : [];
  if (op & Comparison.Less && (isIncluded || time > i64.MIN_VALUE)) addRange(ranges, i64.MIN_VALUE, time - i64(!isIncluded));
  if (op & Comparison.Greater && (isIncluded || time < i64.MAX_VALUE)) addRange(ranges, time + i64(!isIncluded), i64.MAX_VALUE);
  return ranges;
}

function overlapsOf(a: i64[], b: i64[]): i64[] {
  const ranges: i64[] = [];
  for (let i = 0; i < a.length; i += 2)
    for (let j = 0; j < b.length && ranges.length <= 2 * MAX_RANGES; j += 2)
      addRange(ranges, max(a[i], b[j]), min(a[i + 1], b[j + 1]));
  return ranges;
}

function addRange(ranges: i64[], first: i64, last: i64): void {
  if (first > last) return;
  ranges.push(first);
  ranges.push(last);
}

/** The WHERE of a tree-model DELETE, if the range needs one. */
export function whereInRange(first: i64, last: i64): string {
  const bounds: string[] = [];
  if (first > i64.MIN_VALUE) bounds.push(`time >= ${first}`);
  if (last < i64.MAX_VALUE) bounds.push(`time <= ${last}`);
  return bounds.length == 0 ? "" : ` WHERE ${bounds.join(" AND ")}`;
}
