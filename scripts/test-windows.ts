import { withServer } from "./server/server.ts";
import { main } from "./system/run.ts";
import { findSuites, reportTally, runSuites } from "./testing/suites.ts";
import { prepareWindowsSuites } from "./testing/windows.ts";

await main(async () => {
  const suites = findSuites(["tests/windows"], process.argv.slice(2));
  await withServer(
    () => prepareWindowsSuites(suites, "windows"),
    async () => reportTally(await runSuites(suites)),
  );
});
