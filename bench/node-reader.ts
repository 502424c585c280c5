/** Reads the benchmark table as typed columns, through the compiled package. table.h defines the checksum. */
import { join } from "node:path";
import type * as api from "../host/node/index.ts";
import { NODE_PACKAGE } from "../scripts/package/node-package.ts";
import type { Measurement } from "./measure.ts";

const FACTOR = 0x9e3779b97f4a7c15n;

function mix(hash: bigint, word: bigint): bigint {
  const product = BigInt.asUintN(64, (hash ^ word) * FACTOR);
  return product ^ (product >> 32n);
}

/** Takes a column's cells into the rows' hashes. */
function hashColumn(hashes: BigUint64Array, values: api.Values): void {
  if (Array.isArray(values)) {
    const known = new Map<unknown, BigUint64Array>();
    const wordsOf = (text: string): BigUint64Array =>
      new BigUint64Array(Uint8Array.from(text.padEnd((text.length + 7) & ~7, "\0"), (letter) => letter.charCodeAt(0)).buffer);
    (values as string[]).forEach((text, row) => {
      if (!known.has(text)) known.set(text, wordsOf(text));
      hashes[row] = known.get(text)!.reduce(mix, hashes[row]) + BigInt(text.length);
    });
    return;
  }
  const size = values.BYTES_PER_ELEMENT;
  const words = size === 8 ? new BigUint64Array(values.buffer) : size === 4 ? new Uint32Array(values.buffer) : values;
  for (let row = 0; row < hashes.length; row++) hashes[row] = mix(hashes[row], BigInt(words[row])) + BigInt(size);
}

const { connect } = (await import(join(NODE_PACKAGE, "host/node/index.js"))) as typeof api;
const connection = await connect({ host: process.env.BENCH_HOST, port: Number(process.env.BENCH_PORT), database: "odbc_bench" });
const [startMs, startCpu] = [performance.now(), process.cpuUsage()];
const { rowCount, columns } = await connection.queryColumns("SELECT * FROM readings");
const [wallMs, { user, system }] = [performance.now() - startMs, process.cpuUsage(startCpu)];
await connection.close();

const hashes = new BigUint64Array(rowCount);
for (const { values } of Object.values(columns)) hashColumn(hashes, values);
const checksum = BigInt.asUintN(
  64,
  hashes.reduce((sum, hash) => sum + hash, 0n),
)
  .toString(16)
  .padStart(16, "0");
console.log(
  JSON.stringify({
    rows: rowCount,
    wallSeconds: wallMs / 1e3,
    cpuSeconds: (user + system) / 1e6,
    checksum,
  } satisfies Measurement),
);
