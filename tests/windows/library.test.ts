import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { WINDOWS_SYMBOLS } from "../../scripts/generate/native-entry-points.ts";
import { MINGW } from "../../scripts/build/native.ts";
import { WINDOWS_DRIVER } from "../../scripts/system/paths.ts";
import { capture } from "../../scripts/system/run.ts";
import { copyDriver } from "../native/support/altered-driver.ts";
import { linesOf, LOG_NAME, WHO_AM_I } from "../native/support/client-checks.ts";
import { compileClient } from "../native/support/compile.ts";
import { connectionString, driverKeys, Machine } from "./support/machine.ts";

/** Parts of Windows 10 itself. The Visual C++ and MinGW runtimes are not. */
const SYSTEM_LIBRARY =
  /^(advapi32|bcrypt|bcryptprimitives|crypt32|kernel32|msvcrt|ncrypt|ntdll|odbccp32|secur32|user32|ole32|shell32|ws2_32|api-ms-win-core-[\w-]+)\.dll$/i;

const headersOf = (library: string) => capture(`${MINGW}-objdump`, ["--private-headers", library]);

const machine = new Machine();
machine.writeRegistry(
  driverKeys(copyDriver("windows", join(machine.driveC, "Program Files", "IoTDB 驱动")), "Copied"),
  driverKeys(copyDriver("windows", join(machine.driveC, "alone"), { withoutWasmtime: true }), "Alone"),
  driverKeys(copyDriver("windows", join(machine.driveC, "foreign"), { foreignMachineCode: true }), "Foreign"),
);

test("exports the ODBC and setup functions and nothing else", () => {
  const names = headersOf(WINDOWS_DRIVER).split("[Ordinal/Name Pointer] Table")[1].split("\n\n")[0];
  const symbols = [...names.matchAll(/(\S+)$/gm)].map(([, name]) => name);
  assert.equal(symbols.sort(), [...WINDOWS_SYMBOLS].sort());
});

for (const library of [WINDOWS_DRIVER, join(dirname(WINDOWS_DRIVER), "wasmtime.dll")]) {
  test(`${library.split("/").at(-1)} needs only libraries that Windows 10 has`, () => {
    const needed = [...headersOf(library).matchAll(/DLL Name: (\S+)/g)].map(([, name]) => name);
    assert.ok(needed.some((name) => /^kernel32/i.test(name)));
    assert.equal(
      needed.filter((name) => !SYSTEM_LIBRARY.test(name)),
      [],
    );
  });
}

test("a copy uses the wasmtime beside it, not one in the working folder or beside the program", () => {
  const program = join(machine.folder, "query.exe");
  copyFileSync(compileClient("windows", "query"), program);
  writeFileSync(join(machine.folder, "wasmtime.dll"), "not a library");
  assert.equal(linesOf(machine.run(program, [connectionString("Copied"), WHO_AM_I], { cwd: machine.folder })), ["root"]);
});

test("without wasmtime beside it, connecting fails and the log names the missing file", () => {
  const result = machine.runClient("query", [connectionString("Alone"), WHO_AM_I], { cwd: dirname(WINDOWS_DRIVER) });
  assert.match(linesOf(result, 1)[0], /^SQLDriverConnect.* returned -1$/);
  assert.match(readFileSync(join(machine.home, LOG_NAME), "utf8"), "Cannot load wasmtime.dll from the driver's folder");
});

test("compiles the core where the precompiled one does not fit", () => {
  assert.equal(linesOf(machine.runClient("query", [connectionString("Foreign"), WHO_AM_I])), ["root"]);
});

test.run();
