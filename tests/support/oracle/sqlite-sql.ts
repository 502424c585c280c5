/** Writes a query for SQLite. What SQLite lacks or does another way becomes a call of `js`, with the number of a function. */
import { clausesOf, type Compute, type Expr, nodesOf, type Order, type Select, type Source, totalOrder } from "./tree.ts";

export interface Reading {
  /** Computes all that no CASE or COALESCE guards, on every row, to learn which errors some order of evaluation could meet. */
  isEager?: boolean;
  /** Leaves out a device's rows in which every measurement named is NULL. */
  isSparse?: boolean;
}

function unguarded(expr: Expr): Expr[] {
  const isGuard = typeof expr.reference === "string" && /^(CASE|COALESCE)/.test(expr.reference) && !expr.isAggregate;
  const isCoalesce = isGuard && expr.sql.search(/COALESCE|IFNULL/) >= 0;
  const firstTest = /WHEN \$(\d)/.exec(expr.sql)?.[1];
  const always = isCoalesce ? [expr.args[0]] : isGuard && firstTest ? [expr.args[Number(firstTest)]] : expr.args;
  return [expr, ...always.flatMap(unguarded)];
}

export class SqliteWriter {
  readonly functions: Compute[] = [];

  constructor(private readonly reading: Reading) {}

  /** All the rows, whatever the limit. After the items come the extra columns. */
  outermost(select: Select, extras: string[]): string {
    return this.body(select, extras) + this.order(select.order, select);
  }

  expr(expr: Expr, select: Select): string {
    if (expr.select) return this.inner(expr.select);
    if (expr.key) return this.expr(select.groups.find(({ name }) => name === expr.key)!.expr, select);
    const args = expr.args.map((arg) => this.expr(arg, select));
    if (typeof expr.reference === "string") return `(${expr.reference.replace(/\$(\d)/g, (_, i) => args[i])})`;
    return `js(${[this.functions.push(expr.reference) - 1, ...args]})`;
  }

  private inner(select: Select): string {
    const { limit } = select;
    const window = limit && !this.reading.isEager ? ` LIMIT ${limit.count ?? -1} OFFSET ${limit.offset}` : "";
    return `(${this.body(select, [])}${this.order(totalOrder(select), select)}${window})`;
  }

  private body(select: Select, extras: string[]): string {
    const { items, from, groups, compound } = select;
    const [where, having] = this.conditions(select);
    const columns = [...items.map(({ expr, name }) => `${this.expr(expr, select)} AS \`${name}\``), ...extras];
    const parts = [
      `SELECT ${select.isDistinct ? "DISTINCT " : ""}${columns}`,
      ...from.map((source) => this.source(source, select)),
      where && `WHERE ${where}`,
      groups.length > 0 && `GROUP BY ${groups.map(({ expr }) => this.expr(expr, select))}`,
      having && `HAVING ${having}`,
      compound && `${compound.operator} ${this.body(compound.select, [])}`,
    ];
    return parts.filter(Boolean).join(" ");
  }

  private conditions(select: Select): (string | undefined)[] {
    if (!this.reading.isEager) return [select.where, select.having].map((expr) => expr && this.expr(expr, select));
    const fallible = clausesOf(select)
      .flatMap(unguarded)
      .filter((expr) => expr.select || (expr.args.length > 0 && typeof expr.reference !== "string"));
    const isOfGroups = (expr: Expr) => nodesOf(expr).some(({ isAggregate }) => isAggregate);
    return [false, true].map((wanted) =>
      fallible
        .filter((expr) => isOfGroups(expr) === wanted)
        .map((expr) => `touch(${this.expr(expr, select)})`)
        .join(" AND "),
    );
  }

  private source({ name, table, select, join, on }: Source, owner: Select): string {
    const body = table ? this.table(table.name, owner) : this.inner(select!);
    return `${join ?? "FROM"} ${body} AS ${name}${on ? ` ON ${this.expr(on, owner)}` : ""}`;
  }

  private table(name: string, owner: Select): string {
    const named = clausesOf(owner)
      .flatMap(nodesOf)
      .flatMap(({ column }) => (column && column !== "Time" ? [column] : []));
    if (!this.reading.isSparse || named.length === 0) return name;
    return `(SELECT * FROM ${name} WHERE ${named.map((column) => `${column} NOTNULL`).join(" OR ")})`;
  }

  /** SQLite would put NULLs first when ascending. */
  private order(order: Order[], select: Select): string {
    const terms = order.map(({ by, direction, nulls }) => {
      const key = typeof by === "string" ? select.items.findIndex(({ name }) => name === by) + 1 : this.expr(by, select);
      return `${key}${direction}${nulls || " NULLS LAST"}`;
    });
    return terms.length > 0 ? ` ORDER BY ${terms}` : "";
  }
}
