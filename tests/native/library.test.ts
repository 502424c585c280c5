import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EXPORTED_SYMBOLS } from "../../scripts/generate/native-entry-points.ts";
import { TARGETS } from "../../scripts/build/targets.ts";
import { capture } from "../../scripts/system/run.ts";
import { copyDriver, type Alterations } from "./support/altered-driver.ts";
import { linesOf, LOG_NAME, WHO_AM_I } from "./support/client-checks.ts";
import { connectionString, User } from "./support/linux.ts";
import { engineOn, LINUX, LINUX_DRIVER } from "./support/target.ts";

const query = (user: User, driver: string, cwd?: string) => user.run("query", [connectionString(driver), WHO_AM_I], cwd);

function queryCopy(alterations: Alterations, user = new User()) {
  return query(user, copyDriver(LINUX, join(user.home, "driver"), alterations));
}

test("exports the ODBC functions and nothing else", () => {
  const symbols = capture(`${TARGETS[LINUX].tools}nm`, ["--dynamic", "--defined-only", "--format=just-symbols", LINUX_DRIVER])
    .trim()
    .split("\n");
  assert.equal(symbols.sort(), [...EXPORTED_SYMBOLS].sort());
  assert.ok(symbols.every((symbol) => symbol.startsWith("SQL")));
});

test("needs only the C library, and no executable stack", () => {
  const headers = capture(`${TARGETS[LINUX].tools}objdump`, ["--private-headers", LINUX_DRIVER]);
  const needed = [...headers.matchAll(/NEEDED +(\S+)/g)].map(([, name]) => name);
  assert.equal(
    needed.filter((name) => !/^(libdl\.|libpthread\.|ld-linux)/.test(name)),
    ["libc.so.6"],
  );
  assert.match(headers, /STACK .*\n.*flags rw-/);
});

test("works when copied elsewhere, and when named by a relative path or a link", () => {
  const user = new User();
  const copy = copyDriver(LINUX, join(user.home, "my 驱动"));
  mkdirSync(join(user.home, "links"));
  symlinkSync(copy, join(user.home, "links/driver.so"));
  for (const driver of [copy, copy.replace(user.home, "."), join(user.home, "links/driver.so")]) {
    assert.equal(linesOf(query(user, driver)), ["root"]);
  }
});

const logOf = (user: User) => readFileSync(join(user.home, LOG_NAME), "utf8");

function userWanting(engine: string) {
  const user = new User();
  user.env.IOTDB_ODBC_ENGINE = engine;
  return user;
}

test("the log says which engine runs", () => {
  const user = new User();
  linesOf(query(user, LINUX_DRIVER));
  assert.match(logOf(user), new RegExp(`Logged in .*; engine ${engineOn(LINUX)}\\b`));
});

test("an unknown engine is refused, and the log says what there is", () => {
  const user = userWanting("v8");
  assert.match(linesOf(query(user, LINUX_DRIVER), 1)[1], /^IM004 /);
  assert.match(logOf(user), "IOTDB_ODBC_ENGINE takes wasmtime or wasm2c, not 'v8'");
});

if (TARGETS[LINUX].hasWasmtime) {
  test("uses the wasmtime beside it, not one in the working folder or on the search path", () => {
    const user = userWanting("wasmtime");
    writeFileSync(join(user.home, "libwasmtime.so"), "not a library");
    user.env.LD_LIBRARY_PATH = user.home;
    for (const cwd of [user.home, "/"]) assert.equal(linesOf(query(user, LINUX_DRIVER, cwd)), ["root"]);
  });

  for (const [name, alterations, cause] of [
    ["without wasmtime", { withoutWasmtime: true }, "/driver/libwasmtime.so: cannot open"],
    ["with neither of wasmtime's cores usable", { foreignMachineCode: true, brokenWasm: true }, ""],
  ] as const) {
    test(`${name}, wasm2c takes over unless wasmtime is asked for, and the log says why`, () => {
      const [content, insistent] = [userWanting(""), userWanting("wasmtime")];
      assert.equal(linesOf(queryCopy(alterations, content)), ["root"]);
      assert.match(logOf(content), new RegExp(`engine wasm2c, since wasmtime cannot run: \\S+${cause}`));
      assert.match(linesOf(queryCopy(alterations, insistent), 1)[1], /^IM004 /);
      assert.match(logOf(insistent), new RegExp(`cannot start its core: \\S+${cause}`));
    });
  }

  test("runs the precompiled core where it fits", () => {
    assert.equal(linesOf(queryCopy({ brokenWasm: true }, userWanting("wasmtime"))), ["root"]);
  });

  test("compiles the core where the precompiled one does not fit", () => {
    assert.equal(linesOf(queryCopy({ foreignMachineCode: true }, userWanting("wasmtime"))), ["root"]);
  });
}

test.run();
