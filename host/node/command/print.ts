import type { Cursor } from "../api/cursor.ts";
import { columnSetOf } from "../api/results.ts";

type Cell = string | null;

const NUMBER_TYPES = ["INT32", "INT64", "FLOAT", "DOUBLE"];
/** The widths are those of the first rows, so that a result of any length can be printed as it comes. */
const MEASURED_ROWS = 10_000;
const WIDE =
  /^[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3ffff}]|\ufe0f/u;
const graphemes = new Intl.Segmenter();

function write(lines: readonly string[]): Promise<void> {
  const text = lines.map((line) => `${line}\n`).join("");
  return new Promise((resolve, reject) => process.stdout.write(text, (error) => (error ? reject(error) : resolve())));
}

async function* rowsOfText(cursor: Cursor): AsyncGenerator<Cell[][]> {
  for await (const batch of cursor.batches()) {
    const { rowCount, columns } = columnSetOf(cursor.columns, batch);
    const lists = cursor.columns.map(({ name }) => columns[name].values as Cell[]);
    yield Array.from({ length: rowCount }, (_, row) => lists.map((list) => list[row]));
  }
}

/** In a terminal, Chinese characters and emoji take two cells. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...graphemes.segment(text)].reduce((sum, { segment }) => sum + (WIDE.test(segment) ? 2 : 1), 0);
}

/** A control character would break the row, or command the terminal. */
function visible(text: string): string {
  const named: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
  return text.replace(/\p{Cc}/gu, (code) => named[code] ?? `\\x${code.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

const wordOf = (text: string, type: string): string => (type === "BOOLEAN" ? String(text === "1") : text);
const countOf = (rows: number): string => `${rows} row${rows === 1 ? "" : "s"}`;

export async function printTable(cursor: Cursor): Promise<void> {
  const { columns } = cursor;
  if (columns.length === 0) return write([cursor.rowCount < 0 ? "Done" : `Done, ${countOf(cursor.rowCount)}`]);
  const header = columns.map(({ name }) => visible(name));
  let waiting: string[][] = [];
  let widths: number[] | undefined;
  const lineOf = (cells: readonly string[]): string => {
    const padded = cells.map((cell, i) => {
      const padding = " ".repeat(Math.max(0, widths![i] - widthOf(cell)));
      return NUMBER_TYPES.includes(columns[i].type) ? padding + cell : cell + padding;
    });
    return `| ${padded.join(" | ")} |`;
  };
  const flush = async (): Promise<void> => {
    if (!widths) {
      widths = header.map((name, i) => waiting.reduce((widest, row) => Math.max(widest, widthOf(row[i])), widthOf(name)));
      await write([header, widths.map((width) => "-".repeat(width))].map(lineOf));
    }
    await write(waiting.splice(0).map(lineOf));
  };
  let count = 0;
  for await (const rows of rowsOfText(cursor)) {
    waiting = waiting.concat(
      rows.map((row) => row.map((cell, i) => (cell === null ? "NULL" : visible(wordOf(cell, columns[i].type))))),
    );
    if ((count += rows.length) >= MEASURED_ROWS) await flush();
  }
  await flush();
  await write([countOf(count)]);
}

/** Numbers keep all their digits, which JSON allows and a double could not hold. */
function jsonOf(cell: Cell, type: string): string {
  if (cell === null) return "null";
  const isNumber = (NUMBER_TYPES.includes(type) || type === "TIMESTAMP") && /^-?\d[\d.]*(e[-+]?\d+)?$/.test(cell);
  return isNumber || type === "BOOLEAN" ? wordOf(cell, type) : JSON.stringify(cell);
}

export async function printJson(cursor: Cursor): Promise<void> {
  const { columns } = cursor;
  const keys = columns.map(({ name }) => JSON.stringify(name));
  for await (const rows of rowsOfText(cursor)) {
    await write(rows.map((row) => `{${row.map((cell, i) => `${keys[i]}:${jsonOf(cell, columns[i].type)}`).join(",")}}`));
  }
}
