import { ByteBuffer } from "as-thrift/assembly";
import { Ascii } from "../convert/ascii";
import { Fault } from "../convert/fault";
import { MarkerMap } from "./markers";
import { Scanner, TokenKind } from "./scanner";

export const enum StatementKind {
  /** Only reads, so it may be run just to describe it. */
  Query,
  /** Anything that is not known to be harmless. */
  Write,
  /** Changes the session and nothing else. */
  Setting,
}

/** A token that gives the next one a meaning. */
const enum Landmark {
  None,
  From,
  Constant,
}

const QUERY_WORDS: StaticArray<string> = ["SELECT", "WITH", "SHOW", "DESC", "DESCRIBE", "COUNT", "LIST", "TABLE", "VALUES"];
const EXPLAIN_WORDS: StaticArray<string> = ["EXPLAIN", "ANALYZE", "VERBOSE"];

export function syntaxFault(message: string): Fault {
  return new Fault("42000", message);
}

export const MAX_SQL_BYTES = 64 * 1024 * 1024;

export const MAX_NAME_BYTES = 64 * 1024;
const LONG_NAME = syntaxFault("A name in the statement is over the limit of 64 KiB");

export function tooLongFault(): Fault {
  return syntaxFault("With its escapes translated, the statement is over the limit of 64 MiB");
}

/** A statement as the application wrote it, analysed once however often it runs. */
export class SqlText {
  fault: Fault | null = null;
  kind: StatementKind = StatementKind.Write;
  markerCount: i32 = 0;
  /** The rows of an INSERT with VALUES, else -1. */
  valuesRowCount: i64 = -1;
  isExplain: bool = false;
  hasComments: bool = false;
  hasLimit: bool = false;
  hasTop: bool = false;
  hasDistinctAggregate: bool = false;
  hasBraces: bool = false;
  hasDerivedTable: bool = false;
  /** A constant may stand before a comparison, as in `1=0`. */
  comparesConstant: bool = false;
  private previous: Landmark = Landmark.None;
  /** Where the trailing semicolons start, or the text's size. */
  end: i32 = 0;
  private knownMarkers: MarkerMap | null = null;

  constructor(
    readonly text: ByteBuffer,
    readonly isTableModel: bool,
  ) {
    this.classify();
    this.survey();
  }

  get markerMap(): MarkerMap {
    if (this.knownMarkers === null) this.knownMarkers = new MarkerMap(this);
    return this.knownMarkers!;
  }

  scan(): Scanner {
    return new Scanner(this.text, this.isTableModel);
  }

  private classify(): void {
    const scanner = this.scan();
    scanner.next();
    this.isExplain = scanner.is("EXPLAIN");
    while (scanner.symbol == Ascii.Open || (this.isExplain && scanner.isAny(EXPLAIN_WORDS))) scanner.next();
    if (scanner.isAny(QUERY_WORDS)) this.kind = StatementKind.Query;
    else if (scanner.is("USE") || (scanner.is("SET") && scanner.next() && scanner.is("SQL_DIALECT")))
      this.kind = StatementKind.Setting;
  }

  private survey(): void {
    const scanner = this.scan();
    let isEmpty = true;
    let awaitsValues = false;
    let semicolon = -1;
    while (scanner.nextOrComment()) {
      if (scanner.kind == TokenKind.Comment) {
        this.hasComments = true;
      } else if (scanner.symbol == Ascii.Semicolon) {
        if (semicolon < 0) semicolon = scanner.start;
      } else {
        if (isEmpty) awaitsValues = scanner.is("INSERT");
        isEmpty = false;
        semicolon = -1;
        this.note(scanner);
        if (scanner.depth > 0) continue;
        if (awaitsValues && scanner.is("VALUES")) this.valuesRowCount = 1;
        else if (this.valuesRowCount > 0 && scanner.symbol == Ascii.Comma) this.valuesRowCount++;
        if (scanner.is("VALUES") || scanner.is("SELECT")) awaitsValues = false;
      }
    }
    this.end = semicolon < 0 ? this.text.size : semicolon;
    if (this.hasLimit) this.valuesRowCount = -1;
    if (isEmpty) this.fault = syntaxFault("The statement is empty");
  }

  private note(scanner: Scanner): void {
    if (scanner.kind == TokenKind.Marker) this.markerCount++;
    else if (scanner.kind == TokenKind.Unclosed) this.fault = unclosedFault(scanner);
    else if (scanner.isName && scanner.end - scanner.start > MAX_NAME_BYTES) this.fault = LONG_NAME;
    else if (scanner.is("LIMIT")) this.hasLimit = true;
    else if (scanner.is("INTO")) this.kind = StatementKind.Write;
    else if (scanner.symbol == Ascii.OpenBrace) this.hasBraces = true;
    if (this.kind == StatementKind.Query) this.noteSequence(scanner);
  }

  private noteSequence(scanner: Scanner): void {
    const previous = this.previous;
    if (previous == Landmark.From && scanner.symbol == Ascii.Open) this.hasDerivedTable = true;
    if (previous == Landmark.Constant && scanner.isComparison) this.comparesConstant = true;
    if (scanner.previousSymbol == Ascii.Open && scanner.is("DISTINCT")) this.hasDistinctAggregate = true;
    if (scanner.is("TOP")) this.hasTop = true;
    if (scanner.is("FROM")) this.previous = Landmark.From;
    else this.previous = mayEndConstant(scanner) ? Landmark.Constant : Landmark.None;
  }
}

function mayEndConstant(scanner: Scanner): bool {
  const closesEmptyList = scanner.symbol == Ascii.Close && scanner.previousSymbol == Ascii.Open;
  return scanner.startsWithDigit || scanner.kind == TokenKind.String || scanner.symbol == Ascii.CloseBrace || closesEmptyList;
}

function unclosedFault(scanner: Scanner): Fault {
  const opening = scanner.slice(scanner.start, scanner.start + 1);
  const what = opening == "/" ? "comment" : `quote (${opening})`;
  return syntaxFault(`The ${what} that opens at byte ${scanner.start + 1} of the statement is never closed`);
}
