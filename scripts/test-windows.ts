import { buildWindowsDriver } from "./lib/native.ts";
import { main } from "./lib/run.ts";
import { withServer } from "./lib/server.ts";
import { findSuites, reportTally, runSuites } from "./lib/suites.ts";
import { ensurePackages } from "./lib/system-packages.ts";
import { ensureWine } from "./lib/wine.ts";

await main(async () => {
  const suites = findSuites(["tests/windows"], process.argv.slice(2));
  const prepare = (): void => {
    ensurePackages(["g++-mingw-w64-x86-64-win32"]);
    buildWindowsDriver();
    ensureWine();
  };
  await withServer(prepare, async () => reportTally(await runSuites(suites)));
});
