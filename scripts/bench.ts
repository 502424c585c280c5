import { availableParallelism, cpus } from "node:os";
import { COMPARISONS, TABLE_ROWS } from "../bench/comparisons.ts";
import { Bench, buildBenchProgram, inC, ROUNDS } from "../bench/measure.ts";
import { report } from "../bench/report.ts";
import { buildLinuxDriver } from "./lib/native.ts";
import { main, progress } from "./lib/run.ts";
import { withServer, type Address } from "./lib/server.ts";

function prepare(): void {
  if (process.env.IOTDB_ODBC_DEBUG === "1") throw new Error("Unset IOTDB_ODBC_DEBUG: it leaves the core unoptimised");
  buildLinuxDriver();
  buildBenchProgram();
}

function measure(server: Address): void {
  const bench = new Bench(server);
  const rows = `${TABLE_ROWS.toLocaleString("en")} rows`;
  try {
    progress(`Loading ${rows}`);
    bench.run(inC("send-tablets", TABLE_ROWS));
    progress("Measuring");
    const results = bench.runInTurns([...new Set(COMPARISONS.flatMap(({ driver, peer }) => [driver, peer]))]);
    console.log(`${rows}, checksum ${bench.checksum(TABLE_ROWS)}; ${availableParallelism()} cores of ${cpus()[0].model}`);
    console.log(`Median of ${ROUNDS} runs (least to most)\n\n${report(COMPARISONS, results)}`);
  } finally {
    bench.run(inC("drop-database", 0));
  }
}

await main(() => withServer(prepare, measure, { optimize: true, heapMiB: 4096 }));
