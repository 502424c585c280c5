import { existsSync } from "node:fs";
import { join } from "node:path";
import { generateCoreSources, runAssemblyScript } from "./build/core.ts";
import { filesBelow } from "./system/files.ts";
import { ROOT } from "./system/paths.ts";
import { progress, run } from "./system/run.ts";
import { reportTally } from "./testing/suites.ts";
import { ensurePackages } from "./system/system-packages.ts";

const C_FOLDERS = ["host", "tests", "examples", "bench", "packaging"].map((folder) => join(ROOT, folder));

function runTool(name: string, args: readonly string[]): void {
  run(join(ROOT, "node_modules", ".bin", name), args);
}

const CHECKS: Record<string, () => void> = {
  asc() {
    generateCoreSources();
    runAssemblyScript(["--noEmit"]);
  },
  tsc: () => runTool("tsc", []),
  eslint: () => runTool("eslint", ["--max-warnings=0", "."]),
  prettier: () => runTool("prettier", ["--check", "--log-level=warn", "**/*.{ts,js,json}"]),
  "clang-format"() {
    ensurePackages(["clang-format"]);
    const files = C_FOLDERS.filter(existsSync).flatMap(filesBelow);
    run("clang-format", ["--dry-run", "-Werror", ...files.filter((file) => /\.(c|h|cpp)$/.test(file))]);
  },
};

const tally = { passed: 0, failed: 0 };
for (const [name, check] of Object.entries(CHECKS)) {
  progress(name);
  try {
    check();
    tally.passed++;
  } catch (error) {
    console.error(`FAIL ${name}: ${error instanceof Error ? error.message : error}`);
    tally.failed++;
  }
}
reportTally(tally);
