// The ZIP that scripts/test-windows.ts builds, used as a user does.
import type { SpawnSyncReturns } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { capture } from "../../../scripts/system/run.ts";
import { FOR_TESTS } from "../../../scripts/package/staging.ts";
import { DRIVER_NAMES } from "../../../scripts/testing/unixodbc.ts";
import { zipPath } from "../../../scripts/package/windows-packages.ts";
import { succeed, windowsPath, type WineOptions } from "../../../scripts/system/wine.ts";
import type { Machine } from "./machine.ts";

/** The version of the MSI that the current one upgrades. */
export const EARLIER_VERSION = "0.0.1";
export const UNPACKED = "C:\\下载 (1)\\IoTDB 驱动";
export const INSTALLED = "C:\\Program Files\\Apache IoTDB ODBC Driver";

/** Where a path on the machine's drive C lies. */
export function onDriveC(machine: Machine, path: string): string {
  return join(machine.driveC, ...path.split("\\").slice(1));
}

export function unpackZip(machine: Machine, folder: string = UNPACKED): void {
  mkdirSync(onDriveC(machine, folder), { recursive: true });
  capture("unzip", ["-qo", zipPath(FOR_TESTS), "-d", onDriveC(machine, folder)]);
}

/** The arguments of `cmd` for a line as typed at the prompt. It travels in a variable, which keeps its quotes and its Chinese. */
export function commandLine(machine: Machine, line: string): { args: string[]; env: Record<string, string> } {
  const script = join(machine.folder, "line.bat");
  writeFileSync(script, "@call %LINE%\r\n@exit /b %errorlevel%\r\n");
  return { args: ["/c", windowsPath(script)], env: { LINE: line } };
}

export function runLine(machine: Machine, line: string, options: WineOptions = {}): SpawnSyncReturns<string> {
  const { args, env } = commandLine(machine, line);
  return machine.run("cmd", args, { ...options, env: { ...options.env, ...env } });
}

/** Unpacks the ZIP and runs install.bat. */
export function installFromZip(machine: Machine, folder: string = INSTALLED): void {
  unpackZip(machine);
  succeed(runLine(machine, `"${UNPACKED}\\install.bat" "${folder}"`));
}

/** Runs the uninstall.bat of the ZIP that installFromZip unpacked. */
export function uninstallFromZip(machine: Machine): void {
  succeed(runLine(machine, `"${UNPACKED}\\uninstall.bat"`));
}

/** The lines of each key below HKLM\SOFTWARE\ODBC, read from the file in which Wine keeps them, without their times. */
export function odbcRegistry(machine: Machine, view = ""): Record<string, string[]> {
  const text = readFileSync(join(machine.driveC, "..", "system.reg"), "utf8")
    .replace(/\\x([0-9a-f]{4})/g, (_, unit: string) => String.fromCharCode(parseInt(unit, 16)))
    .replaceAll("\\\\", "\\");
  const keys = [...text.matchAll(/^\[Software\\(Wow6432Node\\)?ODBC\\(.*)\] \d+\n((?:.+\n)*)/gim)].filter(
    ([, node = ""]) => node === view,
  );
  return Object.fromEntries(keys.map(([, , key, lines]) => [key, lines.split("\n").filter((line) => line.startsWith('"'))]));
}

/** Where a 64-bit Windows keeps the keys of 32-bit programs. */
export const VIEW_32 = "Wow6432Node\\";

/** As install.bat registers the drivers in `folder`, or with no folder, that nothing is left of them. */
export function assertRegistered(machine: Machine, folder?: string): void {
  if (machine.kind === "win64") assertView(machine, "", folder);
  assertView(machine, machine.kind === "win64" ? VIEW_32 : "", folder && `${folder}\\x86`);
}

/** Asserts that both names lead to the library in `folder`, or with no folder, that nothing is left of them. */
export function assertView(machine: Machine, view: string, folder?: string): void {
  const registry = odbcRegistry(machine, view);
  for (const name of DRIVER_NAMES) {
    const values = registry[`ODBCINST.INI\\${name}`];
    const library = `${folder}\\apache_iotdb_odbc.dll`;
    const expected = [
      '"ConnectFunctions"="YYY"',
      '"CPTimeout"="60"',
      `"Driver"="${library}"`,
      '"DriverODBCVer"="03.80"',
      `"Setup"="${library}"`,
    ];
    assert.equal(
      values?.filter((line) => /^"(C|Driver|Setup)/.test(line)),
      folder && expected,
    );
    assert.is((registry["ODBCINST.INI\\ODBC Drivers"] ?? []).includes(`"${name}"="Installed"`), folder !== undefined);
  }
}
