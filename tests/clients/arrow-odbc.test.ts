import { test } from "uvu";
import * as assert from "uvu/assert";
import { testServer } from "../../scripts/server/server.ts";
import { capture } from "../../scripts/system/run.ts";
import { CLIENT_REQUIREMENTS } from "../../scripts/testing/clients.ts";
import { pythonPath } from "../../scripts/testing/python.ts";
import { odbcEnvironment } from "../../scripts/testing/unixodbc.ts";
import { guide } from "../support/guide.ts";
import { ClientSuite } from "./support/client-suite.ts";
import { LONG_KEYS } from "./support/fixture.ts";

const suite = new ClientSuite("arrow-odbc").reads().reads("read_utf16").filters().writes("insert", { takesTable: true });
suite.keepsLongValues({ write: "insert", takesTable: true, keys: LONG_KEYS });
const { table, dated, tree } = suite.databases;

test("lists tables with SQL, since it has no catalog calls", () => {
  const names = (rows) => rows.map(([name]) => name).filter((name) => !name.includes("written"));
  assert.equal(names(suite.run(table, "read", "SHOW TABLES")), ["readings"]);
  assert.equal(names(suite.run(tree, "read", `SHOW DEVICES ${tree.catalog}.**`)), [tree.readings]);
});

test("each column has its Arrow type, with the server's time unit", () => {
  const types = (time) => [time, "binary", "bool", "date32[day]", "double", "float", "int32", "int64", "string", "string", time];
  assert.equal(suite.run(table, "describe", table.select()), [types("int64")]);
  assert.equal(suite.run(dated, "describe", dated.select()), [types("timestamp[ms]")]);
});

guide("python", "pyodbc and pandas print what is shown", ({ block }) => {
  const options = { env: odbcEnvironment(testServer()), input: block("python") };
  assert.is(capture(pythonPath(CLIENT_REQUIREMENTS), ["-W", "error", "-"], options), block("text"));
});

test.run();
