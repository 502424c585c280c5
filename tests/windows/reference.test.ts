import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../../scripts/lib/paths.ts";
import { testServer } from "../../scripts/lib/server.ts";
import { DSN } from "../../scripts/lib/unixodbc.ts";
import { linesOf, LOG_NAME } from "../native/support/client-checks.ts";
import { compileProgram } from "../native/support/compile.ts";
import { dataSourceKeys, driverKeys, Machine } from "./support/machine.ts";

const machine = new Machine();
machine.writeRegistry(driverKeys(), dataSourceKeys("HKEY_CURRENT_USER", DSN));

test("the C++ reference scenario passes in code page 936, and logs to the user's folder", () => {
  const program = compileProgram("windows", join(ROOT, "examples/reference.cpp"));
  const request = `DSN=${DSN};Server=${testServer().host};UID=root;PWD=root;Database=test;loglevel=4`;
  const lines = linesOf(machine.run(program, [request], { locale: "zh_CN" }));
  assert.is(lines[0], "Driver: apache_iotdb_odbc.dll");
  assert.is(lines.filter((line) => line.includes("号车间")).length, 20);
  assert.is(lines.at(-1), "21 rows, every value as written");
  assert.match(readFileSync(join(machine.home, LOG_NAME), "utf8"), /^\d{4}-\d\d-\d\dT/);
});

test.run();
