import { setImmediate } from "node:timers/promises";
import type { ColumnInfo, Dictionary, NumberArray, WireBatch } from "../worker/messages.ts";

export type Value = null | boolean | number | bigint | string | Date | Buffer;
export type Row = Record<string, Value>;
/** A BOOLEAN is 0 or 1. In a typed array a NULL is 0, so look at `nulls`. */
export type Values = NumberArray | Uint8Array | (string | null)[] | (Buffer | null)[] | (Date | null)[];

export interface Column extends ColumnInfo {
  values: Values;
  /** 1 for each row that is NULL; null if none is. */
  nulls: Uint8Array | null;
}

export interface ColumnSet {
  rowCount: number;
  columns: Record<string, Column>;
}

type WireColumn = WireBatch["columns"][number];

/** A repeated label gets a number, or one of its columns would be lost. */
export function withUniqueNames(columns: readonly ColumnInfo[]): ColumnInfo[] {
  const labels = new Set(columns.map(({ name }) => name));
  const taken = new Set<string>();
  return columns.map(({ name, type }) => {
    let unique = name;
    for (let number = 2; taken.has(unique) || (unique !== name && labels.has(unique)); number++) unique = `${name}_${number}`;
    taken.add(unique);
    return { name: unique, type };
  });
}

function entriesOf<Whole, Entry>(
  { whole, ends }: Dictionary<Whole>,
  cut: (whole: Whole, start: number, end: number) => Entry,
): Entry[] {
  return Array.from(ends, (end, code) => cut(whole, code === 0 ? 0 : ends[code - 1], end));
}

function dateOf(ticks: bigint): Date {
  const date = new Date(Number(ticks));
  if (Number.isNaN(date.getTime()))
    throw new RangeError(`The time ${ticks} does not fit a Date; connect without timestamps=datetime`);
  return date;
}

/** Writes the values of a column that has no typed array. */
function fill(values: Value[], first: number, column: WireColumn): void {
  const { nulls } = column;
  if (column.kind === "text") {
    const [{ codes }, texts] = [column, entriesOf(column, (whole, start, end) => whole.substring(start, end))];
    for (let row = 0; row < codes.length; row++) values[first + row] = nulls !== null && nulls[row] ? null : texts[codes[row]];
  } else if (column.kind === "bytes") {
    const entries = entriesOf(column, (whole, start, end) => whole.subarray(start, end));
    // Each row has its own copy, since a Buffer can be changed.
    column.codes.forEach((code, row) => (values[first + row] = nulls?.[row] ? null : Buffer.from(entries[code])));
  } else if (column.kind === "instant") {
    column.values.forEach((ticks, row) => (values[first + row] = nulls?.[row] ? null : dateOf(ticks)));
  }
}

function isTyped(column: WireColumn): column is Extract<WireColumn, { kind: "number" | "boolean" }> {
  return column.kind === "number" || column.kind === "boolean";
}

function columnOf(info: ColumnInfo, column: WireColumn, rowCount: number): Column {
  if (isTyped(column)) return { ...info, values: column.values, nulls: column.nulls };
  const values = new Array(rowCount);
  fill(values, 0, column);
  return { ...info, values, nulls: column.nulls };
}

function setOf(columns: readonly Column[], rowCount: number): ColumnSet {
  return { rowCount, columns: Object.fromEntries(columns.map((column) => [column.name, column])) };
}

export function columnSetOf(infos: readonly ColumnInfo[], { columns, length }: WireBatch): ColumnSet {
  return setOf(
    infos.map((info, i) => columnOf(info, columns[i], length)),
    length,
  );
}

/** The event loop has a turn after each batch, since a large result takes tenths of a second. */
export async function joinedColumns(infos: readonly ColumnInfo[], batches: readonly WireBatch[]): Promise<ColumnSet> {
  if (batches.length === 1) return columnSetOf(infos, batches[0]);
  const rowCount = batches.reduce((sum, { length }) => sum + length, 0);
  const columns = infos.map((info, i): Column => {
    const model = batches[0].columns[i];
    const Kind = (isTyped(model) ? model.values.constructor : Array) as new (length: number) => Values;
    return { ...info, values: new Kind(rowCount), nulls: null };
  });
  let first = 0;
  for (const batch of batches) {
    batch.columns.forEach((part, i) => {
      const { values } = columns[i];
      if (Array.isArray(values)) fill(values, first, part);
      else if (isTyped(part)) values.set(part.values as never, first);
      if (part.nulls) (columns[i].nulls ??= new Uint8Array(rowCount)).set(part.nulls, first);
    });
    first += batch.length;
    await setImmediate();
  }
  return setOf(columns, rowCount);
}

export function rowsOf(infos: readonly ColumnInfo[], batch: WireBatch): Row[] {
  // Copying a template keeps even a column named __proto__ an ordinary property.
  const template: Row = Object.fromEntries(infos.map(({ name }) => [name, null]));
  const rows = Array.from({ length: batch.length }, () => ({ ...template }));
  batch.columns.forEach((column, i) => {
    const { name, values } = columnOf(infos[i], column, batch.length);
    rows.forEach((row, at) => {
      if (!column.nulls?.[at]) row[name] = column.kind === "boolean" ? values[at] === 1 : values[at];
    });
  });
  return rows;
}
