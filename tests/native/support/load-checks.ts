import type { SpawnSyncReturns } from "node:child_process";
import * as assert from "uvu/assert";
import { linesOf } from "./client-checks.ts";

/** What clients/load.c can do. The work of threads comes in multiples of 32. */
export const WORKS = {
  cycles: "cycles of connecting, querying and disconnecting",
  loads: "loads and unloads of the library",
  crowd: "connections open at once",
  shared: "queries from 32 threads on one connection",
  separate: "queries from 32 threads on their own connections",
  brief: "short-lived threads",
};
export type Work = keyof typeof WORKS;

/** Less than the 1 GiB that one instance reserves. */
const RESERVED_SLACK_KIB = 900 * 1024;

function figuresOf(result: SpawnSyncReturns<string>) {
  const rows = new Map(linesOf(result).map((line) => [line.split(" ")[0], line.split(" ").slice(1).map(Number)]));
  const usage = (label: string) => {
    const [residentKib, reservedKib, files, threads] = rows.get(label) ?? [];
    return { residentKib, reservedKib, files, threads };
  };
  return { before: usage("before"), after: usage("after"), answers: rows.get("answers")?.[0] };
}

/** Every answer was right, nothing stayed open, and memory grew by no more than `slackKib`. */
export function checkLoad(result: SpawnSyncReturns<string>, work: Work, count: number, slackKib: number): void {
  const { before, after, answers } = figuresOf(result);
  const figures = `${count} ${WORKS[work]} (resident KiB, reserved KiB, files, threads):\n${result.stdout}`;
  console.log(figures);
  assert.is(answers, count);
  assert.ok(before.residentKib > 0 && before.files > 0 && before.threads > 0, "The process could not measure itself");
  assert.equal([after.files, after.threads], [before.files, before.threads]);
  assert.ok(after.residentKib - before.residentKib <= slackKib, "Memory grew");
  assert.ok(after.reservedKib - before.reservedKib <= RESERVED_SLACK_KIB, "Address space stayed reserved");
}
