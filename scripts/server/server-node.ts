import type { ChildProcess } from "node:child_process";
import { closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { exitStatus, spawnTied } from "../system/child.ts";
import { atExit } from "../system/cleanup.ts";
import { isInPrivateNetwork } from "./namespace.ts";
import { javaCommand, type NodeKind, type ServerOptions } from "./server-config.ts";
import { serverJarsFolder, serverVersion } from "./server-jars.ts";

const START_LIMIT_MS = 180_000;
const READY_LINES: Record<NodeKind, RegExp> = {
  ConfigNode: /has successfully (re)?started and joined the cluster/,
  DataNode: /DataNode is set up successfully/,
};

/** One of IoTDB's processes. It can be started again on the data that it left, and ends with this process at the latest. */
export class ServerNode {
  private running?: { kill: () => void; ending: Promise<number> };

  constructor(
    private readonly kind: NodeKind,
    private readonly home: string,
    private readonly options: ServerOptions,
  ) {}

  async start(): Promise<void> {
    if (!isInPrivateNetwork()) {
      throw new Error("The test server listens on every interface with a known password, so it starts only in a private network");
    }
    if (!existsSync(serverJarsFolder())) throw new Error(`IoTDB ${serverVersion()} has not been downloaded`);
    await this.kill();
    const logPath = join(this.home, `${this.kind}.log`);
    const log = openSync(logPath, "w");
    const command = javaCommand(this.kind, this.home, this.options);
    const child = spawnTied("KILL", command, { cwd: this.home, stdio: ["ignore", log, log] });
    closeSync(log);
    this.running = { kill: atExit(() => child.kill("SIGKILL")), ending: exitStatus(child) };
    await this.waitUntilReady(child, logPath);
  }

  /** As a crash does. The signal is sent before this returns, so a caller that blocks need not await it. */
  async kill(): Promise<void> {
    this.running?.kill();
    await this.running?.ending;
  }

  /** The log says when a node is ready, whichever protocol and TLS setting its client port has. */
  private async waitUntilReady(child: ChildProcess, logPath: string): Promise<void> {
    const deadline = Date.now() + START_LIMIT_MS;
    for (;;) {
      await sleep(200);
      const log = readFileSync(logPath, "utf8");
      if (READY_LINES[this.kind].test(log)) return;
      const hasEnded = child.exitCode !== null || child.signalCode !== null;
      if (hasEnded || Date.now() > deadline) {
        const what = hasEnded ? "ended while starting" : `was not ready after ${START_LIMIT_MS / 1000} s`;
        throw new Error(`IoTDB's ${this.kind} ${what}. The end of its log:\n${log.slice(-4000)}`);
      }
    }
  }
}
