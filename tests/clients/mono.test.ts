import { test } from "uvu";
import * as assert from "uvu/assert";
import { ClientSuite } from "./support/client-suite.ts";
import { ALL_ROWS } from "./support/fixture.ts";

const suite = new ClientSuite("mono")
  .listsTables()
  .reads()
  .reads("sequential")
  .reads("fill")
  .filters()
  .writes()
  .keepsLongValues();
const { table, dated, tree, all } = suite.databases;
// A command builder takes its column names from the labels, which in the tree model are full paths.
suite.writes("update", { takesTable: true, databases: [table, dated] });

for (const database of all) {
  test(`key info gives each column's type, and the time as the key (${database.title})`, () => {
    const time = database.timestamps === "epoch" ? "Int64" : "DateTime";
    const types = [time, "Byte[]", "Boolean", "DateTime", "Double", "Single", "Int32", "Int64", "String", "String", time];
    assert.equal(
      suite.run(database, "keys", database.select()).map(([, type, isKey]) => [type, isKey]),
      types.map((type, i) => [`System.${type}`, i === 0 ? "1" : "0"]),
    );
  });
}

for (const database of [table, tree]) {
  test(`the schema collections Columns and Indexes (${database.model} model)`, () => {
    assert.equal(suite.run(database, "columns", database.catalog), database.columns);
    assert.equal(suite.run(database, "indexes", database.catalog), [["PRIMARY", database.columns[0][0]]]);
  });
}

test("a decimal parameter keeps its scale", () => {
  table.assertRead(suite.run(table, "read", table.select(table.readings, "c_double = ?"), [["DECIMAL"], ["1.25"]]), [
    ALL_ROWS[5],
  ]);
});

test("the schema collections about the data source", () => {
  const types = suite.run(dated, "schema", "DataTypes TypeName DataType");
  assert.equal(Object.fromEntries(types.map(([name, type]) => [name, type.replace("System.", "")])), {
    ...{ BLOB: "Byte[]", BOOLEAN: "Boolean", DATE: "DateTime", DOUBLE: "Double", FLOAT: "Single" },
    ...{ INT32: "Int32", INT64: "Int64", STRING: "String", TEXT: "String", TIMESTAMP: "DateTime" },
  });
  const facts = "DataSourceInformation DataSourceProductName ParameterMarkerFormat GroupByBehavior";
  assert.equal(suite.run(table, "schema", facts), [["Apache IoTDB", "?", "MustContainAll"]]);
  assert.ok(suite.run(table, "schema", "ReservedWords ReservedWord").flat().includes("ROLLUP"));
});

test.run();
