import { buildArchive, buildDeb } from "./package/linux-packages.ts";
import { buildLinuxDriver, buildWindowsDrivers } from "./build/native.ts";
import { DIST } from "./system/paths.ts";
import { buildConnector } from "./package/power-bi.ts";
import { main, run } from "./system/run.ts";
import { FOR_RELEASE } from "./package/staging.ts";
import { buildTableauConnector } from "./package/tableau.ts";
import { buildWheel } from "./package/wheel.ts";
import { buildMsi, buildZip } from "./package/windows-packages.ts";

await main(() => {
  if (process.env.IOTDB_ODBC_DEBUG === "1") throw new Error("Unset IOTDB_ODBC_DEBUG: it leaves the core unoptimised");
  for (const target of ["linux", "linux-arm64"] as const) {
    buildLinuxDriver(target);
    buildArchive(FOR_RELEASE, target);
    buildDeb(FOR_RELEASE, target);
  }
  buildWindowsDrivers();
  buildZip(FOR_RELEASE);
  for (const target of ["windows", "windows-x86"] as const) buildMsi(FOR_RELEASE, target);
  buildConnector(FOR_RELEASE);
  buildTableauConnector(FOR_RELEASE);
  buildWheel(FOR_RELEASE);
  run("npm", ["pack", "--silent", "--pack-destination", DIST]);
});
