/** Random rows of every type, as the results that clients/sequences.c asks for. */
import type { Random } from "../../support/fuzz/random.ts";
import type { Cell, Encoding } from "../../support/server/blocks.ts";
import type { Answer } from "../../support/server/script.ts";
import { BIG, STAMP } from "../../support/ten-types.ts";

const USUAL_TEXTS = ["", "7", "on", "-12.5", "车间😀", "2026-01-04", "seven 7", "eight 88"];
const ODD_TEXTS = [31, 32, 33, 39, 40, 79, 80, 600].flatMap((length) => ["x".repeat(length), "温".repeat(length)]);

/** For each type, the usual values and those that some C type cannot hold. */
const VALUES: [type: string, usual: Cell[], odd: Cell[]][] = [
  ["TIMESTAMP", [STAMP, 0n], [-1n, BIG]],
  ["BLOB", [Buffer.from([0, 255]), Buffer.alloc(0)], [Buffer.alloc(40, 1), Buffer.alloc(700, 2)]],
  ["BOOLEAN", [true, false], [true]],
  ["DATE", ["2026-01-04"], ["9999-12-31"]],
  ["DOUBLE", [0, 1, 100], [0.1, -1e300, NaN, Infinity]],
  ["FLOAT", [0, 1, 12], [2.5, 3e38]],
  ["INT32", [0, 1, 7], [-7, 2 ** 31 - 1]],
  ["INT64", [0n, 1n, 42n], [BIG, -BIG]],
  ["STRING", USUAL_TEXTS, ODD_TEXTS],
  ["TEXT", USUAL_TEXTS, [...ODD_TEXTS, "a\0b"]],
  ["STRING", ["line 1"], ["line 1"]],
];

export function variedResults(random: Random): [string, Answer][] {
  const cellOf = (usual: Cell[], odd: Cell[]): Cell => (random.oneIn(15) ? null : random.pick(random.oneIn(40) ? odd : usual));
  const last = VALUES.length - 1;
  const result = {
    columns: VALUES.map(([type], i): [string, string] => [`c${i}`, type]),
    rows: Array.from({ length: 700 }, () => VALUES.map(([, usual, odd], i) => (i === last ? usual[0] : cellOf(usual, odd)))),
    encoding: VALUES.map((_, i): Encoding => (i === last ? "rle" : random.pick(["bitmap", "dictionary"]))),
    blockRows: 300,
  };
  return [
    ["SELECT whole", result],
    ["SELECT failing", { ...result, atFetch: { number: 1, status: { code: 305, message: "The disk is gone" } } }],
    ["SELECT stalling", { ...result, atFetch: { number: 1, hang: true } }],
  ];
}
