import { spawnSync } from "node:child_process";
import * as assert from "uvu/assert";

/** Feeds the statements to unixODBC's isql, and returns the lines that it prints: labels and rows, with bars between cells. */
export function isql(env: NodeJS.ProcessEnv, dsn: string, statements: string[], flags: string[] = []): string[] {
  const input = statements.map((statement) => `${statement}\n`).join("");
  const result = spawnSync("isql", [dsn, "root", "root", "-b", "-v", "-c", "-d|", ...flags], { env, input, encoding: "utf8" });
  if (result.error) throw result.error;
  const output = result.stdout + result.stderr;
  assert.is(result.status, 0, output);
  return output.split("\n").filter(Boolean);
}
