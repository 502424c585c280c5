import { inC, type Contender, type Measurement } from "./measure.ts";

export interface Metric {
  readonly unit: string;
  readonly decimals: number;
  of(measurement: Measurement): number;
}

/** A row of the report. A contender that several rows name runs only once in a round. */
export interface Comparison {
  readonly work: string;
  readonly metric: Metric;
  readonly driver: Contender;
  readonly peer: Contender;
}

export const TABLE_ROWS = 2_000_000;

const WALL: Metric = { unit: "s", decimals: 3, of: ({ wallSeconds }) => wallSeconds };
const CPU: Metric = { unit: "ns a row", decimals: 0, of: ({ cpuSeconds, rows }) => (cpuSeconds * 1e9) / rows };
const MEMORY: Metric = { unit: "MiB", decimals: 1, of: ({ peakAboveIdleKiB }) => peakAboveIdleKiB / 1024 };

const blockCursor = inC("read-blocks", TABLE_ROWS, "block cursor");
const shortBlockCursor = inC("read-blocks", TABLE_ROWS / 10, "the driver on a tenth of the rows");
const bareReader = inC("discard-replies", TABLE_ROWS, "receiving and discarding the replies");

export const COMPARISONS: readonly Comparison[] = [
  { work: "Block cursor, wall time", metric: WALL, driver: blockCursor, peer: bareReader },
  { work: "Block cursor, client CPU", metric: CPU, driver: blockCursor, peer: bareReader },
  { work: "Block cursor, peak memory above idle", metric: MEMORY, driver: blockCursor, peer: shortBlockCursor },
];
