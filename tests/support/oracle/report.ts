/** Prints a few failures, each made small. */
import type { Typed } from "../parameters.ts";
import { limited } from "./judge.ts";
import type { Oracle, Trial } from "./oracle.ts";
import { show } from "./reference.ts";
import { shrink } from "./shrink.ts";
import type { Value } from "./tree.ts";

const MOST_SHOWN = 12;
const MOST_WRONG_SHOWN = 8;
const SHRINK_ONE_MS = 6000;
const SHRINK_ALL_MS = 60_000;

const clip = (text: string, length: number) => (text.length > length ? `${text.slice(0, length)}...` : text);
const shape = (text: string) => text.replace(/'[^']*'|-?\d+/g, "#");
const stateOf = ({ answer }: Trial) => ("state" in answer ? answer.state : "");
const complaintOf = ({ answer }: Trial) =>
  "state" in answer ? `${answer.state} ${answer.message.replace(/^(\[.*?\])+|\n/g, "")}` : "";

function showParameter(parameter: unknown): string {
  if (parameter === null || typeof parameter !== "object" || parameter instanceof Uint8Array) {
    return typeof parameter === "bigint" ? `${parameter}n` : show(parameter);
  }
  const { value, cType, sqlType } = parameter as Typed;
  return `typed(${show(value)}, ${cType}, ${sqlType})`;
}

/** The rows that the other side lacks; or all of them, if only their order differs. */
function showRows(rows: Value[][], others: Value[][]): string {
  const [own, rest] = [rows, others].map((list) => list.map((row) => `(${row.map(show).join(", ")})`));
  const extra = own.filter((row) => !rest.includes(row) || !rest.splice(rest.indexOf(row), 1));
  const isOrderOnly = extra.length === 0 && rest.length === 0;
  return clip(`${rows.length} rows, ${isOrderOnly ? `in order: ${own.join(" ")}` : `only here: ${extra.join(" ")}`}`, 220);
}

function describe(trial: Trial): string {
  const { query, setting, written, expected, answer, verdict } = trial;
  const wanted = limited(query, expected.rows).map(({ cells }) => cells);
  const states = [...new Set(expected.faults.map(({ state }) => state))];
  const lines = [
    `${verdict.toUpperCase()} with ${setting.keys}: ${clip(written.sql, 700)}`,
    written.parameters.length > 0 && `parameters: ${written.parameters.map(showParameter).join(", ")}`,
    `expected: ${states.length > 0 ? `${states.join(" or ")}; else ` : ""}${"rows" in answer ? showRows(wanted, answer.rows) : `${wanted.length} rows`}`,
    `driver:   ${"rows" in answer ? showRows(answer.rows, wanted) : clip(complaintOf(trial), 300)}`,
    `native:   ${clip(setting.subject.nativeSql(written.sql), 500)}`,
  ];
  return lines.filter(Boolean).join("\n    ");
}

function smallest(oracle: Oracle, failure: Trial, deadlineMs: number): Trial {
  let best = failure;
  const stillFails = (query: Trial["query"]): boolean => {
    const trial = oracle.tryIfValid(query, failure.setting);
    if (trial?.verdict !== failure.verdict || stateOf(trial) !== stateOf(failure)) return false;
    best = trial;
    return true;
  };
  shrink(failure.query, stillFails, Math.min(deadlineMs, Date.now() + SHRINK_ONE_MS));
  return best;
}

/** Wrong answers come first, and then one refusal for each message, the commonest first. */
export function report(oracle: Oracle, failures: Trial[]): void {
  const deadlineMs = Date.now() + SHRINK_ALL_MS;
  const shortestFirst = failures.toSorted((a, b) => a.written.sql.length - b.written.sql.length);
  const refusals = new Map<string, Trial[]>();
  for (const trial of shortestFirst.filter(({ verdict }) => verdict === "refused")) {
    const kind = shape(complaintOf(trial)).slice(0, 60);
    refusals.set(kind, [...(refusals.get(kind) ?? []), trial]);
  }
  const shown = new Set<string>();
  const print = (failure: Trial, note = "") => {
    const small = smallest(oracle, failure, deadlineMs);
    const kind = shape(small.written.sql);
    if (!shown.has(kind)) console.log(`  ${note}${describe(small)}`);
    shown.add(kind);
  };
  const mostWrong = Math.max(MOST_WRONG_SHOWN, MOST_SHOWN - refusals.size);
  for (const trial of shortestFirst) if (trial.verdict === "wrong" && shown.size < mostWrong) print(trial);
  for (const trials of [...refusals.values()].sort((a, b) => b.length - a.length)) {
    if (shown.size < MOST_SHOWN) print(trials[0], `${trials.length} x `);
  }
}
