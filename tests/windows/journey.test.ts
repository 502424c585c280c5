// From the ZIP to the first rows and back, in order, on one machine.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { referenceConnection } from "../../scripts/testing/examples.ts";
import { ROOT } from "../../scripts/system/paths.ts";
import { testServer } from "../../scripts/server/server.ts";
import { DSN } from "../../scripts/testing/unixodbc.ts";
import { linesOf, LOG_NAME, WHO_AM_I } from "../native/support/client-checks.ts";
import { compileProgram } from "../native/support/compile.ts";
import { withTestDatabase } from "../support/test-database.ts";
import { Machine } from "./support/machine.ts";
import { assertRegistered, INSTALLED, installFromZip, uninstallFromZip } from "./support/package.ts";
import * as user from "./support/user.ts";
import { act, connect, fill, inDialog, MESSAGE, OK, TEST_CONNECTION } from "./support/user.ts";
import { WINDOWS } from "../native/support/target.ts";

const machine = new Machine();
machine.writeRegistry(user.SCREEN_KEYS);
const stored = () => user.storedSources(machine, "HKEY_CURRENT_USER")[DSN];

test("install.bat installs the driver", () => {
  installFromZip(machine);
  assertRegistered(machine, INSTALLED);
});

test("the dialog tests a wrong and a right password, and saves a DSN that connects", () => {
  const attempts = ["wrong", "root"].map((password) => [fill("p", password), TEST_CONNECTION, MESSAGE]);
  const [refusal, success, outcome] = act(machine, inDialog("add", {}, fill("n", DSN), user.fillServer(), attempts, OK));
  assert.match(refusal, /^The connection failed\. +Cannot log in at .*Authentication failed/);
  assert.match(success, /^Connected\. .*Apache IoTDB \d+\.\d+\.\d+/, success);
  assert.equal(
    [outcome, stored().Driver, stored().PWD],
    ["done", `${INSTALLED}${machine.kind === "win32" ? "\\x86" : ""}\\apache_iotdb_odbc.dll`, undefined],
  );
  assert.equal(act(machine, connect(`DSN=${DSN}`, WHO_AM_I)), [`DSN=${DSN};`, "root"]);
});

// Code page 936 holds its text, and 1252 does not.
for (const locale of ["zh_CN", "en_US"] as const) {
  test(`the reference scenario runs on that DSN in ${locale}, and logs to the user's folder`, () => {
    const program = compileProgram(WINDOWS, join(ROOT, "examples/reference.cpp"));
    withTestDatabase(() => {
      assert.not.ok(act(machine, connect(`DSN=${DSN}`, "SHOW DATABASES")).includes("test"), "The database `test` exists already");
      try {
        const lines = linesOf(machine.run(program, [referenceConnection(testServer())], { locale }));
        assert.equal([lines[0], lines.at(-1)], ["Driver: apache_iotdb_odbc.dll", "21 rows, every value as written"]);
        assert.is(lines.filter((line) => line.includes("号车间")).length, 20);
        assert.match(readFileSync(join(machine.home, LOG_NAME), "utf8"), /^\d{4}-\d\d-\d\dT/);
      } finally {
        act(machine, connect(`DSN=${DSN}`, "DROP DATABASE IF EXISTS test"));
      }
    });
  });
}

test("uninstall.bat unregisters the driver and leaves the DSN", () => {
  const before = stored();
  uninstallFromZip(machine);
  assertRegistered(machine);
  assert.equal(stored(), before);
});

test.run();
