/** The rows that the host serves from the core's table must be those that the core would give. */
import type { SpawnSyncReturns } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import type { uvu } from "uvu";
import * as assert from "uvu/assert";
import { Random } from "../../support/fuzz/random.ts";
import { listenInWorker } from "../../support/loopback.ts";
import { scaled } from "../../support/soak.ts";
import { linesOf } from "./client-checks.ts";
import { variedResults } from "./varied-rows.ts";

export interface Reader {
  /** Names the driver, and `log` as its log. */
  request: string;
  log: string;
  /** Runs clients/sequences.c. */
  run(args: string[], env: Record<string, string>): SpawnSyncReturns<string>;
}

const MUST_OCCUR = [/^01004/, /^22003|^22018/, /SQLGetData 100/, /^SQLFetchScroll 0/, /The disk is gone/, /^HY008/];

function play({ request, log, run }: Reader, keys: string, seed: number, setting: string) {
  rmSync(log, { force: true });
  const args = [`${request};${keys}`, `${seed}`, `${scaled(16, 200)}`];
  const lines = linesOf(run(args, { IOTDB_ODBC_READ_AHEAD: setting }));
  const counts = [...readFileSync(log, "utf8").matchAll(/(\d+) rows were converted ahead/g)];
  return { lines, servedRows: counts.reduce((sum, [, rows]) => sum + Number(rows), 0) };
}

export function testReadAhead(test: uvu.Test<uvu.Context>, name: string, stream: number, reader: Reader): void {
  for (const [index, ownKeys] of ["timestamps=epoch", "timestamps=datetime;timezone=+08:00"].entries()) {
    test(`${name}, ${ownKeys}: random calls give the same with and without rows converted ahead`, async () => {
      const random = new Random(stream + index);
      const { port, close } = await listenInWorker({}, variedResults(random));
      const keys = `Server=127.0.0.1;Port=${port};batchsize=300;${ownKeys}`;
      const seed = random.below(2 ** 30);
      const [off, on] = ["0", "1"].map((setting) => play(reader, keys, seed, setting));
      await close();
      const at = off.lines.findIndex((line, i) => line !== on.lines[i]);
      const around = (lines: string[]) => (at < 0 ? lines.length : lines.slice(Math.max(at - 15, 0), at + 3));
      assert.equal(around(on.lines), around(off.lines));

      const fetches = on.lines.filter((line) => line.startsWith("SQLFetch 0")).length;
      console.log(`${on.lines.length} lines; of ${fetches} fetches the host answered ${on.servedRows}`);
      assert.is(off.servedRows, 0);
      assert.ok(on.servedRows > fetches / 5);
      assert.equal(
        MUST_OCCUR.filter((pattern) => !on.lines.some((line) => pattern.test(line))),
        [],
      );
    });
  }
}
