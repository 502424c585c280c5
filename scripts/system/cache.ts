import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CACHE } from "./paths.ts";

/** A folder of the cache that appears whole or not at all. */
export function cached(name: string, fill: (folder: string, scratch: string) => void): string {
  const folder = join(CACHE, name);
  if (existsSync(folder)) return folder;
  mkdirSync(CACHE, { recursive: true });
  const scratch = mkdtempSync(`${folder}.partial-`);
  try {
    const result = join(scratch, "result");
    mkdirSync(result);
    fill(result, scratch);
    if (!existsSync(folder)) renameSync(result, folder);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return folder;
}
