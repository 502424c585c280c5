import { existsSync } from "node:fs";
import { basename } from "node:path";
import { CLIENTS } from "./testing/clients.ts";
import { buildLinuxDriver } from "./build/native.ts";
import { installNodePackage } from "./package/node-package.ts";
import { main } from "./system/run.ts";
import { withServer } from "./server/server.ts";
import { findSuites, reportTally, runSuites } from "./testing/suites.ts";
import { ensurePackages } from "./system/system-packages.ts";
import { UNIXODBC_PACKAGES } from "./testing/unixodbc.ts";

/** A suite's own set-up, if it has a file in testing/clients. */
async function setUpsOf(name: string): Promise<{ prepare(): void }[]> {
  const file = new URL(`testing/clients/${name}.ts`, import.meta.url);
  return existsSync(file) ? [await import(file.href)] : [];
}

await main(async () => {
  const suites = findSuites(["tests/clients"], process.argv.slice(2));
  const names = suites.map((suite) => basename(suite, ".test.ts"));
  const setUps = (await Promise.all(names.map(setUpsOf))).flat();
  const prepare = (): void => {
    ensurePackages(UNIXODBC_PACKAGES);
    for (const [name, client] of Object.entries(CLIENTS)) if (names.includes(name)) client.prepare();
    for (const setUp of setUps) setUp.prepare();
    if (names.includes("npm-package")) installNodePackage();
    buildLinuxDriver();
  };
  await withServer(prepare, async () => reportTally(await runSuites(suites)));
});
