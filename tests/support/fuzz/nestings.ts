/** Statements on the meters that grow with a depth. `@` is the table or the device. */
import type { Model } from "./plant.ts";

const nest = (opening: string, core: string, closing: string) => (depth: number) =>
  opening.repeat(depth) + core + closing.repeat(depth);
const item = (opening: string, core: string, closing: string) => (depth: number) =>
  `SELECT ${nest(opening, core, closing)(depth)} FROM @`;
const filter = (opening: string, core: string, closing: string) => (depth: number) =>
  `SELECT n FROM @ WHERE ${nest(opening, core, closing)(depth)}`;
const chain = (define: (earlier: string) => string) => (depth: number) =>
  `WITH q0 AS (SELECT n FROM @)${Array.from({ length: depth }, (_, i) => `, q${i + 1} AS (${define(`q${i}`)})`).join("")} SELECT n FROM q${depth}`;

/** With the depth that must work. The query and its innermost operand take a level each, and some ways take two at a time. */
export const NESTINGS: [name: string, sqlOf: (depth: number) => string, depth: number, models?: readonly Model[]][] = [
  ["parentheses", item("(", "n", ")"), 126],
  ["CASE in THEN", item("CASE WHEN ok THEN ", "n", " END"), 126],
  ["CASE in WHEN", filter("CASE WHEN ", "ok", " THEN ok END"), 126],
  ["NOT", filter("NOT ", "ok", ""), 126],
  ["signs", item("- ", "x", ""), 126],
  ["calls", item("abs(", "x", ")"), 126],
  ["casts", item("CAST(", "n", " AS BIGINT)"), 126],
  ["escapes", item("{fn ABS(", "x", ")}"), 64],
  ["AND in OR", filter("n = 1 OR x > 2 AND (", "ok", ")"), 42],
  ["derived tables", nest("SELECT n FROM (", "SELECT n FROM @", ") q"), 70],
  ["derived tables that compute", nest("SELECT x + x AS x FROM (", "SELECT x FROM @", ") q"), 70],
  ["derived tables that group", nest("SELECT n FROM (", "SELECT n FROM @", ") q GROUP BY n"), 70],
  ["derived tables with a limit", nest("SELECT n FROM (", "SELECT n FROM @", ") q ORDER BY n LIMIT 3"), 70],
  ["WITH in WITH", nest("WITH q AS (", "SELECT n FROM @", ") SELECT n FROM q"), 70],
  ["a chain of WITH", chain((earlier) => `SELECT n FROM ${earlier}`), 70],
  ["a chain of WITH through subqueries", chain((earlier) => `SELECT (SELECT n FROM ${earlier}) AS n FROM @`), 35, ["table"]],
  ["subqueries", nest("SELECT n FROM @ WHERE n IN (", "SELECT n FROM @", ")"), 63, ["table"]],
];

/** These have no fixed limit, or share an operand that some releases need spelt out. */
export const GROWTHS: [name: string, sqlOf: (depth: number) => string, depth: number, models?: readonly Model[]][] = [
  ["a chain of +", item("x + ", "x", ""), 128],
  ["a chain of * and +", item("x * 2 + ", "x", ""), 128],
  ["a chain of /", item("", "n", " / CHAR_LENGTH(s || 'a')"), 8],
  ["a chain of ||", item("s || ", "s", ""), 128],
  ["BETWEEN", filter("(", "ok", " BETWEEN ok AND ok)"), 4],
  ["NULLIF", item("NULLIF(", "n", ", 1)"), 8],
  ["COALESCE", item("COALESCE(", "n", ", big)"), 8],
  ["CASE with an operand", item("CASE ", "n", " WHEN 1 THEN 2 WHEN 2 THEN 3 ELSE n END"), 8],
  ["IS DISTINCT FROM", filter("(", "ok", " IS DISTINCT FROM ok)"), 4],
  ["RIGHT", item("{fn RIGHT(", "s", ", 2)}"), 4],
  ["a chain of WITH that doubles", chain((earlier) => `SELECT a.n FROM ${earlier} a, ${earlier} b`), 4, ["table"]],
];
