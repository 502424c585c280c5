import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { filesBelow, sha256 } from "../../scripts/system/files.ts";
import { TARGETS } from "../../scripts/build/targets.ts";
import { ROOT } from "../../scripts/system/paths.ts";
import { VERSION } from "../../scripts/build/product.ts";
import { capture } from "../../scripts/system/run.ts";
import { DRIVER_NAMES } from "../../scripts/testing/unixodbc.ts";
import { succeed } from "../../scripts/system/wine.ts";
import { WHO_AM_I } from "../native/support/client-checks.ts";
import { compileProgram } from "../native/support/compile.ts";
import { connectionString, dataSourceKeys, driverKeys, Machine } from "./support/machine.ts";
import {
  assertRegistered,
  commandLine,
  INSTALLED,
  odbcRegistry,
  onDriveC,
  runLine,
  unpackZip,
  UNPACKED,
  VIEW_32,
} from "./support/package.ts";
import { WINDOWS, WINDOWS_DRIVER } from "../native/support/target.ts";

const DLL = "apache_iotdb_odbc.dll";
const BATCH_FILES = ["install.bat", "registry.bat", "uninstall.bat"];
const INSTALLED_FILES = [
  "LICENSE.txt",
  "THIRD-PARTY-LICENSES.txt",
  DLL,
  "install_driver.exe",
  "registry.bat",
  "uninstall.bat",
  "wasmtime.dll",
  "x86",
];
const CHINESE = "C:\\数据 (x64) & 工具\\IoTDB 驱动";

const machine = new Machine();
const file = (folder: string, ...names: string[]) => join(onDriveC(machine, folder), ...names);
const batch = (name: string, rest = "") => `"${UNPACKED}\\${name}.bat" ${rest}`;
const run = (line: string) => succeed(runLine(machine, line));
const mode = (path: string) => statSync(path).mode & 0o777;
unpackZip(machine);

/** Wine shows a folder that everyone can write to as one whose access list says so. */
function openFolder(folder: string, ...names: string[]) {
  mkdirSync(file(folder));
  chmodSync(file(folder), 0o777);
  for (const name of names) writeFileSync(file(folder, name), "older");
}

function state() {
  const folders = readdirSync(machine.driveC).filter((name) => !["windows", "users"].includes(name));
  const paths = folders.flatMap((name) => [
    name,
    ...readdirSync(join(machine.driveC, name), { recursive: true, encoding: "utf8" }).map((below) => join(name, below)),
  ]);
  const facts = paths.map((path) => [path, statSync(join(machine.driveC, path))] as const);
  return {
    registry: [odbcRegistry(machine), odbcRegistry(machine, VIEW_32)],
    files: facts.map(([path, stat]) => [path, stat.ino, stat.mode, stat.isFile() && stat.mtimeMs]),
  };
}

function assertRefused(line: string, message: RegExp, circumstance?: string[]) {
  const before = state();
  const { args, env } = commandLine(machine, line);
  const result = circumstance
    ? machine.run(
        compileProgram(WINDOWS, join(ROOT, "tests/windows/clients/circumstance.c")),
        [...circumstance, "cmd", ...args],
        { env },
      )
    : runLine(machine, line);
  assert.match(result.stderr, message);
  assert.ok(result.status === 1 || result.status === 2, `ended with ${result.status}`);
  assert.equal(state(), before);
}

test("the batch files have CRLF line ends, in the checkout and in the ZIP", () => {
  for (const path of BATCH_FILES.flatMap((name) => [join(ROOT, name), file(UNPACKED, name)])) {
    assert.match(readFileSync(path, "latin1"), /^([ -~]*\r\n)+$/);
  }
});

test("the ZIP carries the licences", () => {
  assert.match(readFileSync(file(UNPACKED, "LICENSE.txt"), "utf8"), "Apache License");
  const others = readFileSync(file(UNPACKED, "THIRD-PARTY-LICENSES.txt"), "utf8");
  const marks = [
    "LLVM Exceptions",
    "regalloc2",
    "BoringSSL",
    "AssemblyScript",
    "JS Foundation",
    "UNICODE LICENSE",
    "mingw-w64",
    "GCC RUNTIME",
    "wabt",
    "SIMDe",
  ];
  for (const mark of marks) assert.ok(others.includes(mark), mark);
});

test("the drivers and the installers have a version", () => {
  for (const [folder, target] of [
    [".", "windows"],
    ["x86", "windows-x86"],
  ] as const) {
    for (const name of [DLL, "install_driver.exe"]) {
      const resources = capture(`${TARGETS[target].tools}windres`, ["-O", "rc", file(UNPACKED, "bin", folder, name)]);
      assert.match(resources, `FILEVERSION ${VERSION.replaceAll(".", ", ")}, 0`);
      assert.match(resources, `"OriginalFilename", "${name}"`);
    }
  }
});

test("installs into a new folder with blanks and Chinese, and both names connect from both bitnesses", () => {
  run(batch("install", `"${CHINESE}\\"`));
  assertRegistered(machine, CHINESE);
  assert.equal(readdirSync(file(CHINESE)).sort(), INSTALLED_FILES);
  for (const name of DRIVER_NAMES)
    for (const target of ["windows", "windows-x86"] as const)
      assert.equal(machine.query(target, connectionString(name), WHO_AM_I), ["root"]);
});

test("a 32-bit prompt installs both too", () => {
  const { args, env } = commandLine(machine, batch("install", "C:\\from32"));
  succeed(machine.run("C:\\windows\\syswow64\\cmd.exe", args, { env }));
  assertRegistered(machine, "C:\\from32");
});

test("installs over an older version, into Program Files by default, from the ZIP's own folder", () => {
  mkdirSync(file(INSTALLED));
  writeFileSync(file(INSTALLED, DLL), "older");
  succeed(runLine(machine, "install.bat", { cwd: file(UNPACKED) }));
  assertRegistered(machine, INSTALLED);
  assert.is(sha256(file(INSTALLED, DLL)), sha256(WINDOWS_DRIVER));
});

test("installs a second time", () => {
  run(batch("install", `"${INSTALLED}"`));
  assertRegistered(machine, INSTALLED);
  assert.equal(readdirSync(file(INSTALLED)).sort(), INSTALLED_FILES);
});

for (const name of ["install", "registry", "uninstall"]) {
  test(`${name}.bat changes nothing without administrator rights`, () => {
    assertRefused(batch(name), /needs administrator rights/, ["standard-user", "-"]);
  });

  test(`${name}.bat changes nothing while the driver is in use`, () => {
    assertRefused(batch(name), /apache_iotdb_odbc\.dll is in use/, ["loaded", `${INSTALLED}\\${DLL}`]);
  });
}

test("puts the former files back if a later one cannot be replaced", () => {
  assertRefused(batch("install"), /Cannot replace .*LICENSE\.txt/, ["open", `${INSTALLED}\\LICENSE.txt`]);
});

test("refuses a folder without quotation marks, and one without the driver", () => {
  assertRefused(batch("install", INSTALLED), /quotation marks around a folder/);
  assertRefused(batch("registry", "C:\\nowhere"), /no apache_iotdb_odbc\.dll in C:\\nowhere/);
});

test("refuses only a folder that cannot be made safe", () => {
  openFolder("C:\\planted", "bcrypt.dll");
  assertRefused(batch("install", "C:\\planted"), /Other users can write to C:\\planted, and its bcrypt\.dll would be loaded/);
  assertRefused(batch("install", "C:\\"), /A whole drive cannot be closed/);
  assertRefused(batch("install", "\\\\127.0.0.1\\share\\iotdb"), /not a folder on a local drive/);
});

test("installs below an open folder, with safe permissions and a warning, and leaves that folder open", () => {
  openFolder("C:\\tools", "other.dll");
  assert.match(run(batch("install", "C:\\tools\\iotdb")), "Warning: other users can rename C:\\tools ");
  assertRegistered(machine, "C:\\tools\\iotdb");
  const folders = [file("C:\\tools\\iotdb"), file("C:\\tools\\iotdb\\x86")];
  for (const path of [...folders, ...filesBelow(folders[0])]) assert.is(mode(path) & 0o006, 0o004, path);
  assert.is(mode(file("C:\\tools")), 0o777);
});

test("closes an open folder that holds an older driver and its libraries, and says so", () => {
  openFolder("C:\\iotdb", DLL, "iotdb_session.dll", "vcruntime140.dll");
  assert.match(run(batch("install", "C:\\iotdb")), "Only administrators can now write to C:\\iotdb.");
  assertRegistered(machine, "C:\\iotdb");
  for (const path of [file("C:\\iotdb"), ...filesBelow(file("C:\\iotdb"))]) assert.is(mode(path) & 0o006, 0o004, path);
});

test("registry.bat registers the driver beside it, in the ZIP's folder or an installed one", () => {
  chmodSync(file(UNPACKED, "bin", "wasmtime.dll"), 0o666);
  assert.not.match(run(batch("registry")), "Warning");
  assertRegistered(machine, `${UNPACKED}\\bin`);
  assert.is(mode(file(UNPACKED, "bin", "wasmtime.dll")) & 0o002, 0);
  run(`"${CHINESE}\\registry.bat"`);
  assertRegistered(machine, CHINESE);
});

test("registry.bat warns of a file that only its owner can read", () => {
  chmodSync(file(UNPACKED, "bin", DLL), 0o600);
  assert.match(run(batch("registry")), /Warning: services and other users cannot read .*bin\\apache_iotdb_odbc\.dll/);
  chmodSync(file(UNPACKED, "bin", DLL), 0o644);
});

test("installs into the folder that the ZIP was unpacked into", () => {
  run(batch("install", `"${UNPACKED}"`));
  assertRegistered(machine, UNPACKED);
  assert.equal(readdirSync(file(UNPACKED)).sort(), [...INSTALLED_FILES, "bin", "install.bat"].sort());
});

test("does not replace a loaded library that is not the registered one", () => {
  assertRefused(batch("install"), /Driver\\wasmtime\.dll is in use/, ["loaded", `${INSTALLED}\\wasmtime.dll`]);
});

test("one uninstall.bat undoes every installation, leaves files and data sources, and can run again", () => {
  machine.writeRegistry(dataSourceKeys("HKEY_LOCAL_MACHINE", "Plant"));
  const sources = () => Object.entries(odbcRegistry(machine)).filter(([key]) => key.startsWith("ODBC.INI\\"));
  const before = sources();
  assert.is(before.length, 2);
  run(`"${CHINESE}\\uninstall.bat"`);
  assertRegistered(machine, undefined);
  assert.equal(sources(), before);
  assert.ok(existsSync(file(CHINESE, DLL)));
  assert.match(run(batch("uninstall")), "was not registered");
});

test("takes a name over from a driver that was registered by hand, with a folder relative to the working one", () => {
  machine.writeRegistry(driverKeys(file("C:\\gone", DLL), DRIVER_NAMES[1]));
  succeed(runLine(machine, batch("install", '"..\\新 驱动!"'), { cwd: file(INSTALLED) }));
  assertRegistered(machine, "C:\\Program Files\\新 驱动!");
  run(batch("uninstall"));
  assertRegistered(machine, undefined);
});

test("says so if the ZIP was not unpacked whole", () => {
  rmSync(file(UNPACKED, "bin", "wasmtime.dll"));
  assertRefused(batch("install", "C:\\new"), /lacks wasmtime\.dll/);
  rmSync(file(UNPACKED, "bin"), { recursive: true });
  assertRefused(batch("install"), /install_driver\.exe is missing/);
});

test.run();
