import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";

export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const pending = new Set<() => void>();
let isWatching = false;

function watchForExit(): void {
  if (isWatching) return;
  isWatching = true;
  process.on("exit", () => [...pending].reverse().forEach((action) => action()));
  for (const signal of STOP_SIGNALS) process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

/** Runs `action` when this process ends, also on Ctrl-C, latest first. The function returned runs it now instead. */
export function atExit(action: () => void): () => void {
  watchForExit();
  pending.add(action);
  return () => {
    if (pending.delete(action)) action();
  };
}

export function removeFolder(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 5 });
}

/** A new folder that is removed when this process ends. */
export function temporaryFolder(purpose: string, parent: string = tmpdir()): string {
  const path = mkdtempSync(join(parent, `iotdb-odbc-${purpose}-`));
  atExit(() => removeFolder(path));
  return path;
}
