import { buildCore } from "./lib/core.ts";
import { inPrivateNetwork } from "./lib/namespace.ts";
import { ensurePython } from "./lib/python.ts";
import { main } from "./lib/run.ts";
import { withServer } from "./lib/server.ts";
import { findSuites, reportTally, runSuites } from "./lib/suites.ts";
import { ensurePackages } from "./lib/system-packages.ts";
import { UNIXODBC_PACKAGES } from "./lib/unixodbc.ts";

const NODE_ONLY_FOLDERS = ["idl/as-thrift/tests", "tests/core"];
const DRIVER_FOLDERS = ["tests/native", "tests/server"];
const CLIENT_PACKAGES = ["g++", "mono-mcs", "mono-runtime", "libmono-system-data4.0-cil"];

await main(async () => {
  const suites = findSuites([...NODE_ONLY_FOLDERS, ...DRIVER_FOLDERS], process.argv.slice(2));
  const selects = (folder: string): boolean => suites.some((suite) => suite.startsWith(`${folder}/`));
  const test = async (): Promise<void> => reportTally(await runSuites(suites));
  if (!DRIVER_FOLDERS.some(selects)) return inPrivateNetwork(buildCore, test);

  await withServer(async () => {
    ensurePackages([...UNIXODBC_PACKAGES, ...(selects("tests/server") ? CLIENT_PACKAGES : [])]);
    if (selects("tests/server")) ensurePython();
    const { buildLinuxDriver } = await import("./lib/native.ts");
    await buildLinuxDriver();
  }, test);
});
