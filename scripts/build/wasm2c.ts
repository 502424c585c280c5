// Turns a core into C.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "../system/cleanup.ts";
import { filesBelow, makeIfStale, writeIfChanged } from "../system/files.ts";
import { ROOT } from "../system/paths.ts";
import { capture } from "../system/run.ts";

/** They compile side by side. */
const PARTS = 4;

function replaceOnce(text: string, pattern: RegExp, replacement: string): string {
  if (!pattern.test(text)) throw new Error(`wasm2c's output no longer has ${pattern}`);
  return text.replace(pattern, replacement);
}

function adapt(shared: string): string {
  // wasm-rt.h has its own.
  const withoutDepthCount = replaceOnce(shared, /^#if WASM_RT_STACK_DEPTH_COUNT$[^]*?^#endif$/m, "");
  // In a large function GCC would leave a call for each load and store.
  return replaceOnce(withoutDepthCount, /\bstatic inline\b/g, "static inline __attribute__((always_inline))");
}

export function translateCore(wasm: string, folder: string): void {
  makeIfStale(join(folder, "core.h"), [wasm, import.meta.filename, join(ROOT, "package-lock.json")], () => {
    const scratch = temporaryFolder("wasm2c");
    const options = ["--module-name=core", "--no-debug-names", `--num-outputs=${PARTS}`, `--output=${join(scratch, "core.c")}`];
    capture(process.execPath, [join(ROOT, "node_modules/wabt/bin/wasm2c"), wasm, ...options]);
    for (const file of filesBelow(scratch)) {
      const text = readFileSync(file, "utf8");
      writeIfChanged(file.replace(scratch, folder), file.endsWith("-impl.h") ? adapt(text) : text);
    }
  });
}
