import { buildTrappingDriver } from "../../tests/native/support/altered-driver.ts";
import { EARLIER_VERSION } from "../../tests/windows/support/package.ts";
import { buildLinuxDriver, buildWindowsDrivers } from "../build/native.ts";
import type { WindowsTarget } from "../build/targets.ts";
import { FOR_TESTS } from "../package/staging.ts";
import { buildMsi, buildZip } from "../package/windows-packages.ts";
import { ensurePackages } from "../system/system-packages.ts";
import { ensureWine, SCREEN_PACKAGES } from "../system/wine.ts";

export function prepareWindowsSuites(suites: readonly string[], target: WindowsTarget): void {
  const runs = (name: string): boolean => suites.includes(`tests/windows/${name}.test.ts`);
  ensurePackages(["g++-mingw-w64-x86-64-win32", "g++-mingw-w64-i686-win32", "openssl", "unzip"]);
  buildWindowsDrivers();
  buildZip(FOR_TESTS);
  if (runs("msi")) buildMsi(FOR_TESTS, "windows", EARLIER_VERSION);
  if (runs("msi") || runs("upgrade")) for (const each of ["windows", "windows-x86"] as const) buildMsi(FOR_TESTS, each);
  if (runs("grid")) buildLinuxDriver();
  ensureWine(SCREEN_PACKAGES, target === "windows" ? "win64" : "win32");
  // Building uses the clean prefix, so it must not overlap with the suites, which copy that.
  if (runs("trap")) buildTrappingDriver(target);
}
