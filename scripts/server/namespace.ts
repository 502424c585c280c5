import { spawnSync } from "node:child_process";
import { readlinkSync } from "node:fs";
import { networkInterfaces } from "node:os";
import { exitStatus, spawnTied, TYPESCRIPT_LOADER } from "../system/child.ts";
import { STOP_SIGNALS } from "../system/cleanup.ts";
import { run } from "../system/run.ts";
import { ensurePackages } from "../system/system-packages.ts";

/** Names the namespace that a script made, for every process below it. */
const PRIVATE_NETWORK = "IOTDB_ODBC_PRIVATE_NETWORK";
/** Tells a script that it is its own second run. */
const SECOND_RUN = "IOTDB_ODBC_SECOND_RUN";

const isSecondRun = process.env[SECOND_RUN] !== undefined;
delete process.env[SECOND_RUN];

function currentNetwork(): string {
  return readlinkSync("/proc/self/ns/net");
}

export function isInPrivateNetwork(): boolean {
  const addresses = Object.values(networkInterfaces()).flatMap((list) => list ?? []);
  return process.env[PRIVATE_NETWORK] === currentNetwork() && addresses.every((address) => address.internal);
}

/** Root stays real root where it can, since the Wine tests mount and chroot. */
function unshareCommand(): string[] {
  let complaint = "";
  for (const flags of [["--net"], ["--user", "--map-root-user", "--net"]]) {
    const attempt = spawnSync("unshare", [...flags, "true"], { encoding: "utf8" });
    if (attempt.status === 0) return ["unshare", ...flags];
    complaint = attempt.error?.message ?? attempt.stderr.trim();
  }
  throw new Error(
    `Cannot make a private network namespace (${complaint}).\n` +
      "Run as root, allow unprivileged user namespaces, or set IOTDB_TEST_SERVER=host:port to use an existing server.",
  );
}

async function runAgainInPrivateNetwork(): Promise<number> {
  ensurePackages(["iproute2", "util-linux"]);
  const command = [...unshareCommand(), process.execPath, ...TYPESCRIPT_LOADER, ...process.argv.slice(1)];
  const child = spawnTied("TERM", command, { stdio: "inherit", env: { ...process.env, [SECOND_RUN]: "1" } });
  // This process must outlast the second run, or the prompt returns while that one is still cleaning up.
  for (const signal of STOP_SIGNALS) process.removeAllListeners(signal).on(signal, () => child.kill(signal));
  return exitStatus(child);
}

/**
 * Runs `prepare` with the machine's network, then `body` where loopback is the only network.
 * A process cannot move itself, so the script starts a second time with the same arguments, and skips `prepare` there.
 */
export async function inPrivateNetwork(prepare: () => unknown, body: () => unknown): Promise<void> {
  if (isSecondRun) {
    run("ip", ["link", "set", "lo", "up"], { env: { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` } });
    process.env[PRIVATE_NETWORK] = currentNetwork();
  } else {
    await prepare();
  }
  if (isInPrivateNetwork()) await body();
  else if (isSecondRun) throw new Error("The new network namespace is not private");
  else process.exitCode = await runAgainInPrivateNetwork();
}
