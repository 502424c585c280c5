import type { SpawnSyncReturns } from "node:child_process";
import type { Test } from "uvu";
import * as assert from "uvu/assert";
import { testServer } from "../../../scripts/server/server.ts";
import { Driver } from "../../support/driver.ts";
import { linesOf } from "./client-checks.ts";
import { User } from "./linux.ts";

// prettier-ignore
const CELLS = {
  BOOLEAN: ["true", "false"],
  INT32: [0, -1, 1, 255, 65536, 2147483647, -2147483648],
  INT64: [0, -129, 4294967296, "9007199254740995", "9223372036854775807", "-9223372036854775807", 16777217],
  FLOAT: [0.1, -0.5, 1.5, 16777216, "3.4e38", "1e-40", 255.75],
  DOUBLE: [0.1, -2.5, "1e300", "5e-324", "18446744073709549568e0", 2147483647.5, 0.999999999999],
  STRING: ["''", "'温度😀'", "' 42 '", "'-1.5e3'", "'2024-02-29 13:45:56.789'", "'13:45:56'", "'18446744073709551615'"],
  BLOB: ["X'00'", "X'00ff7f80cafe'"],
  DATE: ["'2024-02-29'", "'1000-01-01'", "'9999-12-31'"],
  TIMESTAMP: [0, -1, 1792888200000, 1792891800250, 253402214399999],
};

/** The conversions of clients/grid.c must be those of wasmtime on Linux x86-64, whose core tests/core/convert holds to the reference. */
export function testGrid(test: Test, runWithoutManager: (request: string) => SpawnSyncReturns<string>): void {
  const database = `grid_${process.pid}`;
  const connection = Driver.real().connect(`database=${database}`);
  test.before(() => {
    connection.query(`CREATE DATABASE ${database}`);
    connection.query(`CREATE TABLE cells (${Object.keys(CELLS).map((type) => `c_${type} ${type} FIELD`)})`);
    const rows = Array.from(
      { length: 7 },
      (_, row) => `(${row}, ${Object.values(CELLS).map((values) => values[row] ?? "NULL")})`,
    );
    connection.query(`INSERT INTO cells VALUES ${rows}`);
  });
  test.after(() => void connection.query(`DROP DATABASE ${database}`));

  for (const keys of ["timestamps=epoch;timezone=UTC", "timestamps=datetime;timezone=Europe/Berlin"]) {
    test(`every conversion in both directions gives wasmtime's bytes, with ${keys}`, () => {
      const request = `Server=${testServer().host};Port=${testServer().port};Database=${database};charset=utf8;loglevel=0;${keys}`;
      const reference = new User("plain", "linux").bypassManager();
      reference.env.IOTDB_ODBC_ENGINE = "wasmtime";
      const expected = linesOf(reference.run("grid", [request]));
      assert.equal(expected.slice(-4), ["processed 3 85", "9223372036854775807a", "NULL", "-7xyz"]);
      for (const state of ["01004", "01S07", "07006", "22003", "22018"]) assert.match(expected.join(), state);
      const actual = linesOf(runWithoutManager(request));
      expected.forEach((line, index) => assert.is(actual[index], line));
    });
  }
}
