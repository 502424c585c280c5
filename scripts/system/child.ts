import { spawn, type ChildProcess, type SpawnOptions } from "node:child_process";
import { constants } from "node:os";

/** Node's arguments for running a TypeScript file in one process, whatever the working folder. */
export const TYPESCRIPT_LOADER: readonly string[] = ["--import", import.meta.resolve("tsx")];

/** Starts a program that the kernel sends `signal` when this process ends, even if this one is killed outright. */
export function spawnTied(signal: "TERM" | "KILL", command: readonly string[], options: SpawnOptions): ChildProcess {
  return spawn("setpriv", ["--pdeathsig", signal, "--", ...command], options);
}

/** Waits for a program and gives its status as a shell would. */
export function exitStatus(child: ChildProcess): Promise<number> {
  return new Promise((resolve, reject) => {
    child.once("error", reject);
    child.once("exit", (code, signal) => resolve(signal ? 128 + constants.signals[signal] : (code ?? 1)));
  });
}
