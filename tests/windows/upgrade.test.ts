/** What a release stored must open in every later one. The files in released/ are as c8e4013 wrote them, and never change. */
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { FOR_TESTS } from "../../scripts/package/staging.ts";
import { msiPath } from "../../scripts/package/windows-packages.ts";
import { capture } from "../../scripts/system/run.ts";
import { succeed, windowsPath } from "../../scripts/system/wine.ts";
import { DRIVER_NAMES } from "../../scripts/testing/unixodbc.ts";
import { dataSourceKeys, driverKeys, Machine } from "./support/machine.ts";
import { assertView, INSTALLED, installFromZip, onDriveC } from "./support/package.ts";
import { lastLogin, PASSWORD, PLANT } from "./support/plant.ts";
import { storedSources } from "./support/user.ts";

const RELEASED = join(import.meta.dirname, "released");
const HIVES = ["HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE"] as const;
const sourcesOf = (machine: Machine) => HIVES.map((hive) => storedSources(machine, hive));
const install = (machine: Machine, msi: string) => succeed(machine.run("msiexec", ["/i", windowsPath(msi), "/qn"]));

async function assertLogsIn(machine: Machine, dsn: string, targets: ("windows" | "windows-x86")[]) {
  for (const target of targets) {
    // The scripted server has another port at each run, and refuses any other password.
    machine.query(target, `DSN=${dsn};Port=${PLANT.PORT}`);
    const { password, configuration } = await lastLogin();
    assert.equal([password, configuration.sql_dialect], [PASSWORD, "tree"]);
  }
}

test("c8e4013's MSI is replaced, and its DSNs open with their passwords, the user's from both bitnesses", async () => {
  const machine = new Machine();
  for (const name of ["apache_iotdb_odbc.dll", "wasmtime.dll", "LICENSE.txt", "THIRD-PARTY-LICENSES.txt"])
    writeFileSync(join(machine.folder, name), "earlier");
  copyFileSync(join(RELEASED, "c8e4013.wxs"), join(machine.folder, "earlier.wxs"));
  capture("wixl", ["--arch", "x64", "earlier.wxs"], { cwd: machine.folder });
  install(machine, join(machine.folder, "earlier.msi"));
  const { user, system } = JSON.parse(readFileSync(join(RELEASED, "c8e4013-sources.json"), "utf8"));
  const keysOf = (hive: string, keys: object) =>
    Object.fromEntries(Object.entries(keys).map(([name, values]) => [`${hive}\\SOFTWARE\\ODBC\\ODBC.INI\\${name}`, values]));
  machine.writeRegistry(keysOf(HIVES[0], user), keysOf(HIVES[1], system));

  for (const target of ["windows", "windows-x86"] as const) install(machine, msiPath(FOR_TESTS, target));
  assertView(machine, "", INSTALLED);
  const listed = readFileSync(join(machine.driveC, "..", "system.reg"), "utf8")
    .split("\n\n")
    .filter((key) => key.includes("\\Uninstall\\"));
  assert.is(listed.filter((key) => key.includes(`"DisplayName"="${DRIVER_NAMES[0]}"`)).length, 1);
  await assertLogsIn(machine, "Plant", ["windows", "windows-x86"]);
  await assertLogsIn(machine, "Shared", ["windows"]);
  assert.equal(sourcesOf(machine), [user, system]);
});

for (const way of ["install.bat", "the MSIs"]) {
  test(`after ${way}, the existing driver's DSNs are unchanged and connect`, async () => {
    const machine = new Machine();
    const library = join(onDriveC(machine, INSTALLED), "bin", "apache_iotdb_odbc.dll");
    mkdirSync(join(library, ".."), { recursive: true });
    writeFileSync(library, "the existing driver");
    const values = { ...PLANT, Driver: `${INSTALLED}\\bin\\apache_iotdb_odbc.dll`, PWD: PASSWORD, ISTABLEMODEL: "0", SSL: "0" };
    machine.writeRegistry(
      driverKeys(library),
      dataSourceKeys(HIVES[0], "Mine", values),
      dataSourceKeys(HIVES[1], "Ours", values),
    );
    const before = sourcesOf(machine);
    if (way === "install.bat") installFromZip(machine);
    else for (const target of ["windows", "windows-x86"] as const) install(machine, msiPath(FOR_TESTS, target));
    await assertLogsIn(machine, "Mine", ["windows", "windows-x86"]);
    await assertLogsIn(machine, "Ours", ["windows"]);
    assert.equal(sourcesOf(machine), before);
  });
}

test.run();
