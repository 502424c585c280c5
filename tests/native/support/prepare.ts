import type { LinuxTarget } from "../../../scripts/build/targets.ts";
import { ensureMono } from "../../../scripts/testing/examples.ts";
import { ensurePackages } from "../../../scripts/system/system-packages.ts";
import { buildSanitizedDriver, buildTrappingDriver } from "./altered-driver.ts";

/** What the suites cannot do for themselves: they have no network, and two of them must not build one driver at once. */
export function prepareNativeSuites(suites: readonly string[], target: LinuxTarget = "linux"): void {
  const runs = (name: string): boolean => suites.includes(`tests/native/${name}.test.ts`);
  if (runs("runtimes")) {
    ensurePackages(["default-jdk-headless"]);
    ensureMono();
  }
  if (runs("fork")) ensurePackages(["openssl"]);
  if (runs("trap") || runs("runtimes")) buildTrappingDriver(target);
  if (runs("sanitizers")) buildSanitizedDriver();
}
