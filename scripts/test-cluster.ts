import { buildCore } from "./build/core.ts";
import { inPrivateNetwork } from "./server/namespace.ts";
import { main } from "./system/run.ts";
import { ensureServerJars } from "./server/server-jars.ts";
import { findSuites, reportTally, runSuites } from "./testing/suites.ts";

/** Four JVMs share the machine. */
const TIME_LIMIT_MS = 10 * 60_000;

await main(async () => {
  const suites = findSuites(["tests/cluster"], process.argv.slice(2));
  const prepare = async (): Promise<void> => {
    await ensureServerJars();
    buildCore();
  };
  await inPrivateNetwork(prepare, async () =>
    reportTally(await runSuites(suites, { concurrency: 1, timeLimitMs: TIME_LIMIT_MS })),
  );
});
