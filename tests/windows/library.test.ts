import { once } from "node:events";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { basename, dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { WINDOWS_SYMBOLS } from "../../scripts/generate/native-entry-points.ts";
import { productBuild } from "../../scripts/build/native.ts";
import { TARGETS } from "../../scripts/build/targets.ts";
import { capture } from "../../scripts/system/run.ts";
import { succeed } from "../../scripts/system/wine.ts";
import { copyDriver } from "../native/support/altered-driver.ts";
import { linesOf, LOG_NAME, WHO_AM_I } from "../native/support/client-checks.ts";
import { compileClient } from "../native/support/compile.ts";
import { listenInWorker } from "../support/loopback.ts";
import { connectionString, driverKeys, Machine } from "./support/machine.ts";
import { engineOn, WINDOWS, WINDOWS_DRIVER } from "../native/support/target.ts";
import { IN_WINDOWS_8_1 } from "./support/windows-8.1.ts";

const headersOf = (library: string) => capture(`${TARGETS[WINDOWS].tools}objdump`, ["--private-headers", library]);
const machine = new Machine();
const logOf = () => readFileSync(join(machine.home, LOG_NAME), "utf8").trim().split("\n");
const wanting = (engine: string) => ({ env: { IOTDB_ODBC_ENGINE: engine } });

test("exports the ODBC and setup functions and nothing else", () => {
  const names = headersOf(WINDOWS_DRIVER).split("[Ordinal/Name Pointer] Table")[1].split("\n\n")[0];
  const symbols = [...names.matchAll(/(\S+)$/gm)].map(([, name]) => name);
  assert.equal(symbols.sort(), [...WINDOWS_SYMBOLS].sort());
});

for (const file of [WINDOWS_DRIVER, join(productBuild(WINDOWS).workFolder, "install_driver.exe")]) {
  test(`${basename(file)} imports only what Windows 8.1 has, and asks for no later version`, () => {
    const headers = headersOf(file);
    const imports = [...headers.matchAll(/DLL Name: (\S+)\n.*\n((?:.+\n)+)/g)].flatMap(([, library, lines]) =>
      lines.match(/\S+$/gm)!.map((name) => [library.toLowerCase(), name]),
    );
    assert.ok(imports.length > 50);
    assert.equal(
      imports.filter(([library, name]) => !IN_WINDOWS_8_1[library]?.includes(name)),
      [],
    );
    assert.ok(Number(/MajorSubsystemVersion\s+(\d+)/.exec(headers)![1]) <= 5);
  });
}

test("a copy connects on a system that says it is Windows 8.1, and the log names the engine", () => {
  machine.writeRegistry(driverKeys(copyDriver(WINDOWS, join(machine.driveC, "Program Files", "IoTDB 驱动")), "Copied"));
  succeed(machine.run("winecfg", ["-v", "win81"]));
  assert.equal(linesOf(machine.runClient("query", [connectionString("Copied"), WHO_AM_I])), ["root"]);
  assert.match(logOf()[0], new RegExp(`Logged in .*; engine ${engineOn(WINDOWS)}\\b`));
});

if (TARGETS[WINDOWS].hasWasmtime) {
  test("it uses the wasmtime beside it, not one in the working folder or beside the program", () => {
    const program = join(machine.folder, "query.exe");
    copyFileSync(compileClient(WINDOWS, "query"), program);
    writeFileSync(join(machine.folder, "wasmtime.dll"), "not a library");
    assert.equal(linesOf(machine.run(program, [connectionString("Copied"), WHO_AM_I], wanting("wasmtime"))), ["root"]);
  });

  test("wasmtime.dll needs only libraries that Windows 10 has", () => {
    const needed = headersOf(join(dirname(WINDOWS_DRIVER), "wasmtime.dll")).match(/(?<=DLL Name: )\S+/g)!;
    const ofWindows =
      /^(advapi32|bcrypt|bcryptprimitives|kernel32|ntdll|user32|ole32|shell32|ws2_32|api-ms-win-core-[\w-]+)\.dll$/i;
    assert.equal(
      needed.filter((name) => !ofWindows.test(name)),
      [],
    );
  });

  test("where wasmtime imports what the system lacks, wasm2c takes over unless wasmtime is asked for", () => {
    const folder = join(machine.driveC, "old");
    machine.writeRegistry(driverKeys(copyDriver(WINDOWS, folder), "Old"));
    const wasmtime = readFileSync(join(folder, "wasmtime.dll"), "latin1");
    writeFileSync(join(folder, "wasmtime.dll"), wasmtime.replaceAll("bcryptprimitives.dll", "bcryptprimitivez.dll"), "latin1");
    const query = (engine: string) =>
      machine.runClient("query", [connectionString("Old"), WHO_AM_I], { ...wanting(engine), cwd: dirname(WINDOWS_DRIVER) });
    assert.equal(linesOf(query("")), ["root"]);
    assert.match(
      logOf().findLast((line) => line.includes("Logged in"))!,
      "engine wasm2c, since wasmtime cannot run: Cannot load wasmtime.dll",
    );
    assert.match(linesOf(query("wasmtime"), 1)[0], /^SQLDriverConnect.* returned -1$/);
    assert.match(logOf().at(-1)!, "cannot start its core: Cannot load wasmtime.dll from the driver's folder");
  });

  test("compiles the core where the precompiled one does not fit", () => {
    machine.writeRegistry(
      driverKeys(copyDriver(WINDOWS, join(machine.driveC, "foreign"), { foreignMachineCode: true }), "Foreign"),
    );
    assert.equal(linesOf(machine.runClient("query", [connectionString("Foreign"), WHO_AM_I], wanting("wasmtime"))), ["root"]);
  });
} else {
  test("asking for wasmtime does not stop a library that has none", () => {
    assert.equal(linesOf(machine.runClient("query", [connectionString("Copied"), WHO_AM_I], wanting("wasmtime"))), ["root"]);
  });
}

test("localhost is tried on IPv4 first, though the system lists ::1 first, and then on IPv6", async () => {
  const { port } = await listenInWorker({});
  // This thread is blocked while Wine runs, so these take connections and never answer.
  const silent = [createServer().listen(port, "::1"), createServer().listen(0, "::1")];
  await Promise.all(silent.map((server) => once(server, "listening")));
  const connect = (to: number) => machine.runClient("query", [`Driver=Copied;Server=localhost;Port=${to};connecttimeoutms=2000`]);
  try {
    linesOf(connect(port));
    assert.match(linesOf(connect((silent[1].address() as AddressInfo).port), 1)[1], /^HYT00 /);
  } finally {
    for (const server of silent) server.close();
  }
});

test.run();
