import { spawnSync, type SpawnSyncOptions } from "node:child_process";
import { ROOT } from "./paths.ts";

function runChecked(command: string, args: readonly string[], options: SpawnSyncOptions): string {
  const result = spawnSync(command, args, { cwd: ROOT, maxBuffer: 1 << 28, ...options });
  if (result.error) throw new Error(`Cannot run ${command}: ${result.error.message}`);
  if (result.status !== 0) {
    const output = `${result.stdout ?? ""}${result.stderr ?? ""}`;
    throw new Error(`${[command, ...args].join(" ")} ended with ${result.status ?? result.signal}\n${output}`.trim());
  }
  return String(result.stdout ?? "");
}

/** Runs a program with its output shown, and throws if it fails. */
export function run(command: string, args: readonly string[], options: SpawnSyncOptions = {}): void {
  runChecked(command, args, { stdio: "inherit", ...options });
}

/** Runs a program quietly and returns what it printed. If it fails, the error holds its output. */
export function capture(command: string, args: readonly string[], options: SpawnSyncOptions = {}): string {
  return runChecked(command, args, options);
}

export function progress(message: string): void {
  console.error(`==> ${message}`);
}

/** Runs a script's body, so that a failure shows as its message rather than as a stack. */
export async function main(body: () => void | Promise<void>): Promise<void> {
  try {
    await body();
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  }
}
