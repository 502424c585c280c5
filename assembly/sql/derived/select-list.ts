import { Ascii } from "../../convert/ascii";
import { DottedName } from "../dotted-name";
import { Effort } from "../effort";
import { Scanner, TokenKind } from "../scanner";

/** ODBC counts columns in 16 bits. */
const MAX_ITEMS = 32767;

export class SelectItem {
  /** Null unless the item is just a column or a star. */
  column: DottedName | null = null;
  isStar: bool = false;
  alias: string = "";
}

/** Reads from SELECT up to its FROM. Null if there is none, or if the items are too many. */
export function readSelectList(scanner: Scanner): SelectItem[] | null {
  const depth = scanner.depth;
  const items: SelectItem[] = [];
  do {
    if (items.length == MAX_ITEMS) return null;
    scanner.next();
    items.push(readItem(scanner, depth));
  } while (scanner.symbol == Ascii.Comma);
  return scanner.is("FROM") ? items : null;
}

function endsItem(scanner: Scanner, depth: i32): bool {
  if (scanner.kind == TokenKind.End || scanner.depth < depth) return true;
  return scanner.depth == depth && (scanner.symbol == Ascii.Comma || scanner.is("FROM") || scanner.is("INTO"));
}

function readItem(scanner: Scanner, depth: i32): SelectItem {
  Effort.spend(64);
  const item = new SelectItem();
  if (!endsItem(scanner, depth) && ((scanner.isName && !scanner.startsWithDigit) || scanner.symbol == Ascii.Star)) {
    const column = new DottedName(scanner);
    item.column = column;
    item.isStar = column.endsInStar;
  }
  while (!endsItem(scanner, depth)) {
    if (scanner.depth == depth && scanner.is("AS") && scanner.next() && scanner.isName && item.alias == "") {
      item.alias = scanner.name;
    } else {
      item.column = null;
      item.isStar = false;
      if (endsItem(scanner, depth)) break;
    }
    scanner.next();
  }
  return item;
}
