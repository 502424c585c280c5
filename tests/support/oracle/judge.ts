/** Decides whether the driver's answer is one that the reference allows. */
import type { Model } from "./data.ts";
import type { Expected, ExpectedRow, Reference } from "./reference.ts";
import type { Answer } from "./subject.ts";
import { clausesOf, combinesTables, nodesOf, type Select, selectsOf, type Value } from "./tree.ts";

export type Verdict = "right" | "wrong" | "refused" | "left out" | "errors in both";

/** If an answer holds with each of these in place of a failed operation, the driver had no need to compute it. */
const STAND_INS = [null, 0, 1, -1, 1000];

function isSame(expected: Value, actual: Value, margin: number): boolean {
  if (expected instanceof Uint8Array) return actual instanceof Uint8Array && Buffer.compare(expected, actual) === 0;
  if (![expected, actual].every((value) => typeof value === "number" || typeof value === "bigint")) return expected === actual;
  // Loose equality compares a bigint with a number exactly.
  return expected == actual || (margin > 0 && Math.abs(Number(expected) - Number(actual)) <= margin);
}

export function limited<T>({ limit }: Select, rows: T[]): T[] {
  return limit ? rows.slice(limit.offset, limit.offset + (limit.count ?? rows.length)) : rows;
}

/** Each place takes any row of its rank that is not yet used, so ties and limits may fall either way. */
function matches(query: Select, { rows }: Expected, actual: Value[][]): boolean {
  const places = limited(query, rows);
  if (places.length !== actual.length) return false;
  const unused = new Map<string, ExpectedRow[]>(rows.map(({ rank }) => [rank, []]));
  for (const row of rows) unused.get(row.rank)!.push(row);
  return actual.every((row, place) => {
    const peers = unused.get(places[place].rank)!;
    const at = peers.findIndex(
      ({ cells, margins }) => cells.length === row.length && cells.every((cell, i) => isSame(cell, row[i], margins[i])),
    );
    return at >= 0 && peers.splice(at, 1);
  });
}

function isPlainListing(query: Select): boolean {
  const testsForNull = (sql: string) => / IS |COALESCE|IFNULL/.test(sql);
  return selectsOf(query).every(
    (select) =>
      select.groups.length === 0 &&
      !clausesOf(select)
        .flatMap(nodesOf)
        .some((expr) => expr.isAggregate || testsForNull(expr.sql)),
  );
}

export function judge(reference: Reference, model: Model, query: Select, expected: Expected, answer: Answer): Verdict {
  if ("state" in answer) {
    if (answer.state === "trap") return "wrong";
    if (answer.state === "42000" && answer.message.includes("needs IoTDB") && combinesTables(query)) return "left out";
    const faults = [...expected.faults, ...reference.answer(query, { isEager: true }).faults];
    return faults.some(({ state }) => state === answer.state) ? "errors in both" : "refused";
  }
  const isAllowed = (isSparse: boolean): boolean => {
    const read = isSparse ? reference.answer(query, { isSparse }) : expected;
    // An overflow may be answered with the true value, since the standard leaves the precision of a result open.
    if (read.faults.every(({ wider }) => wider !== null) && matches(query, read, answer.rows)) return true;
    return (
      read.faults.length > 0 &&
      STAND_INS.every((value) =>
        matches(
          query,
          reference.answer(query, { isSparse }, (fault) => fault.wider ?? value),
          answer.rows,
        ),
      )
    );
  };
  return isAllowed(false) || (model === "tree" && isPlainListing(query) && isAllowed(true)) ? "right" : "wrong";
}
