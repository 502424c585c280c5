import { prepareNativeSuites } from "../tests/native/support/prepare.ts";
import { buildCore } from "./lib/core.ts";
import { EXAMPLES } from "./lib/examples.ts";
import { buildArchive, buildDeb } from "./lib/linux-packages.ts";
import { inPrivateNetwork } from "./lib/namespace.ts";
import { buildLinuxDriver } from "./lib/native.ts";
import { buildNodePackage } from "./lib/node-package.ts";
import { main } from "./lib/run.ts";
import { withServer } from "./lib/server.ts";
import { FOR_TESTS } from "./lib/staging.ts";
import { findSuites, reportTally, runSuites } from "./lib/suites.ts";
import { ensurePackages } from "./lib/system-packages.ts";
import { UNIXODBC_PACKAGES } from "./lib/unixodbc.ts";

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
