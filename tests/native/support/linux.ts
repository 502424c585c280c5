import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { LINUX_DRIVER } from "../../../scripts/lib/paths.ts";
import { testServer } from "../../../scripts/lib/server.ts";
import { odbcEnvironment } from "../../../scripts/lib/unixodbc.ts";
import { compileClient } from "./compile.ts";

export function connectionString(driver: string = LINUX_DRIVER): string {
  const { host, port } = testServer();
  return `Driver=${driver};Server=${host};Port=${port}`;
}

/** A user with a home folder and ODBC files of their own. */
export class User {
  readonly env: NodeJS.ProcessEnv = odbcEnvironment(testServer());
  readonly home: string = String(this.env.HOME);

  run(client: string, args: readonly string[], cwd: string = this.home): SpawnSyncReturns<string> {
    return spawnSync(compileClient("linux", client), args, { env: this.env, cwd, encoding: "utf8", timeout: 120_000 });
  }
}
