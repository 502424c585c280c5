import { test } from "uvu";
import * as assert from "uvu/assert";
import { ClientSuite } from "./support/client-suite.ts";
import { LONG_KEYS } from "./support/fixture.ts";

const suite = new ClientSuite("pyodbc").listsTables().reads().reads("read_sql").filters().writes().writes("fast_executemany");
// The first sends them at execution, with SQLPutData.
suite.keepsLongValues().keepsLongValues({ write: "fast_executemany", keys: LONG_KEYS });

for (const database of suite.databases.all) {
  test(`each column has its Python type (${database.title})`, () => {
    const time = database.timestamps === "epoch" ? "int" : "datetime";
    const types = [time, "bytearray", "bool", "date", "float", "float", "int", "int", "str", "str", time];
    assert.equal(suite.run(database, "describe", database.select()), [types]);
  });
}

test.run();
