import { prepareNativeSuites } from "../tests/native/support/prepare.ts";
import { buildLinuxDriver } from "./build/native.ts";
import { main } from "./system/run.ts";
import { withServer } from "./server/server.ts";
import { findSuites, reportTally, runSuites } from "./testing/suites.ts";
import { ensurePackages } from "./system/system-packages.ts";
import { UNIXODBC_PACKAGES } from "./testing/unixodbc.ts";

/** The ordinary suites that call `scaled`, of tests/support/soak.ts. */
const SCALING_SUITES: readonly string[] = [
  "tests/core/iotdb/broken-streams.test.ts",
  "tests/core/fuzz/calls.test.ts",
  "tests/core/fuzz/replies.test.ts",
  "tests/core/fuzz/texts.test.ts",
  "tests/core/odbc/limits.test.ts",
  "tests/core/sql/passwords.test.ts",
  "tests/native/load.test.ts",
  "tests/native/sanitizers.test.ts",
  "tests/server/busy-cancel.test.ts",
  "tests/server/oracle-table.test.ts",
  "tests/server/oracle-tree.test.ts",
];
const TIME_LIMIT_MS = 60 * 60_000;

await main(async () => {
  const isLong = (suite: string): boolean => suite.startsWith("tests/soak/") || SCALING_SUITES.includes(suite);
  const suites = findSuites(["tests"], process.argv.slice(2)).filter(isLong);
  if (suites.length === 0) throw new Error("None of those suites has a long run");
  const prepare = (): void => {
    ensurePackages(UNIXODBC_PACKAGES);
    buildLinuxDriver();
    prepareNativeSuites(suites);
  };
  const env = (): NodeJS.ProcessEnv => ({ ...process.env, IOTDB_ODBC_SOAK: "1" });
  await withServer(prepare, async () => reportTally(await runSuites(suites, { timeLimitMs: TIME_LIMIT_MS, env: env() })));
});
