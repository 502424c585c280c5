import { Ascii } from "../../convert/text/ascii";
import { foldAsciiCase } from "../../convert/text/ascii-reader";
import { ColumnOrigin, ResultColumn, SourceTable, TIME_BLOCK_COLUMN, TIME_LABEL } from "../../iotdb/results/rows";
import { ROOT_NODE, lastSeparatorOf, nodeName, quotePath, tableOfDevice } from "../syntax/path";

/** An expression's label has an operator, a blank or a parenthesis outside its quotes. */
function isSeriesPath(label: string): bool {
  let isQuoted = false;
  for (let i = 0; i < label.length; i++) {
    const unit = label.charCodeAt(i);
    const isOfWord = unit > 0x7f || <u32>(foldAsciiCase(unit) - Ascii.LowerA) < 26 || <u32>(unit - Ascii.Zero) < 10;
    if (unit == Ascii.BackQuote) isQuoted = !isQuoted;
    else if (!isQuoted && !isOfWord && unit != Ascii.Underscore && unit != Ascii.Dot) return false;
  }
  return quotePath(label) !== null && lastSeparatorOf(label) > ROOT_NODE.length;
}

/** For a query on a path, which only the server understands. It marks a result that is the time and series of one device. */
export function markSeriesOrigins(columns: ResultColumn[], catalog: string): void {
  if (columns.length < 2 || columns[0].blockColumn != TIME_BLOCK_COLUMN) return;
  const device = columns[1].label.substring(0, lastSeparatorOf(columns[1].label));
  for (let i = 1; i < columns.length; i++) {
    const label = columns[i].label;
    if (!isSeriesPath(label) || label.substring(0, lastSeparatorOf(label)) != device) return;
  }
  const database = device.startsWith(catalog + ".") ? catalog : ROOT_NODE;
  const table = new SourceTable(database, tableOfDevice(database, device), true);
  columns[0].origin = new ColumnOrigin(table, TIME_LABEL, true);
  for (let i = 1; i < columns.length; i++)
    columns[i].origin = new ColumnOrigin(table, nodeName(columns[i].label.slice(device.length + 1)), false);
}
