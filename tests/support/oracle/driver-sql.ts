/** Writes a query for the driver. */
import { type Expr, LEVEL, type Order, readsColumn, type Select, type Source, totalOrder } from "./tree.ts";

export interface Written {
  sql: string;
  parameters: unknown[];
}

/** The least level that an operand may have without parentheses. Operators group to the left. */
function levelWanted({ level }: Expr, isFirst: boolean): number {
  if (level === undefined) return 0;
  return isFirst && level !== LEVEL.predicate ? level : level + 1;
}

/** Each method writes from left to right, so that the parameters fall in the order of their markers. */
class Writer {
  readonly parameters: unknown[] = [];

  select(select: Select, isOutermost = false, hasWith = true): string {
    const { items, limit, compound } = select;
    const definitions = hasWith ? this.definitions(select) : [];
    const isTop = limit?.sql.startsWith("TOP");
    const clause = (word: string, parts: string[]) => (parts.length > 0 ? `${word} ${parts.join(", ")}` : "");
    const optional = (word: string, expr?: Expr) => expr && `${word} ${this.expr(expr, select)}`;
    const parts = [
      clause("WITH", definitions),
      select.isDistinct ? "SELECT DISTINCT" : "SELECT",
      isTop && this.limit(select),
      select.star ?? items.map(({ expr, label }) => this.expr(expr, select) + label).join(", "),
      ...select.from.map((source) => this.source(source, select)),
      optional("WHERE", select.where),
      clause(
        "GROUP BY",
        select.groups.map(({ name, expr, spelling }) =>
          this.key(
            select,
            items.findIndex((item) => item.expr.key === name),
            spelling,
            expr,
          ),
        ),
      ),
      optional("HAVING", select.having),
      compound && `${compound.operator} ${this.select(compound.select)}`,
      clause(
        "ORDER BY",
        (isOutermost ? select.order : totalOrder(select)).map((order) => this.order(order, select)),
      ),
      limit && !isTop && this.limit(select),
    ];
    return parts.filter(Boolean).join(" ");
  }

  /** One WITH inside another becomes an earlier member of its list. */
  private definitions({ from }: Select): string[] {
    return from.flatMap(({ name, select, isWith }) =>
      isWith ? [...this.definitions(select!), `${name} AS (${this.select(select!, false, false)})`] : [],
    );
  }

  private source({ name, label, table, select, isWith, join, on }: Source, owner: Select): string {
    const body = isWith ? name : `${table?.sql ?? `(${this.select(select!)})`}${label}`;
    return `${join ?? "FROM"} ${body}${on ? ` ON ${this.expr(on, owner)}` : ""}`;
  }

  private limit({ limit }: Select): string {
    return limit!.sql.replace(/\$(\d)/g, (_, i) => {
      const value = i === "0" ? limit!.count! : limit!.offset;
      if (limit!.isBound) this.parameters.push(BigInt(value));
      return limit!.isBound ? "?" : `${value}`;
    });
  }

  private order({ by, spelling, direction, nulls }: Order, select: Select): string {
    const index = select.items.findIndex(({ name }) => name === by);
    return this.key(select, index, spelling, typeof by === "string" ? select.items[index].expr : by) + direction + nulls;
  }

  /** A constant goes by its position, since it would be read as one. */
  private key(select: Select, index: number, spelling: Order["spelling"], expr: Expr): string {
    const item = select.items[index];
    if (item?.label && spelling === "alias") return item.name;
    return item && (spelling === "position" || !readsColumn(expr)) ? `${index + 1}` : this.expr(expr, select);
  }

  private expr(expr: Expr, select: Select, wanted = 0): string {
    if (expr.select) return `(${this.select(expr.select)})`;
    if (expr.key) return this.expr(select.groups.find(({ name }) => name === expr.key)!.expr, select, wanted);
    if (expr.sql === "$0") return this.expr(expr.args[0], select, wanted);
    if (expr.parameter) this.parameters.push(expr.parameter.value);
    const operand = (_: string, i: string, at: number) => this.expr(expr.args[Number(i)], select, levelWanted(expr, at === 0));
    const sql = expr.args.length > 0 ? expr.sql.replace(/\$(\d)/g, operand) : expr.sql;
    return (expr.level ?? LEVEL.primary) < wanted ? `(${sql})` : sql;
  }
}

export function driverSql(query: Select): Written {
  const writer = new Writer();
  return { sql: writer.select(query, true), parameters: writer.parameters };
}
