/**
 * The checks that all clients share. Each program in ../programs is run as `PROGRAM COMMAND CONNECTION_STRING ARGUMENT`:
 *
 *   tables CATALOG   prints the catalog, name and type of each table
 *   write SQL        executes the statement for each row of its input
 *   read SQL         prints the result, with its input's one row, if any, as parameters
 *
 * Input and output are lines of cells between tabs, with \N for NULL. The input's first line names the types.
 */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CLIENTS } from "../../../scripts/testing/clients.ts";
import { capture } from "../../../scripts/system/run.ts";
import { testServer } from "../../../scripts/server/server.ts";
import { odbcEnvironment } from "../../../scripts/testing/unixodbc.ts";
import { Database } from "./database.ts";
import { ALL_ROWS, EDGE_ROWS, EMOJI_TEXT, LONG_ROWS, type Row } from "./fixture.ts";

const NULL = "\\N";

/** Made before the suite's first test and dropped after its last. */
export function useDatabases(suite: string) {
  const table = new Database(suite, "table", "epoch");
  const dated = new Database(suite, "table", "datetime");
  const tree = new Database(suite, "tree", "datetime");
  const all = [table, dated, tree];
  test.before(() => all.forEach((database) => database.create()));
  test.after(() => all.forEach((database) => database.drop()));
  return { table, dated, tree, all };
}

export class ClientSuite {
  readonly databases: ReturnType<typeof useDatabases>;
  private readonly env = odbcEnvironment(testServer());

  constructor(private readonly name: keyof typeof CLIENTS) {
    this.databases = useDatabases(name);
  }

  run(database: Pick<Database, "connectionString">, command: string, argument: string, input: Row[] = [[]], keys = ""): Row[] {
    const [program, ...args] = CLIENTS[this.name].command;
    const output = capture(program, [...args, command, `${database.connectionString};${keys}`, argument], {
      env: this.env,
      input: input.map((row) => `${row.map((cell) => cell ?? NULL).join("\t")}\n`).join(""),
    });
    const lines = output.split("\n").slice(0, -1);
    return lines.map((line) => line.split("\t").map((cell) => (cell === NULL ? null : cell)));
  }

  listsTables(): this {
    for (const database of [this.databases.table, this.databases.tree]) {
      test(`lists tables (${database.model} model)`, () => {
        const listed = this.run(database, "tables", database.catalog);
        assert.equal(
          listed.filter(([catalog, name]) => catalog === database.catalog && !name?.startsWith("written")),
          [[database.catalog, "readings", "TABLE"]],
        );
      });
    }
    return this;
  }

  /** `expected` differs from the fixture where the client cannot hold a value, and so do the `rows` of `writes`. */
  reads(command = "read", expected = ALL_ROWS): this {
    for (const database of this.databases.all) {
      test(`${command}: all ten types (${database.title})`, () => {
        database.assertRead(this.run(database, command, database.select()), expected);
      });
    }
    return this;
  }

  filters(): this {
    for (const database of [this.databases.table, this.databases.tree]) {
      test(`filters by parameters (${database.title})`, () => {
        const [[time]] = database.asSeen(EDGE_ROWS);
        const input = [
          [database.types[0], "STRING"],
          [time, EMOJI_TEXT],
        ];
        const found = this.run(database, "read", database.select(database.readings, "time >= ? AND c_string = ?"), input);
        database.assertRead(found, EDGE_ROWS.slice(0, 1));
      });
    }
    return this;
  }

  writes(command = "write", { rows = EDGE_ROWS, takesTable = false, databases = this.databases.all } = {}): this {
    for (const database of databases) {
      test(`${command}: all ten types as parameters (${database.title})`, () => {
        const table = database.addTable();
        this.run(database, command, takesTable ? table : database.insert(table), [database.types, ...database.asSeen(rows)]);
        database.assertStored(table, rows);
      });
    }
    return this;
  }

  /** `keys` are those that the client needs for such values. */
  keepsLongValues({ keys = "", write = "write", takesTable = false } = {}): this {
    test(`${write} and read: values over the default declared sizes`, () => {
      const database = this.databases.table;
      const table = database.addTable();
      this.run(database, write, takesTable ? table : database.insert(table), [database.types, ...LONG_ROWS], keys);
      database.assertStored(table, LONG_ROWS);
      database.assertRead(this.run(database, "read", database.select(table), [[]], keys), LONG_ROWS);
    });
    return this;
  }
}
