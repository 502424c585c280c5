/** Deep and long statements on a table that the server describes. No test is timed: work that doubles at each level never ends. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { failureOf } from "../../support/driver.ts";
import { type Model, MODELS } from "../../support/fuzz/plant.ts";
import { METERS, openMeters } from "../../support/meters.ts";

const MIB = 1 << 20;
const nest = (opening: string, core: string, closing: string) => (depth: number) =>
  opening.repeat(depth) + core + closing.repeat(depth);
const item = (opening: string, core: string, closing: string) => (depth: number) =>
  `SELECT ${nest(opening, core, closing)(depth)} FROM @`;
const filter = (opening: string, core: string, closing: string) => (depth: number) =>
  `SELECT n FROM @ WHERE ${nest(opening, core, closing)(depth)}`;
const chain = (define: (earlier: string) => string) => (depth: number) =>
  `WITH q0 AS (SELECT n FROM @)${Array.from({ length: depth }, (_, i) => `, q${i + 1} AS (${define(`q${i}`)})`).join("")} SELECT n FROM q${depth}`;

/** With the depth that must work. The query and its innermost operand take a level each, and some ways take two at a time. */
const NESTINGS: [name: string, sqlOf: (depth: number) => string, depth: number, models?: readonly Model[]][] = [
  ["parentheses", item("(", "n", ")"), 126],
  ["CASE in THEN", item("CASE WHEN ok THEN ", "n", " END"), 126],
  ["CASE in WHEN", filter("CASE WHEN ", "ok", " THEN ok END"), 126],
  ["NOT", filter("NOT ", "ok", ""), 126],
  ["signs", item("- ", "x", ""), 126],
  ["calls", item("abs(", "x", ")"), 126],
  ["casts", item("CAST(", "n", " AS BIGINT)"), 126],
  ["escapes", item("{fn ABS(", "x", ")}"), 64],
  ["AND in OR", filter("n = 1 OR x > 2 AND (", "ok", ")"), 42],
  ["derived tables", nest("SELECT n FROM (", "SELECT n FROM @", ") q"), 126],
  ["derived tables that compute", nest("SELECT x + x AS x FROM (", "SELECT x FROM @", ") q"), 125],
  ["derived tables that group", nest("SELECT n FROM (", "SELECT n FROM @", ") q GROUP BY n"), 126],
  ["derived tables with a limit", nest("SELECT n FROM (", "SELECT n FROM @", ") q ORDER BY n LIMIT 3"), 126],
  ["WITH in WITH", nest("WITH q AS (", "SELECT n FROM @", ") SELECT n FROM q"), 126],
  ["a chain of WITH", chain((earlier) => `SELECT n FROM ${earlier}`), 126],
  ["a chain of WITH through subqueries", chain((earlier) => `SELECT (SELECT n FROM ${earlier}) AS n FROM @`), 50, ["table"]],
  ["subqueries", nest("SELECT n FROM @ WHERE n IN (", "SELECT n FROM @", ")"), 63, ["table"]],
];

/** These have no fixed limit, or share an operand that some releases need spelt out. */
const GROWTHS: [name: string, sqlOf: (depth: number) => string, depth: number, models?: readonly Model[]][] = [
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

function start(model: Model, release: "2.0.1" | "R26b") {
  const { driver, connection } = openMeters(model, { release });
  const run = (sql: string) => connection.query(sql.replaceAll("@", METERS[model]));
  const assertMemory = (maxMib: number) =>
    assert.ok(driver.host.coreMemoryBytes <= maxMib * MIB, `The core took ${driver.host.coreMemoryBytes / MIB} MiB`);
  return { run, assertMemory };
}

for (const [name, sqlOf, depth, models = MODELS] of NESTINGS) {
  for (const model of models) {
    test(`${model}: ${name} works ${depth} deep, and far deeper is an error that names the limit`, () => {
      for (const release of models === MODELS ? (["2.0.1", "R26b"] as const) : (["R26b"] as const)) {
        const { run, assertMemory } = start(model, release);
        assert.ok(run(sqlOf(depth)).length > 0);
        for (const tooDeep of [129, 2000]) assert.match(failureOf(() => run(sqlOf(tooDeep))).message, /limit of (64|128)\b/);
        assertMemory(64);
      }
    });
  }
}

for (const [name, sqlOf, depth, models = MODELS] of GROWTHS) {
  for (const model of models) {
    test(`${model}: ${name} works ${depth} deep, and deeper it works or names a limit`, () => {
      for (const release of ["2.0.1", "R26b"] as const) {
        const { run, assertMemory } = start(model, release);
        run(sqlOf(depth));
        for (const deeper of [30, 60, 120, 20_000]) {
          try {
            run(sqlOf(deeper));
          } catch (error) {
            assert.match(
              error.diagnostics?.[0].message ?? error.stack,
              /limit of \d/,
              `${deeper} deep on ${release}: ${error.stack}`,
            );
          }
        }
        assertMemory(400);
      }
    });
  }
}

const list = (count: number, separator: string, make: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i)).join(separator);

/** Each bound is twice what it takes to pass the statement on without parsing it. */
const LONG_STATEMENTS: [name: string, sql: string, maxKib: number][] = [
  [
    "an INSERT of 10 MB",
    `INSERT INTO @ (time, n, x, s) VALUES ${list(270_000, ", ", (i) => `(${1e12 + i}, ${i}, 0.5, 'pump')`)}`,
    208_896,
  ],
  ["an IN list of 10,000 values", `SELECT n FROM @ WHERE n IN (${list(10_000, ", ", (i) => `${7 * i}`)})`, 4608],
  ["a filter of 1,000 terms joined by OR", `SELECT n FROM @ WHERE ${list(1000, " OR ", (i) => `n = ${7 * i}`)}`, 2304],
];

for (const [name, sql, maxKib] of LONG_STATEMENTS) {
  for (const model of MODELS) {
    test(`${model}: ${name} takes at most ${maxKib} KiB`, () => {
      const { run, assertMemory } = start(model, "2.0.1");
      run(sql);
      assertMemory(maxKib / 1024);
    });
  }
}

test.run();
