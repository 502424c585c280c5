import { spawnSync } from "node:child_process";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { DIALECT } from "../../../scripts/package/wheel.ts";
import { testServer } from "../../../scripts/server/server.ts";
import { odbcEnvironment } from "../../../scripts/testing/unixodbc.ts";

/** Runs a folder of the dialect's tests, of which none may fail, and gives the names of those that passed. */
export function pytest(python: string, folder: string, args: string[] = []): { passed: string[]; summary: string } {
  const { status, stdout, stderr } = spawnSync(
    python,
    ["-B", "-m", "pytest", "-p", "no:cacheprovider", "-q", "-rfEp", "--tb=short", "--color=no", ...args],
    { cwd: join(DIALECT, folder), env: odbcEnvironment(testServer()), encoding: "utf8", maxBuffer: 1 << 28 },
  );
  assert.is(status, 0, stdout.replace(/^PASSED .*\n/gm, "") + stderr);
  return { passed: stdout.match(/(?<=^PASSED ).*/gm) ?? [], summary: stdout.trim().split("\n").at(-1) };
}
