// What the Windows and Linux packages have in common.
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { temporaryFolder } from "../system/cleanup.ts";
import { BUILD, DIST, ROOT } from "../system/paths.ts";
import { capture, progress } from "../system/run.ts";

export interface PackageOptions {
  readonly folder: string;
  /** Compresses little, to save time. */
  readonly isQuick: boolean;
}

export const FOR_RELEASE: PackageOptions = { folder: DIST, isQuick: false };
export const FOR_TESTS: PackageOptions = { folder: join(BUILD, "packages"), isQuick: true };

/** A package's files by their paths in it. */
export type Contents = Readonly<Record<string, string | Buffer>>;

export const projectText = (path: string): string => readFileSync(join(ROOT, path), "utf8");

export function inFolder(folder: string, contents: Contents): Contents {
  return Object.fromEntries(Object.entries(contents).map(([path, content]) => [join(folder, path), content]));
}

/** Writes `contents` to a temporary folder, which `pack` turns into `output`. Only their owner can write to the files. */
export function writePackage(output: string, contents: Contents, pack: (stage: string) => void): string {
  progress(`Writing ${relative(ROOT, output)}`);
  const stage = temporaryFolder("package");
  for (const [name, content] of Object.entries(contents)) {
    const path = join(stage, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    if (typeof content === "string" && content.startsWith("#!")) chmodSync(path, 0o755);
  }
  capture("chmod", ["-R", "u=rwX,go=rX", stage]);
  mkdirSync(dirname(output), { recursive: true });
  rmSync(output, { force: true });
  pack(stage);
  return output;
}
