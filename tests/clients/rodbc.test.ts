import { test } from "uvu";
import * as assert from "uvu/assert";
import { ClientSuite } from "./support/client-suite.ts";
import { ALL_ROWS, EDGE_ROWS, mapCells, rowAt, TYPES } from "./support/fixture.ts";

const R_NA = "-2147483648";
/** RODBC cuts a BIGINT's text to 19 characters, sign included. */
const WRITABLE = { [R_NA]: "-2147483647", "-9223372036854775808": "-999999999999999999" };

const written = mapCells(EDGE_ROWS, (cell) => WRITABLE[cell] ?? cell);
/** It gives no bytes for a NULL BLOB. */
const read = ALL_ROWS.map((row) => row.map((cell, i) => (cell === R_NA ? null : TYPES[i] === "BLOB" ? (cell ?? "") : cell)));

const suite = new ClientSuite("rodbc").listsTables().reads("read", read);
const { table, dated } = suite.databases;

// RODBC has parameters only inside sqlSave, which takes a dotted name for a schema's, and so cannot name a device.
suite.writes("sqlSave", { rows: written, takesTable: true, databases: [table, dated] });
// It sends a BLOB as hexadecimal text, in a buffer of the declared size.
suite.keepsLongValues({ write: "sqlSave", takesTable: true, keys: "textsize=60000;blobsize=140000" });

// It looks for the warning as O1004, with a letter, and takes a failed fetch for the result's end. So no answer reaches the user.
test("RODBC cuts a text of textsize bytes or more in silence, and keeps at most 65534", () => {
  const lengths = [3999, 4000, 65534, 65535];
  const rows = lengths.map((length, i) => rowAt(i, { TEXT: "x".repeat(length) }));
  const query = `SELECT c_text FROM ${table.addTable(rows)} ORDER BY time`;
  const read = (keys: string) => suite.run(table, "read", query, [[]], keys).map(([text]) => text!.length);
  assert.equal(read(""), [3999, 3999, 3999, 3999]);
  assert.equal(read("textsize=100000"), [3999, 4000, 65534, 65534]);
});

test.run();
