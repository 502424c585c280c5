/** Edits through the statements that an OdbcCommandBuilder writes. See `Edit` in ../programs/Client.cs. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import type { ClientSuite } from "./client-suite.ts";
import type { Database } from "./database.ts";
import { EDGE_ROWS, NAMES, type Row } from "./fixture.ts";

export function checkCommandBuilder(suite: ClientSuite): void {
  const { table, dated, tree } = suite.databases;
  const edit = (database: Database, query: string, edits: Row[], keys = "") =>
    Number(suite.run(database, "edit", query, [[], ...edits], keys));
  const add = (name: string) => {
    const columns = "time DATETIME NOT NULL, site VARCHAR(20) NOT NULL, rpm INTEGER, note VARCHAR(20), PRIMARY KEY (time, site)";
    suite.run(dated, "execute", `CREATE TABLE ${name} (${columns})`);
    const fullName = `${dated.catalog}.${name}`;
    dated.connection.query(`INSERT INTO ${fullName} VALUES (1, 'n', 10, 'ok'), (1, 's', 20, NULL), (2, 'n', 30, 'ok')`);
    return () => dated.connection.query(`SELECT * FROM ${fullName} ORDER BY time, site`);
  };

  test("a CommandBuilder inserts, updates and deletes in a table of standard types, whose rows share a time", () => {
    const stored = add("edited");
    const edits = [
      ["0", "delete"],
      ["1", "rpm", "21"],
      ["1", "note", "it's 热"],
      ["2", "note", null],
      ["add", "1970-01-01 08:00:00.002", "w", "40", null],
    ];
    assert.is(edit(dated, "SELECT * FROM edited ORDER BY time, site", edits), 4);
    assert.equal(stored(), [
      [1n, "s", 21, "it's 热"],
      [2n, "n", 30, null],
      [2n, "w", 40, null],
    ]);
  });

  test("a CommandBuilder leaves alone a row that has changed since it was read", () => {
    const stored = add("contested");
    for (const [rpm, change] of [
      [11, ["0", "note", "mine"]],
      [12, ["0", "delete"]],
    ] as const) {
      const edits = [["meanwhile", `INSERT INTO contested (time, site, rpm) VALUES (1, 'n', ${rpm})`], [...change]];
      assert.throws(() => edit(dated, "SELECT * FROM contested ORDER BY time, site", edits), /DBConcurrencyException/);
      assert.equal(stored()[0], [1n, "n", rpm, "ok"]);
    }
  });

  for (const database of [table, dated, tree]) {
    test(`a CommandBuilder finds a row by its values of all ten types (${database.title})`, () => {
      const name = database.addTable(EDGE_ROWS);
      // A builder writes the table's name without its database.
      const query = database.select(name.split(".").at(-1));
      const edits = EDGE_ROWS.map((_, i) => (i === 1 ? ["1", "delete"] : [`${i}`, "c_int32", "5"]));
      assert.is(edit(database, query, edits, database === tree ? `labels=name;database=${tree.catalog}` : ""), EDGE_ROWS.length);
      const kept = EDGE_ROWS.filter((_, i) => i !== 1);
      database.assertStored(
        name,
        kept.map((row) => row.map((cell, i) => (NAMES[i] === "c_int32" ? "5" : cell))),
      );
    });
  }
}
