/** What a test tells the scripted server to answer. */
import { type Cell, encodeBlock, type Encoding } from "./blocks.ts";
import { type Fields, t, type Value } from "./thrift.ts";

export interface Status {
  code: number;
  message?: string;
  parts?: Status[];
}

/** What can take the place of a reply. */
export interface Mishap {
  status?: Status;
  /** A Thrift exception with this text. */
  exception?: string;
  /** No reply until the query is killed. */
  hang?: boolean;
  /** The server closes the socket. */
  drop?: boolean;
}

/** `{}` is plain success without a result. */
export interface Answer extends Mishap {
  /** The server is this slow to answer the statement. */
  delayMs?: number;
  /** Types by label, or pairs where labels repeat. */
  columns?: Record<string, string> | [label: string, type: string][];
  rows?: Cell[][];
  /** As in a tree-model query: each row starts with its time, which `columns` does not list. */
  hasTime?: boolean;
  /** Rows in a block; 1000 by default. A reply holds whole blocks, until it has the rows that were asked for. */
  blockRows?: number;
  /** Of every value column, or of each in turn. */
  encoding?: Encoding | Encoding[];
  /** For each label, its column in the block. */
  mapping?: number[];
  /** In place of `rows`: blocks from encodeBlock, or damaged ones. */
  blocks?: Buffer[];
  /** Replaces the reply to one fetch, counted from 1. With `vanish`, the server has forgotten the query by then. */
  atFetch?: Mishap & { number: number; vanish?: boolean };
  /** Adds, replaces or (with undefined) removes fields of the reply to the statement. */
  fields?: Fields;
}

export function statusOf({ code, message, parts }: Status): Value {
  return t.struct({
    1: t.i32(code),
    2: message === undefined ? undefined : t.binary(message),
    3: parts && t.list("struct", parts.map(statusOf)),
  });
}

export function layoutOf({ columns = [], mapping }: Answer) {
  const pairs = Array.isArray(columns) ? columns : Object.entries(columns);
  return {
    labels: pairs.map(([label]) => label),
    types: pairs.map(([, type]) => type),
    mapping: mapping ?? pairs.map((_, i) => i),
  };
}

export function blocksOf(answer: Answer): Buffer[] {
  if (answer.blocks) return answer.blocks.map((block) => Buffer.from(block.buffer, block.byteOffset, block.length));
  const { rows = [], blockRows = 1000, hasTime = false, encoding } = answer;
  const { types, mapping } = layoutOf(answer);
  const positions = Array.from(new Set(mapping), (_, blockColumn) => mapping.indexOf(blockColumn));
  return Array.from({ length: Math.ceil(rows.length / blockRows) }, (_, block) => {
    const part = rows.slice(block * blockRows, (block + 1) * blockRows);
    const columns = positions.map((position) => ({
      type: types[position],
      cells: part.map((row) => row[position + Number(hasTime)]),
      encoding: Array.isArray(encoding) ? encoding[position] : encoding,
    }));
    return encodeBlock(
      part.map((row) => (hasTime ? row[0] : 0)),
      columns,
      { timeEncoding: hasTime ? "plain" : "rle" },
    );
  });
}
