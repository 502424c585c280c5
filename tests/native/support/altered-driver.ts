import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { makeIfStale } from "../../../scripts/system/files.ts";
import { buildDriver, type DriverBuild, libraryFiles, productBuild } from "../../../scripts/build/native.ts";
import { BUILD, CORE_WASM } from "../../../scripts/system/paths.ts";
import type { Target } from "../../../scripts/build/targets.ts";
import { withTraps } from "./traps.ts";

function alteredBuild(target: Target, name: string): DriverBuild {
  const folder = join(BUILD, "tests", target, name);
  const core = join(BUILD, "tests", "trapping", "core.wasm");
  return { core, driver: join(folder, basename(productBuild(target).driver)), workFolder: join(folder, "cmake"), isQuick: true };
}

/** The host as it ships, around the real core with the faults of traps.ts put in. Returns the library's path. */
export function buildTrappingDriver(target: Target): string {
  const build = alteredBuild(target, "trapping");
  const { core } = build;
  makeIfStale(core, [CORE_WASM, join(import.meta.dirname, "traps.ts")], () => {
    mkdirSync(dirname(core), { recursive: true });
    writeFileSync(core, withTraps(readFileSync(CORE_WASM)));
  });
  buildDriver(target, build);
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
export function copyDriver(target: Target, folder: string, alterations: Alterations = {}): string {
  const { driver, workFolder } = productBuild(target);
  const library = readFileSync(driver);
  if (alterations.foreignMachineCode) overwrite(library, join(workFolder, "core.cwasm"), "x86_64-", "mips64-");
  if (alterations.brokenWasm) overwrite(library, join(workFolder, "core.wasm"), "\0asm", "\0bad");
  const copy = join(folder, basename(driver));
  mkdirSync(folder, { recursive: true });
  writeFileSync(copy, library);
  const wasmtime = libraryFiles(target)[1];
  if (wasmtime && !alterations.withoutWasmtime) copyFileSync(wasmtime, join(folder, basename(wasmtime)));
  return copy;
}
