import { spawnSync } from "node:child_process";
import { progress, run } from "./run.ts";

function isInstalled(name: string): boolean {
  return spawnSync("dpkg-query", ["-W", "-f=${db:Status-Status}", name], { encoding: "utf8" }).stdout === "installed";
}

/** Installs those Debian packages that are missing, or throws with the one command that would. */
export function ensurePackages(names: readonly string[]): void {
  if (spawnSync("dpkg-query", ["--version"]).error) {
    progress(`This system has no dpkg, so its equivalents of these packages must be installed: ${names.join(" ")}`);
    return;
  }
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;

  const install = `apt-get update && apt-get install -y --no-install-recommends ${missing.join(" ")}`;
  const isRoot = process.getuid?.() === 0;
  if (!isRoot && spawnSync("sudo", ["-n", "true"]).status !== 0) {
    throw new Error(`Some system packages are missing. Install them with:\n\n  sudo sh -c '${install}'\n`);
  }
  progress(`Installing ${missing.join(", ")}`);
  const script = ["-c", `export DEBIAN_FRONTEND=noninteractive; ${install}`];
  run(isRoot ? "sh" : "sudo", isRoot ? script : ["-n", "sh", ...script], { stdio: ["ignore", 2, 2] });
}
