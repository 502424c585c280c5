import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { temporaryFolder } from "../system/cleanup.ts";
import { sha256 } from "../system/files.ts";
import { CACHE, ROOT } from "../system/paths.ts";
import { capture, progress, run } from "../system/run.ts";
import { ensurePackages } from "../system/system-packages.ts";

const REQUIREMENTS = join(ROOT, "examples", "requirements.txt");
export const SYSTEM_PYTHON = "/usr/bin/python3";

function withIncluded(requirements: string): string[] {
  const included = readFileSync(requirements, "utf8").match(/(?<=^-r ).+/gm) ?? [];
  return [requirements, ...included.flatMap((name) => withIncluded(join(dirname(requirements), name)))];
}

/** The interpreter that has the packages of a requirements file. Each version of the file gets its own environment. */
export function pythonPath(requirements: string = REQUIREMENTS): string {
  return join(CACHE, "python", sha256(...withIncluded(requirements)).slice(0, 16), "bin", "python");
}

export function ensurePython(requirements: string = REQUIREMENTS): void {
  ensurePackages(["python3", "python3-venv"]);
  const target = dirname(dirname(pythonPath(requirements)));
  if (existsSync(target)) return;

  progress("Installing Python packages");
  mkdirSync(dirname(target), { recursive: true });
  // The interpreter survives the move below; only the environment's launcher scripts, which we never use, do not.
  const staged = join(temporaryFolder("venv", dirname(target)), "venv");
  capture(SYSTEM_PYTHON, ["-m", "venv", staged]);
  const flags = ["--require-hashes", "--only-binary=:all:", "--disable-pip-version-check", "--no-cache-dir"];
  run(join(staged, "bin", "python"), ["-m", "pip", "install", ...flags, "-r", requirements], { stdio: ["ignore", 2, 2] });
  if (!existsSync(target)) renameSync(staged, target);
}
