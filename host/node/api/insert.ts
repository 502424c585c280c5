import type { Parameter, ParameterColumn } from "../worker/messages.ts";
import type { TableName } from "./catalog.ts";

export type InsertRow = Readonly<Record<string, Parameter>>;
export type Columns = Readonly<Record<string, ParameterColumn>>;
export type InsertData = Iterable<InsertRow> | AsyncIterable<InsertRow> | Columns;

const CHUNK_ROWS = 10_000;
/** Every buffer of a parameter array is as wide as its longest value. */
const MAX_CHUNK_BYTES = 32 << 20;
const NUMBER_ARRAYS = [Int32Array, BigInt64Array, Float32Array, Float64Array];

export function checkParameter(value: unknown, what: string): void {
  if (value instanceof Date && Number.isNaN(value.getTime())) throw new TypeError(`${what} is an invalid Date`);
  if (value == null || value instanceof Date || value instanceof Uint8Array) return;
  if (["object", "function", "symbol"].includes(typeof value))
    throw new TypeError(`${what} must be a string, a number, a bigint, a boolean, a Date, bytes or null`);
}

export function insertStatement({ database, name }: TableName, columns: readonly string[], mark: string): string {
  const quote = (text: string): string => mark + text.replaceAll(mark, mark + mark) + mark;
  const table = database === "" ? quote(name) : `${quote(database)}.${quote(name)}`;
  return `INSERT INTO ${table} (${columns.map(quote).join(", ")}) VALUES (${columns.map(() => "?").join(", ")})`;
}

function widthOf(column: ParameterColumn): number {
  if (ArrayBuffer.isView(column)) return column.BYTES_PER_ELEMENT;
  const sizeOf = (value: Parameter): number =>
    typeof value === "string" ? 2 * value.length : value instanceof Uint8Array ? value.length : 8;
  return column.reduce<number>((widest, value) => Math.max(widest, sizeOf(value)), 0);
}

function slice(columns: Columns, start: number, end: number): Columns {
  return Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, column.slice(start, end)]));
}

export const lengthOf = (columns: Columns): number => Object.values(columns)[0]?.length ?? 0;

function* narrowed(chunk: Columns): Generator<Columns> {
  const length = lengthOf(chunk);
  if (length === 1 || length * Object.values(chunk).reduce((sum, column) => sum + widthOf(column), 0) <= MAX_CHUNK_BYTES)
    return yield chunk;
  yield* narrowed(slice(chunk, 0, length >> 1));
  yield* narrowed(slice(chunk, length >> 1, length));
}

function* chunksOfColumns(columns: Columns): Generator<Columns> {
  const length = lengthOf(columns);
  for (const [name, column] of Object.entries(columns)) {
    if (!Array.isArray(column) && !NUMBER_ARRAYS.some((type) => column instanceof type)) {
      throw new TypeError(`Column ${name} must be an Array, or one of ${NUMBER_ARRAYS.map((type) => type.name).join(", ")}`);
    }
    if (column.length !== length)
      throw new RangeError(`Column ${name} has ${column.length} values, and the first column ${length}`);
  }
  for (let start = 0; start < length; start += CHUNK_ROWS) {
    const chunk = slice(columns, start, start + CHUNK_ROWS);
    for (const [name, column] of Object.entries(chunk))
      if (Array.isArray(column)) column.forEach((value) => checkParameter(value, `A value of ${name}`));
    yield* narrowed(chunk);
  }
}

/** Rows with other keys than their neighbours go apart, since a column that is left out is not the same as NULL. */
async function* chunksOfRows(rows: Iterable<InsertRow> | AsyncIterable<InsertRow>): AsyncGenerator<Columns> {
  let names: string[] = [];
  let columns: Parameter[][] = [];
  const take = (): Generator<Columns> => chunksOfColumns(Object.fromEntries(names.map((name, i) => [name, columns[i]])));
  for await (const row of rows) {
    const keys = typeof row === "object" && row !== null && !Array.isArray(row) ? Object.keys(row) : [];
    if (keys.length === 0) throw new TypeError("A row must be an object with a value for each column");
    if (columns[0]?.length === CHUNK_ROWS || keys.length !== names.length || !names.every((name) => Object.hasOwn(row, name))) {
      yield* take();
      names = keys;
      columns = keys.map(() => []);
    }
    names.forEach((name, i) => columns[i].push(row[name]));
  }
  yield* take();
}

export function chunksOf(data: InsertData): Iterable<Columns> | AsyncIterable<Columns> {
  if (typeof data !== "object" || data === null) throw new TypeError("insert takes rows, or an object of columns");
  return Symbol.iterator in data || Symbol.asyncIterator in data
    ? chunksOfRows(data as Iterable<InsertRow>)
    : chunksOfColumns(data);
}
