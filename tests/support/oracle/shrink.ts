/** Smaller queries than a given one, the boldest first. Some name what they have dropped; SQLite refuses those. */
import { type Expr, readsColumn, type Select } from "./tree.ts";

function* eachSmaller<T>(list: T[], smaller: (member: T) => Iterable<T>): Generator<T[]> {
  for (const [i, member] of list.entries()) for (const other of smaller(member)) yield list.with(i, other);
}

function* smallerExprs(expr: Expr): Generator<Expr> {
  if (!expr.isLoose && !expr.tolerance) {
    // What an aggregate reads cannot stand outside it.
    const below = (parent: Expr): Expr[] => (parent.isAggregate ? [] : parent.args.flatMap((arg) => [arg, ...below(arg)]));
    yield* below(expr).filter(({ type, isLoose }) => type === expr.type && !isLoose);
  }
  if (/ IN \(\$1, /.test(expr.sql)) {
    const shorter = expr.sql.replace(/, \$\d\)$/, ")");
    for (let i = 1; i < expr.args.length; i++)
      yield { ...expr, sql: shorter, reference: shorter, args: expr.args.toSpliced(i, 1) };
  }
  if (expr.select) for (const select of smallerSelects(expr.select)) yield { ...expr, select };
  for (const args of eachSmaller(expr.args, smallerExprs)) yield { ...expr, args };
  if (expr.plain && expr.plain.sql !== expr.sql) yield expr.plain;
}

/** A constant key would be read as a position. */
function smallerKeys(expr: Expr): Expr[] {
  return [...smallerExprs(expr)].filter(readsColumn);
}

function withoutItem(select: Select, index: number): Select {
  const { items, order, compound } = select;
  return {
    ...select,
    items: items.toSpliced(index, 1),
    order: order.filter(({ by }) => by !== items[index].name),
    compound: compound && { ...compound, select: withoutItem(compound.select, index) },
  };
}

function* smallerSelects(select: Select): Generator<Select> {
  const { items, from, groups, order, compound, limit } = select;
  for (const clause of ["compound", "limit", "where", "having", "isDistinct", "star"] as const) {
    if (select[clause]) yield { ...select, [clause]: undefined };
  }
  for (const i of order.keys()) yield { ...select, order: order.toSpliced(i, 1) };
  if (items.length > 1 && !select.star) {
    if (items.length > 3 && !compound) for (const item of items) yield { ...select, items: [item], order: [] };
    for (const i of items.keys()) yield withoutItem(select, i);
  }
  for (const i of groups.keys()) yield { ...select, groups: groups.toSpliced(i, 1) };
  if (from.length > 1) yield { ...select, from: [from[0]] };
  for (const clause of ["where", "having"] as const) {
    for (const expr of select[clause] ? smallerExprs(select[clause]) : []) yield { ...select, [clause]: expr };
  }
  for (const [i, source] of from.entries()) {
    if (source.isWith) yield { ...select, from: from.with(i, { ...source, isWith: false }) };
    for (const on of source.on ? smallerExprs(source.on) : []) yield { ...select, from: from.with(i, { ...source, on }) };
    for (const inner of source.select ? smallerSelects(source.select) : []) {
      yield { ...select, from: from.with(i, { ...source, select: inner }) };
    }
  }
  for (const other of compound ? smallerSelects(compound.select) : [])
    yield { ...select, compound: { ...compound!, select: other } };
  for (const smaller of eachSmaller(items, (item) => [...smallerExprs(item.expr)].map((expr) => ({ ...item, expr })))) {
    if (!select.star) yield { ...select, items: smaller };
  }
  for (const smaller of eachSmaller(groups, (group) => smallerKeys(group.expr).map((expr) => ({ ...group, expr })))) {
    yield { ...select, groups: smaller };
  }
  for (const smaller of eachSmaller(order, (key) =>
    typeof key.by === "string" ? [] : smallerKeys(key.by).map((by) => ({ ...key, by })),
  )) {
    yield { ...select, order: smaller };
  }
  if (limit?.isBound) yield { ...select, limit: { ...limit, isBound: false } };
}

function* candidates(query: Select): Generator<Select> {
  for (const { select } of query.from) if (select) yield select;
  if (query.compound) yield query.compound.select;
  yield* smallerSelects(query);
  // Nothing reads the outermost items, so they may also change their type.
  for (const [i, item] of query.star || query.compound ? [] : query.items.entries()) {
    const parts = item.expr.args.filter((arg) => !arg.isLoose && !item.expr.isAggregate);
    for (const expr of parts) yield { ...query, items: query.items.with(i, { ...item, expr }) };
  }
}

/** The smallest query found before the deadline for which `stillFails` holds. */
export function shrink(query: Select, stillFails: (candidate: Select) => boolean, deadlineMs: number): Select {
  for (const candidate of candidates(query)) {
    if (Date.now() > deadlineMs) break;
    if (stillFails(candidate)) return shrink(candidate, stillFails, deadlineMs);
  }
  return query;
}
