/** Random expressions of a given type. */
import { isWhole, negation, operation } from "./arithmetic.ts";
import { constant, disguised, nothing, real, text, whole } from "./constants.ts";
import { DYADIC, SMALL } from "./data.ts";
import { dateScalars } from "./date-functions.ts";
import { type Argument, INEXACT_SCALARS, type Scalar, SCALARS } from "./functions.ts";
import { comparand, condition } from "./predicates.ts";
import { type Leaf, type Scope, someType, weighted } from "./scope.ts";
import { type Expr, LEVEL, node, type Type } from "./tree.ts";

export const NUMBERS: Type[] = ["int", "long", "float", "double"];
const NARROWER: Partial<Record<Type, Type[]>> = { long: ["int"], double: ["int", "long", "float"] };

function leafWhere(scope: Scope, isWanted: (leaf: Leaf) => unknown): Expr | undefined {
  const leaves = scope.leaves.filter(isWanted);
  return leaves.length > 0 ? scope.random.pick(leaves).make() : undefined;
}

export function leaf(scope: Scope, type: Type): Expr {
  const found = leafWhere(scope, (leaf) => leaf.type === type);
  if (scope.rows && type !== "blob" && (!found || scope.random.oneIn(2))) return aggregate(scope.rows, type);
  return found ?? constant(scope, type);
}

function tame(scope: Scope): Expr {
  return leafWhere(scope, ({ isTame }) => isTame) ?? real(scope, scope.random.pick(DYADIC));
}

function call(scope: Scope, name: string, type: Type, argument: Expr): Expr {
  const { random } = scope;
  const quantifier = random.oneIn(4) ? "DISTINCT " : random.oneIn(20) ? "ALL " : "";
  // SQLite's sum keeps integers whole, and fails when they overflow.
  const reference = name === "sum" ? `CASE WHEN count($0) THEN total(${quantifier}$0) END` : `${name}(${quantifier}$0)`;
  return node(type, `${random.oneIn(2) ? name.toUpperCase() : name}(${quantifier}$0)`, reference, [argument], {
    isAggregate: true,
  });
}

export function aggregate(rows: Scope, type: Type): Expr {
  const { random } = rows;
  const argument = (of: Type) => expression(rows, of, random.oneIn(3) ? 1 : 0);
  const chosen = () => {
    const otherwise = random.oneIn(2) ? nothing(rows, "int") : whole(rows, 0);
    const sql = "CASE WHEN $0 THEN $1 ELSE $2 END";
    const value = random.oneIn(2) ? tame(rows) : whole(rows, 1);
    return node(value.type, sql, sql, [condition(rows, 0), value, { ...otherwise, isLoose: true }]);
  };
  return weighted(
    random,
    [2, () => call(rows, random.pick(["min", "max"]), type, argument(type))],
    [
      type === "long" ? 4 : 0,
      () => node(type, random.pick(["count(*)", "COUNT(*)", "count(1)"]), "count(*)", [], { isAggregate: true }),
    ],
    [type === "long" ? 4 : 0, () => call(rows, "count", type, argument(someType(rows)))],
    [type === "double" ? 5 : 0, () => call(rows, random.pick(["sum", "avg"]), type, random.oneIn(3) ? chosen() : tame(rows))],
  );
}

/** What may stand beside an expression of the type, and then takes that type. */
function companion(scope: Scope, type: Type, depth: number): Expr {
  const { random } = scope;
  const widened = () => node(type, "$0", type === "double" ? Number : "$0", [narrower()], { isLoose: true });
  const narrower = () => {
    const other = random.pick(NARROWER[type]!);
    return random.oneIn(2) ? whole(scope, random.pick(SMALL)) : expression(scope, other, depth);
  };
  return weighted(
    random,
    [7, () => expression(scope, type, depth)],
    [type === "long" ? 1 : 6, () => constant(scope, type)],
    [type in NARROWER ? 8 : 0, widened],
    [1, () => nothing(scope, type)],
    [1, () => disguised(scope, type)],
  );
}

/** One of them gives the type, at any place. */
function alike(scope: Scope, type: Type, depth: number, count: number): Expr[] {
  const anchor = scope.random.oneIn(3) ? scope.random.below(count) : 0;
  return Array.from({ length: count }, (_, i) => (i === anchor ? expression : companion)(scope, type, depth));
}

function arithmetic(scope: Scope, type: Type, depth: number): Expr {
  const { random } = scope;
  if (random.oneIn(8)) return node(type, "-$0", negation(type), [expression(scope, type, depth)], { level: LEVEL.sign });
  const operator = random.pick([..."++--**", ...(type === "float" ? "" : isWhole(type) ? "//%" : "//")]);
  const small = () => ({ ...whole(scope, random.pick([-2, 1, 2, 3])), isLoose: true });
  const args = type === "float" ? [expression(scope, type, depth), small()] : alike(scope, type, depth, 2);
  // Most columns hold a zero, and a query that fails shows nothing else.
  if ("/%".includes(operator) && !random.oneIn(5)) {
    const divisor = node(args[1].type, "NULLIF($0, 0)", "nullif($0, 0)", [expression(scope, type, 0)]);
    args.splice(0, 2, expression(scope, type, depth), random.oneIn(2) ? small() : { ...divisor, type });
  }
  const compute = operation(type, operator);
  if (operator === "%" && !random.oneIn(3)) return node(type, random.pick(["{fn MOD($0, $1)}", "MOD($0, $1)"]), compute, args);
  return node(type, `$0 ${operator} $1`, compute, args, { level: "+-".includes(operator) ? LEVEL.sum : LEVEL.product });
}

function choice(scope: Scope, type: Type, depth: number): Expr {
  const { random } = scope;
  const same = (sql: string, args: Expr[]) => node(type, sql, sql, args);
  const cases = () => {
    const [count, hasElse] = [1 + random.below(2), !random.oneIn(4)];
    const subject = random.oneIn(3) ? expression(scope, someType(scope), 0) : undefined;
    const results = alike(scope, type, depth, count + Number(hasElse));
    const tests = Array.from({ length: count }, () => (subject ? comparand(scope, subject, 0) : condition(scope, depth)));
    const whens = tests.map((_, i) => `WHEN $${results.length + i} THEN $${i}`).join(" ");
    const sql = `CASE ${subject ? `$${results.length + count} ` : ""}${whens}${hasElse ? ` ELSE $${count}` : ""} END`;
    return same(sql, [...results, ...tests, ...(subject ? [subject] : [])]);
  };
  const nullIf = () => {
    const value = expression(scope, type, depth);
    return same("NULLIF($0, $1)", [value, comparand(scope, value, 0)]);
  };
  const spelling = random.pick(["COALESCE($0, $1)", "{fn COALESCE($0, $1)}", "{fn IFNULL($0, $1)}"]);
  return weighted(
    random,
    [5, cases],
    [3, () => node(type, spelling, "COALESCE($0, $1)", alike(scope, type, depth, 2))],
    [1, () => same("COALESCE($0, $1, $2)", alike(scope, type, depth, 3))],
    [2, nullIf],
  );
}

function apply(scope: Scope, [type, spellings, kinds, reference]: Scalar, depth: number): Expr {
  const { random } = scope;
  const argument = (kind: Argument): Expr => {
    if (kind === "tame") return tame(scope);
    if (kind === "step") return leafWhere(scope, (leaf) => leaf.isTame && isWhole(leaf.type)) ?? whole(scope, random.pick(SMALL));
    if (typeof kind === "string") return expression(scope, kind === "number" ? random.pick(NUMBERS) : kind, depth);
    const value = random.pick(kind);
    return typeof value === "string" ? text(scope, value) : whole(scope, value);
  };
  const sql = random.pick(spellings);
  return node(type, sql, reference, kinds.map(argument), { level: sql.startsWith("$0") ? LEVEL.sum : undefined });
}

export function expression(scope: Scope, type: Type, depth: number): Expr {
  const { random } = scope;
  if (depth <= 0 || type === "single") return random.oneIn(15) ? constant(scope, type) : leaf(scope, type);
  const below = random.below(depth);
  const scalars = (rows: Scalar[], weight: number): [number, () => Expr] => {
    const fitting = rows.filter(([result]) => result === type);
    return [fitting.length > 0 ? weight : 0, () => apply(scope, random.pick(fitting), below)];
  };
  return weighted(
    random,
    [1, () => node(type, "($0)", "$0", [expression(scope, type, below)])],
    [5, () => choice(scope, type, below)],
    [NUMBERS.includes(type) ? 8 : 0, () => arithmetic(scope, type, below)],
    [type === "text" ? 2 : 0, () => node(type, "$0 || $1", "$0 || $1", alike(scope, type, below, 2), { level: LEVEL.sum })],
    [type === "bool" ? 12 : 0, () => condition(scope, below)],
    scalars(SCALARS, type === "bool" ? 1 : type === "text" ? 12 : 6),
    scalars(dateScalars(scope.zone), type === "text" ? 1 : isWhole(type) ? 5 : 12),
  );
}

/** A number whose last digits may differ between engines. */
export function inexact(scope: Scope): Expr {
  const { random, rows } = scope;
  if (rows) {
    const terms = expression(rows, random.pick<Type>([...NUMBERS, "single"]), random.below(2));
    return { ...call(rows, random.pick(["sum", "avg"]), "double", terms), tolerance: "terms" };
  }
  if (!random.oneIn(6)) return { ...apply(scope, random.pick(INEXACT_SCALARS), random.below(2)), tolerance: "value" };
  const operator = random.pick(["*", "/"]);
  const args = [leaf(scope, "single"), whole(scope, random.pick([-7, 3, 10]))];
  return node("single", `$0 ${operator} $1`, operation("double", operator), args, { level: LEVEL.product, tolerance: "value" });
}
