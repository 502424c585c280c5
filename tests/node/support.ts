import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import * as assert from "uvu/assert";
import type * as api from "../../host/node/index.ts";
import { NODE_PACKAGE } from "../../scripts/package/node-package.ts";
import { testServer } from "../../scripts/server/server.ts";

/** As it is shipped: compiled. */
export const API = join(NODE_PACKAGE, "host/node/index.js");
export const COMMAND = join(NODE_PACKAGE, "host/node/command/main.js");
export const { connect, OdbcError } = (await import(API)) as typeof api;
export const REAL = testServer();

export async function rejection(promise: Promise<unknown>): Promise<api.OdbcError> {
  return promise.then(
    () => assert.unreachable("It should have been rejected") as never,
    (error) => error,
  );
}

/** Leaves this thread free, for a scripted server. */
export async function runProgram(program: string, args: string[], { input = "", env = {}, cwd = "." } = {}) {
  const child = spawn(program, args, { env: { ...process.env, ...env }, cwd, timeout: 100_000, killSignal: "SIGKILL" });
  child.stdin.end(input);
  const [output, errors, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  return { output, errors, status };
}
