import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { makeIfStale } from "../../../scripts/system/files.ts";
import { buildDriver, type DriverBuild, productBuild } from "../../../scripts/build/native.ts";
import { BUILD, CORE_WASM } from "../../../scripts/system/paths.ts";
import { ensureWasmtimeLibrary, type Platform } from "../../../scripts/build/wasmtime.ts";
import { withTraps } from "./traps.ts";

function alteredBuild(platform: Platform, name: string): DriverBuild {
  const folder = join(BUILD, "tests", platform, name);
  const core = join(BUILD, "tests", platform, "trapping", "core.wasm");
  return { core, driver: join(folder, basename(productBuild(platform).driver)), workFolder: join(folder, "cmake") };
}

/** The host as it ships, around the real core with the faults of traps.ts put in. Returns the library's path. */
export function buildTrappingDriver(platform: Platform): string {
  const build = alteredBuild(platform, "trapping");
  const { core } = build;
  makeIfStale(core, [CORE_WASM, join(import.meta.dirname, "traps.ts")], () => {
    mkdirSync(dirname(core), { recursive: true });
    writeFileSync(core, withTraps(readFileSync(CORE_WASM)));
  });
  buildDriver(platform, build);
  return build.driver;
}

/** The trapping driver, with ASan and UBSan in its host. */
export function buildSanitizedDriver(): string {
  buildTrappingDriver("linux");
  const build = { ...alteredBuild("linux", "sanitized"), sanitizedFrom: alteredBuild("linux", "trapping") };
  buildDriver("linux", build);
  return build.driver;
}

export interface Alterations {
  readonly withoutWasmtime?: boolean;
  /** The precompiled core claims to be for another processor. */
  readonly foreignMachineCode?: boolean;
  /** The embedded core.wasm is no longer WebAssembly. */
  readonly brokenWasm?: boolean;
}

function overwrite(library: Buffer, embeddedFile: string, before: string, after: string): void {
  const content = readFileSync(embeddedFile);
  const [start, offset] = [library.indexOf(content), content.indexOf(before)];
  if (start < 0 || offset < 0) throw new Error(`The driver does not hold ${embeddedFile} with ${JSON.stringify(before)} in it`);
  library.write(after, start + offset);
}

/** Copies the built driver and wasmtime to a folder, and returns the copy's path. */
export function copyDriver(platform: Platform, folder: string, alterations: Alterations = {}): string {
  const { driver, workFolder } = productBuild(platform);
  const library = readFileSync(driver);
  if (alterations.foreignMachineCode) overwrite(library, join(workFolder, "core.cwasm"), "x86_64-", "mips64-");
  if (alterations.brokenWasm) overwrite(library, join(workFolder, "core.wasm"), "\0asm", "\0bad");
  const copy = join(folder, basename(driver));
  mkdirSync(folder, { recursive: true });
  writeFileSync(copy, library);
  const wasmtime = basename(ensureWasmtimeLibrary(platform));
  if (!alterations.withoutWasmtime) copyFileSync(join(dirname(driver), wasmtime), join(folder, wasmtime));
  return copy;
}
