import { cpSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { buildWheel, DIALECT } from "../../package/wheel.ts";
import { temporaryFolder } from "../../system/cleanup.ts";
import { ROOT } from "../../system/paths.ts";
import { capture } from "../../system/run.ts";
import { ensurePackages } from "../../system/system-packages.ts";
import { ensurePython, pythonPath, SYSTEM_PYTHON } from "../python.ts";

const REQUIREMENTS = { newest: join(DIALECT, "requirements", "test.txt"), oldest: join(DIALECT, "requirements", "oldest.txt") };

export function prepare(): void {
  ensurePackages(["git"]);
  for (const file of [...Object.values(REQUIREMENTS), join(DIALECT, "requirements", "build.txt")]) ensurePython(file);
}

export const wheelFile = (): string => buildWheel({ folder: temporaryFolder("wheel") });

/** A repository with the dialect as it is now, committed or not. */
export function gitUrl(): string {
  const [cwd, subdirectory] = [temporaryFolder("repository"), relative(ROOT, DIALECT)];
  cpSync(DIALECT, join(cwd, subdirectory), { recursive: true });
  const identity = ["-c", "user.name=test", "-c", "user.email=test@localhost"];
  for (const command of [["init"], ["add", "."], [...identity, "commit", "--message=Snapshot"]]) capture("git", command, { cwd });
  return `git+${pathToFileURL(cwd).href}#subdirectory=${subdirectory}`;
}

/** Has pip install `source` into a new environment that also sees the pinned packages, and returns its interpreter. */
export function installDialect(source: string, release: keyof typeof REQUIREMENTS): string {
  const folder = temporaryFolder("dialect");
  const python = join(folder, "bin", "python");
  const packagesOf = (each: string): string => capture(each, ["-c", "import site; print(site.getsitepackages()[0])"]).trim();
  capture(SYSTEM_PYTHON, ["-m", "venv", "--without-pip", folder]);
  writeFileSync(join(packagesOf(python), "pinned.pth"), packagesOf(pythonPath(REQUIREMENTS[release])));
  capture(python, ["-m", "pip", "install", "--no-index", "--no-build-isolation", "--disable-pip-version-check", source]);
  return python;
}
