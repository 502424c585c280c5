import { buildArchive, buildDeb } from "./lib/linux-packages.ts";
import { buildLinuxDriver, buildWindowsDriver } from "./lib/native.ts";
import { DIST } from "./lib/paths.ts";
import { buildConnector } from "./lib/power-bi.ts";
import { main, run } from "./lib/run.ts";
import { FOR_RELEASE } from "./lib/staging.ts";
import { buildMsi, buildZip } from "./lib/windows-packages.ts";

await main(() => {
  if (process.env.IOTDB_ODBC_DEBUG === "1") throw new Error("Unset IOTDB_ODBC_DEBUG: it leaves the core unoptimised");
  buildLinuxDriver();
  buildArchive(FOR_RELEASE);
  buildDeb(FOR_RELEASE);
  buildWindowsDriver();
  buildZip(FOR_RELEASE);
  buildMsi(FOR_RELEASE);
  buildConnector(FOR_RELEASE);
  run("npm", ["pack", "--silent", "--pack-destination", DIST]);
});
