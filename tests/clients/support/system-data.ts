/** The checks of System.Data.Odbc, which Mono and Microsoft's .NET share. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ClientSuite } from "./client-suite.ts";
import { checkCommandBuilder } from "./command-builder.ts";
import { ALL_ROWS, LONG_KEYS, LONG_ROWS } from "./fixture.ts";

export function checkSystemData(runtime: "mono" | "dotnet"): ClientSuite {
  const suite = new ClientSuite(runtime)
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

  test("part of a key is no key, so DataTable.Load and Fill keep every row", () => {
    table.connection.query(`USE ${table.catalog}`);
    table.connection.query("CREATE TABLE pumps (site STRING TAG, device STRING TAG, rpm INT32 FIELD)");
    table.connection.query(
      "INSERT INTO pumps (time, site, device, rpm) VALUES (1, 'n', 'a', 1), (1, 'n', 'b', 2), (2, 'n', 'a', 3), (1, 's', 'a', 4)",
    );
    const parts = ["time, rpm", "time, site, rpm", "time, device", "site, rpm", "site, device", "rpm"];
    const queries = parts.map((columns) => `SELECT ${columns} FROM pumps`);
    // They share a connection, since .NET remembers what the driver has refused.
    const loaded = suite.run(table, "load", [...queries, "SELECT * FROM pumps WHERE rpm = 1", queries[0]].join("|"));
    assert.equal(loaded, [...parts.map(() => ["4", "0"]), ["1", "3"], ["4", "0"]]);
    for (const query of [queries[0], queries[3], "SELECT * FROM pumps"])
      assert.is(suite.run(table, "fill", query).length, 4, query);
    assert.equal(
      suite.run(table, "keys", 'SELECT rpm, device, site, time FROM "pumps"').map(([, , isKey]) => isKey),
      ["0", "1", "1", "1"],
    );
  });

  test("DataTable.Load with key info throws if a column of a whole key repeats, since it takes each for unique", () => {
    assert.throws(() => suite.run(table, "load", "SELECT * FROM pumps"), /ConstraintException/);
    assert.is(suite.run(table, "plain-load", "SELECT * FROM pumps").length, 4);
  });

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
    assert.equal(suite.run(table, "schema", facts), [["Apache IoTDB", "?", runtime === "mono" ? "MustContainAll" : "3"]]);
    assert.ok(suite.run(table, "schema", "ReservedWords ReservedWord").flat().includes("ROLLUP"));
  });

  test("a text over textsize is an error where a DataTable takes the size as a limit, and is never cut", () => {
    const query = table.select(table.addTable(LONG_ROWS));
    for (const command of ["plain-load", "fill"]) {
      assert.throws(() => suite.run(table, command, query), /ConstraintException/);
      table.assertRead(suite.run(table, command, query, [[]], LONG_KEYS), LONG_ROWS);
    }
    table.assertRead(suite.run(table, "plain-fill", query), LONG_ROWS);
  });

  test("a transaction has an isolation level, and its rollback fails only after a write", () => {
    const written = table.addTable();
    const rows = ALL_ROWS.slice(5, 6);
    assert.equal(suite.run(table, "transactions", table.insertLiterals(written, rows)), [["ReadUncommitted", "1"], ["HYC00"]]);
    table.assertStored(written, rows);
  });

  checkCommandBuilder(suite);
  return suite;
}
