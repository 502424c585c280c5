import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import loadWabt from "wabt";
import { makeIfStale } from "../../../scripts/lib/files.ts";
import { buildDriver, productBuild } from "../../../scripts/lib/native.ts";
import { BUILD, CORE_WASM } from "../../../scripts/lib/paths.ts";
import { ensureWasmtimeLibrary, type Platform } from "../../../scripts/lib/wasmtime.ts";

/** In the trapping driver, SQLBindCol of column N runs the Nth of these. */
export const TRAPS = [
  { name: "a failed check", code: "unreachable", cause: /unreachable/ },
  { name: "a read outside the core's memory", code: "(drop (i32.load (i32.const 0x7fffff00)))", cause: /out of bounds/ },
  { name: "a division by zero", code: "(drop (i32.div_s (local.get 0) (i32.const 0)))", cause: /divide by zero/ },
  { name: "endless recursion", code: "(call $recurse)", cause: /stack exhausted/ },
  {
    name: "a bad pointer given to an import",
    code: "(drop (call ERROR_TEXT (i32.const 0x7fffff00) (i32.const 512)))",
    cause: /outside its memory/,
  },
];

function withTraps(text: string): string {
  const errorText = /\(import "host" "error_text" \(func \(;(\d+);\)/.exec(text)?.[1];
  const bindExport = /\(export "SQLBindCol" \(func \d+\)\)/;
  if (!errorText || !bindExport.test(text)) throw new Error("The core lacks error_text or SQLBindCol");
  const cases = TRAPS.map(({ code }, index) => `(if (i32.eq (local.get 1) (i32.const ${index + 1})) (then ${code}))`);
  const functions = `
    (func $recurse (call $recurse))
    (func (export "SQLBindCol") (param i32 i32 i32 i64 i64 i64) (result i32) ${cases.join(" ")} (i32.const 0))`;
  return `${text.replace(bindExport, "").trimEnd().slice(0, -1)}${functions.replace("ERROR_TEXT", errorText)})`;
}

/** The host as it ships, around the real core with TRAPS put in. Returns the library's path. */
export async function buildTrappingDriver(platform: Platform): Promise<string> {
  const folder = join(BUILD, "tests", platform, "trapping");
  const core = join(folder, "core.wasm");
  const wabt = await loadWabt();
  makeIfStale(core, [CORE_WASM, import.meta.filename], () => {
    const text = wabt.readWasm(new Uint8Array(readFileSync(CORE_WASM)), { readDebugNames: false }).toText({});
    mkdirSync(folder, { recursive: true });
    writeFileSync(core, wabt.parseWat("core.wat", withTraps(text)).toBinary({}).buffer);
  });
  const driver = join(folder, basename(productBuild(platform).driver));
  buildDriver(platform, { core, driver, workFolder: join(folder, "cmake") });
  return driver;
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
