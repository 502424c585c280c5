/** The user's own data sources and log, for a program that sets no sandbox. */
import { appendFileSync, readFileSync, renameSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";

function sectionOf(path: string, name: string): Record<string, string> | undefined {
  if (!statSync(path, { throwIfNoEntry: false })) return undefined;
  const lines = readFileSync(path, "utf8")
    .split("\n")
    .map((line) => line.trim());
  const start = lines.findIndex((line) => /^\[([^\]]*)/.exec(line)?.[1].trim().toLowerCase() === name.toLowerCase());
  if (start < 0) return undefined;
  const values: Record<string, string> = {};
  for (const line of lines.slice(start + 1)) {
    if (line.startsWith("[")) break;
    const [, key, value] = /^([^;#=][^=]*)=(.*)$/.exec(line) ?? [];
    if (key) values[key.trim().toLowerCase()] ??= value.trim();
  }
  return values;
}

/** From odbc.ini, as the native library reads it on Linux. */
export function readDataSource(name: string): Record<string, string> | undefined {
  const { ODBCINI = join(homedir(), ".odbc.ini"), ODBCSYSINI = "/etc" } = process.env;
  return sectionOf(ODBCINI, name) ?? sectionOf(join(ODBCSYSINI, "odbc.ini"), name);
}

export function appendLog(path: string, text: string, rotateAtBytes: number): void {
  try {
    const file = resolve(homedir(), path);
    const status = statSync(file, { throwIfNoEntry: false });
    if (status?.isFIFO()) return;
    if (status?.isFile() && status.size >= rotateAtBytes) renameSync(file, `${file}.1`);
    appendFileSync(file, text, { mode: 0o600 });
  } catch {
    // A log that cannot be written stops nothing.
  }
}
