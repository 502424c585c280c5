/** Constants, each as a literal, an escape or a parameter. */
import { odbc } from "../driver.ts";
import { typed } from "../parameters.ts";
import { dateText, wallOf, wallText } from "./calendar.ts";
import { BLOBS, DATES, DOUBLES, DYADIC, INSTANTS, INTS, LONGS, SINGLES, SITES, SMALL, TEXTS } from "./data.ts";
import type { Scope } from "./scope.ts";
import { type Expr, LEVEL, node, type Type, type Value } from "./tree.ts";

const quote = (text: string) => `'${text.replaceAll("'", "''")}'`;
const isReal = (type: Type) => ["float", "single", "double"].includes(type);

/** As IoTDB writes it in an INSERT. */
export function literalOf(type: Type, value: Value): string {
  if (value === null) return "NULL";
  if (value instanceof Uint8Array) return `X'${Buffer.from(value).toString("hex")}'`;
  if (typeof value === "string") return quote(value);
  if (type === "bool") return value ? "TRUE" : "FALSE";
  return isReal(type) && /^-?\d+$/.test(`${value}`) ? `${value}.0` : `${value}`.replace("e+", "E");
}

/** SQL text, or the value of a parameter. */
type Form = string | { value: unknown };
const bound = (value: unknown): Form => ({ value });
const asText = (text: string): Form[] => [quote(text), bound(text), bound(typed(text, odbc.SQL_C_CHAR, odbc.SQL_VARCHAR))];

/** The first form is the plainest. SQLite gets the value itself, so that it cannot read a number another way. */
function spelt({ random }: Scope, type: Type, value: Value, forms: Form[], more: Partial<Expr> = {}): Expr {
  const make = (form: Form): Expr =>
    typeof form === "string"
      ? node(type, form, () => value, [], { level: form.startsWith("-") ? LEVEL.sign : undefined, ...more })
      : node(type, "?", () => value, [], { parameter: form, ...more });
  const form = random.oneIn(3) ? forms[0] : random.pick(forms);
  return form === forms[0] ? make(form) : { ...make(form), plain: make(forms[0]) };
}

export function whole(scope: Scope, value: number | bigint): Expr {
  const isInt = value >= -(2 ** 31) && value < 2 ** 31;
  const forms = [`${value}`, bound(BigInt(value))];
  if (isInt) forms.push(bound(typed(value, odbc.SQL_C_SLONG, odbc.SQL_INTEGER)));
  return spelt(scope, isInt ? "int" : "long", value, forms);
}

export function real(scope: Scope, value: number, type: Type = "double"): Expr {
  const forms = [literalOf("double", value), value.toExponential().toUpperCase(), bound(value)];
  return spelt(scope, type, type === "single" ? Math.fround(value) : value, forms);
}

export function text(scope: Scope, value: string): Expr {
  return spelt(scope, "text", value, [...asText(value), `N${quote(value)}`]);
}

export function nothing(scope: Scope, type: Type): Expr {
  return spelt(scope, type, null, ["NULL", bound(null)], { isLoose: true });
}

const dateForms = (day: string) => [`DATE '${day}'`, `{d '${day}'}`, bound(typed(day, odbc.SQL_C_TYPE_DATE))];
const stampForms = (at: string) => [`TIMESTAMP '${at}'`, `{ts '${at}'}`, bound(typed(at, odbc.SQL_C_TYPE_TIMESTAMP))];

/** Mostly the time of a row, or next to it; now and then one that Berlin skips. */
function someWall({ random, zone }: Scope): number {
  if (random.oneIn(25)) return wallOf("2024-03-31 02:30:00");
  return zone.wall(random.pick(INSTANTS) + random.pick([0, 0, 0, 0, 1, -1, 3_600_000, -86_400_000]));
}

/** One whose spelling gives its type. There is none for FLOAT but a cast. */
export function constant(scope: Scope, type: Type): Expr {
  const { random, zone } = scope;
  switch (type) {
    case "int":
      return whole(scope, random.pick(random.oneIn(4) ? INTS : SMALL));
    case "long":
      return whole(scope, random.pick(LONGS));
    case "double":
      return real(scope, random.pick(DYADIC));
    case "float":
    case "single":
      return node(type, "CAST($0 AS REAL)", "$0", [real(scope, random.pick(DYADIC))]);
    case "text":
      return text(scope, random.pick(random.oneIn(4) ? SITES : TEXTS));
    case "bool": {
      const value = random.below(2);
      return spelt(scope, type, value, [literalOf(type, value), bound(value === 1)]);
    }
    case "blob": {
      const value = random.pick(BLOBS);
      return spelt(scope, type, value, [literalOf(type, value), bound(value)]);
    }
    case "date": {
      const day = random.pick(DATES);
      return spelt(scope, type, day, [...dateForms(day), `CAST('${day}' AS DATE)`]);
    }
    case "stamp": {
      const wall = someWall(scope);
      const forms = [...stampForms(wallText(wall)), `CAST('${wallText(wall)}' AS TIMESTAMP)`, wallText(wall).replace(" ", "T")];
      return spelt(scope, type, zone.instant(wall), forms);
    }
  }
}

/** A value of the type in another type's spelling: text for a number or a date, 1 or 0 for a boolean, ticks for a time. */
export function disguised(scope: Scope, type: Type): Expr {
  const { random, zone } = scope;
  const loose = (value: Value, forms: Form[]) => spelt(scope, type, value, forms, { isLoose: true });
  if (type === "text" || type === "blob") return constant(scope, type);
  if (type === "bool") {
    const value = random.below(2);
    return loose(value, [`${value}`, bound(typed(value, odbc.SQL_C_SLONG, odbc.SQL_INTEGER))]);
  }
  if (type === "stamp") {
    const [wall, instant] = [someWall(scope), random.pick(INSTANTS)];
    if (random.oneIn(3)) return loose(instant, [`${instant}`, bound(BigInt(instant))]);
    const written = random.oneIn(3) ? dateText(wall) : wallText(wall);
    return loose(zone.instant(wallOf(written)), asText(written));
  }
  const value = random.pick<Value>(type === "date" ? DATES : isReal(type) ? DYADIC : type === "int" ? SMALL : LONGS);
  return loose(value, asText(`${value}`));
}

/** With values that lie on the same side of every INT64 as the text does. */
const AWKWARD_NUMBERS: [string, Value][] = [
  ["15.5", 15.5],
  ["20.0", 20],
  ["-0.5", -0.5],
  ["1.000", 1],
  ["2147483647.5", 2147483647.5],
  ["2147483648", 2147483648],
  ["-2147483649", -2147483649],
  ["4294967297", 4294967297],
  ["9007199254740993.0", 2n ** 53n + 1n],
  ["9223372036854775808", 2 ** 63],
  ["-9223372036854775809", -1e19],
  ["1E30", 1e30],
];

/** One that the type may not be able to hold, and that is therefore only compared. */
export function awkward(scope: Scope, type: Type): Expr {
  const { random, zone } = scope;
  const loose = (value: Value, forms: Form[]) => spelt(scope, type, value, forms, { isLoose: true });
  if (type === "int" || type === "long") {
    const [written, value] = random.pick(AWKWARD_NUMBERS);
    const forms = [written, ...asText(written), bound(typed(written, odbc.SQL_C_CHAR, odbc.SQL_DECIMAL))];
    return loose(value, Number(written) === value ? [...forms, bound(value)] : forms);
  }
  if (type === "single") return { ...real(scope, random.pick(SINGLES), type), isLoose: true, plain: undefined };
  if (type === "double") return random.oneIn(3) ? whole(scope, random.pick(LONGS)) : real(scope, random.pick(DOUBLES));
  if (type === "date" && random.oneIn(4)) {
    return loose(dateText(zone.wall(Date.now())), ["CURRENT_DATE", "{fn CURDATE()}", "{fn CURRENT_DATE()}"]);
  }
  if (type !== "stamp") return disguised(scope, type);
  // No row lies near the present.
  if (random.oneIn(4)) return loose(Date.now(), ["CURRENT_TIMESTAMP", "now()", "{fn NOW()}", "{fn CURRENT_TIMESTAMP(0)}"]);
  const wall = someWall(scope);
  const fine = new Date(wall)
    .toISOString()
    .replace("T", " ")
    .replace("Z", random.pick(["5", "001", "999999"]));
  return loose(zone.instant(wall) + 0.5, [...stampForms(fine), ...asText(fine)]);
}
