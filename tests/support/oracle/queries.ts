/** Random queries. */
import type { Random } from "../fuzz/random.ts";
import type { Zone } from "./calendar.ts";
import { constant, nothing } from "./constants.ts";
import type { Model, Table } from "./data.ts";
import { aggregate, expression, inexact, leaf } from "./expressions.ts";
import { COMPARISONS, condition, logical, predicate } from "./predicates.ts";
import { type Leaf, type Scope, someType, weighted } from "./scope.ts";
import { type Expr, type Item, type Limit, node, type Order, readsColumn, type Select, type Source, type Type } from "./tree.ts";

const SPELLINGS = ["expression", "expression", "alias", "position"] as const;
const JOINS = ["JOIN", "INNER JOIN", "JOIN", "LEFT JOIN", "LEFT OUTER JOIN", "RIGHT JOIN", "FULL JOIN", "CROSS JOIN", ","];
const KEY_TYPES: Type[] = ["stamp", "stamp", "text", "int", "long", "date"];

/** `$0` is the count and `$1` the offset. */
const LIMITS = [
  "LIMIT $0",
  "LIMIT $0",
  "LIMIT $0 OFFSET $1",
  "OFFSET $1 LIMIT $0",
  "LIMIT $1, $0",
  "OFFSET $1",
  "OFFSET $1 ROWS",
  "TOP $0",
  "TOP ($0)",
  "FETCH FIRST $0 ROWS ONLY",
  "OFFSET $1 ROWS FETCH NEXT $0 ROWS ONLY",
];

interface Input {
  from: Source[];
  scope: Scope;
  /** A reference to each column, in order. */
  columns: (Leaf & { name: string })[];
}

export class QueryMaker {
  private names = 0;

  constructor(
    private readonly random: Random,
    private readonly zone: Zone,
    private readonly model: Model,
    private readonly database: string,
    private readonly tables: Table[],
  ) {}

  query(): Select {
    const combining = this.model === "table" ? 1 : 0;
    return weighted(
      this.random,
      [56, () => this.select(this.table(), true)],
      [24, () => this.select(this.derived(2), true)],
      [4, () => this.select({ from: [], scope: this.scope([]), columns: [] }, true)],
      [5 * combining, () => this.select(this.joined(), true)],
      [5 * combining, () => this.withSubquery()],
      [2 * combining, () => this.setOperation()],
    );
  }

  private scope(leaves: Leaf[]): Scope {
    return { random: this.random, zone: this.zone, leaves };
  }

  private name(prefix: string): string {
    return `${prefix}${++this.names}`;
  }

  private quoted(name: string): string {
    return this.random.oneIn(3) ? this.random.pick([`"${name}"`, `\`${name}\``, `[${name}]`]) : name;
  }

  private label(name: string): string {
    return `${this.random.oneIn(4) ? "" : " AS"} ${this.quoted(name)}`;
  }

  private input(source: Source, known: Omit<Input["columns"][0], "make">[], qualifiers: string[], isShared: boolean): Input {
    const columns = known.map(({ name, type, isTame }) => {
      const spelt = (sql: string) => node(type, sql, `${source.name}.\`${name}\``, [], { column: name, isTame });
      const plain = spelt(isShared ? `${source.name}.${name}` : name);
      const make = () => {
        const qualifier = isShared || this.random.oneIn(4) ? `${this.random.pick(qualifiers)}.` : "";
        const isUpper = this.model === "table" && this.random.oneIn(20);
        return { ...spelt(qualifier + (isUpper ? name.toUpperCase() : this.quoted(name))), plain };
      };
      return { name, type, isTame, make };
    });
    return { from: [source], scope: this.scope(columns), columns };
  }

  /** `isShared` says that other tables are in sight, so that every column needs its qualifier. */
  private table(isShared = false): Input {
    const { random } = this;
    const { name, columns } = random.pick(this.tables);
    const catalog =
      this.model === "table" ? this.quoted(this.database) : random.pick(["`#`", "`#`", '"#"', "[#]"]).replace("#", this.database);
    const own = this.quoted(name);
    const sql = random.oneIn(this.model === "table" ? 2 : 5) ? own : `${catalog}.${own}`;
    const alias = this.name("t");
    const label = isShared || random.oneIn(3) ? this.label(alias) : "";
    return this.input({ name: alias, label, table: { name, sql } }, columns, label ? [this.quoted(alias)] : [own, sql], isShared);
  }

  private derived(depth: number, isShared = false): Input {
    const select = this.select(depth > 0 && this.random.oneIn(3) ? this.derived(depth - 1) : this.table(), false);
    const name = this.name("q");
    const columns = select.items.map(({ name, expr }) => ({ name, type: expr.type, isTame: expr.isTame }));
    const source = { name, label: this.label(name), select, isWith: this.random.oneIn(4) };
    return this.input(source, columns, [this.quoted(name)], isShared);
  }

  private equality(left: Input, right: Input): Expr {
    const type = this.random.pick(KEY_TYPES);
    return predicate(this.random.oneIn(8) ? "$0 < $1" : "$0 = $1", [leaf(left.scope, type), leaf(right.scope, type)]);
  }

  private joined(): Input {
    const { random } = this;
    const [left, right] = [this.table(true), random.oneIn(5) ? this.derived(0, true) : this.table(true)];
    const scope = this.scope([...left.columns, ...right.columns]);
    const join = random.pick(JOINS);
    const match = this.equality(left, right);
    const on = random.oneIn(3) ? logical("AND", match, condition(scope, 0)) : match;
    return { from: [...left.from, { ...right.from[0], join, on: /CROSS|,/.test(join) ? undefined : on }], scope, columns: [] };
  }

  private item(expr: Expr, needsName: boolean): Item {
    const name = this.name("c");
    if (!needsName && this.random.oneIn(2)) return { expr, name, label: "" };
    return { expr, name, label: this.random.oneIn(20) ? ` AS '${name}'` : this.label(name) };
  }

  private simple({ from, scope }: Input, exprs: Expr[]): Select {
    const where = this.random.oneIn(3) ? undefined : condition(scope, 1);
    return { items: exprs.map((expr) => this.item(expr, true)), from, where, groups: [], order: [] };
  }

  private withSubquery(): Select {
    const { random } = this;
    const [outer, inner] = [this.table(true), this.table(true)];
    const type = random.pick(KEY_TYPES);
    const [subject, operator, not] = [leaf(outer.scope, type), random.pick(COMPARISONS), random.oneIn(3) ? "NOT " : ""];
    const subquery = (expr: Expr, isCorrelated: boolean): Expr => {
      const select = this.simple(inner, [expr]);
      const match = this.equality(inner, outer);
      if (isCorrelated) select.where = select.where ? logical("AND", match, select.where) : match;
      return node(type, "", "", [], { select, isLoose: true });
    };
    const values = (isCorrelated = false) => subquery(leaf(inner.scope, type), isCorrelated);
    const scalar = () => {
      const sql = `${random.pick(["min", "max"])}($0)`;
      return subquery(node(type, sql, sql, [leaf(inner.scope, type)], { isAggregate: true, isLoose: true }), random.oneIn(3));
    };
    // SQLite has neither ANY nor ALL.
    const quantified = () => {
      const [list, isAll] = [values(), random.oneIn(2)];
      const holds = `${isAll ? "NOT " : ""}($0 ${operator} ${list.select!.items[0].name})`;
      const exists = (test: string) => `EXISTS (SELECT 1 FROM $1 WHERE ${test})`;
      const any = `CASE WHEN ${exists(holds)} THEN 1 WHEN ${exists(`(${holds}) ISNULL`)} THEN NULL ELSE 0 END`;
      return predicate(`$0 ${operator} ${isAll ? "ALL" : "ANY"} $1`, [subject, list], isAll ? `NOT ${any}` : any);
    };
    const select = this.select(outer, true);
    if (select.items.every(({ expr }) => expr.column) && !select.star && random.oneIn(3)) {
      return { ...select, items: [...select.items, this.item(scalar(), true)] };
    }
    const test = weighted(
      random,
      [3, () => predicate(`$0 ${not}IN $1`, [subject, values()])],
      [2, () => predicate(`${not}EXISTS $0`, [values(!random.oneIn(4))])],
      [3, () => predicate(`$0 ${operator} $1`, [subject, scalar()])],
      [1, quantified],
    );
    return { ...select, where: select.where ? logical(random.oneIn(4) ? "OR" : "AND", select.where, test) : test };
  }

  private setOperation(): Select {
    const { random } = this;
    const types = random.several(2, () => random.pick(KEY_TYPES));
    const [left, right] = [this.table(), this.table()].map((input) =>
      this.simple(
        input,
        types.map((type) => expression(input.scope, type, random.below(2))),
      ),
    );
    const order = random.oneIn(2) ? [this.order(left.items[0].name, random.pick(["alias", "position"] as const))] : [];
    const compound = { operator: random.pick(["UNION", "UNION ALL", "INTERSECT", "EXCEPT"]), select: right };
    return { ...left, compound, order };
  }

  private order(by: Order["by"], spelling: Order["spelling"]): Order {
    const { random } = this;
    const nulls = random.oneIn(4) ? random.pick([" NULLS FIRST", " NULLS LAST"]) : "";
    return { by, spelling, direction: random.pick(["", " ASC", " DESC", " DESC"]), nulls };
  }

  private limit(): Limit {
    const { random } = this;
    const sql = random.pick(LIMITS);
    const count = sql.includes("$0") ? random.pick([0, 1, 1, 2, 3, 5, 10, 1000]) : undefined;
    const offset = sql.includes("$1") ? random.pick([0, 1, 2, 7]) : 0;
    return { sql, count, offset, isBound: sql !== "TOP $0" && random.oneIn(5) };
  }

  private select({ from, scope: rows, columns }: Input, isOutermost: boolean): Select {
    const { random } = this;
    const hasTable = from.length > 0;
    const value = (scope: Scope) => expression(scope, someType(scope), random.pick(hasTable ? [0, 0, 0, 1, 1, 2] : [0, 1, 2, 3]));
    const select: Select = { items: [], from, groups: [], order: [] };
    if (hasTable ? !random.oneIn(3) : random.oneIn(6)) select.where = condition(rows, random.below(3));

    let scope = rows;
    let exprs: Expr[];
    if (random.oneIn(hasTable ? 3 : 12)) {
      const keys = random.oneIn(3) ? [] : random.several(2, () => value(rows)).filter(readsColumn);
      select.groups = keys.map((expr) => ({ name: this.name("g"), expr, spelling: random.pick(SPELLINGS) }));
      const leaves = select.groups.map(({ name, expr: { type, isTame } }) => ({
        type,
        isTame,
        make: () => node(type, "", "", [], { key: name, isTame }),
      }));
      scope = { ...this.scope(leaves), rows };
      const measure = () =>
        aggregate(rows, random.pick<Type>(["long", "double", someType(rows)].filter((type) => type !== "blob") as Type[]));
      exprs = leaves.filter(() => !random.oneIn(6)).map(({ make }) => make());
      if (exprs.length === 0 || !random.oneIn(6)) exprs.push(...random.several(2, measure));
      if (random.oneIn(4)) exprs.push(value(scope));
      if (random.oneIn(3)) select.having = condition(scope, random.below(2));
    } else {
      exprs = random.several(isOutermost ? 3 : 5, () => value(rows));
    }
    if (random.oneIn(15)) exprs.push(constant(scope, someType(scope)));
    select.items = exprs.map((expr) => this.item(expr, !isOutermost));

    if (scope === rows && columns.length > 0 && random.oneIn(isOutermost ? 15 : 4)) {
      select.star = from[0].label && random.oneIn(3) ? `${from[0].name}.*` : "*";
      select.items = columns.map(({ name, make }) => ({ name, expr: make().plain!, label: "" }));
    }
    select.isDistinct = random.oneIn(7);
    if (random.oneIn(isOutermost ? 2 : 8)) {
      select.order = random.several(2, () => {
        const own = !select.isDistinct && random.oneIn(3) ? value(scope) : undefined;
        return own && readsColumn(own)
          ? this.order(own, "expression")
          : this.order(random.pick(select.items).name, random.pick(SPELLINGS));
      });
    }
    if (random.oneIn(5)) select.limit = this.limit();
    if (isOutermost && !select.star) {
      if (!select.isDistinct && random.oneIn(7)) select.items.push(this.item(inexact(scope), false));
      if (random.oneIn(40)) select.items.push(this.item(nothing(scope, "text"), false));
    }
    return select;
  }
}
