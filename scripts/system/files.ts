import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Leaves an unchanged file alone, so that build tools do not redo their work. */
export function writeIfChanged(path: string, content: string): void {
  if (existsSync(path) && readFileSync(path, "utf8") === content) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** The file itself, or every file below a folder, in a fixed order. */
export function filesBelow(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => name !== "node_modules");
  return names.sort().flatMap((name) => filesBelow(join(path, name)));
}

export function sha256(...paths: string[]): string {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesBelow)) hash.update(readFileSync(file));
  return hash.digest("hex");
}

/** Runs `make` unless `output` was last made from inputs with the same content. */
export function makeIfStale(output: string, inputs: readonly string[], make: () => void): void {
  const stamp = `${output}.inputs`;
  const digest = sha256(...inputs);
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  make();
  writeIfChanged(stamp, digest);
}
