import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { spawnTied } from "../../scripts/system/child.ts";
import { ROOT } from "../../scripts/system/paths.ts";
import { compileProgram } from "../native/support/compile.ts";
import { connectionString, User } from "../native/support/linux.ts";
import { Driver } from "../support/driver.ts";
import { bindRows } from "../support/parameters.ts";

const DATABASE = "soak_paused_reader";
const ROW_COUNT = 500_000;
const ARRAY_ROWS = 50_000;
/** Past keep-alive's two minutes, and past the server's default query timeout and the minute that it adds to that. */
const PAUSE_MS = 180_000;

test("a reader that pauses for three minutes in the middle of 100 MB loses no row", async () => {
  const connection = Driver.real().connect(`database=${DATABASE}`);
  connection.query(`CREATE DATABASE ${DATABASE}`);
  try {
    connection.query("CREATE TABLE readings (note STRING FIELD)");
    const insert = connection.statement();
    for (let first = 0; first < ROW_COUNT; first += ARRAY_ROWS) {
      const rows = Array.from({ length: ARRAY_ROWS }, (_, i) => [BigInt(first + i), String(first + i).padEnd(200, ".")]);
      bindRows(insert, rows).exec("INSERT INTO readings (time, note) VALUES (?, ?)");
    }

    const program = compileProgram("linux", join(ROOT, "tests/soak/clients/pausing-reader.c"));
    const sql = `SELECT time, note FROM ${DATABASE}.readings ORDER BY time`;
    const reader = spawnTied("KILL", [program, connectionString(), sql, String(ROW_COUNT / 2)], { env: new User().env });
    const lines: string[] = [];
    for await (const line of createInterface(reader.stdout!)) {
      lines.push(line);
      if (line === "paused") reader.stdin!.end(await sleep(PAUSE_MS, "\n"));
    }
    assert.equal(lines, ["paused", `${ROW_COUNT} rows, 0 misplaced`]);
  } finally {
    connection.query(`DROP DATABASE ${DATABASE}`);
  }
});

test.run();
