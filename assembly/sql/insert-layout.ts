import { Ascii } from "../convert/ascii";
import { DottedName } from "./dotted-name";
import { quoteName } from "./quoting";
import { SqlText } from "./sql-text";
import { ROOT_NODE } from "./tree-path";
import { TreeTable, readTreeTable } from "./tree-table";

/** The parts of `INSERT INTO table (columns) VALUES (row), ...`. */
export class InsertLayout {
  tableStart: i32 = 0;
  /** Without their quotes. Empty if the statement lists none. */
  readonly columns: string[] = [];
  isAligned: bool = false;
  /** Of the first row, with its parentheses. */
  rowStart: i32 = 0;
  rowEnd: i32 = 0;
}

/** Null for any other statement. */
export function readInsertLayout(sql: SqlText): InsertLayout | null {
  const scanner = sql.scan();
  if (sql.valuesRowCount < 1 || !scanner.next() || !scanner.next() || !scanner.is("INTO") || !scanner.next()) return null;
  const layout = new InsertLayout();
  layout.tableStart = scanner.start;
  while (scanner.symbol != Ascii.Open && !scanner.is("VALUES")) if (!scanner.next()) return null;
  if (scanner.symbol == Ascii.Open) {
    do {
      if (!scanner.next() || !scanner.isName || layout.columns.length > i16.MAX_VALUE) return null;
      layout.columns.push(scanner.name);
    } while (scanner.next() && scanner.symbol == Ascii.Comma);
    if (scanner.symbol != Ascii.Close) return null;
    layout.isAligned = scanner.next() && scanner.is("ALIGNED");
    if (layout.isAligned) scanner.next();
  }
  if (!scanner.is("VALUES") || !scanner.next() || scanner.symbol != Ascii.Open) return null;
  layout.rowStart = scanner.start;
  while (scanner.next() && scanner.depth > 0);
  layout.rowEnd = scanner.end;
  const isWhole = scanner.symbol == Ascii.Close && (!scanner.next() || scanner.symbol == Ascii.Comma || scanner.start == sql.end);
  return isWhole ? layout : null;
}

/** The table or device whose name starts at a position, as the server spells it; "" if it is not one plain name. */
export function tableNameAt(sql: SqlText, position: i32, catalog: string): string {
  const scanner = sql.scan();
  scanner.seek(position);
  const table: TreeTable | null = sql.isTableModel ? null : readTreeTable(scanner, catalog);
  if (table !== null) return table.path !== null ? table.path! : "";
  scanner.seek(position);
  const name = new DottedName(scanner);
  if (name.endsInStar || !name.isComplete || scanner.previousEnd != name.end || scanner.symbol == Ascii.Star) return "";
  if (!sql.isTableModel && name.parts[0].toLowerCase() != ROOT_NODE) return "";
  const quoted: string[] = [];
  for (let i = 0; i < name.parts.length; i++)
    quoted.push(i == 0 && !sql.isTableModel ? ROOT_NODE : quoteName(name.parts[i], sql.isTableModel));
  return quoted.join(".");
}
