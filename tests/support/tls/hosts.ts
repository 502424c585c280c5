/**
 * One list of steps runs on any host, and gives a line for each step:
 *
 *   connect KEYS   "connected"
 *   run SQL        "2 rows, hash 1569", of the first column's text
 *   cancel SQL     as run, while another thread cancels
 *
 * A step that fails gives its SQLSTATE and message. tests/native/clients/steps.c does this through a driver manager.
 */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { systemFiles } from "../../../host/node/files.ts";
import { systemClock } from "../../../host/node/powers.ts";
import { tcp } from "../../../host/node/tcp.ts";
import { startWorker } from "../../../host/node/thread.ts";
import { BUILD } from "../../../scripts/system/paths.ts";
import { linesOf } from "../../native/support/client-checks.ts";
import { User } from "../../native/support/linux.ts";
import { type Connection, Driver, OdbcError } from "../driver.ts";
import { LINUX_DRIVER } from "../../native/support/target.ts";

export interface TlsHost {
  /** What the host calls a file. */
  path(file: string): string;
  /** `systemRoot` is a PEM file for the system's store to trust meanwhile. */
  follow(steps: string[], systemRoot?: string): string[];
}

const LOOPBACK = ["127.0.0.1", "::1", "localhost"];

export function summaryOf(values: unknown[]): string {
  const hash = Buffer.from(values.join("")).reduce((sum, byte) => (Math.imul(sum, 31) + byte) >>> 0, 0);
  return `${values.length} rows, hash ${hash}`;
}

/** Returns the path of a new file for the client `steps`. */
export function writeSteps(folder: string, driver: string, steps: string[]): string {
  const file = join(folder, "steps.txt");
  writeFileSync(file, steps.map((step) => `${step.replace(/^connect /, `connect Driver=${driver};`)}\n`).join(""));
  return file;
}

function runStatement(connection: Connection, sql: string, isCancelled: boolean): string {
  const statement = connection.statement();
  const cancelling = { shared: connection.driver.host.interrupt.shared, handle: statement.id };
  const canceller = isCancelled ? startWorker(new URL("./canceller.ts", import.meta.url), cancelling) : undefined;
  try {
    return summaryOf(
      statement
        .exec(sql)
        .fetchAll()
        .map(([value]) => value),
    );
  } finally {
    void canceller?.terminate();
    statement.free();
  }
}

export const nodeHost: TlsHost = {
  path: (file) => file,
  follow(steps, systemRoot) {
    if (systemRoot) process.env.SSL_CERT_FILE = systemRoot;
    const sockets = { network: tcp, allows: (host: string) => LOOPBACK.includes(host) };
    const driver = new Driver({ powers: { sockets, clock: systemClock, files: systemFiles((path) => path.startsWith(BUILD)) } });
    let connection: Connection | undefined;
    const carryOut = (verb: string, rest: string): string => {
      if (verb !== "connect") return connection ? runStatement(connection, rest, verb === "cancel") : "not connected";
      connection?.close();
      connection = undefined;
      connection = driver.connect(rest);
      return "connected";
    };
    return steps.map((step) => {
      try {
        return carryOut(step.slice(0, step.indexOf(" ")), step.slice(step.indexOf(" ") + 1));
      } catch (error) {
        if (error instanceof OdbcError) return `${error.state} ${error.diagnostics[0].message}`;
        throw error;
      }
    });
  },
};

export function linuxHost(env: NodeJS.ProcessEnv = {}): TlsHost {
  return {
    path: (file) => file,
    follow(steps, systemRoot) {
      const user = new User();
      Object.assign(user.env, env, systemRoot && { SSL_CERT_FILE: systemRoot });
      return linesOf(user.run("steps", [writeSteps(user.home, LINUX_DRIVER, steps)]));
    },
  };
}
