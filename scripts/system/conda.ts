import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CACHE } from "./paths.ts";
import { capture, progress } from "./run.ts";

const ROOT_PREFIX = join(CACHE, "conda");

/** Where conda-forge's packages, given as `name=version`, are installed. Each list gets its own folder. */
export function condaPrefix(packages: readonly string[]): string {
  return join(ROOT_PREFIX, createHash("sha256").update(packages.join(" ")).digest("hex").slice(0, 16));
}

/** For programs that Debian lacks. */
export function ensureConda(packages: readonly string[]): void {
  const prefix = condaPrefix(packages);
  // Programs hold their prefix, so it cannot be filled elsewhere and then moved.
  const finished = join(prefix, ".finished");
  if (existsSync(finished)) return;
  if (spawnSync("micromamba", ["--version"]).error) {
    throw new Error(
      `${packages.join(", ")} come from conda-forge, which needs micromamba on the PATH. Install it as described at\n\n` +
        "  https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html\n\n" +
        "or name the other clients, as in `npm run test:clients -- pyodbc mono`.",
    );
  }
  progress(`Installing ${packages.join(", ")}`);
  rmSync(prefix, { recursive: true, force: true });
  const channel = ["--override-channels", "--channel", "conda-forge"];
  capture("micromamba", [
    "create",
    "--yes",
    "--quiet",
    "--root-prefix",
    ROOT_PREFIX,
    "--prefix",
    prefix,
    ...channel,
    ...packages,
  ]);
  writeFileSync(finished, "");
}
