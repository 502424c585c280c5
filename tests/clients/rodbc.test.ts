import { test } from "uvu";
import * as assert from "uvu/assert";
import { testServer } from "../../scripts/server/server.ts";
import { capture } from "../../scripts/system/run.ts";
import { odbcEnvironment } from "../../scripts/testing/unixodbc.ts";
import { Driver } from "../support/driver.ts";
import { guide } from "../support/guide.ts";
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

const runR = (input: string) => capture("Rscript", ["--vanilla", "-"], { env: odbcEnvironment(testServer()), input });

test("sqlSave creates a table, given its time's type", () => {
  runR(`db <- RODBC::odbcDriverConnect("${dated.connectionString}")
    frame <- data.frame(time = "1970-01-01 08:00:01", site = c("n", "s"), n = 1:2, x = c(0.5, NA))
    RODBC::sqlSave(db, frame, "made", rownames = FALSE, varTypes = c(time = "TIMESTAMP"))`);
  assert.equal(dated.connection.query(`SELECT * FROM ${dated.catalog}.made ORDER BY n`), [
    [1000n, "n", 1, 0.5],
    [1000n, "s", 2, null],
  ]);
});

guide("long-text", "RODBC prints what is shown", ({ block, database }) => {
  Driver.real().connect().query(`CREATE DATABASE ${database}; CREATE TABLE ${database}.events (note TEXT FIELD);
    INSERT INTO ${database}.events VALUES (1, 'short'), (2, '${"热a".repeat(5000)}')`);
  assert.is(runR(block("r")), block("text"));
});

test.run();
