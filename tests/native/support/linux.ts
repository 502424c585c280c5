import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { join } from "node:path";
import { type LinuxTarget, TARGETS } from "../../../scripts/build/targets.ts";
import { ensureArm64Root } from "../../../scripts/system/arm64-root.ts";
import { capture } from "../../../scripts/system/run.ts";
import { testServer } from "../../../scripts/server/server.ts";
import { odbcEnvironment } from "../../../scripts/testing/unixodbc.ts";
import { scaled } from "../../support/soak.ts";
import { compileClient, type Variant } from "./compile.ts";
import type { Reader } from "./read-ahead-checks.ts";
import { LINUX, LINUX_DRIVER } from "./target.ts";

export function connectionString(driver: string = LINUX_DRIVER): string {
  const { host, port } = testServer();
  return `Driver=${driver};Server=${host};Port=${port}`;
}

/** A user with a home folder and ODBC files of their own. */
export class User {
  readonly env: NodeJS.ProcessEnv;
  readonly home: string;

  constructor(
    private readonly variant: Variant = "plain",
    private readonly target: LinuxTarget = LINUX,
  ) {
    this.env = odbcEnvironment(testServer(), {}, TARGETS[target].driver);
    this.home = String(this.env.HOME);
  }

  run(client: string, args: readonly string[], cwd: string = this.home): SpawnSyncReturns<string> {
    return this.runProgram(compileClient(this.target, client, this.variant), args, cwd);
  }

  /** What starts a program that was compiled for the target. */
  command(program: string): string[] {
    return this.target === "linux" ? [program] : ["qemu-aarch64", "-L", ensureArm64Root(), program];
  }

  asReader(driver: string = TARGETS[this.target].driver): Reader {
    const log = join(this.home, "driver.log");
    const run: Reader["run"] = (args, env) => {
      Object.assign(this.env, env);
      return this.run("sequences", args);
    };
    return { request: `Driver=${driver};logfile=${log}`, log, run };
  }

  runProgram(program: string, args: readonly string[], cwd: string = this.home): SpawnSyncReturns<string> {
    const [first, ...rest] = this.command(program);
    return spawnSync(first, [...rest, ...args], {
      env: this.env,
      cwd,
      encoding: "utf8",
      maxBuffer: 1 << 28,
      timeout: scaled(120_000, 1800_000),
    });
  }

  /** Makes this user's clients call the driver's functions in place of the driver manager's, without its checks and locks. */
  bypassManager(driver: string = TARGETS[this.target].driver): this {
    if (this.target !== "linux") this.env.QEMU_SET_ENV = `LD_PRELOAD=${driver}`;
    // ASan insists on being loaded first.
    else
      this.env.LD_PRELOAD =
        this.variant === "sanitized" ? `${capture("gcc", ["-print-file-name=libasan.so"]).trim()}:${driver}` : driver;
    return this;
  }
}
