/** Deep and long statements on a table that the server describes. No test is timed: work that doubles at each level never ends. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { failureOf } from "../../support/driver.ts";
import { GROWTHS, NESTINGS } from "../../support/fuzz/nestings.ts";
import { type Model, MODELS } from "../../support/fuzz/plant.ts";
import { METERS, openMeters } from "../../support/meters.ts";

const MIB = 1 << 20;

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
  ["a filter of 1,000 terms joined by OR", `SELECT n FROM @ WHERE ${list(1000, " OR ", (i) => `n = ${7 * i}`)}`, 2560],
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
