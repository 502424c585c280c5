import { test } from "uvu";
import * as assert from "uvu/assert";
import { ClientSuite } from "./support/client-suite.ts";
import { LONG_KEYS } from "./support/fixture.ts";

const suite = new ClientSuite("pyodbc").listsTables().reads().reads("read_sql").filters().writes().writes("fast_executemany");
// The first sends them at execution, with SQLPutData.
suite.keepsLongValues().keepsLongValues({ write: "fast_executemany", keys: LONG_KEYS });

for (const database of suite.databases.all) {
  test(`each column has its Python type (${database.title})`, () => {
    const time = database.timestamps === "epoch" ? "int" : "datetime";
    const types = [time, "bytearray", "bool", "date", "float", "float", "int", "int", "str", "str", time];
    assert.equal(suite.run(database, "describe", database.select()), [types]);
  });
}

const { table, tree } = suite.databases;

for (const database of [table, tree]) {
  test(`fast_executemany keeps the fractions of date-times, with timestamps=epoch (${database.model} model)`, () => {
    const written = database.addTable();
    const times = Array.from({ length: 50 }, (_, i) => Date.parse("2026-01-01T00:00:00Z") + 100 * i);
    const rows = times.map((time, i) => [new Date(time).toISOString().slice(0, -1), `${i}`]);
    const insert = `INSERT INTO ${written} (time, c_int32) VALUES (?, ?)`;
    suite.run(database.withKeys("timestamps=epoch;timezone=UTC"), "fast_executemany", insert, [["DATETIME", "INT32"], ...rows]);
    assert.equal(
      database.connection.query(`SELECT time, c_int32 FROM ${written} ORDER BY time`),
      times.map((time, i) => [BigInt(time), i]),
    );
  });
}

test("text that is not UTF-8 keeps its last character, also when it is read in pieces", () => {
  for (const padding of ["", "x".repeat(5000)]) {
    const bytes = `${Buffer.from(padding).toString("hex")}61ff62`;
    const sql = `SELECT CAST(X'${bytes}' AS TEXT) FROM ${table.readings} LIMIT 1`;
    assert.equal(suite.run(table, "read", sql), [[`${padding}a\ufffdb`]]);
  }
});

test.run();
