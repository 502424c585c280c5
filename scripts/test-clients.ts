import { basename } from "node:path";
import { CLIENTS } from "./lib/clients.ts";
import { buildLinuxDriver } from "./lib/native.ts";
import { installNodePackage } from "./lib/node-package.ts";
import { main } from "./lib/run.ts";
import { withServer } from "./lib/server.ts";
import { findSuites, reportTally, runSuites } from "./lib/suites.ts";
import { ensurePackages } from "./lib/system-packages.ts";
import { UNIXODBC_PACKAGES } from "./lib/unixodbc.ts";

await main(async () => {
  const suites = findSuites(["tests/clients"], process.argv.slice(2));
  const names = suites.map((suite) => basename(suite, ".test.ts"));
  const prepare = (): void => {
    ensurePackages(UNIXODBC_PACKAGES);
    for (const [name, client] of Object.entries(CLIENTS)) if (names.includes(name)) client.prepare();
    if (names.includes("npm-package")) installNodePackage();
    buildLinuxDriver();
  };
  await withServer(prepare, async () => reportTally(await runSuites(suites)));
});
