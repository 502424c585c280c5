import { test } from "uvu";
import { ClientSuite } from "./support/client-suite.ts";
import { ALL_ROWS, EDGE_ROWS, mapCells, TYPES } from "./support/fixture.ts";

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

test.run();
