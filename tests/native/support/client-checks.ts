import type { SpawnSyncReturns } from "node:child_process";
import type { Test } from "uvu";
import * as assert from "uvu/assert";
import { WINDOWS } from "./target.ts";
import { TRAPS } from "./traps.ts";

export const WHO_AM_I = "SHOW CURRENT_USER";
export const LOG_NAME = "apache_iotdb_odbc.log";

/** The lines that a client printed, once its exit status is known to be `status`. */
export function linesOf(result: SpawnSyncReturns<string>, status = 0): string[] {
  const ending = result.error?.message ?? result.signal ?? result.status;
  assert.is(ending, status, `The client ended with ${ending}:\n${result.stdout}${result.stderr}`);
  return result.stdout.trimEnd().split(/\r?\n/);
}

/** Runs a program of clients/ with a connection string and then `args`. */
export type RunClient = (name: string, ...args: string[]) => SpawnSyncReturns<string>;

/** What must hold of calls through any driver manager. `narrowText` is 温度 in the narrow character set. */
export function testCalls(test: Test, run: RunClient, narrowText: string, lengthBytes = 8): void {
  test("narrow calls carry text in the narrow character set, counted in bytes", () => {
    const expected = `${narrowText.split(" ").length}: ${narrowText}`;
    assert.equal(linesOf(run("text", "narrow")), [`name ${expected}`, `value ${expected}`]);
  });

  test("wide calls carry UTF-16, counted in units for a name and in bytes for data", () => {
    assert.equal(linesOf(run("text", "wide")), ["name 3: 6e29 d83d de00", "value 6: 6e29 d83d de00"]);
  });

  test("SQLLEN crosses at its full width, both ways", () => {
    assert.equal(linesOf(run("lengths")), [
      `max rows ${2 ** (4 * lengthBytes) + 7}`,
      "row count -1",
      "type 12",
      "size 4000",
      "short 12 5555",
      "fetched 1",
      "bound 3",
      "null -1",
      "defg 4",
    ]);
  });

  test("the application's floating-point mode changes no value, and is kept", () => {
    assert.equal(linesOf(run("floats")), ["0.100000001 1.000 -1 9007199254740996", "mode kept"]);
  });

  test("threads with 256 KiB of stack connect and query at once", () => {
    assert.equal(linesOf(run("threads")), ["24 right answers"]);
  });

  test("the deepest statements that the limits allow fit into that stack", () => {
    const nested = (depth: number, before: string, core: string, after: string) =>
      before.repeat(depth) + core + after.repeat(depth);
    const statements = [
      `SELECT ${nested(120, "(", "7", ")")}`,
      `SELECT ${nested(120, "abs(", "7", ")")}`,
      `SELECT ${nested(60, "{fn ABS(", "7", ")}")}`,
      `SELECT ${nested(120, "CASE WHEN 1=1 THEN ", "7", " END")}`,
      nested(68, "SELECT n+0 n FROM (", "SELECT 7 n", ") t"),
    ];
    assert.equal(linesOf(run("query", ...statements)), ["7", "7", "7", "7", "7"]);
  });
}

/** A 32-bit process may run out sooner. */
const MEMORY_LIMIT = WINDOWS === "windows-x86" ? /limit of (1 GiB|\d{3} MiB)/ : /limit of 1 GiB/;

/** The ways in which clients/mishap.h can lose a connection, and the diagnostic that each must give. */
export const MISHAPS = [
  ...TRAPS.map(({ name, cause }, index) => ({ name, way: String(index), sqlState: "08S01", cause })),
  { name: "exhausting the core's memory", way: "memory", sqlState: "HY001", cause: MEMORY_LIMIT },
];

/** Judges what `lose_one_connection` printed. */
export function checkMishap([outcome, diagnostic, ...aftermath]: string[], { sqlState, cause }: (typeof MISHAPS)[number]): void {
  assert.is(outcome, "mishap returned -1");
  assert.is(diagnostic.slice(0, 5), sqlState, diagnostic);
  assert.match(diagnostic, cause);
  assert.equal(aftermath, ["next call returned -1", "victim is dead", "bystander is alive", "root", "root"]);
}

/** `run` must connect through the trapping driver. */
export function testTraps(test: Test, run: RunClient): void {
  for (const mishap of MISHAPS) {
    test(`${mishap.name} ends one connection with a diagnostic, and nothing else`, () => {
      checkMishap(linesOf(run("trap", mishap.way)), mishap);
    });
  }
}
