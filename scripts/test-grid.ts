// The native and Windows suites on the libraries and the engine that `npm test` and `npm run test:windows` leave out.
import { basename } from "node:path";
import { prepareNativeSuites } from "../tests/native/support/prepare.ts";
import { buildLinuxDriver } from "./build/native.ts";
import { type Target, TARGETS } from "./build/targets.ts";
import { withServer } from "./server/server.ts";
import { main, progress } from "./system/run.ts";
import { ensurePackages } from "./system/system-packages.ts";
import { findSuites, reportTally, runSuites } from "./testing/suites.ts";
import { UNIXODBC_PACKAGES } from "./testing/unixodbc.ts";
import { prepareWindowsSuites } from "./testing/windows.ts";

interface Row {
  readonly target: Target;
  /** What `--sample` runs. */
  readonly sample: readonly string[];
  readonly without: readonly string[];
}

/** These test both libraries on a 64-bit Windows, in `npm run test:windows`. */
const INSTALLING = ["install", "msi", "upgrade"];
const ROWS: readonly Row[] = [
  { target: "linux", sample: ["calls", "trap", "fork", "sanitizers"], without: [] },
  // The JVM, Mono and the sanitizers' libraries are the machine's own.
  { target: "linux-arm64", sample: ["calls", "grid", "library"], without: ["runtimes", "sanitizers"] },
  { target: "windows", sample: ["calls", "trap"], without: INSTALLING },
  { target: "windows-x86", sample: ["calls", "grid", "journey", "library", "load", "read-ahead", "trap"], without: INSTALLING },
];

function prepare(target: Target, suites: readonly string[]): void {
  if (target === "windows" || target === "windows-x86") return prepareWindowsSuites(suites, target);
  ensurePackages([...UNIXODBC_PACKAGES, "openssl", ...(target === "linux" ? [] : ["qemu-user"])]);
  buildLinuxDriver();
  buildLinuxDriver(target);
  prepareNativeSuites(suites, target);
}

await main(async () => {
  const words = process.argv.slice(2);
  const targets = words.filter((word) => word in TARGETS);
  const patterns = words.filter((word) => word !== "--sample" && !targets.includes(word));
  const named = findSuites(["tests/native", "tests/windows"], patterns);
  const runs = ROWS.filter(({ target }) => targets.length === 0 || targets.includes(target)).map(
    ({ target, sample, without }) => {
      const folder = TARGETS[target].platform === "linux" ? "tests/native/" : "tests/windows/";
      const isWanted = (name: string): boolean => (words.includes("--sample") ? sample.includes(name) : !without.includes(name));
      return { target, suites: named.filter((suite) => suite.startsWith(folder) && isWanted(basename(suite, ".test.ts"))) };
    },
  );
  const chosen = runs.filter(({ suites }) => suites.length > 0);
  await withServer(
    () => chosen.forEach(({ target, suites }) => prepare(target, suites)),
    async () => {
      const sum = { passed: 0, failed: 0 };
      for (const { target, suites } of chosen) {
        progress(`${target}, on wasm2c`);
        const engine = TARGETS[target].hasWasmtime ? "wasm2c" : "";
        const { passed, failed } = await runSuites(suites, {
          env: { ...process.env, IOTDB_TEST_TARGET: target, IOTDB_ODBC_ENGINE: engine },
        });
        sum.passed += passed;
        sum.failed += failed;
      }
      reportTally(sum);
    },
  );
});
