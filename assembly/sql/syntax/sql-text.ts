import { ByteBuffer } from "as-thrift/assembly";
import { Ascii } from "../../convert/text/ascii";
import { Fault } from "../../convert/fault";
import { InsertLayout, readInsertLayout } from "./insert-layout";
import { Scanner, TokenKind } from "./scanner";

export const enum StatementKind {
  /** Only reads, so it may be run just to describe it. */
  Query,
  /** Anything that is not known to be harmless. */
  Write,
  /** Changes the session and nothing else. */
  Setting,
  Begin,
  Commit,
  Rollback,
}

export const MAX_SQL_BYTES = 64 * 1024 * 1024;
export const MAX_NAME_BYTES = 64 * 1024;

// prettier-ignore
const QUERY_WORDS: StaticArray<string> = ["SELECT", "WITH", "FROM", "SHOW", "DESC", "DESCRIBE", "COUNT", "LIST", "TABLE", "VALUES"];
export const EXPLAIN_WORDS: StaticArray<string> = ["EXPLAIN", "ANALYZE", "VERBOSE"];
const TRANSACTION_VERBS: StaticArray<string> = ["BEGIN", "COMMIT", "ROLLBACK"];
const TRANSACTION_NOUNS: StaticArray<string> = ["TRANSACTION", "TRAN", "WORK"];
/** These keep a statement on the server, or name one that is kept there. */
const SERVER_PREPARING_WORDS: StaticArray<string> = ["PREPARE", "DEALLOCATE"];

export function syntaxFault(message: string): Fault {
  return new Fault("42000", message);
}

/** A `?` that stands for a parameter. */
export class Marker {
  /** Its place in a row of VALUES if it is a whole value there, else -1. */
  valueIndex: i32 = -1;
  /** The SQL type that SQLDescribeParam gave, if it was asked. */
  describedAs: i32 = 0;

  constructor(
    readonly position: i32,
    /** From 1, across the statements of a batch. */
    readonly number: i32,
  ) {}
}

/** One statement as the application wrote it, and what a single pass over its tokens shows. */
export class SqlText {
  fault: Fault | null = null;
  kind: StatementKind = StatementKind.Write;
  /** Where its semicolon is, or the text's size. */
  end: i32 = 0;
  readonly markers: Marker[] = [];
  markerCount: i32 = 0;
  /** Set for an INSERT with VALUES. */
  insert: InsertLayout | null = null;
  isExplain: bool = false;
  /** It has comments, blanks or quotes that the server does not read. */
  needsRespelling: bool = false;
  /** It has braces or unquoted dates. */
  hasSpecialValues: bool = false;
  private readonly takesMarkers: bool;

  /** Reads from the scanner's token up to the next semicolon. */
  constructor(
    readonly text: ByteBuffer,
    readonly isTableModel: bool,
    readonly start: i32,
    scanner: Scanner,
    private readonly earlierMarkers: i32,
  ) {
    this.takesMarkers = !scanner.is("PREPARE");
    const isInsert = scanner.is("INSERT");
    this.end = text.size;
    this.classify(this.scan());
    this.survey(scanner);
    if (isInsert && this.fault === null) this.readRows();
  }

  /** The rows of an INSERT with VALUES, else -1. */
  get valuesRowCount(): i64 {
    return this.insert === null ? -1 : this.insert!.rowCount;
  }

  get isTransactionControl(): bool {
    return this.kind >= StatementKind.Begin;
  }

  /** On the first token. */
  scan(start: i32 = this.start): Scanner {
    const scanner = new Scanner(this.text, this.isTableModel).open(start, this.end);
    scanner.next();
    return scanner;
  }

  markerAt(position: i32): Marker | null {
    const markers = this.markers;
    for (let low = 0, high = markers.length; low < high;) {
      const middle = (low + high) >> 1;
      if (markers[middle].position == position) return markers[middle];
      if (markers[middle].position < position) low = middle + 1;
      else high = middle;
    }
    return null;
  }

  /** A position in the words of a message, counted in the whole text that the application gave. */
  placeOf(position: i32): string {
    let line = 1;
    let column = 1;
    for (let at = 0; at < position; at++) {
      const byte = <i32>load<u8>(this.text.start + <usize>at);
      line += i32(byte == Ascii.LineFeed);
      column = byte == Ascii.LineFeed ? 1 : column + i32((byte & 0xc0) != 0x80);
    }
    return `line ${line}, column ${column}`;
  }

  faultAt(position: i32, sqlState: string, message: string): Fault {
    return new Fault(sqlState, `${message} (${this.placeOf(position)})`);
  }

  private classify(scanner: Scanner): void {
    this.isExplain = scanner.is("EXPLAIN");
    while (scanner.symbol == Ascii.Open || (this.isExplain && scanner.isAny(EXPLAIN_WORDS))) scanner.next();
    const verb = scanner.is("START") && scanner.peek().is("TRANSACTION") ? 0 : scanner.among(TRANSACTION_VERBS);
    if (verb >= 0) {
      if (scanner.next() && scanner.isAny(TRANSACTION_NOUNS)) scanner.next();
      if (scanner.kind == TokenKind.End || scanner.symbol == Ascii.Semicolon) this.kind = StatementKind.Begin + verb;
    } else if (scanner.isAny(QUERY_WORDS) || (scanner.is("EXECUTE") && executesQuery(scanner))) {
      this.kind = StatementKind.Query;
    } else if (
      scanner.is("USE") ||
      scanner.isAny(SERVER_PREPARING_WORDS) ||
      (scanner.takeWord("SET") && scanner.is("SQL_DIALECT"))
    ) {
      this.kind = StatementKind.Setting;
    }
  }

  private survey(scanner: Scanner): void {
    for (; scanner.kind != TokenKind.End && scanner.symbol != Ascii.Semicolon; scanner.nextOrComment()) {
      const kind = scanner.kind;
      if (kind == TokenKind.Number) continue;
      if (kind == TokenKind.Marker) this.addMarker(scanner.start);
      else if (kind == TokenKind.Moment || scanner.symbol == Ascii.OpenBrace) this.hasSpecialValues = true;
      else if (kind == TokenKind.Symbol) continue;
      else if (kind == TokenKind.Unclosed) this.fault = this.unclosedFault(scanner);
      else if (scanner.isName && scanner.end - scanner.start > MAX_NAME_BYTES) this.fault = LONG_NAME;
      else if (kind == TokenKind.Comment ? !this.isTableModel : scanner.isForeign) this.needsRespelling = true;
      else if (scanner.is("INTO") || (scanner.previousSymbol == Ascii.Close && startsChange(scanner)))
        this.kind = StatementKind.Write;
    }
    this.end = scanner.start;
    if (scanner.hasPassedForeignText) this.needsRespelling = true;
  }

  private addMarker(position: i32): void {
    if (!this.takesMarkers) return;
    const number = this.earlierMarkers + ++this.markerCount;
    // More than ODBC can bind are only counted.
    if (number <= i16.MAX_VALUE) this.markers.push(new Marker(position, number));
  }

  private readRows(): void {
    const insert = readInsertLayout(this.scan());
    if (insert === null || (this.markers.length > 0 && this.markers[0].position < insert.rowStart)) return;
    this.insert = insert;
    for (let i = 0; i < this.markers.length; i++) this.markers[i].valueIndex = insert.markerPlaces[i];
  }

  private unclosedFault(scanner: Scanner): Fault {
    const opening = scanner.slice(scanner.start, scanner.start + 1);
    const what = opening == "/" ? "A comment" : `A quote (${opening})`;
    return this.faultAt(scanner.start, "42000", `${what} is never closed`);
  }
}

/** As after the definitions of a WITH. */
function startsChange(scanner: Scanner): bool {
  return scanner.is("DELETE") || (scanner.is("UPDATE") && !scanner.peek().is("FROM") && scanner.peek().isName);
}

const LONG_NAME = syntaxFault("A name in the statement is over the limit of 64 KiB");

/** What a name stands for is not known here, but the text after EXECUTE IMMEDIATE is. */
function executesQuery(scanner: Scanner): bool {
  scanner.next();
  if (!scanner.takeWord("IMMEDIATE")) return false;
  if (scanner.kind != TokenKind.String) return false;
  const inner = new Scanner(scanner.text, scanner.isTableModel).open(scanner.start + 1, scanner.end - 1);
  inner.next();
  while (inner.symbol == Ascii.Open) inner.next();
  return inner.isAny(QUERY_WORDS);
}
