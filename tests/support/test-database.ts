import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
import { BUILD } from "../../scripts/system/paths.ts";
import { capture } from "../../scripts/system/run.ts";

/** The reference scenario's database is always `test`, so the suites that run it take turns. */
export function withTestDatabase<T>(use: () => T): T {
  const lock = openSync(join(BUILD, "test-database.lock"), "w");
  try {
    // The lock belongs to the open file, so it outlasts flock and ends with this process at the latest.
    capture("flock", ["0"], { stdio: [lock, "pipe", "pipe"] });
    return use();
  } finally {
    closeSync(lock);
  }
}
