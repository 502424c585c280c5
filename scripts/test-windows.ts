import { buildTrappingDriver } from "../tests/native/support/altered-driver.ts";
import { EARLIER_VERSION } from "../tests/windows/support/package.ts";
import { buildWindowsDriver } from "./build/native.ts";
import { VERSION } from "./build/product.ts";
import { main } from "./system/run.ts";
import { withServer } from "./server/server.ts";
import { FOR_TESTS } from "./package/staging.ts";
import { findSuites, reportTally, runSuites } from "./testing/suites.ts";
import { ensurePackages } from "./system/system-packages.ts";
import { buildMsi, buildZip } from "./package/windows-packages.ts";
import { ensureWine, SCREEN_PACKAGES } from "./system/wine.ts";

await main(async () => {
  const suites = findSuites(["tests/windows"], process.argv.slice(2));
  const prepare = (): void => {
    ensurePackages(["g++-mingw-w64-x86-64-win32", "openssl", "unzip"]);
    buildWindowsDriver();
    buildZip(FOR_TESTS);
    if (suites.includes("tests/windows/msi.test.ts"))
      for (const version of [EARLIER_VERSION, VERSION]) buildMsi(FOR_TESTS, version);
    ensureWine(SCREEN_PACKAGES);
    // Building uses the clean prefix, so it must not overlap with the suites, which copy that.
    if (suites.includes("tests/windows/trap.test.ts")) buildTrappingDriver("windows");
  };
  await withServer(prepare, async () => reportTally(await runSuites(suites)));
});
