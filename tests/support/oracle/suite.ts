/** The oracle's tests for one model. reference.ts lists where SQLite departs from the standard. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { scaled } from "../soak.ts";
import type { Model } from "./data.ts";
import type { Verdict } from "./judge.ts";
import { Oracle, type Trial } from "./oracle.ts";
import { show } from "./reference.ts";
import { report } from "./report.ts";
import type { Value } from "./tree.ts";

const QUERIES = Number(process.env.IOTDB_ODBC_QUERIES ?? scaled(400, 20_000));
/** Enough to choose from, without holding the rows of every failure of a long run. */
const MOST_KEPT = 1000;

export function oracleSuite(model: Model): void {
  const oracle = new Oracle(model);
  test.after(() => oracle.close());

  test(`${model}: the server holds the rows that SQLite holds`, () => {
    oracle.load();
    const exact = (cell: Value) => show(Number.isInteger(cell) ? BigInt(cell as number) : cell);
    const sorted = (rows: Value[][]) => rows.map((row) => row.map(exact).join()).sort();
    for (const { name, columns, rows } of oracle.tables) {
      const table = model === "table" ? name : `\`${oracle.database}\`.${name}`;
      const sql = `SELECT ${columns.map((column) => column.name)} FROM ${table}`;
      const answer = oracle.settings[0].subject.answer({ sql, parameters: [] });
      assert.equal("rows" in answer ? sorted(answer.rows) : answer, sorted(rows));
    }
  });

  test(`${model}: no generated query is answered wrongly, and at most 1 in 100 is refused`, () => {
    const counts: Record<Verdict, number> = { right: 0, wrong: 0, refused: 0, "left out": 0, "errors in both": 0 };
    const failures: Trial[] = [];
    for (let run = 0; run < QUERIES; run++) {
      const trial = oracle.next();
      const count = ++counts[trial.verdict];
      if (["wrong", "refused"].includes(trial.verdict) && count <= MOST_KEPT) failures.push(trial);
    }
    report(oracle, failures);
    const tally = Object.entries({ run: QUERIES, ...counts }).map(([name, count]) => `${count} ${name}`);
    console.log(`${model} model, seed ${process.env.IOTDB_ODBC_SEED ?? 1}: ${tally.join(", ")}`);
    assert.ok(counts.right > 0, "No query was answered");
    assert.is(counts.wrong, 0);
    assert.ok(counts.refused <= (QUERIES - counts["left out"]) / 100, `${counts.refused} queries were refused`);
  });

  test.run();
}
