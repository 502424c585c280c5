/** The rows that every client writes and reads, as text. A BLOB is hex, a BOOLEAN 1 or 0, and a TIMESTAMP its ticks. */
import { COLUMNS } from "../../support/ten-types.ts";

export type Cell = string | null;
export type Row = Cell[];

/** The time comes first. */
export const TYPES = ["TIMESTAMP", ...COLUMNS.map(({ type }) => type)];
export const NAMES = ["time", ...COLUMNS.map(({ name }) => name)];
export const EMOJI_TEXT = "北京车间 🙂 café";

const FIRST_TIME = 1767515400120;
const hexOf = (size: number): string => Buffer.from(Array.from({ length: size }, (_, i) => i * 7)).toString("hex");

/** A column's shorter list is filled with NULL. The tree model has no row of NULLs alone. */
const EDGES: Record<string, Cell[]> = {
  BLOB: ["00ff27", hexOf(1000), "", null, "00"],
  BOOLEAN: ["1", "0", "1", "0"],
  DATE: ["2026-01-04", "1000-01-01", "9999-12-31", null, "2024-02-29"],
  DOUBLE: ["0.1", "-1.7976931348623157e+308", "-2.2250738585072014e-308", "0.30000000000000004"],
  FLOAT: ["0.1", "-3.4028235e+38", "-1.17549435e-38", null, "-0.00012345679"],
  INT32: ["-7", "-2147483648", "2147483647", "0"],
  INT64: ["9007199254740993", "-9223372036854775808", "9223372036854775807", null, "0"],
  STRING: [EMOJI_TEXT, "x".repeat(303), "", 'it\'s "a" ? \\'],
  TEXT: ["O'Brien", "温度🙂a".repeat(101).slice(0, -5), "007", null, ""],
  TIMESTAMP: ["1767515400123", "-1", "4102444799999", "1000"],
};
const EDGE_COUNT = 5;

export function rowAt(index: number, cells: Record<string, Cell>): Row {
  return [`${FIRST_TIME + index}`, ...COLUMNS.map(({ type }) => cells[type] ?? null)];
}

function edgeRow(index: number): Row {
  return rowAt(index, Object.fromEntries(Object.entries(EDGES).map(([type, cells]) => [type, cells[index]])));
}

function plainRow(index: number): Row {
  return rowAt(index, { INT32: `${index}`, DOUBLE: `${index / 4}`, STRING: index % 8 ? `row ${index}` : null });
}

export const EDGE_ROWS: Row[] = Array.from({ length: EDGE_COUNT }, (_, i) => edgeRow(i));
/** More than two of RODBC's blocks, and of the pages that the suites ask the server for. */
export const ALL_ROWS: Row[] = Array.from({ length: 250 }, (_, i) => (i < EDGE_COUNT ? edgeRow(i) : plainRow(i)));
/** Over the declared sizes of text and BLOB. */
export const LONG_ROWS: Row[] = [rowAt(0, { TEXT: "长🙂a".repeat(7000), STRING: "y".repeat(4001), BLOB: hexOf(70000) })];
/** For a client that sizes its buffers by those. */
export const LONG_KEYS = "textsize=60000;blobsize=70000";

export function mapCells(rows: Row[], change: (cell: string, type: string) => Cell): Row[] {
  return rows.map((row) => row.map((cell, i) => (cell === null ? null : change(cell, TYPES[i]))));
}

export const ZONE = "+08:00";
const ZONE_MS = 8 * 3600_000;

/** A cell's value, whichever way a client spells it. */
export function valueOf(type: string, cell: Cell): unknown {
  if (cell === null) return null;
  if (type === "BLOB") return cell.toLowerCase();
  if (type === "DOUBLE" || type === "FLOAT") {
    const number = cell === "" ? NaN : Number(cell);
    return type === "FLOAT" ? Math.fround(number) : number;
  }
  return type === "DATETIME" ? cell.replace(/(\.\d*?)0*$/, "$1").replace(/\.$/, "") : cell;
}

export function wallClock(ticks: string): string {
  return new Date(Number(ticks) + ZONE_MS).toISOString().replace("T", " ").slice(0, -1);
}

export function literalOf(type: string, cell: Cell): string {
  if (cell === null) return "NULL";
  if (type === "BOOLEAN") return `${cell === "1"}`;
  if (type === "BLOB") return `X'${cell}'`;
  return ["DATE", "STRING", "TEXT"].includes(type) ? `'${cell.replaceAll("'", "''")}'` : cell;
}
