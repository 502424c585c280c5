import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../../scripts/system/paths.ts";
import { DRIVER_NAMES } from "../../../scripts/testing/unixodbc.ts";
import { succeed, windowsPath } from "../../../scripts/system/wine.ts";
import { linesOf } from "../../native/support/client-checks.ts";
import { compileProgram } from "../../native/support/compile.ts";
import { type TlsHost, writeSteps } from "../../support/tls/hosts.ts";
import { driverKeys, type Machine } from "./machine.ts";
import { WINDOWS } from "../../native/support/target.ts";

export function wineHost(machine: Machine): TlsHost {
  machine.writeRegistry(driverKeys());
  return {
    path: windowsPath,
    follow(steps, systemRoot) {
      if (systemRoot) {
        copyFileSync(systemRoot, join(machine.folder, "root.pem"));
        succeed(
          machine.run(compileProgram(WINDOWS, join(ROOT, "tests/windows/clients/trust-root.c"), ["crypt32"]), ["root.pem"]),
        );
      }
      return linesOf(machine.runClient("steps", [windowsPath(writeSteps(machine.folder, `{${DRIVER_NAMES[0]}}`, steps))]));
    },
  };
}
