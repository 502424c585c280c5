import { join } from "node:path";
import { generateCoreBindings } from "../generate/core-bindings.ts";
import { makeIfStale } from "./files.ts";
import { CORE_WASM, GENERATED, ROOT } from "./paths.ts";
import { progress, run } from "./run.ts";

const SOURCES = ["assembly", "idl", "asconfig.json", "package-lock.json"].map((path) => join(ROOT, path));

export function generateCoreSources(): void {
  generateCoreBindings();
}

export function runAssemblyScript(args: readonly string[]): void {
  run(process.execPath, [join(ROOT, "node_modules/assemblyscript/bin/asc.js"), ...args]);
}

export function buildCore(): void {
  generateCoreSources();
  makeIfStale(CORE_WASM, [...SOURCES, join(GENERATED, "core")], () => {
    progress("Compiling the core");
    runAssemblyScript([]);
  });
}
