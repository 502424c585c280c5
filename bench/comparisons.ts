import { DSN } from "../scripts/testing/unixodbc.ts";
import { dataReader, fetchAll, fromPandas, IDLE_DRIVER, inC, intoPandas, jdbc, nodeApi, type Contender } from "./contenders.ts";
import type { Measurement } from "./measure.ts";
import { POSTGRES_CONNECTION, POSTGRES_URL } from "./peers/postgres.ts";

export interface Metric {
  readonly unit: string;
  readonly decimals: number;
  of(measurement: Measurement): number;
}

/** A row of the report. */
export interface Comparison {
  readonly work: string;
  readonly metric: Metric;
  readonly driver: Contender;
  readonly peer: Contender;
  /** The most that the driver's figure should be, as a multiple of the peer's. */
  readonly target?: number;
}

/** The rows in each table of table.c. */
export const TABLE_ROWS = {
  readings: 2_000_000,
  written: 1_000_000,
  columns: 20_000,
  notes: 20_000,
  tree: 2_000_000,
  tree_written: 10_000,
};
export const RELAY = { port: 6669, roundTripMs: 20 };
const ROWS = TABLE_ROWS.readings;
const FRAME_ROWS = 200_000;
const REPEATS = 300;
const LOGGED_ROWS = 5000;

const WALL: Metric = { unit: "s", decimals: 3, of: ({ wallSeconds }) => wallSeconds };
const EACH: Metric = { unit: "ms", decimals: 2, of: ({ wallSeconds, rows }) => (wallSeconds * 1000) / rows };
const EACH_SHORT: Metric = { ...EACH, decimals: 3 };
const CPU: Metric = { unit: "ns a row", decimals: 0, of: ({ cpuSeconds, rows }) => (cpuSeconds * 1e9) / rows };
const MEMORY: Metric = { unit: "MiB", decimals: 1, of: ({ peakAboveIdleKiB = NaN }) => peakAboveIdleKiB / 1024 };

type Settings = Contender["env"];
const WIDE = { BENCH_WIDE: "1" };
const POSTGRES = { BENCH_CONNECTION: POSTGRES_CONNECTION };
const DELAYED = {
  BENCH_HOST: "127.0.0.1",
  BENCH_PORT: `${RELAY.port}`,
  BENCH_CONNECTION: `DSN=${DSN};server=127.0.0.1:${RELAY.port}`,
};

function row(work: string, metric: Metric, driver: Contender, peer: Contender, target?: number): Comparison {
  return { work, metric, driver, peer, target };
}

function blocks(
  work: string,
  rows: number,
  env: Settings,
  target?: number,
  peer = "receiving and discarding the replies",
): Comparison {
  return row(work, WALL, inC("read-blocks", rows, env), inC("discard-replies", rows, env, peer), target);
}

function besidePostgres(work: string, metric: Metric, driver: Contender, target: number, rounds: number = 3): Comparison {
  return row(work, metric, driver, { ...driver, name: "psqlodbc", env: { ...driver.env, ...POSTGRES }, rounds }, target);
}

function onWasm2c(work: string, metric: Metric, driver: Contender, target?: number): Comparison {
  const on = (name: string): Contender => ({ ...driver, name, env: { ...driver.env, IOTDB_ODBC_ENGINE: name } });
  return row(`On wasm2c: ${work}`, metric, on("wasm2c"), on("wasmtime"), target);
}

function oneRowInserts(model: string, table: string): Comparison {
  const [driver, peer] = [["insert-rows"], ["send-rows", "the bare request"]].map(([work, name]) =>
    inC(work, LOGGED_ROWS, { BENCH_TABLE: table }, name),
  );
  return row(`A prepared INSERT of one row, ${model} model`, EACH_SHORT, driver, peer, 1.15);
}

const onDevice = (work: string, name?: string, env: Settings = {}, rows = TABLE_ROWS.tree): Contender =>
  inC(work, rows, { BENCH_TABLE: "tree", ...env }, name);
const groupedColumns = onDevice("discard-replies", "receiving and discarding those columns", {
  BENCH_COLUMNS: "state, temperature",
});
const wholeDevice = onDevice("discard-replies", "receiving and discarding the device");

function deviceMemory(title: string, work: string): Comparison {
  return row(title, MEMORY, onDevice(work), onDevice(work, "the driver on a tenth of the rows", {}, TABLE_ROWS.tree / 10));
}

const arrow = intoPandas("arrow-odbc", ROWS, "arrow-odbc", 5);
const todf = intoPandas("official", ROWS, "official Python client's todf", 1);
const toSql = fromPandas("iotdb+odbc://{BENCH_HOST}:{BENCH_PORT}/{schema}", FRAME_ROWS, "to_sql");
const blockCursor = inC("read-blocks", ROWS);
const cells = inC("read-cells", ROWS);
const idleCells = inC(
  "read-idle-cells",
  ROWS,
  { BENCH_CONNECTION: `Driver=${IDLE_DRIVER}`, BENCH_IDLE_ROWS: `${ROWS}` },
  "a driver that does nothing",
);
const firstRow = inC("connect-and-read", 1);
const written = (work: string, name?: string): Contender => inC(work, TABLE_ROWS.written, { BENCH_TABLE: "written" }, name);

// prettier-ignore
export const COMPARISONS: readonly Comparison[] = [
  blocks("Block cursor, wall time", ROWS, {}, 1.05),
  row("Block cursor, client CPU", CPU, blockCursor, jdbc(ROWS), 0.7),
  besidePostgres("SQLGetData per cell, CPU", CPU, cells, 0.25),
  besidePostgres("SQLGetData per cell with UTF-16, CPU", CPU, inC("read-cells", ROWS, WIDE), 0.25),
  row("SQLGetData per cell, CPU beside the least possible", CPU, cells, idleCells, 2),
  besidePostgres("SQLFetch of one bound row, CPU", CPU, inC("read-bound-rows", ROWS), 0.2),
  besidePostgres("pyodbc's fetchall", WALL, fetchAll(FRAME_ROWS), 0.6, 5),
  besidePostgres(".NET's DataReader", WALL, dataReader(ROWS / 4), 0.6, 5),
  row("Into pandas with arrow-odbc", WALL, arrow, todf, 1 / 15),
  row("Into pandas with textsize=64", WALL, { ...arrow, env: { BENCH_CONNECTION: `DSN=${DSN};textsize=64` } }, todf),
  row("Typed columns in Node", WALL, nodeApi(ROWS), inC("read-blocks", ROWS, {}, "the native block cursor"), 1.5),
  row("A new process connects and reads a row", EACH, firstRow, inC("connect-and-read", 1, POSTGRES, "psqlodbc"), 1),
  row("A further connection", EACH, inC("connect-again", REPEATS), inC("log-in-bare", REPEATS, {}, "a bare login"), 2),
  row("A one-row query", EACH, inC("query-one-row", REPEATS), inC("request-one-row", REPEATS, {}, "the bare request"), 1.1),
  row("Peak memory above idle", MEMORY, blockCursor, inC("read-blocks", ROWS / 10, {}, "the driver on a tenth of the rows")),
  row("Peak memory above idle, cell by cell", MEMORY, cells, inC("read-cells", ROWS / 10, {}, "the driver on a tenth of the rows")),
  blocks("A link with 20 ms of delay", ROWS / 4, { ...DELAYED, BENCH_TRIP_ROWS: "1000" }, undefined, "the same trips without fetching ahead"),
  blocks("500 columns", TABLE_ROWS.columns, { BENCH_TABLE: "columns" }),
  blocks("Long Chinese text as UTF-16", TABLE_ROWS.notes, { BENCH_TABLE: "notes", ...WIDE }),
  blocks("The tree model", TABLE_ROWS.tree, { BENCH_TABLE: "tree" }),
  row("A device grouped by text", WALL, onDevice("group-by-state"), groupedColumns, 1.5),
  deviceMemory("A device grouped by text, peak memory", "group-by-state"),
  deviceMemory("A device's ten coldest rows, peak memory", "find-coldest"),
  row("A device's count(*)", WALL, onDevice("count-device"), wholeDevice),
  row("A device's min(Time) and max(Time)", WALL, onDevice("find-time-span"), wholeDevice),
  blocks("Two threads on two connections", ROWS, { BENCH_THREADS: "2" }),
  row("Insert arrays of 10,000 rows", WALL, written("insert-arrays"), written("send-tablets", "sending tablets encoded beforehand"), 1.1),
  oneRowInserts("table", "written"),
  oneRowInserts("tree", "tree_written"),
  row("pandas' to_sql", WALL, toSql, fromPandas(POSTGRES_URL, FRAME_ROWS, "PostgreSQL through psycopg", 5), 0.25),
  onWasm2c("SQLGetData per cell, CPU", CPU, cells, 1),
  onWasm2c("a new process connects and reads a row", EACH, firstRow, 1),
  onWasm2c("block cursor, client CPU", CPU, blockCursor),
];
