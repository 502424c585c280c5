import { test } from "uvu";
import * as assert from "uvu/assert";
import { testServer } from "../../scripts/lib/server.ts";
import { linesOf } from "../native/support/client-checks.ts";
import { dataSourceKeys, driverKeys, Machine } from "./support/machine.ts";

const machine = new Machine();
machine.writeRegistry(
  driverKeys(),
  dataSourceKeys("HKEY_LOCAL_MACHINE", "Machine", { ISTABLEMODEL: "0", Description: "车间" }),
  dataSourceKeys("HKEY_LOCAL_MACHINE", "Both", { ISTABLEMODEL: "0", PWD: "wrong" }),
  dataSourceKeys("HKEY_CURRENT_USER", "Both"),
  dataSourceKeys("HKEY_CURRENT_USER", "Numbers 车间", { PORT: testServer().port, ISTABLEMODEL: 0 }),
);
const dialect = (dsn: string) =>
  linesOf(machine.runClient("query", [`DSN=${dsn}`, "SHOW CURRENT_SQL_DIALECT"], { locale: "zh_CN" })).join();

test("finds the machine's DSN, in any case", () => assert.is(dialect("MACHINE"), "TREE"));
test("a user's DSN hides all of the machine's of that name", () => assert.is(dialect("Both"), "TABLE"));
test("reads a DSN with a Chinese name and REG_DWORD values", () => assert.is(dialect("Numbers 车间"), "TREE"));

test.run();
