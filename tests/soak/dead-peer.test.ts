import { execFile } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { inPrivateNetwork } from "../../scripts/server/namespace.ts";
import { LINUX_DRIVER } from "../../scripts/system/paths.ts";
import { run } from "../../scripts/system/run.ts";
import { compileClient } from "../native/support/compile.ts";
import { User } from "../native/support/linux.ts";
import { listen } from "../support/loopback.ts";
import { ScriptedServer } from "../support/scripted-server.ts";

/** Far below the quarter of an hour, or the two hours, that the system's defaults would take. */
const GIVE_UP_MS = 300_000;

/** Makes an address of the private network's loopback swallow every packet, as after a pulled cable. */
function unplug(host: string): void {
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
  run("ip", ["route", "add", "blackhole", host, "table", "local"], { env });
}

async function waitFor(server: ScriptedServer, host: string): Promise<string> {
  const { port } = await listen(server, host);
  const args = [`Driver=${LINUX_DRIVER};Server=${host};Port=${port}`, "SELECT 1", "SELECT 2"];
  const startMs = Date.now();
  return new Promise((resolve) =>
    execFile(compileClient("linux", "query"), args, { env: new User().env, timeout: GIVE_UP_MS }, (_, output) => {
      console.log(`${host} was given up after ${Math.round((Date.now() - startMs) / 1000)} s`);
      resolve(output);
    }),
  );
}

test("a peer that vanishes is noticed, both while it owes a reply and before it has acknowledged a request", async () => {
  const [working, idle] = ["127.0.0.21", "127.0.0.22"];
  // The wait lets the request's acknowledgement through, so that only the probes can tell.
  const hang = () => (void sleep(2000).then(() => unplug(working)), { hang: true });
  const answerAndVanish = () => (unplug(idle), {});
  const outputs = await Promise.all([
    waitFor(new ScriptedServer().on("SELECT 1", hang), working),
    waitFor(new ScriptedServer().on("SELECT 1", answerAndVanish), idle),
  ]);
  for (const output of outputs) assert.match(output, /08S01 .*The connection to 127\.0\.0\.2\d:\d+ was lost/);
});

await inPrivateNetwork(
  () => {},
  () => test.run(),
);
