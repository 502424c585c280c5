/** A generated query, as a tree that can be written for the driver and for SQLite, and made smaller. */

/** A `float` is a FLOAT that single precision computes exactly; a `single` is any FLOAT, and takes no part in arithmetic. */
export type Type = "int" | "long" | "float" | "single" | "double" | "text" | "bool" | "date" | "stamp" | "blob";

/** As SQLite holds it: a boolean is 1 or 0, a date is text, and a timestamp is milliseconds. */
export type Value = number | bigint | string | Uint8Array | null;

/** Gets no NULL, since a NULL argument gives NULL. Its arguments are known only to the row that names it. */
export type Compute = (...values: never[]) => Value;

/** How tightly an operator binds, so that the driver's text has only the parentheses that it needs. */
export const LEVEL = { or: 1, and: 2, not: 3, predicate: 4, sum: 5, product: 6, sign: 7, primary: 8 };

export interface Expr {
  type: Type;
  /** For the driver. `$0` stands for the first argument. */
  sql: string;
  /** For SQLite: text of the same kind, or a function of the arguments. */
  reference: string | Compute;
  args: Expr[];
  level?: number;
  parameter?: { value: unknown };
  column?: string;
  /** Stands for the grouping key with this name. */
  key?: string;
  select?: Select;
  isAggregate?: boolean;
  /** Has its type only from what it meets, so it cannot stand alone. */
  isLoose?: boolean;
  /** Small and dyadic, so that sums and rounding are exact in any order. */
  isTame?: boolean;
  /** Libraries and orders of summing differ in the last digits. The error is relative to the value, or to its terms. */
  tolerance?: "value" | "terms";
  /** The same in its plainest spelling. */
  plain?: Expr;
}

export interface Item {
  expr: Expr;
  name: string;
  /** What follows the expression, such as ` AS "c1"`. */
  label: string;
}

export type Spelling = "expression" | "alias" | "position";

export interface Source {
  /** SQLite's name for it, and the driver's if it has a label. */
  name: string;
  label: string;
  table?: { name: string; sql: string };
  select?: Select;
  isWith?: boolean;
  /** What stands before it, unless it is the first. */
  join?: string;
  on?: Expr;
}

export interface Order {
  /** The name of an item, or an expression of its own. */
  by: string | Expr;
  spelling: Spelling;
  direction: string;
  nulls: string;
}

export interface Limit {
  count?: number;
  offset: number;
  /** `$0` is the count and `$1` the offset. */
  sql: string;
  isBound: boolean;
}

export interface Select {
  items: Item[];
  /** What stands for all the items, such as `*`. */
  star?: string;
  isDistinct?: boolean;
  from: Source[];
  where?: Expr;
  groups: { name: string; expr: Expr; spelling: Spelling }[];
  having?: Expr;
  compound?: { operator: string; select: Select };
  order: Order[];
  limit?: Limit;
}

export function node(type: Type, sql: string, reference: string | Compute, args: Expr[] = [], more: Partial<Expr> = {}): Expr {
  return { type, sql, reference, args, ...more };
}

/** The expression and all below it, but not those of a subquery. */
export function nodesOf(expr: Expr): Expr[] {
  return [expr, ...expr.args.flatMap(nodesOf)];
}

export function clausesOf({ items, from, where, groups, having, order }: Select): Expr[] {
  const clauses = [...[...items, ...groups].map(({ expr }) => expr), ...from.map(({ on }) => on), ...order.map(({ by }) => by)];
  return [...clauses, where, having].filter((clause) => typeof clause === "object");
}

/** The query and all within it. */
export function selectsOf(select: Select): Select[] {
  const holders = [...select.from, select.compound, ...clausesOf(select).flatMap(nodesOf)];
  return [select, ...holders.flatMap((holder) => (holder?.select ? selectsOf(holder.select) : []))];
}

export function readsColumn(expr: Expr): boolean {
  return nodesOf(expr).some(({ column, key, isAggregate }) => column ?? key ?? isAggregate);
}

/** Whether it has a join, a set operation, or a subquery other than a derived table. */
export function combinesTables(query: Select): boolean {
  const hasSubquery = (select: Select) => clausesOf(select).some((clause) => nodesOf(clause).some((expr) => expr.select));
  return selectsOf(query).some((select) => select.from.length > 1 || select.compound || hasSubquery(select));
}

/** A limit inside a query must leave no choice of rows, so every item breaks ties. */
export function totalOrder({ items, order, limit }: Select): Order[] {
  if (!limit) return order;
  const rest = items.filter(({ name }) => !order.some(({ by }) => by === name));
  return [...order, ...rest.map(({ name }): Order => ({ by: name, spelling: "position", direction: "", nulls: "" }))];
}
