import { prepareNativeSuites } from "../tests/native/support/prepare.ts";
import { buildCore } from "./build/core.ts";
import { EXAMPLES } from "./testing/examples.ts";
import { buildArchive, buildDeb } from "./package/linux-packages.ts";
import { inPrivateNetwork } from "./server/namespace.ts";
import { buildLinuxDriver } from "./build/native.ts";
import { buildNodePackage } from "./package/node-package.ts";
import { main } from "./system/run.ts";
import { withServer } from "./server/server.ts";
import { FOR_TESTS } from "./package/staging.ts";
import { findSuites, reportTally, runSuites } from "./testing/suites.ts";
import { ensurePackages } from "./system/system-packages.ts";
import { UNIXODBC_PACKAGES } from "./testing/unixodbc.ts";

const NODE_ONLY_FOLDERS = ["idl/as-thrift/tests", "tests/core"];
const DRIVER_FOLDERS = ["tests/own-server", "tests/native", "tests/node", "tests/server"];

await main(async () => {
  const suites = findSuites([...NODE_ONLY_FOLDERS, ...DRIVER_FOLDERS], process.argv.slice(2));
  const selects = (folder: string): boolean => suites.some((suite) => suite.startsWith(`${folder}/`));
  const test = async (): Promise<void> => reportTally(await runSuites(suites));
  if (suites.some((suite) => /\/(tls|pem)\.test\.ts$/.test(suite))) ensurePackages(["openssl"]);
  if (!DRIVER_FOLDERS.some(selects)) return inPrivateNetwork(buildCore, test);

  await withServer(() => {
    ensurePackages(UNIXODBC_PACKAGES);
    if (suites.includes("tests/server/connector.test.ts")) ensurePackages(["zip", "unzip"]);
    if (selects("tests/server")) Object.values(EXAMPLES).forEach((example) => example.prepare());
    buildLinuxDriver();
    if (selects("tests/node")) buildNodePackage();
    prepareNativeSuites(suites);
    if (suites.includes("tests/server/linux-packages.test.ts")) for (const build of [buildArchive, buildDeb]) build(FOR_TESTS);
  }, test);
});
