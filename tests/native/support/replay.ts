import { spawn } from "node:child_process";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { exitStatus } from "../../../scripts/system/child.ts";
import { compileClient } from "./compile.ts";

/** Runs clients/replay.c without blocking, so that a scripted server in this process can answer. */
export async function replay(driver: string, env: NodeJS.ProcessEnv, runs: Iterable<string[]>) {
  const child = spawn(compileClient("linux", "replay", "sanitized"), [driver], { env });
  // It stops reading when a sanitizer ends it, which its status shows.
  child.stdin.on("error", () => undefined);
  Readable.from(runs)
    .map((lines: string[]) => `${lines.join("\n")}\n`)
    .pipe(child.stdin);
  const [output, report, status] = await Promise.all([text(child.stdout), text(child.stderr), exitStatus(child)]);
  const lines = output.trimEnd().split("\n");
  const counts = new Map<string, number>();
  for (const line of lines) counts.set(line.replace("W ", " "), (counts.get(line.replace("W ", " ")) ?? 0) + 1);
  return { status, report, calls: lines.length, count: (outcome: string): number => counts.get(outcome) ?? 0 };
}
