import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, failureOf, odbc, ScriptedServer } from "../../support/driver.ts";

const texts = (...labels: string[]) => Object.fromEntries(labels.map((label) => [label, "TEXT"]));

function columnsOf(server: ScriptedServer, keys: string, catalog: string, table: string) {
  const statement = new Driver({ server }).connect(keys).statement();
  statement.ok("SQLColumnsW", catalog, odbc.SQL_NTS, null, 0, table, odbc.SQL_NTS, null, 0);
  return statement.fetchAll().map((row) => [row[3], row[5], row[11], row[16], row[17]]);
}

test("a newer table model: comments, a renamed time column, an unknown type and a half-dropped column", () => {
  const server = new ScriptedServer({ release: "R26b" }).on(
    `SELECT * FROM information_schema.columns WHERE "database" = 'plant' AND table_name LIKE 'a\\_%''' ESCAPE '\\'`,
    {
      columns: texts("database", "table_name", "column_name", "datatype", "category", "status", "comment"),
      rows: [
        ["plant", "a_b'", "photo", "OBJECT", "FIELD", "USING", "front"],
        ["plant", "a_b'", "old", "INT32", "FIELD", "PRE_DELETE", null],
        ["plant", "a_b'", "at", "TIMESTAMP", "TIME", "USING", null],
      ],
    },
  );
  assert.equal(columnsOf(server, "", "Plant", "a\\__'"), [
    ["photo", "UNKNOWN", "front", 1, "YES"],
    ["at", "TIMESTAMP", null, 2, "NO"],
  ]);
});

test("views and system tables are of the type VIEW, and a list of tables has them too", () => {
  const server = new ScriptedServer({ release: "R26b" }).on(/^SELECT \* FROM information_schema.tables/, {
    columns: texts("database", "table_name", "status", "table_type"),
    rows: [
      ["plant", "a", "USING", "VIEW FROM TREE"],
      ["plant", "b", "USING", "BASE TABLE"],
      ["plant", "c", "USING", "SYSTEM VIEW"],
    ],
  });
  const connection = new Driver({ server }).connect();
  const listed = (types: string) => {
    const statement = connection.statement();
    statement.ok("SQLTablesW", "plant", odbc.SQL_NTS, null, 0, null, 0, types, odbc.SQL_NTS);
    return statement.fetchAll().map((row) => `${row[2]} ${row[3]}`);
  };
  assert.equal(listed("'VIEW'"), ["a VIEW", "c VIEW"]);
  for (const types of ["", "TABLE", "TABLE,VIEW"]) assert.equal(listed(types), ["b TABLE", "a VIEW", "c VIEW"]);
  assert.equal(listed("SYNONYM"), []);
});

const treeServer = () =>
  new ScriptedServer({ release: "1.3" })
    .on("SHOW DATABASES", { columns: texts("Database"), rows: [["root.other"], ["root.sg"]] })
    .on("SHOW DEVICES root.`sg`.`d`", { columns: texts("Device", "IsAligned"), rows: [["root.sg.d", "false"]] });

test("a 1.3 server is asked for the series of the one device", () => {
  const series = { columns: texts("Timeseries", "Alias", "DataType"), rows: [["root.sg.d.s", null, "FLOAT"]] };
  const server = treeServer().on("SHOW TIMESERIES root.`sg`.`d`.*", series);
  assert.equal(columnsOf(server, "isTableModel=0", "root.sg", "d"), [
    ["Time", "TIMESTAMP", null, 1, "NO"],
    ["s", "FLOAT", null, 2, "YES"],
  ]);
});

test("a device is also found under the catalog root, by the rest of its path", () => {
  const series = { columns: texts("Timeseries", "DataType"), rows: [["root.sg.d.s", "FLOAT"]] };
  const server = treeServer().on("SHOW TIMESERIES root.`sg`.`d`.*", series);
  const names = columnsOf(server, "isTableModel=0", "root", "sg.d").map(([name]) => name);
  assert.equal(names, ["Time", "s"]);
});

test("a list that is refused, or lacks a column, is an error and not a shorter list", () => {
  const failure = (server: ScriptedServer) => failureOf(() => columnsOf(server, "isTableModel=0", "root.sg", "d"));
  assert.is(failure(treeServer().on(/^SHOW TIMESERIES/, { status: { code: 803, message: "No permission" } })).native, 803);
  assert.match(failure(treeServer().on(/^SHOW TIMESERIES/, { columns: texts("Timeseries"), rows: [] })).message, "datatype");
});

test.run();
