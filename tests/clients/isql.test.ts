import { test } from "uvu";
import * as assert from "uvu/assert";
import { capture } from "../../scripts/system/run.ts";
import { testServer } from "../../scripts/server/server.ts";
import { odbcEnvironment } from "../../scripts/testing/unixodbc.ts";
import { useDatabases } from "./support/client-suite.ts";
import { ALL_ROWS, EDGE_ROWS, mapCells, type Row } from "./support/fixture.ts";

const IUSQL_WIDTH = 300;
const isAscii = (text: string): boolean => Buffer.byteLength(text) === text.length;

/** Neither has parameters, and both print nothing for NULL. */
const TOOLS = {
  isql: {
    flags: ["-L4000"],
    encoding: "utf8",
    shows: (cell: string) => cell,
    canType: () => true,
  },
  iusql: {
    flags: [],
    // It prints the low byte of each UTF-16 unit, and nothing for a value over its width. It reads each byte as a character.
    encoding: "latin1",
    shows: (cell: string) => (cell.length > IUSQL_WIDTH ? "" : Buffer.from(cell, "latin1").toString("latin1")),
    canType: isAscii,
  },
} as const;

const { all } = useDatabases("isql");
const dsns = all.map(({ catalog, keys }) => [
  catalog.replace("root.", ""),
  Object.fromEntries(keys.split(";").map((key) => key.split("="))),
]);
const env = odbcEnvironment(testServer(), Object.fromEntries(dsns));

for (const [tool, { flags, encoding, shows, canType }] of Object.entries(TOOLS)) {
  all.forEach((database, index) => {
    const run = (statements: string[]): Row[] => {
      const input = Buffer.from(statements.map((statement) => `${statement}\n`).join(""));
      const output = capture(tool, [dsns[index][0], "root", "root", "-b", "-v", "-x0x09", ...flags], { env, input, encoding });
      const lines = output.split("\n").filter(Boolean);
      return lines.map((line) => line.split("\t").map((cell) => cell || null));
    };

    test(`${tool} lists tables (${database.title})`, () => {
      const tables = run(["help"]).filter(([catalog, , name]) => catalog === database.catalog && !name.startsWith("written"));
      assert.equal(tables, [[database.catalog, null, "readings", "TABLE", null]]);
    });

    test(`${tool} reads all ten types (${database.title})`, () => {
      database.assertRead(
        run([database.select()]),
        mapCells(ALL_ROWS, (cell) => shows(cell) || null),
      );
    });

    test(`${tool} writes all ten types as literals (${database.title})`, () => {
      const table = database.addTable();
      const rows = mapCells(EDGE_ROWS, (cell) => (canType(cell) ? cell : null));
      assert.equal(run(rows.map((row) => database.insertLiterals(table, [row]))), []);
      database.assertStored(table, rows);
    });
  });
}

test.run();
