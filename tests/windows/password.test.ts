import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../../scripts/system/paths.ts";
import { succeed } from "../../scripts/system/wine.ts";
import { LOG_NAME } from "../native/support/client-checks.ts";
import { compileProgram } from "../native/support/compile.ts";
import { dataSourceKeys, Machine, type Values } from "./support/machine.ts";
import { BRACED_PASSWORD, lastLogin, PASSWORD, PLANT } from "./support/plant.ts";
import * as user from "./support/user.ts";
import { act, config, connect, fill, inDialog, MESSAGE, OK } from "./support/user.ts";
import { WINDOWS } from "../native/support/target.ts";

const CRYPTPROTECT_LOCAL_MACHINE = 4;
const LOST = /^28000 .*cannot be decrypted.*Type it again in the ODBC Data Source Administrator, or give PWD/;
const PLAIN_BYTES = Buffer.from(`${PASSWORD}\0`).toString("hex");

const machine = new Machine();
machine.writeRegistry(...user.setupKeys(), user.SCREEN_KEYS);
const stored = (name: string) => user.storedSources(machine, "HKEY_CURRENT_USER")[name];
const source = (name: string, values: Values) => dataSourceKeys("HKEY_CURRENT_USER", name, { ...PLANT, ...values });
const dpapi = (...args: string[]) =>
  succeed(machine.run(compileProgram(WINDOWS, join(ROOT, "tests/windows/clients/dpapi.c"), ["crypt32"]), args));

test("is stored in the documented format alone, and logs in", async () => {
  const lines = act(machine, [config("add", { DSN: "Sealed", ...PLANT, PWD: PASSWORD }), connect("DSN=Sealed")]);
  assert.equal(lines, ["done", "DSN=Sealed;"]);
  assert.is((await lastLogin()).password, PASSWORD);
  const { PWD_DPAPI, ...others } = stored("Sealed");
  assert.equal(Object.keys(others).sort(), ["Driver", "PORT", "SERVER", "UID"]);
  assert.match(PWD_DPAPI, /^1:([0-9a-f]{2})+$/);
  assert.is(dpapi("unseal", PWD_DPAPI.slice(2)), PLAIN_BYTES);
  assert.not.match(readFileSync(join(machine.home, LOG_NAME), "utf8"), "密");
});

test("version 1, as another program writes it, opens in either case of hex", () => {
  const digits = dpapi("seal", PLAIN_BYTES);
  machine.writeRegistry(
    source("Lower", { PWD_DPAPI: `1:${digits}` }),
    source("Upper", { PWD_DPAPI: `1:${digits.toUpperCase()}` }),
  );
  assert.equal(act(machine, [connect("DSN=Lower"), connect("DSN=Upper")]), ["DSN=Lower;", "DSN=Upper;"]);
});

test("a system DSN asks for the machine's scope, and a user DSN does not", () => {
  // Wine's DPAPI has one scope, but its trace shows the flags.
  const steps = (["add", "addSystem"] as const).map((request) => config(request, { DSN: "Scoped", PWD: PASSWORD }));
  const { stderr } = user.runSteps(machine, steps, { env: { WINEDEBUG: "-all,trace+crypt" } });
  const flags = [...stderr.matchAll(/dwFlags: (0x\w+)/g)].map(([, digits]) => Number(digits) & CRYPTPROTECT_LOCAL_MACHINE);
  assert.equal(flags, [0, CRYPTPROTECT_LOCAL_MACHINE]);
});

test("the existing driver's DSN connects unchanged, and its password is encrypted when it is next saved", () => {
  const theirs = { Description: "", PWD: PASSWORD, DATABASE: "", ISTABLEMODEL: "1", LOGLEVEL: "4", SESSIONTIMEOUTMS: "0" };
  machine.writeRegistry(source("Plain", { ...theirs, BATCHSIZE: "1000", SSL: "0", SSLCA: "", SSLCERT: "", SSLKEY: "" }));
  assert.equal(act(machine, connect("DSN=Plain")), ["DSN=Plain;"]);
  assert.is(stored("Plain").PWD, PASSWORD);
  assert.equal(act(machine, [config("configure", { DSN: "Plain", LogLevel: 1 }), connect("DSN=Plain")]), ["done", "DSN=Plain;"]);
  assert.is(stored("Plain").PWD, undefined);
});

test("an empty password stays empty, and an empty PWD_DPAPI deletes it", async () => {
  act(machine, [config("add", { DSN: "Empty", ...PLANT, PWD: "" }), connect("DSN=Empty")]);
  assert.is((await lastLogin()).password, "");
  act(machine, [config("configure", { DSN: "Empty", PWD_DPAPI: "" }), connect("DSN=Empty")]);
  assert.is((await lastLogin()).password, "root");
});

test("one that is damaged, of a later version or another user's says what to do, and PWD gets past it", () => {
  const digits = dpapi("seal", PLAIN_BYTES);
  const bad = [`1:${digits.slice(0, -8)}`, `1:${digits}0`, "1:zz", "1:", `2:${digits}`, `1:${dpapi("seal", "6162")}`];
  machine.writeRegistry(...[...bad, `1:${digits}`].map((PWD_DPAPI, index) => source(`Lost${index}`, { PWD_DPAPI })));
  const lines = act(machine, [bad.map((_, index) => connect(`DSN=Lost${index}`)), connect(`DSN=Lost0;PWD=${BRACED_PASSWORD}`)]);
  bad.forEach((_, index) => assert.match(lines[index], LOST));
  assert.equal(lines.slice(bad.length), [`DSN=Lost0;PWD=${BRACED_PASSWORD};`]);
  assert.match(act(machine, connect(`DSN=Lost${bad.length}`), { env: { USER: "bob" } })[0], LOST);
});

test("the dialog says so too, keeps it while the field stays empty, and takes a new one", () => {
  machine.writeRegistry(source("Retyped", { PWD_DPAPI: "2:later" }));
  const [message, focus] = act(machine, inDialog("configure", { DSN: "Retyped" }, MESSAGE, user.FOCUS, OK));
  assert.match(message, "cannot be decrypted by this user on this computer. Type it again.");
  assert.is(focus, "&Password:");
  assert.is(stored("Retyped").PWD_DPAPI, "2:later");
  const lines = act(machine, [
    inDialog("configure", { DSN: "Retyped" }, MESSAGE, fill("p", PASSWORD), OK),
    connect("DSN=Retyped"),
  ]);
  assert.equal(lines.slice(1), ["done", "DSN=Retyped;"]);
});

test.run();
