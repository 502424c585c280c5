import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { generateCoreSources, runAssemblyScript } from "./build/core.ts";
import { filesBelow, writeIfChanged } from "./system/files.ts";
import { BUILD, ROOT } from "./system/paths.ts";
import { capture, progress, run } from "./system/run.ts";
import { ensurePython, pythonPath } from "./testing/python.ts";
import { reportTally } from "./testing/suites.ts";
import { ensurePackages } from "./system/system-packages.ts";

const C_FOLDERS = ["host", "tests", "examples", "bench", "packaging"].map((folder) => join(ROOT, folder));
const PYTHON_TOOLS = join(ROOT, "scripts", "testing", "lint-requirements.txt");

function runPythonTool(name: string, args: readonly string[], env: NodeJS.ProcessEnv = process.env): void {
  ensurePython(PYTHON_TOOLS);
  run(pythonPath(PYTHON_TOOLS), ["-m", name, ...args], { env });
}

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
  ruff() {
    runPythonTool("ruff", ["check", "--no-cache", "--quiet"]);
    runPythonTool("ruff", ["format", "--no-cache", "--quiet", "--diff"]);
  },
  mypy() {
    ensurePython(PYTHON_TOOLS);
    // pyodbc puts its stub beside its library, where mypy does not look.
    const stubs = join(BUILD, "mypy-stubs");
    const packages = capture(pythonPath(PYTHON_TOOLS), ["-c", "import site; print(site.getsitepackages()[0])"]).trim();
    writeIfChanged(join(stubs, "pyodbc.pyi"), readFileSync(join(packages, "pyodbc.pyi"), "utf8"));
    runPythonTool("mypy", [`--cache-dir=${join(BUILD, "mypy")}`], { ...process.env, MYPYPATH: stubs });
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
