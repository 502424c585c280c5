import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sha256 } from "../../scripts/system/files.ts";
import type { WindowsTarget } from "../../scripts/build/targets.ts";
import { VERSION } from "../../scripts/build/product.ts";
import { FOR_TESTS } from "../../scripts/package/staging.ts";
import { DRIVER_NAMES } from "../../scripts/testing/unixodbc.ts";
import { buildMsi, msiPath } from "../../scripts/package/windows-packages.ts";
import { succeed, windowsPath } from "../../scripts/system/wine.ts";
import { linesOf, WHO_AM_I } from "../native/support/client-checks.ts";
import { connectionString, dataSourceKeys, Machine } from "./support/machine.ts";
import { assertRegistered, assertView, EARLIER_VERSION, INSTALLED, odbcRegistry, onDriveC, VIEW_32 } from "./support/package.ts";
import { WINDOWS_DRIVER } from "../native/support/target.ts";

const machine = new Machine();
const folder = onDriveC(machine, INSTALLED);
const library = join(folder, "apache_iotdb_odbc.dll");

const msiexec = (action: string, version: string, target: WindowsTarget = "windows") =>
  machine.run("msiexec", [action, windowsPath(msiPath(FOR_TESTS, target, version)), "/qn"]);

/** What the list of installed programs shows. */
function listedVersions() {
  const keys = readFileSync(join(machine.driveC, "..", "system.reg"), "utf8").split("\n\n");
  const ours = keys.filter((key) => key.includes("\\Uninstall\\") && key.includes(`"DisplayName"="${DRIVER_NAMES[0]}"`));
  return ours.map((key) => /"DisplayVersion"="(.*)"/.exec(key)?.[1]);
}

test("installs silently, with the licences", () => {
  succeed(msiexec("/i", EARLIER_VERSION));
  assertView(machine, "", INSTALLED);
  assert.equal(readdirSync(folder).sort(), ["LICENSE.txt", "THIRD-PARTY-LICENSES.txt", "apache_iotdb_odbc.dll", "wasmtime.dll"]);
  assert.equal(listedVersions(), [EARLIER_VERSION]);
});

test("an upgrade replaces the earlier version, and both names connect", () => {
  writeFileSync(library, "earlier");
  succeed(msiexec("/i", VERSION));
  assert.equal(listedVersions(), [VERSION]);
  assert.is(sha256(library), sha256(WINDOWS_DRIVER));
  for (const name of DRIVER_NAMES)
    assert.equal(linesOf(machine.runClient("query", [connectionString(name), WHO_AM_I])), ["root"]);
});

test("another build of the same version replaces the installed one", () => {
  const rebuilt = buildMsi({ ...FOR_TESTS, folder: machine.folder }, "windows");
  succeed(machine.run("msiexec", ["/i", windowsPath(rebuilt), "/qn"]));
  assert.equal(listedVersions(), [VERSION]);
  succeed(msiexec("/i", VERSION));
  assert.equal(listedVersions(), [VERSION]);
});

test("refuses to go back to an earlier version", () => {
  const INSTALL_FAILURE = 1603;
  assert.is(msiexec("/i", EARLIER_VERSION).status, INSTALL_FAILURE % 256);
  assert.equal(listedVersions(), [VERSION]);
  assertView(machine, "", INSTALLED);
});

test("the 32-bit package stands beside it, and comes and goes alone", () => {
  const folder32 = INSTALLED.replace("Files", "Files (x86)");
  succeed(msiexec("/i", VERSION, "windows-x86"));
  assertView(machine, VIEW_32, folder32);
  assert.equal(readdirSync(onDriveC(machine, folder32)).sort(), [
    "LICENSE.txt",
    "THIRD-PARTY-LICENSES.txt",
    "apache_iotdb_odbc.dll",
  ]);
  for (const target of ["windows", "windows-x86"] as const)
    assert.equal(machine.query(target, connectionString(), WHO_AM_I), ["root"]);
  succeed(msiexec("/x", VERSION, "windows-x86"));
  assertView(machine, VIEW_32, undefined);
  assertView(machine, "", INSTALLED);
  assert.equal(listedVersions(), [VERSION]);
});

test("removal takes the files and the names, and leaves data sources", () => {
  machine.writeRegistry(dataSourceKeys("HKEY_LOCAL_MACHINE", "Plant"));
  succeed(msiexec("/x", VERSION));
  assertRegistered(machine, undefined);
  assert.not.ok(existsSync(library));
  assert.equal(listedVersions(), []);
  assert.ok(odbcRegistry(machine)["ODBC.INI\\Plant"]);
});

test.run();
