import { Ascii } from "../../convert/text/ascii";
import { DottedName } from "./dotted-name";
import { Scanner, TokenKind } from "./scanner";

/** The parts of `INSERT INTO table (columns) VALUES (row), ...`. The rows stay text, since there can be millions. */
export class InsertLayout {
  readonly table: DottedName = new DottedName();
  /** Without their quotes. Empty if the statement lists none. */
  readonly columns: string[] = [];
  /** Where the table and its columns end. */
  targetEnd: i32 = 0;
  isAligned: bool = false;
  /** Of the first row, with its parentheses. */
  rowStart: i32 = 0;
  rowEnd: i32 = 0;
  rowCount: i32 = 0;
  /** For each marker, its place in its row if it is a whole value there, else -1. */
  readonly markerPlaces: i32[] = [];
  /** Every value is a marker. */
  isPlain: bool = true;
}

function readColumns(scanner: Scanner, layout: InsertLayout): bool {
  if (!scanner.takeSymbol(Ascii.Open)) return true;
  do {
    if (!scanner.isName || layout.columns.length > i16.MAX_VALUE) return false;
    layout.columns.push(scanner.name);
    scanner.next();
  } while (scanner.takeSymbol(Ascii.Comma));
  return scanner.takeSymbol(Ascii.Close);
}

function readRow(scanner: Scanner, layout: InsertLayout): bool {
  if (!scanner.takeSymbol(Ascii.Open)) return false;
  for (let depth = 0, place = 0; scanner.kind != TokenKind.End; scanner.next()) {
    const symbol = scanner.symbol;
    if (symbol == Ascii.Close && depth == 0) return scanner.takeSymbol(Ascii.Close);
    if (scanner.kind == TokenKind.Marker) {
      const after = scanner.peek().symbol;
      const startsValue = depth == 0 && (scanner.previousSymbol == Ascii.Open || scanner.previousSymbol == Ascii.Comma);
      const isWhole = startsValue && (after == Ascii.Comma || after == Ascii.Close);
      if (layout.markerPlaces.length <= i16.MAX_VALUE) layout.markerPlaces.push(isWhole ? place : -1);
      if (isWhole) continue;
    }
    depth += i32(symbol == Ascii.Open) - i32(symbol == Ascii.Close);
    if (symbol == Ascii.Comma && depth == 0) place++;
    else layout.isPlain = false;
  }
  return false;
}

/** From the word INSERT to the end of the list of columns. Null if it does not start so. */
export function readInsertTarget(scanner: Scanner): InsertLayout | null {
  if (!scanner.next() || !scanner.takeWord("INTO") || !scanner.isName) return null;
  const layout = new InsertLayout();
  layout.table.read(scanner, true);
  if (!readColumns(scanner, layout)) return null;
  layout.targetEnd = scanner.previousEnd;
  return layout;
}

/** From the word INSERT on. Null for any other form of the statement. */
export function readInsertLayout(scanner: Scanner): InsertLayout | null {
  const layout = readInsertTarget(scanner);
  if (layout === null) return null;
  layout.isAligned = scanner.takeWord("ALIGNED");
  if (!scanner.takeWord("VALUES")) return null;
  layout.rowStart = scanner.start;
  do {
    if (!readRow(scanner, layout)) return null;
    if (++layout.rowCount == 1) layout.rowEnd = scanner.previousEnd;
  } while (scanner.takeSymbol(Ascii.Comma));
  return scanner.kind == TokenKind.End ? layout : null;
}
