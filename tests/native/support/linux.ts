import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { LINUX_DRIVER } from "../../../scripts/system/paths.ts";
import { capture } from "../../../scripts/system/run.ts";
import { testServer } from "../../../scripts/server/server.ts";
import { odbcEnvironment } from "../../../scripts/testing/unixodbc.ts";
import { scaled } from "../../support/soak.ts";
import { compileClient, type Variant } from "./compile.ts";

export function connectionString(driver: string = LINUX_DRIVER): string {
  const { host, port } = testServer();
  return `Driver=${driver};Server=${host};Port=${port}`;
}

/** A user with a home folder and ODBC files of their own. */
export class User {
  readonly env: NodeJS.ProcessEnv = odbcEnvironment(testServer());
  readonly home: string = String(this.env.HOME);

  constructor(private readonly variant: Variant = "plain") {}

  run(client: string, args: readonly string[], cwd: string = this.home): SpawnSyncReturns<string> {
    return this.runProgram(compileClient("linux", client, this.variant), args, cwd);
  }

  runProgram(program: string, args: readonly string[], cwd: string = this.home): SpawnSyncReturns<string> {
    return spawnSync(program, args, { env: this.env, cwd, encoding: "utf8", timeout: scaled(120_000, 1800_000) });
  }

  /** Makes this user's clients call the driver's functions in place of the driver manager's, without its checks and locks. */
  bypassManager(driver: string = LINUX_DRIVER): this {
    // ASan insists on being loaded first.
    this.env.LD_PRELOAD =
      this.variant === "sanitized" ? `${capture("gcc", ["-print-file-name=libasan.so"]).trim()}:${driver}` : driver;
    return this;
  }
}
