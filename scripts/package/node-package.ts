import { chmodSync, cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { removeFolder, temporaryFolder } from "../system/cleanup.ts";
import { buildCore } from "../build/core.ts";
import { makeIfStale } from "../system/files.ts";
import { coreLicenses } from "./licenses.ts";
import { BUILD, ROOT } from "../system/paths.ts";
import { capture, progress } from "../system/run.ts";
import { ensurePackages } from "../system/system-packages.ts";

export const NODE_PACKAGE: string = join(BUILD, "node");
export const SOURCES_OF_INSTALLS = ["pack", "git"] as const;
const UNTRACKED = ["build", "dist", ".cache", ".git"];

/** What `files` in package.json names. It needs Node alone, since npm runs it for whoever installs from git. */
export function buildNodePackage(): void {
  buildCore();
  const inputs = ["host/node", "idl", "tsconfig.json", "tsconfig.package.json", "package-lock.json"].map((path) =>
    join(ROOT, path),
  );
  makeIfStale(NODE_PACKAGE, inputs, () => {
    progress("Compiling the Node package");
    removeFolder(NODE_PACKAGE);
    capture(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), "--project", "tsconfig.package.json"]);
    writeFileSync(join(NODE_PACKAGE, "THIRD-PARTY-LICENSES.txt"), coreLicenses().join(""));
    const { bin } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")) as { bin: Record<string, string> };
    for (const path of Object.values(bin)) chmodSync(join(ROOT, path), 0o755);
  });
}

export function installedProject(source: (typeof SOURCES_OF_INSTALLS)[number]): string {
  return join(BUILD, "tests", `installed-from-${source}`);
}

/** A search path with nothing but what npm and git need. */
function pathWithoutCompilers(): string {
  const folder = temporaryFolder("path");
  for (const name of ["node", "npm", "git", "sh", "basename", "dirname", "sed", "uname"])
    symlinkSync(capture("which", [name]).trim(), join(folder, name));
  return folder;
}

/** A repository with the files as they are now, committed or not. */
function snapshotUrl(): string {
  const folder = temporaryFolder("repository");
  const isSource = (path: string): boolean => !UNTRACKED.includes(relative(ROOT, path)) && !path.endsWith("node_modules");
  cpSync(ROOT, folder, { recursive: true, filter: isSource });
  const identity = ["-c", "user.name=test", "-c", "user.email=test@localhost"];
  for (const command of [["init"], ["add", "."], [...identity, "commit", "--message=Snapshot"]])
    capture("git", command, { cwd: folder });
  return `git+${pathToFileURL(folder).href}`;
}

/** Installs the package into two empty projects, as a user would. It needs the machine's network for the build's own tools. */
export function installNodePackage(): void {
  ensurePackages(["git"]);
  const archives = temporaryFolder("pack");
  const packed = capture("npm", ["pack", "--silent", "--pack-destination", archives]).trim();
  const sources = { pack: join(archives, packed), git: snapshotUrl() };
  for (const source of SOURCES_OF_INSTALLS) {
    progress(`Installing the Node package from ${source}`);
    const project = installedProject(source);
    removeFolder(project);
    mkdirSync(project, { recursive: true });
    writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
    const env = { ...process.env, PATH: pathWithoutCompilers() };
    capture("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", sources[source]], { cwd: project, env });
  }
}
