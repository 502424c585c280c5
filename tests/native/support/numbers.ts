import type { Test } from "uvu";
import { linesOf, type RunClient } from "./client-checks.ts";

/** As in clients/numbers.h. */
const ALL_NUMBERS = 5000;
/** Windows limits the length of a command line. */
const ROWS_PER_COMMAND = 1250;

/** Keeps the table of clients/numbers.h while the suite runs, and returns the keys that make a connection use it. */
export function withNumbers(test: Test, suite: string, run: RunClient): string {
  const database = `${suite}_${process.pid}`;
  test.before(() => {
    linesOf(run("query", `CREATE DATABASE ${database}`, `CREATE TABLE ${database}.numbers (n INT32 FIELD)`));
    for (let first = 0; first < ALL_NUMBERS; first += ROWS_PER_COMMAND) {
      const rows = Array.from({ length: ROWS_PER_COMMAND }, (_, i) => `(${first + i},${first + i})`);
      linesOf(run("query", `INSERT INTO ${database}.numbers (time, n) VALUES ${rows.join()}`));
    }
  });
  test.after(() => void linesOf(run("query", `DROP DATABASE ${database}`)));
  return `Database=${database};batchsize=100`;
}
