import type { ChildProcess } from "node:child_process";
import { closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { exitStatus, spawnTied } from "./child.ts";
import { atExit, removeFolder, temporaryFolder } from "./cleanup.ts";
import { inPrivateNetwork, isInPrivateNetwork } from "./namespace.ts";
import { progress } from "./run.ts";
import { clientPort, javaCommand, LOOPBACK, writeConfiguration, type NodeKind, type ServerOptions } from "./server-config.ts";
import { ensureServerJars, serverJarsFolder, serverVersion } from "./server-jars.ts";

export type { ServerOptions };

export interface Address {
  host: string;
  port: number;
}

export interface Server extends Address {
  /** Holds the data, ConfigNode.log and DataNode.log. */
  home: string;
  stop(): Promise<void>;
}

const START_LIMIT_MS = 180_000;
const READY_LINES: Record<NodeKind, RegExp> = {
  ConfigNode: /has successfully (re)?started and joined the cluster/,
  DataNode: /DataNode is set up successfully/,
};

/** The server that IOTDB_TEST_SERVER names. */
export function testServer(): Address {
  const text = process.env.IOTDB_TEST_SERVER;
  if (!text) throw new Error("IOTDB_TEST_SERVER is not set. Use `npm test`, or `npx tsx scripts/with-server.ts COMMAND`.");
  const [, ipv6, name, port] = /^(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d+)$/i.exec(text) ?? [];
  if (!(Number(port) >= 1 && Number(port) <= 65535)) throw new Error(`IOTDB_TEST_SERVER takes host:port, not "${text}"`);
  return { host: ipv6 ?? name, port: Number(port) };
}

/** The log says when a node is ready, whichever protocol and TLS setting its client port has. */
async function waitUntilReady(kind: NodeKind, node: ChildProcess, logPath: string): Promise<void> {
  const deadline = Date.now() + START_LIMIT_MS;
  for (;;) {
    await sleep(200);
    const log = readFileSync(logPath, "utf8");
    if (READY_LINES[kind].test(log)) return;
    const hasEnded = node.exitCode !== null || node.signalCode !== null;
    if (hasEnded || Date.now() > deadline) {
      const what = hasEnded ? "ended while starting" : `was not ready after ${START_LIMIT_MS / 1000} s`;
      throw new Error(`IoTDB's ${kind} ${what}. The end of its log:\n${log.slice(-4000)}`);
    }
  }
}

/** Starts a server with no data. It ends with this process at the latest. */
export async function startServer(options: ServerOptions = {}): Promise<Server> {
  if (!isInPrivateNetwork()) {
    throw new Error("The test server listens on every interface with a known password, so it starts only in a private network");
  }
  if (!existsSync(serverJarsFolder())) throw new Error(`IoTDB ${serverVersion()} has not been downloaded`);
  const home = temporaryFolder("server");
  writeConfiguration(home, options);

  const nodes: ChildProcess[] = [];
  const endings: Promise<number>[] = [];
  const kill = atExit(() => nodes.forEach((node) => node.kill("SIGKILL")));
  const stop = async (): Promise<void> => {
    kill();
    await Promise.all(endings);
    removeFolder(home);
  };
  try {
    for (const kind of ["ConfigNode", "DataNode"] as const) {
      const logPath = join(home, `${kind}.log`);
      const log = openSync(logPath, "w");
      const node = spawnTied("KILL", javaCommand(kind, home, options), { cwd: home, stdio: ["ignore", log, log] });
      closeSync(log);
      nodes.push(node);
      endings.push(exitStatus(node));
      await waitUntilReady(kind, node, logPath);
    }
  } catch (error) {
    await stop();
    throw error;
  }
  return { host: LOOPBACK, port: clientPort(options), home, stop };
}

/**
 * The whole of a script that needs a server: `prepare` runs with the machine's network, and `body` beside a fresh server in a
 * private one, with IOTDB_TEST_SERVER set. If that is set already, both run here, against that server.
 */
export async function withServer(
  prepare: () => unknown,
  body: (server: Address) => unknown,
  options?: ServerOptions,
): Promise<void> {
  if (process.env.IOTDB_TEST_SERVER) {
    const server = testServer();
    await prepare();
    await body(server);
    return;
  }
  const prepareAll = async (): Promise<void> => {
    await ensureServerJars();
    await prepare();
  };
  await inPrivateNetwork(prepareAll, async () => {
    progress(`Starting IoTDB ${serverVersion()}`);
    const server = await startServer(options);
    process.env.IOTDB_TEST_SERVER = `${server.host}:${server.port}`;
    try {
      await body(server);
    } finally {
      await server.stop();
    }
  });
}
