import { spawnSync } from "node:child_process";
import { appendFileSync, chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { temporaryFolder } from "../../scripts/system/cleanup.ts";
import { EXAMPLES } from "../../scripts/testing/examples.ts";
import { archivePath, debPath } from "../../scripts/package/linux-packages.ts";
import { capture } from "../../scripts/system/run.ts";
import { testServer } from "../../scripts/server/server.ts";
import { FOR_TESTS } from "../../scripts/package/staging.ts";
import { DRIVER_NAMES, DSN, odbcEnvironment } from "../../scripts/testing/unixodbc.ts";
import { isql } from "./isql.ts";
import { runScenario } from "./scenario.ts";

const LIBRARY = "libapache_iotdb_odbc.so";
const OTHER_DRIVER = "[Other]\nDriver=/opt/other.so\n";

/** An ODBC configuration of its own, with a DSN, in which only another driver is registered. */
function freshConfiguration() {
  const env = odbcEnvironment(testServer());
  const drivers = join(env.ODBCSYSINI!, "odbcinst.ini");
  writeFileSync(drivers, OTHER_DRIVER);
  const text = () => readFileSync(drivers, "utf8");
  const registered = () =>
    Object.fromEntries([...text().matchAll(/^\[(.*)\]$[^]*?^Driver=(.*)/gm)].map(([, name, path]) => [name, path]));
  const assertRegistered = (folder?: string) => {
    const ours = folder ? DRIVER_NAMES.map((name) => [name, join(folder, LIBRARY)]) : [];
    assert.equal(registered(), { Other: "/opt/other.so", ...Object.fromEntries(ours) });
  };
  return { env, drivers, text, assertRegistered };
}

function unpack() {
  const parent = join(temporaryFolder("archive"), "IoTDB 驱动");
  mkdirSync(parent);
  capture("tar", ["-xzf", archivePath(FOR_TESTS), "-C", parent]);
  const folder = join(parent, "iotdb-odbc");
  return { parent, folder, script: join(folder, "register.sh") };
}

test("no file of either package can be written by anyone but root", () => {
  const listings = capture("tar", ["-tvzf", archivePath(FOR_TESTS)]) + capture("dpkg-deb", ["--contents", debPath(FOR_TESTS)]);
  for (const line of listings.trimEnd().split("\n")) assert.match(line, /^[d-]rw[x-]r-[x-]r-[x-] root\/root /);
});

test("the archive, unpacked outside the checkout, registers, runs the reference scenario and unregisters", () => {
  const { env, assertRegistered } = freshConfiguration();
  const { folder, script } = unpack();
  assert.match(readFileSync(join(folder, "THIRD-PARTY-LICENSES.txt"), "utf8"), /AssemblyScript[^]*UNICODE LICENSE[^]*regalloc2/);
  capture(script, [], { env });
  capture(script, [], { env });
  assertRegistered(folder);
  assert.is(runScenario(EXAMPLES["C++"].command, env).at(-1), "21 rows, every value as written");
  capture(script, ["--remove"], { env });
  assertRegistered(undefined);
});

test("a second copy takes the names over, and removing the first leaves them", () => {
  const { env, assertRegistered } = freshConfiguration();
  const [first, second] = [unpack(), unpack()];
  capture(first.script, [], { env });
  capture(second.script, [], { env });
  capture(first.script, ["--remove"], { env });
  assertRegistered(second.folder);
  capture(second.script, ["--remove"], { env });
  assertRegistered(undefined);
});

test("refuses to register files that other users could replace", () => {
  const { env, text } = freshConfiguration();
  const { parent, folder, script } = unpack();
  const openings = { [parent]: 0o777, [folder]: 0o1777, [join(folder, "libwasmtime.so")]: 0o664 };
  for (const [path, mode] of Object.entries(openings)) {
    chmodSync(path, mode);
    const { status, stderr } = spawnSync(script, { env, encoding: "utf8" });
    assert.is(status, 1);
    assert.match(stderr, `Other users can change ${path},`);
    assert.is(text(), OTHER_DRIVER);
    chmodSync(path, 0o755);
  }
});

test("dpkg installs, upgrades and removes the .deb, in a root of its own", () => {
  const { env, drivers, text, assertRegistered } = freshConfiguration();
  const root = temporaryFolder("dpkg");
  mkdirSync(join(root, "var/lib/dpkg"), { recursive: true });
  // The root holds no other package, so its dependencies are this machine's.
  const options = [`--root=${root}`, `--log=${root}/log`, "--force-script-chrootless,depends,not-root,bad-path"];
  const dpkg = (...args: string[]) => capture("dpkg", [...options, ...args], { env });
  const folder = join(root, "usr/lib/iotdb-odbc");

  dpkg("--install", debPath(FOR_TESTS));
  assertRegistered(folder);
  assert.match(isql(env, DSN, ["SHOW CURRENT_USER"]).join(), "root");
  assert.match(readFileSync(join(root, "usr/share/doc/iotdb-odbc/copyright"), "utf8"), /Apache License[^]*regalloc2/);

  appendFileSync(drivers, "CPTimeout=60\n");
  dpkg("--install", debPath(FOR_TESTS));
  assertRegistered(folder);
  assert.match(text(), "CPTimeout=60");

  dpkg("--remove", "iotdb-odbc");
  assertRegistered(undefined);
  assert.not.ok(existsSync(folder));
  assert.match(readFileSync(env.ODBCINI!, "utf8"), DSN);
});

test.run();
