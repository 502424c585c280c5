import { test } from "uvu";
import * as assert from "uvu/assert";
import { testServer } from "../../scripts/server/server.ts";
import { linesOf } from "../native/support/client-checks.ts";
import { dataSourceKeys, driverKeys, Machine } from "./support/machine.ts";

const machine = new Machine();
machine.writeRegistry(
  driverKeys(),
  dataSourceKeys("HKEY_LOCAL_MACHINE", "Machine", { DATABASE: "information_schema", Description: "车间" }),
  dataSourceKeys("HKEY_LOCAL_MACHINE", "Both", { DATABASE: "information_schema", PWD: "wrong" }),
  dataSourceKeys("HKEY_CURRENT_USER", "Both"),
  dataSourceKeys("HKEY_CURRENT_USER", "Numbers 车间", { PORT: testServer().port, ISTABLEMODEL: 0 }),
);
const answer = (dsn: string, sql = "SHOW CURRENT_DATABASE") =>
  linesOf(machine.runClient("query", [`DSN=${dsn}`, sql], { locale: "zh_CN" })).join();

test("finds the machine's DSN, in any case", () => assert.is(answer("MACHINE"), "information_schema"));
test("a user's DSN hides all of the machine's of that name", () => assert.is(answer("Both"), "NULL"));
test("reads a DSN with a Chinese name and REG_DWORD values", () => {
  // Only the tree model has this statement.
  assert.is(answer("Numbers 车间", "COUNT DATABASES root.no_such_database"), "0");
});

test.run();
