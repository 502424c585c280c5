import type { ChildProcess } from "node:child_process";
import { closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { exitStatus, spawnTied, TYPESCRIPT_LOADER } from "../system/child.ts";
import { atExit, temporaryFolder } from "../system/cleanup.ts";
import { filesBelow } from "../system/files.ts";
import { ROOT } from "../system/paths.ts";

export interface Tally {
  passed: number;
  failed: number;
}

export interface SuiteOptions {
  concurrency?: number;
  /** For one file. */
  timeLimitMs?: number;
  env?: NodeJS.ProcessEnv;
}

const CLEANUP_GRACE_MS = 3000;

/** The `*.test.ts` files below `folders` whose path holds any of `patterns`; with no pattern, all of them. */
export function findSuites(folders: readonly string[], patterns: readonly string[] = []): string[] {
  const files = folders.map((folder) => join(ROOT, folder)).flatMap((folder) => (existsSync(folder) ? filesBelow(folder) : []));
  const suites = files.filter((file) => file.endsWith(".test.ts")).map((file) => relative(ROOT, file));
  const unmatched = patterns.find((pattern) => !suites.some((suite) => suite.includes(pattern)));
  if (unmatched !== undefined) throw new Error(`No suite in ${folders.join(", ")} matches "${unmatched}"`);
  if (suites.length === 0) throw new Error(`There are no suites in ${folders.join(", ")}`);
  return suites.filter((suite) => patterns.length === 0 || patterns.some((pattern) => suite.includes(pattern)));
}

function signalGroup(leader: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (leader.pid !== undefined) process.kill(-leader.pid, signal);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
  }
}

/** Reads uvu's summary. A skipped test counts as failed, and so does a file that ends badly with no failure to show for it. */
function judge(output: string, status: number, isOverdue: boolean): Tally & { problem?: string } {
  const summary = [...output.matchAll(/Total: +(\d+)\s+Passed: +(\d+)\s+Skipped: +(\d+)/g)].at(-1);
  const [total, passed, skipped] = summary ? summary.slice(1).map(Number) : [0, 0, 0];
  const failed = total - passed + skipped;
  const broken = (problem: string) => ({ passed, failed: Math.max(failed, 1), problem });
  if (isOverdue) return broken("passed its time limit");
  if (status !== 0 && failed === 0) return broken(`ended with status ${status}`);
  if (skipped > 0) return broken("skipped tests");
  return total === 0 ? broken("ran no test to the end") : { passed, failed };
}

async function runSuite(suite: string, { timeLimitMs = 240_000, env = process.env }: SuiteOptions): Promise<Tally> {
  const startMs = Date.now();
  // The driver logs to the home folder.
  const home = temporaryFolder("suite");
  const outputPath = join(home, "output.txt");
  const outputFile = openSync(outputPath, "w");
  const child = spawnTied("TERM", [process.execPath, ...TYPESCRIPT_LOADER, suite], {
    cwd: ROOT,
    env: { ...env, HOME: home },
    stdio: ["ignore", outputFile, outputFile],
    detached: true,
  });
  closeSync(outputFile);

  let isOverdue = false;
  const stop = atExit(() => signalGroup(child, "SIGTERM"));
  const timers = [
    setTimeout(() => {
      isOverdue = true;
      stop();
    }, timeLimitMs),
    setTimeout(() => signalGroup(child, "SIGKILL"), timeLimitMs + CLEANUP_GRACE_MS),
  ];
  const status = await exitStatus(child);
  timers.forEach(clearTimeout);
  stop();
  signalGroup(child, "SIGKILL");

  const output = stripVTControlCharacters(readFileSync(outputPath, "utf8"));
  const { passed, failed, problem } = judge(output, status, isOverdue);
  const facts = [`${passed} of ${passed + failed}`, `${((Date.now() - startMs) / 1000).toFixed(1)} s`, problem];
  console.log(`${failed ? "FAIL" : "ok  "} ${suite} (${facts.filter(Boolean).join(", ")})`);
  if (failed) console.log(output.trimEnd().replace(/^/gm, "     | "));
  return { passed, failed };
}

/** Runs each uvu file in a process of its own, printing a line for each and the output of those that fail. */
export async function runSuites(suites: readonly string[], options: SuiteOptions = {}): Promise<Tally> {
  const waiting = [...suites];
  const sum = { passed: 0, failed: 0 };
  const work = async (): Promise<void> => {
    for (let suite = waiting.shift(); suite !== undefined; suite = waiting.shift()) {
      const { passed, failed } = await runSuite(suite, options);
      sum.passed += passed;
      sum.failed += failed;
    }
  };
  await Promise.all(Array.from({ length: options.concurrency ?? 2 }, work));
  return sum;
}

/** Prints a command's last line and sets its exit status. */
export function reportTally({ passed, failed }: Tally): void {
  console.log(`${passed} passed, ${failed} failed`);
  if (failed > 0 || passed === 0) process.exitCode = 1;
}
