// ConfigDSN with no window, as Add-OdbcDsn and odbcconf reach it: through SQLConfigDataSource.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { testServer } from "../../scripts/server/server.ts";
import { DRIVER_NAMES } from "../../scripts/testing/unixodbc.ts";
import { windowsPath } from "../../scripts/system/wine.ts";
import { linesOf } from "../native/support/client-checks.ts";
import { dataSourceKeys, Machine } from "./support/machine.ts";
import { act, config, configNarrow, connect, runSteps, setupKeys, type Step, storedSources } from "./support/user.ts";
import { WINDOWS_DRIVER } from "../native/support/target.ts";

const { host, port } = testServer();
const SERVER = { SERVER: host, PORT: String(port) };
const DRIVER = { Driver: windowsPath(WINDOWS_DRIVER) };
const LISTING = "ODBC Data Sources";
const WHERE_AM_I = "SHOW CURRENT_DATABASE";

const machine = new Machine();
machine.writeRegistry(...setupKeys());
const users = () => storedSources(machine, "HKEY_CURRENT_USER");
const systems = () => storedSources(machine, "HKEY_LOCAL_MACHINE");

test("adds a user DSN and a system DSN, each in its own hive, and both connect", () => {
  const steps = [
    config("add", { DSN: "Mine 车间", Server: host, port, description: "一号", Colour: "a;b=c" }),
    config("addSystem", { DSN: "Ours", ...SERVER, Database: "information_schema" }),
    connect("DSN=Mine 车间", WHERE_AM_I),
    connect("DSN=Ours", WHERE_AM_I),
  ];
  assert.equal(act(machine, steps), ["done", "done", "DSN=Mine 车间;", "NULL", "DSN=Ours;", "information_schema"]);
  assert.equal(users(), {
    "Mine 车间": { ...DRIVER, ...SERVER, Description: "一号", Colour: "a;b=c" },
    [LISTING]: { "Mine 车间": DRIVER_NAMES[0] },
  });
  assert.equal(systems(), {
    Ours: { ...DRIVER, ...SERVER, DATABASE: "information_schema" },
    [LISTING]: { Ours: DRIVER_NAMES[0] },
  });
});

test("the narrow entry point reads the code page, and attributes joined with semicolons", () => {
  const steps = [configNarrow("add", "DSN=窄", "Description=温度"), configNarrow("add", "DSN=Joined;Port=1;Description={a;b}")];
  assert.equal(act(machine, steps, { locale: "zh_CN" }), ["done", "done"]);
  const stored = users();
  assert.equal(stored["窄"], { ...DRIVER, Description: "温度" });
  assert.equal(stored.Joined, { ...DRIVER, PORT: "1", Description: "a;b" });
});

test("configuring changes the keys given, deletes the empty ones and keeps the rest", () => {
  const old = { Driver: "C:\\old\\driver.dll", Colour: "blue", DATABASE: "plant", tablemodel: "0", LOGLEVEL: "1" };
  machine.writeRegistry(dataSourceKeys("HKEY_CURRENT_USER", "Old (1)", old));
  assert.equal(act(machine, config("configure", { DSN: "Old (1)", Database: "", isTableModel: 1, BatchSize: 7 })), ["done"]);
  assert.equal(users()["Old (1)"], { ...DRIVER, ...SERVER, Colour: "blue", ISTABLEMODEL: "1", LOGLEVEL: "1", BATCHSIZE: "7" });
});

test("other drivers' spellings are stored under our names, and their password is encrypted", () => {
  const old = { ...DRIVER, host: "elsewhere", "User ID": "root", Password: "root" };
  machine.writeRegistry(dataSourceKeys("HKEY_CURRENT_USER", "Foreign", old));
  const changes = { DSN: "Foreign", Host: host, port, sql_dialect: "tree", LogLevel: "info" };
  assert.equal(act(machine, [config("configure", changes), connect("DSN=Foreign")]), ["done", "DSN=Foreign;"]);
  const { PWD_DPAPI, ...others } = users().Foreign;
  assert.equal(others, { ...DRIVER, ...SERVER, "User ID": "root", ISTABLEMODEL: "0", LOGLEVEL: "3" });
  assert.match(PWD_DPAPI, /^1:[0-9a-f]+$/);
});

test("adding replaces a DSN of that name, and removing takes only the one of its scope", () => {
  const added = [
    config("add", { DSN: "Twice", Port: 1 }),
    config("add", { DSN: "Twice" }),
    config("addSystem", { DSN: "Twice" }),
  ];
  assert.equal(act(machine, [added, config("removeSystem", { DSN: "twice" })]), ["done", "done", "done", "done"]);
  assert.equal(users().Twice, DRIVER);
  assert.not.match(JSON.stringify(systems()), "Twice");
  assert.equal(act(machine, config("remove", { DSN: "Twice" })), ["done"]);
  assert.not.match(JSON.stringify(users()), "Twice");
});

test("a bad request is refused with its cause, and changes nothing", () => {
  act(machine, config("add", { DSN: "Kept", Port: 1 }));
  const cases: [Step, RegExp][] = [
    [config("add", { DSN: "Kept", Port: 0 }), /port takes a whole number from 1 to 65535/],
    [config("configure", { DSN: "Kept", LogLevel: 1, sslca: "ca.pem" }), /sslca needs ssl=1/],
    [config("add", {}), /has no name/],
    [config("remove", {}), /has no name/],
    [config("add", { DSN: "a\\b" }), /at most 32 characters, and none of/],
    [config("add", { DSN: "x".repeat(33) }), /at most 32 characters/],
    [config("add", { DSN: LISTING }), /keeps the name/],
    [config("remove", { DSN: LISTING }), /keeps the name/],
    [config("configure", { DSN: "None" }), /no data source named 'None'/],
    [config("removeSystem", { DSN: "Kept" }), /no data source named 'Kept'/],
    [configNarrow("add", "DSN=Kept", "hunter2"), /not of the form key=value"/],
  ];
  const before = [users(), systems()];
  // Wine keeps no posted error, but prints it.
  const result = runSteps(
    machine,
    cases.map(([step]) => step),
    { env: { WINEDEBUG: "-all,fixme+odbc" } },
  );
  assert.equal(linesOf(result), Array(cases.length).fill("refused"));
  const posted = result.stderr.split("\n").filter((line) => line.includes("SQLPostInstallerErrorW"));
  cases.forEach(([, cause], index) => assert.match(posted[index], cause));
  assert.equal([users(), systems()], before);
});

test.run();
