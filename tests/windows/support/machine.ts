import type { SpawnSyncReturns } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "../../../scripts/system/cleanup.ts";
import { BUILD } from "../../../scripts/system/paths.ts";
import { testServer } from "../../../scripts/server/server.ts";
import { DRIVER_NAMES } from "../../../scripts/testing/unixodbc.ts";
import {
  copyWinePrefix,
  runInWine,
  succeed,
  windowsPath,
  type WindowsKind,
  type WineOptions,
} from "../../../scripts/system/wine.ts";
import type { WindowsTarget } from "../../../scripts/build/targets.ts";
import { linesOf } from "../../native/support/client-checks.ts";
import { compileClient } from "../../native/support/compile.ts";
import { WINDOWS, WINDOWS_DRIVER } from "../../native/support/target.ts";

export type Hive = "HKEY_CURRENT_USER" | "HKEY_LOCAL_MACHINE";
/** A number becomes a REG_DWORD, and text a REG_SZ. */
export type Values = Readonly<Record<string, string | number>>;
export type RegistryKeys = Readonly<Record<string, Values>>;

const DRIVERS = "HKEY_LOCAL_MACHINE\\SOFTWARE\\ODBC\\ODBCINST.INI";

/** The keys that register a library as a driver. */
export function driverKeys(library: string = WINDOWS_DRIVER, name: string = DRIVER_NAMES[0]): RegistryKeys {
  return { [`${DRIVERS}\\${name}`]: { Driver: windowsPath(library) }, [`${DRIVERS}\\ODBC Drivers`]: { [name]: "Installed" } };
}

/** The keys of a DSN for the test server. */
export function dataSourceKeys(hive: Hive, name: string, values: Values = {}): RegistryKeys {
  const { host, port } = testServer();
  const sources = `${hive}\\SOFTWARE\\ODBC\\ODBC.INI`;
  return {
    [`${sources}\\${name}`]: { Driver: windowsPath(WINDOWS_DRIVER), SERVER: host, PORT: String(port), ...values },
    [`${sources}\\ODBC Data Sources`]: { [name]: DRIVER_NAMES[0] },
  };
}

export function connectionString(driverName: string = DRIVER_NAMES[0]): string {
  const { host, port } = testServer();
  return `Driver={${driverName}};Server=${host};Port=${port}`;
}

const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;

function registryLines([key, values]: [string, Values]): string[] {
  const data = (value: string | number): string => (typeof value === "number" ? `dword:${value.toString(16)}` : quoted(value));
  return ["", `[${key}]`, ...Object.entries(values).map(([name, value]) => `${quoted(name)}=${data(value)}`)];
}

/** A fresh Wine installation, with its own registry and drive C, that is removed when the suite ends. */
export class Machine {
  /** For the suite's files; Windows programs can see it. */
  readonly folder: string = temporaryFolder("wine", BUILD);
  private readonly prefix: string = join(this.folder, "prefix");
  readonly driveC: string = join(this.prefix, "drive_c");
  readonly home: string = join(this.driveC, "users", "root");

  /** By default of the bitness of the library under test. */
  constructor(readonly kind: WindowsKind = WINDOWS === "windows-x86" ? "win32" : "win64") {
    copyWinePrefix(this.prefix, kind);
  }

  /** Runs a file of the project, or one of Wine's own programs such as `reg`. */
  run(program: string, args: readonly string[] = [], options: WineOptions = {}): SpawnSyncReturns<string> {
    const env = { IOTDB_ODBC_ENGINE: process.env.IOTDB_ODBC_ENGINE ?? "", ...options.env };
    return runInWine(program, args, {
      timeoutMs: 120_000,
      cwd: this.folder,
      ...options,
      env,
      prefix: this.prefix,
      kind: this.kind,
    });
  }

  /** Runs one of tests/native/clients. */
  runClient(name: string, args: readonly string[], options: WineOptions = {}): SpawnSyncReturns<string> {
    return this.run(compileClient(WINDOWS, name), args, options);
  }

  /** Runs a query as a program of either bitness. */
  query(target: WindowsTarget, request: string, ...statements: string[]): string[] {
    return linesOf(this.run(compileClient(target, "query"), [request, ...statements]));
  }

  writeRegistry(...keys: RegistryKeys[]): void {
    const lines = ["\uFEFFWindows Registry Editor Version 5.00", ...keys.flatMap(Object.entries).flatMap(registryLines), ""];
    const file = join(this.folder, "keys.reg");
    writeFileSync(file, lines.join("\r\n"), "utf16le");
    succeed(this.run("reg", ["import", windowsPath(file)]));
  }
}
