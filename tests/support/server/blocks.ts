/** Writes TsBlocks, the form in which IoTDB sends rows. */
import { bigEndian } from "./thrift.ts";

/** A DATE is "2026-01-04" or 20260104; an INT64 or TIMESTAMP a number or a bigint; text and BLOBs a string or bytes. */
export type Cell = null | boolean | number | bigint | string | Uint8Array;

/** `bitmap` is `plain` with a null bitmap even if nothing is null. A pair such as "dictionary rle" nests the second in the first. */
export type Encoding = "plain" | "bitmap" | "rle" | "dictionary" | `${"rle" | "dictionary"} ${string}`;

export interface BlockColumn {
  type: string;
  cells: Cell[];
  encoding?: Encoding;
}

function float(value, bytes: 4 | 8) {
  const buffer = Buffer.alloc(bytes);
  buffer[bytes === 4 ? "writeFloatBE" : "writeDoubleBE"](value);
  return buffer;
}

const sized = (value) => Buffer.concat([bigEndian(Buffer.byteLength(value), 4), Buffer.from(value)]);
const INT32 = { code: 1, storageCode: 1, encoding: 1, write: (value) => bigEndian(value, 4) };
const INT64 = { code: 2, storageCode: 2, encoding: 2, write: (value) => bigEndian(value, 8) };
const TEXT = { code: 5, storageCode: 5, encoding: 3, write: sized };
const TYPES = {
  BOOLEAN: { code: 0, storageCode: 0, encoding: 0 },
  INT32,
  INT64,
  FLOAT: { code: 3, storageCode: 3, encoding: 1, write: (value) => float(value, 4) },
  DOUBLE: { code: 4, storageCode: 4, encoding: 2, write: (value) => float(value, 8) },
  TEXT,
  TIMESTAMP: { ...INT64, code: 8 },
  DATE: { ...INT32, code: 9, write: (value) => bigEndian(Number(String(value).replaceAll("-", "")), 4) },
  BLOB: { ...TEXT, code: 10 },
  STRING: { ...TEXT, code: 11 },
  OBJECT: { ...TEXT, code: 12, storageCode: 12 },
};
const RLE = 4;
const DICTIONARY = 5;

function bits(flags: unknown[]) {
  const bytes = Buffer.alloc(Math.ceil(flags.length / 8));
  flags.forEach((flag, row) => (bytes[Math.floor(row / 8)] += flag ? 2 ** (7 - (row % 8)) : 0));
  return bytes;
}

const keyOf = (cell: Cell) => (Object.is(cell, -0) ? "-0" : `${typeof cell} ${cell instanceof Uint8Array ? cell.join() : cell}`);

function encodeColumn(type: string, cells: Cell[], [outer, ...inner]: string[]): { code: number; body: Buffer } {
  if (outer === "rle" || outer === "dictionary") {
    const distinct = new Map(cells.map((cell) => [keyOf(cell), cell]));
    const keys = [...distinct.keys()];
    if (outer === "rle" && distinct.size !== 1) throw new Error("An RLE column holds one value for its whole block");
    const { code, body } = encodeColumn(type, [...distinct.values()], inner);
    if (outer === "rle") return { code: RLE, body: Buffer.concat([Buffer.of(code), body]) };
    const ids = cells.map((cell) => bigEndian(keys.indexOf(keyOf(cell)), 4));
    return {
      code: DICTIONARY,
      body: Buffer.concat([Buffer.of(code), bigEndian(keys.length, 4), body, bigEndian(ids.length, 4), ...ids]),
    };
  }
  const { encoding, write } = TYPES[type];
  const nulls =
    outer === "bitmap" || cells.includes(null) ? [Buffer.of(1), bits(cells.map((cell) => cell === null))] : [Buffer.of(0)];
  const values = write ? cells.filter((cell) => cell !== null).map(write) : [bits(cells)];
  return { code: encoding, body: Buffer.concat([...nulls, ...values]) };
}

/** A real server names only the storage type in a block; `exactTypes` names the declared one. */
export function encodeBlock(times: Cell[], columns: BlockColumn[], { timeEncoding = "plain", exactTypes = false } = {}): Buffer {
  const all = [{ type: "INT64", cells: times, encoding: timeEncoding }, ...columns];
  const encoded = all.map(({ type, cells, encoding = "plain" }) => encodeColumn(type, cells, encoding.split(" ")));
  return Buffer.concat([
    bigEndian(columns.length, 4),
    Buffer.from(columns.map(({ type }) => TYPES[type][exactTypes ? "code" : "storageCode"])),
    bigEndian(times.length, 4),
    Buffer.from(encoded.map(({ code }) => code)),
    ...encoded.map(({ body }) => body),
  ]);
}
