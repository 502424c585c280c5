/** Random conditions. */
import { wallOf } from "./calendar.ts";
import { awkward, constant, disguised, nothing, text, whole } from "./constants.ts";
import { expression, leaf, NUMBERS } from "./expressions.ts";
import { type Scope, someType, weighted } from "./scope.ts";
import { type Expr, LEVEL, node, readsColumn } from "./tree.ts";

export const COMPARISONS = ["=", "=", "<>", "!=", "<", "<=", ">", ">="];
const PATTERNS = ["%", "", "_", "a%", "A%", "%b", "%o%", "_o_", "a_b", "a.b%", "%\\", "温_", "__", "% ", "%'%", "n%h", "%[a]%"];
const ESCAPED_PATTERNS = ["%!%", "a!_b", "%!_%", "_!%%", "a%", "%!!%"];

export const predicate = (sql: string, args: Expr[], reference = sql) =>
  node("bool", sql, reference, args, { level: LEVEL.predicate });

export function logical(operator: "AND" | "OR", left: Expr, right: Expr): Expr {
  return { ...predicate(`$0 ${operator} $1`, [left, right]), level: operator === "OR" ? LEVEL.or : LEVEL.and };
}

/** SQLite's LIKE ignores the case of ASCII letters. */
function isLike(value: string, pattern: string, escape?: string): number {
  const literal = (character: string) => `\\u{${character.codePointAt(0)!.toString(16)}}`;
  const pieces = pattern.match(escape ? new RegExp(`${literal(escape)}?.`, "gsu") : /./gsu) ?? [];
  const source = pieces.map((piece) => (piece === "%" ? ".*" : piece === "_" ? "." : literal([...piece].at(-1)!)));
  return Number(new RegExp(`^${source.join("")}$`, "su").test(value));
}

function atMidnight({ zone }: Scope, date: Expr): Expr {
  return node("stamp", "$0", (day: string) => zone.instant(wallOf(day)), [date], { isLoose: true });
}

/** What the subject can be compared with. */
export function comparand(scope: Scope, subject: Expr, depth: number): Expr {
  const { random } = scope;
  const { type } = subject;
  // A date that stands for a timestamp would read text and ticks as a date.
  if (subject.isLoose) return random.oneIn(2) ? constant(scope, type) : expression(scope, type, depth);
  // Only a FLOAT column is promised to round a constant beside it.
  if (type === "single") return subject.column ? awkward(scope, type) : constant(scope, "double");
  const isNumber = NUMBERS.includes(type);
  return weighted(
    random,
    [10, () => constant(scope, type === "float" ? "double" : type === "long" && random.oneIn(2) ? "int" : type)],
    [4, () => disguised(scope, type)],
    [4, () => awkward(scope, type)],
    [1, () => nothing(scope, type)],
    [4, () => expression(scope, type, depth)],
    [isNumber ? 4 : 0, () => expression(scope, random.pick(NUMBERS), depth)],
    [type === "stamp" ? 3 : 0, () => atMidnight(scope, random.oneIn(2) ? constant(scope, "date") : leaf(scope, "date"))],
  );
}

function like(scope: Scope, depth: number): Expr {
  const { random } = scope;
  const [subject, isNegated, hasEscape] = [expression(scope, "text", depth), random.oneIn(4), random.oneIn(3)];
  const pattern =
    random.oneIn(12) && !hasEscape ? leaf(scope, "text") : text(scope, random.pick(hasEscape ? ESCAPED_PATTERNS : PATTERNS));
  const sql = `$0 ${isNegated ? "NOT " : ""}LIKE $1${hasEscape ? random.pick([" ESCAPE '!'", " {escape '!'}"]) : ""}`;
  const compute = (value: string, wanted: string) => isLike(value, wanted, hasEscape ? "!" : undefined) ^ Number(isNegated);
  return node("bool", sql, compute, [subject, pattern], { level: LEVEL.predicate });
}

function test(scope: Scope, depth: number): Expr {
  const { random } = scope;
  // Times have paths of their own through the server and the planner, so they get a larger share.
  const time = scope.leaves.find(({ type }) => type === "stamp");
  const value = time && random.oneIn(6) ? time.make() : expression(scope, someType(scope), depth);
  const subject = value.type === "date" && random.oneIn(4) ? atMidnight(scope, value) : value;
  const other = () => comparand(scope, subject, random.below(depth + 1));
  const not = random.oneIn(3) ? "NOT " : "";
  const isOrdered = subject.type !== "blob";
  const comparison = () => {
    const operator = random.pick(isOrdered ? COMPARISONS : ["=", "<>"]);
    return predicate(random.oneIn(5) ? `$1 ${operator} $0` : `$0 ${operator} $1`, [subject, other()]);
  };
  const among = () => {
    const list = random.several(4, other);
    return predicate(`$0 ${not}IN (${list.map((_, i) => `$${i + 1}`).join(", ")})`, [subject, ...list]);
  };
  return weighted(
    random,
    [18, comparison],
    [isOrdered ? 4 : 0, () => predicate(`$0 ${not}BETWEEN $1 AND $2`, [subject, other(), other()])],
    [5, among],
    [4, () => predicate(`$0 IS ${not}NULL`, [value])],
    [2, () => predicate(`$0 IS ${not}DISTINCT FROM $1`, [subject, other()])],
    [4, () => like(scope, depth)],
    [2, () => leaf(scope, "bool")],
    [1, () => predicate(`$0 IS ${not}${random.pick(["TRUE", "FALSE"])}`, [expression(scope, "bool", depth)])],
    [readsColumn(subject) ? 1 : 0, () => predicate("$0 = $1", [whole(scope, 1), whole(scope, random.below(2))])],
  );
}

export function condition(scope: Scope, depth: number): Expr {
  const { random } = scope;
  const below = () => condition(scope, random.below(depth));
  return weighted(
    random,
    [5, () => test(scope, random.below(depth + 1))],
    [depth > 0 ? 6 : 0, () => logical(random.pick(["AND", "OR"] as const), below(), below())],
    [depth > 0 ? 2 : 0, () => node("bool", "NOT $0", "NOT $0", [below()], { level: LEVEL.not })],
  );
}
