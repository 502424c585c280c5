import { Ascii } from "../convert/ascii";
import { TIME_LABEL } from "../iotdb/rows";
import { DottedName } from "./dotted-name";
import { unquoteName } from "./quoting";
import { Rewriter } from "./rewriter";
import { Scanner, TokenKind } from "./scanner";
import { SqlText, StatementKind, syntaxFault } from "./sql-text";
import { Translation } from "./translation";
import { TreeLayout } from "./tree-layout";
import { TreeTable, readTreeTable } from "./tree-table";

/** The server's keyword. In quotes it would name a measurement. */
const TIME_KEYWORD = "time";

/** Lets a tree-model SELECT or INSERT treat a device as a table with a column `Time`. */
export function translateTreeStatement(translation: Translation, sql: SqlText, catalog: string): void {
  const statement = new TreeStatement(translation, catalog);
  statement.translate(sql);
}

class TreeStatement {
  private readonly scanner: Scanner;
  private readonly rewriter: Rewriter;
  private table: TreeTable | null = null;

  constructor(
    private readonly translation: Translation,
    private readonly catalog: string,
  ) {
    this.scanner = new Scanner(translation.text, false);
    this.rewriter = translation.rewrite();
  }

  translate(sql: SqlText): void {
    const scanner = this.scanner;
    scanner.next();
    while (sql.isExplain && !scanner.is("SELECT")) if (!scanner.next()) return;
    if (scanner.is("SELECT")) this.translateSelect(sql);
    else if (scanner.is("INSERT") && scanner.next() && scanner.is("INTO")) this.translateInsert();
  }

  private translateInsert(): void {
    const scanner = this.scanner;
    scanner.next();
    if (!this.readTable() || this.table === null) return;
    this.writeTable();
    while (scanner.kind != TokenKind.End && scanner.symbol != Ascii.Close) this.translateTerm();
    this.translation.advance(this.rewriter.finish());
  }

  private translateSelect(sql: SqlText): void {
    const scanner = this.scanner;
    scanner.next();
    if (scanner.is("LAST")) scanner.next();
    const listStart = scanner.start;
    while (!(scanner.depth == 0 && scanner.is("FROM"))) if (!scanner.next()) return;
    const tableStart = scanner.end;
    scanner.next();
    if (!this.readTable()) return;

    const layout = new TreeLayout(this.table !== null);
    scanner.seek(listStart);
    this.translateList(layout);
    if (layout.valueCount == 0 && sql.kind != StatementKind.Query) {
      this.translation.fault = syntaxFault("SELECT ... INTO needs a measurement to write, beside the time");
    }
    if (this.table !== null) this.writeTable();
    else scanner.seek(tableStart);
    this.translateClauses(layout);
    if (!sql.isExplain) this.translation.layout = layout;
    this.translation.advance(this.rewriter.finish());
  }

  private readTable(): bool {
    const table = readTreeTable(this.scanner, this.catalog);
    this.table = table;
    if (table !== null && table.path === null) this.translation.fault = table.fault;
    return this.translation.fault === null;
  }

  private writeTable(): void {
    const table = this.table!;
    this.rewriter.replace(table.name.start, table.end, table.path!);
    this.scanner.seek(table.end);
  }

  private get isAtItemEnd(): bool {
    const scanner = this.scanner;
    if (scanner.kind == TokenKind.End) return true;
    return scanner.depth == 0 && (scanner.symbol == Ascii.Comma || scanner.is("FROM") || scanner.is("INTO"));
  }

  /** Takes the time out of the list, since asking for it makes the server drop the connection. */
  private translateList(layout: TreeLayout): void {
    const scanner = this.scanner;
    // Where the comma before the item is, or for the first item its start.
    let separator = scanner.start;
    while (true) {
      const start = scanner.start;
      const label = this.readTimeItem();
      if (label !== null) {
        layout.addTime(label);
        const end = scanner.previousEnd;
        this.rewriter.replace(separator, end, this.touchesWord(start - 1) || this.touchesWord(end) ? " " : "");
      } else {
        if (layout.valueCount == 0) this.rewriter.replace(separator, start, "");
        scanner.seek(start);
        this.translateValueItem(layout);
      }
      if (scanner.symbol != Ascii.Comma) break;
      separator = scanner.start;
      scanner.next();
    }
    // Only measurements have times.
    if (layout.valueCount == 0) this.rewriter.replace(scanner.previousEnd, scanner.previousEnd, " * ");
  }

  /** The item's label if it is just the time. */
  private readTimeItem(): string | null {
    const scanner = this.scanner;
    let openCount = 0;
    for (; scanner.symbol == Ascii.Open; openCount++) scanner.next();
    if (!this.mayNeedRewriting || !this.isTime(new DottedName(scanner))) return null;
    for (; openCount > 0 && scanner.symbol == Ascii.Close; openCount--) scanner.next();
    if (this.isAtItemEnd) return TIME_LABEL;
    if (scanner.is("AS")) scanner.next();
    if (openCount > 0 || this.isAtItemEnd || !(scanner.isName || scanner.kind == TokenKind.String)) return null;
    const label = scanner.isName ? scanner.name : unquoteName(scanner.slice(scanner.start, scanner.end));
    scanner.next();
    return this.isAtItemEnd ? label : null;
  }

  private translateValueItem(layout: TreeLayout): void {
    const scanner = this.scanner;
    let isStar = false;
    let followsOperand = false;
    for (const start = scanner.start; !this.isAtItemEnd;) {
      const startsNode = scanner.start == start || scanner.previousSymbol == Ascii.Dot;
      const isOperand = scanner.kind == TokenKind.QuotedName || (startsNode && this.isPlainName);
      if (scanner.is("AS")) this.skipAlias();
      else if (followsOperand && this.mayBeAlias) this.translateBareAlias();
      else if (this.table !== null && scanner.is("COUNT")) this.translateCount();
      else if (this.table !== null && (scanner.is("MIN") || scanner.is("MAX"))) this.translateExtreme();
      else isStar = this.translateTerm() && (startsNode || isStar);
      followsOperand = scanner.previousSymbol == Ascii.Close || (isOperand && scanner.previousSymbol == 0);
    }
    if (isStar) layout.addStar();
    else layout.addValue();
  }

  private skipAlias(): void {
    this.scanner.next();
    if (!this.isAtItemEnd) this.scanner.next();
  }

  private get isPlainName(): bool {
    const scanner = this.scanner;
    return scanner.isName && !scanner.is("NOT") && !scanner.is("CASE");
  }

  private get mayBeAlias(): bool {
    const scanner = this.scanner;
    return this.table !== null && scanner.isName && !scanner.isQualifier && !scanner.is("END");
  }

  /** A name after an operand is an alias if it ends the item, and otherwise an operator. The server needs the AS. */
  private translateBareAlias(): void {
    const start = this.scanner.start;
    this.scanner.next();
    if (this.isAtItemEnd) this.rewriter.replace(start, start, this.touchesWord(start - 1) ? " AS " : "AS ");
  }

  /** The server's count(*) counts the values of each measurement, and its count_time(*) counts rows. */
  private translateCount(): void {
    const scanner = this.scanner;
    const start = scanner.start;
    scanner.next();
    if (scanner.symbol != Ascii.Open) return;
    scanner.next();
    let name: DottedName | null = null;
    if (scanner.isName) name = new DottedName(scanner);
    else if (scanner.symbol == Ascii.Star) scanner.next();
    else return;
    if (scanner.symbol == Ascii.Close && (name === null || this.isTime(name) || scanner.slice(name.start, name.end) == "1")) {
      this.rewriter.replace(start, scanner.end, "count_time(*)");
    } else if (name !== null) {
      this.translateName(name);
    }
  }

  /** The server calls them min_value and max_value. */
  private translateExtreme(): void {
    const scanner = this.scanner;
    const end = scanner.end;
    scanner.next();
    if (scanner.symbol == Ascii.Open) this.rewriter.replace(end, end, "_value");
  }

  /** The server's NOT binds tighter than its IS, so `NOT a IS NULL` becomes `a IS NOT NULL`. */
  private translateNot(): void {
    const scanner = this.scanner;
    const start = scanner.start;
    const ahead = scanner.lookAhead();
    scanner.next();
    if (!ahead.isName) return;
    const name = new DottedName(ahead);
    if (!ahead.is("IS") || !ahead.next() || !ahead.is("NULL")) return;
    this.rewriter.replace(start, name.start, " ");
    while (scanner.start < ahead.start) this.translateTerm();
    this.rewriter.replace(scanner.start, scanner.start, "NOT ");
  }

  private translateClauses(layout: TreeLayout): void {
    const scanner = this.scanner;
    let isOrdering = false;
    while (scanner.kind != TokenKind.End) {
      const startsKey = isOrdering && scanner.depth == 0 && (scanner.is("BY") || scanner.symbol == Ascii.Comma);
      if (scanner.is("ORDER")) isOrdering = true;
      if (this.table !== null && scanner.is("NOT")) this.translateNot();
      else this.translateTerm();
      if (!startsKey || !scanner.isName || this.mayNeedRewriting || !layout.isTimeLabel(scanner.name)) continue;
      this.rewriter.replace(scanner.start, scanner.end, this.spaced(scanner.start, scanner.end));
      scanner.next();
    }
  }

  /** Spares all other names the cost of being parsed. */
  private get mayNeedRewriting(): bool {
    const scanner = this.scanner;
    if (scanner.previousSymbol == Ascii.Dot) return false;
    return scanner.names("TIME") || scanner.names("TIMESTAMP") || (this.table !== null && scanner.isQualifier);
  }

  /** Moves past a dotted name or a single token, and says whether it is or ends in a star. */
  private translateTerm(): bool {
    const scanner = this.scanner;
    if (!this.mayNeedRewriting) {
      const isStar = scanner.symbol == Ascii.Star;
      scanner.next();
      return isStar;
    }
    const name = new DottedName(scanner);
    this.translateName(name);
    return name.endsInStar;
  }

  private translateName(name: DottedName): void {
    const isQualified = name.parts.length > 1;
    if (this.isTime(name)) {
      if (isQualified || name.startsQuoted) this.rewriter.replace(name.start, name.end, this.spaced(name.start, name.end));
    } else if (isQualified && this.isColumn(name)) {
      this.rewriter.replace(name.start, name.lastStart, this.touchesWord(name.start - 1) ? " " : "");
    }
  }

  /** The time keyword, kept apart from the words that quotes alone parted it from. */
  private spaced(start: i32, end: i32): string {
    return (this.touchesWord(start - 1) ? " " : "") + TIME_KEYWORD + (this.touchesWord(end) ? " " : "");
  }

  private touchesWord(position: i32): bool {
    const text = this.scanner.text;
    return position < text.size && load<u8>(text.start + <usize>position) > <u8>Ascii.At;
  }

  private isColumn(name: DottedName): bool {
    const table = this.table;
    return name.parts.length == 1 || (table !== null && table.isCalled(name.qualifier));
  }

  private isTime(name: DottedName): bool {
    return isTimeName(name.last) && this.isColumn(name);
  }
}

/** The server lets no measurement have either name. */
export function isTimeName(name: string): bool {
  const folded = name.length <= "timestamp".length ? name.toLowerCase() : "";
  return folded == TIME_KEYWORD || folded == "timestamp";
}
