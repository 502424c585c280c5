import type { Test } from "uvu";
import { inPrivateNetwork } from "../../scripts/server/namespace.ts";
import { ensureServerJars } from "../../scripts/server/server-jars.ts";

/** Runs a suite that starts servers of its own, in a private network even if IOTDB_TEST_SERVER has spared the others one. */
export async function runInPrivateNetwork(test: Test): Promise<void> {
  await inPrivateNetwork(ensureServerJars, () => test.run());
}
