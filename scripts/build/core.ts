import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generateClient } from "../../idl/as-thrift/generator/index.ts";
import { generateCoreBindings } from "../generate/core-bindings.ts";
import { generateCoreExports } from "../generate/core-exports.ts";
import { generatePowersOfTen } from "../generate/powers-of-ten.ts";
import { generateZones } from "../generate/zones.ts";
import { mergeDataSegments } from "./data-segments.ts";
import { makeIfStale, writeIfChanged } from "../system/files.ts";
import { CORE_WASM, GENERATED, ROOT } from "../system/paths.ts";
import { progress, run } from "../system/run.ts";

const SOURCES = ["assembly", "idl", "asconfig.json", "scripts/build/data-segments.ts", "package-lock.json"].map((path) =>
  join(ROOT, path),
);

export function generateCoreSources(): void {
  generateCoreBindings();
  generateCoreExports();
  writeIfChanged(join(GENERATED, "core", "powers-of-ten.ts"), generatePowersOfTen());
  const zones = join(GENERATED, "core", "zones.ts");
  makeIfStale(zones, [join(ROOT, "scripts/generate"), join(ROOT, "package-lock.json")], () =>
    writeIfChanged(zones, generateZones()),
  );
  writeIfChanged(join(GENERATED, "core", "rpc.ts"), generateClient(readFileSync(join(ROOT, "idl/iotdb.thrift"), "utf8")));
}

export function runAssemblyScript(args: readonly string[]): void {
  run(process.execPath, [join(ROOT, "node_modules/assemblyscript/bin/asc.js"), ...args]);
}

/** With IOTDB_ODBC_DEBUG=1 the core is not optimised, so it compiles quickly and a trap names its function. */
export function buildCore(): void {
  const options = process.env.IOTDB_ODBC_DEBUG === "1" ? ["--optimizeLevel", "0", "--debug"] : [];
  writeIfChanged(join(GENERATED, "core", "options.txt"), options.join(" "));
  generateCoreSources();
  makeIfStale(CORE_WASM, [...SOURCES, join(GENERATED, "core")], () => {
    progress("Compiling the core");
    runAssemblyScript(options);
    writeFileSync(CORE_WASM, mergeDataSegments(readFileSync(CORE_WASM)));
  });
}
