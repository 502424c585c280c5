import { test } from "uvu";
import * as assert from "uvu/assert";
import { ClientSuite } from "./support/client-suite.ts";
import { ALL_ROWS } from "./support/fixture.ts";

const suite = new ClientSuite("libreoffice").listsTables().reads().filters().writes();
// Base decodes each piece of narrow text alone, and so spoils a character that spans two.
suite.keepsLongValues({ keys: "widetext=1" });

for (const database of [suite.databases.dated, suite.databases.tree]) {
  test(`knows a table's columns (${database.model} model)`, () => {
    assert.equal(suite.run(database, "columns", database.readings), database.columns);
  });

  test(`opens, filters and sorts a table with SQL of its own (${database.model} model)`, () => {
    database.assertRead(suite.run(database, "open", database.readings), ALL_ROWS);
    database.assertRead(suite.run(database, "sort", database.readings), [ALL_ROWS[2], ...ALL_ROWS.slice(247).reverse()]);
  });
}

test.run();
