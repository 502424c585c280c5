import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EXPORTED_SYMBOLS } from "../../scripts/generate/native-entry-points.ts";
import { LINUX_DRIVER } from "../../scripts/system/paths.ts";
import { capture } from "../../scripts/system/run.ts";
import { copyDriver, type Alterations } from "./support/altered-driver.ts";
import { linesOf, LOG_NAME, WHO_AM_I } from "./support/client-checks.ts";
import { connectionString, User } from "./support/linux.ts";

const query = (user: User, driver: string, cwd?: string) => user.run("query", [connectionString(driver), WHO_AM_I], cwd);

function queryCopy(alterations: Alterations, user = new User()) {
  return query(user, copyDriver("linux", join(user.home, "driver"), alterations));
}

test("exports the ODBC functions and nothing else", () => {
  const symbols = capture("nm", ["--dynamic", "--defined-only", "--format=just-symbols", LINUX_DRIVER]).trim().split("\n");
  assert.equal(symbols.sort(), [...EXPORTED_SYMBOLS].sort());
  assert.ok(symbols.every((symbol) => symbol.startsWith("SQL")));
});

test("needs only the C library, and no executable stack", () => {
  const headers = capture("objdump", ["--private-headers", LINUX_DRIVER]);
  const needed = [...headers.matchAll(/NEEDED +(\S+)/g)].map(([, name]) => name);
  assert.equal(
    needed.filter((name) => !/^(libdl\.|libpthread\.|ld-linux)/.test(name)),
    ["libc.so.6"],
  );
  assert.match(headers, /STACK .*\n.*flags rw-/);
});

test("uses the wasmtime beside it, not one in the working folder or on the search path", () => {
  const user = new User();
  writeFileSync(join(user.home, "libwasmtime.so"), "not a library");
  user.env.LD_LIBRARY_PATH = user.home;
  for (const cwd of [user.home, "/"]) assert.equal(linesOf(query(user, LINUX_DRIVER, cwd)), ["root"]);
});

test("works when copied elsewhere, and when named by a relative path or a link", () => {
  const user = new User();
  const copy = copyDriver("linux", join(user.home, "my 驱动"));
  mkdirSync(join(user.home, "links"));
  symlinkSync(copy, join(user.home, "links/driver.so"));
  for (const driver of [copy, copy.replace(user.home, "."), join(user.home, "links/driver.so")]) {
    assert.equal(linesOf(query(user, driver)), ["root"]);
  }
});

test("without wasmtime, connecting fails and the log names the missing file", () => {
  const user = new User();
  assert.match(linesOf(queryCopy({ withoutWasmtime: true }, user), 1)[1], /^IM004 /);
  assert.match(readFileSync(join(user.home, LOG_NAME), "utf8"), `${user.home}/driver/libwasmtime.so: cannot open`);
});

test("runs the precompiled core where it fits", () => {
  assert.equal(linesOf(queryCopy({ brokenWasm: true })), ["root"]);
});

test("compiles the core where the precompiled one does not fit", () => {
  assert.equal(linesOf(queryCopy({ foreignMachineCode: true })), ["root"]);
});

test("with neither core usable, connecting fails and the log says why", () => {
  const user = new User();
  assert.match(linesOf(queryCopy({ foreignMachineCode: true, brokenWasm: true }, user), 1)[1], /^IM004 /);
  assert.match(readFileSync(join(user.home, LOG_NAME), "utf8"), /cannot start its core: \S/);
});

test.run();
