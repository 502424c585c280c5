import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "../system/cleanup.ts";
import { LINUX_DRIVER } from "../system/paths.ts";
import type { Address } from "../server/server.ts";

export const DRIVER_NAMES = ["Apache IoTDB ODBC Driver", "IoTDB ODBC Driver"] as const;
export const DSN = "Apache IoTDB DSN";
export const UNIXODBC_PACKAGES: readonly string[] = ["odbcinst", "unixodbc", "unixodbc-dev"];

type Sections = Readonly<Record<string, Readonly<Record<string, string | number>>>>;

function iniText(sections: Sections): string {
  const lines = Object.entries(sections).flatMap(([name, values]) => [
    `[${name}]`,
    ...Object.entries(values).map(([key, value]) => `${key}=${value}`),
    "",
  ]);
  return lines.join("\n");
}

/**
 * The environment for a client of the built driver: both driver names, the DSN `Apache IoTDB DSN` for `server`, and any further
 * DSNs, given by the keys in which they differ from it. All of it, and HOME with the driver's log, is in a temporary folder.
 */
export function odbcEnvironment(server: Address, furtherDsns: Sections = {}, driver: string = LINUX_DRIVER): NodeJS.ProcessEnv {
  const home = temporaryFolder("client");
  const base = { Driver: DRIVER_NAMES[0], SERVER: server.host, PORT: server.port };
  const drivers = DRIVER_NAMES.map((name) => [name, { Driver: driver }]);
  const dsns = Object.entries({ [DSN]: {}, ...furtherDsns }).map(([name, keys]) => [name, { ...base, ...keys }]);
  writeFileSync(join(home, "odbcinst.ini"), iniText(Object.fromEntries(drivers)));
  writeFileSync(join(home, "odbc.ini"), iniText(Object.fromEntries(dsns)));
  const files = { ODBCSYSINI: home, ODBCINSTINI: "odbcinst.ini", ODBCINI: join(home, "odbc.ini") };
  return { ...process.env, ...files, HOME: home, LC_ALL: "C.UTF-8" };
}
