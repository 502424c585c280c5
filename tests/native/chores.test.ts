/** The kill of a query goes on between calls. The server answers SHOW QUERIES only once the program has stopped calling. */
import { createInterface } from "node:readline";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { exitStatus, spawnTied } from "../../scripts/system/child.ts";
import { holdQueryList } from "../support/held-list.ts";
import { listen } from "../support/loopback.ts";
import { ScriptedServer } from "../support/scripted-server.ts";
import { compileClient } from "./support/compile.ts";
import { User } from "./support/linux.ts";
import { LINUX, LINUX_DRIVER } from "./support/target.ts";

async function play(scene: string) {
  const server = new ScriptedServer()
    .on("SELECT slow", { hang: true })
    .on("SELECT one", { columns: { n: "INT32" }, rows: [[1]] });
  const awaitKill = holdQueryList(server);
  const { port } = await listen(server);
  const user = new User();
  const command = [
    ...user.command(compileClient(LINUX, "abandon")),
    `Driver=${LINUX_DRIVER};Server=127.0.0.1;Port=${port}`,
    scene,
  ];
  const client = spawnTied("KILL", command, { env: user.env, timeout: 100_000 });
  const status = exitStatus(client);
  const lines: string[] = [];
  for await (const line of createInterface(client.stdout!)) {
    lines.push(line.slice(0, 5));
    if (line === "idle") await awaitKill().finally(() => client.stdin!.end());
  }
  return { lines, status: await status, querySession: server.requests.find(({ sql }) => sql === "SELECT one")?.session };
}

const SCENES = {
  "a query is killed while the program is idle, and the thread then ends": ["idle", ["HYT00", "idle", "1"], 1],
  "it is killed after the program has freed every handle": ["disconnect", ["HYT00", "idle", "1"], 3],
  "forks meanwhile harm neither the kill nor a child's handles": ["fork", ["HYT00", "idle", "1"], 1],
  "a program can exit meanwhile": ["exit", ["HYT00"], undefined],
} as const;

for (const [name, [scene, lines, querySession]] of Object.entries(SCENES)) {
  // qemu aborts if the child of a process with threads starts one.
  if (scene === "fork" && LINUX !== "linux") continue;
  test(name, async () => assert.equal(await play(scene), { lines, status: 0, querySession }));
}

test.run();
