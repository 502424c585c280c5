import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join, relative } from "node:path";
import { chart } from "../bench/chart.ts";
import { COMPARISONS, RELAY, TABLE_ROWS } from "../bench/comparisons.ts";
import { buildContenders, inC } from "../bench/contenders.ts";
import { Bench, ROUNDS } from "../bench/measure.ts";
import { POSTGRES_CONNECTION, POSTGRES_URL, startPostgres } from "../bench/peers/postgres.ts";
import { resultOf, table } from "../bench/report.ts";
import { spawnTied, TYPESCRIPT_LOADER } from "./system/child.ts";
import { buildLinuxDriver } from "./build/native.ts";
import { buildNodePackage } from "./package/node-package.ts";
import { BUILD, ROOT } from "./system/paths.ts";
import { main, progress } from "./system/run.ts";
import { withServer, type Address } from "./server/server.ts";

const CHART = join(BUILD, "bench", "performance.svg");
const patterns = process.argv.slice(2);
const chosen = COMPARISONS.filter(({ work }) => patterns.length === 0 || patterns.some((pattern) => work.includes(pattern)));
const settings = chosen.flatMap(({ driver, peer }) => [driver.env ?? {}, peer.env ?? {}]);

async function prepare(): Promise<void> {
  if (process.env.IOTDB_ODBC_DEBUG === "1") throw new Error("Unset IOTDB_ODBC_DEBUG: it leaves the core unoptimised");
  if (chosen.length === 0) throw new Error(`No work's name holds any of: ${patterns.join(", ")}`);
  buildLinuxDriver();
  buildNodePackage();
  await buildContenders();
}

async function startPeers(bench: Bench): Promise<void> {
  const script = [join(ROOT, "bench/peers/relay.ts"), `${RELAY.port}`, `${RELAY.roundTripMs}`];
  const relay = spawnTied("TERM", [process.execPath, ...TYPESCRIPT_LOADER, ...script], {
    env: bench.env,
    stdio: ["ignore", "pipe", 2],
  });
  await once(relay.stdout!, "data");
  relay.stdout!.destroy();
  relay.unref();
  if (settings.some((env) => env.BENCH_CONNECTION === POSTGRES_CONNECTION)) {
    progress("Loading PostgreSQL");
    await startPostgres((path) => bench.run(inC("print-rows", TABLE_ROWS.readings, { BENCH_FILE: path })));
  } else if (settings.some((env) => env.BENCH_URL === POSTGRES_URL)) {
    await startPostgres();
  }
}

async function measure(server: Address): Promise<void> {
  const bench = new Bench(server);
  const loaded: string[] = [];
  try {
    await startPeers(bench);
    for (const [name, rows] of Object.entries(TABLE_ROWS)) {
      if (!settings.some((env) => (env.BENCH_TABLE ?? "readings") === name)) continue;
      progress(`Loading ${rows.toLocaleString("en")} rows of ${name}`);
      bench.run(inC("send-tablets", rows, { BENCH_TABLE: name, BENCH_FLUSH: "1" }));
      loaded.push(name);
    }
    const results = chosen.map((comparison) => {
      progress(comparison.work);
      return resultOf(comparison, bench.runInTurns([comparison.driver, comparison.peer]));
    });
    writeFileSync(CHART, chart(results));
    console.log(`${availableParallelism()} cores of ${cpus()[0].model}. Median of up to ${ROUNDS} runs (least to most).\n`);
    console.log(`${table(results)}\n\nThe chart is in ${relative(ROOT, CHART)}.`);
  } finally {
    for (const name of loaded) bench.run(inC("drop-database", 0, { BENCH_TABLE: name }));
  }
}

await main(() => withServer(prepare, measure, { optimize: true, heapMiB: 4096 }));
