import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ensurePackages } from "../../system/system-packages.ts";

const VERSIONS = "/usr/lib/postgresql";
const newestVersion = (): string => String(Math.max(...readdirSync(VERSIONS).map(Number)));

export function postgresProgram(name: string): string {
  return join(VERSIONS, newestVersion(), "bin", name);
}

export function prepare(): void {
  ensurePackages(["postgresql", "gdal-bin"]);
  ensurePackages([`postgresql-${newestVersion()}-ogr-fdw`]);
}
