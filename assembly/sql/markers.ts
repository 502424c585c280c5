import { Ascii, isAmong } from "../convert/ascii";
import { EscapeArguments } from "./escapes/arguments";
import { InsertLayout, readInsertLayout } from "./insert-layout";
import { Scanner, TokenKind } from "./scanner";
import { SqlText } from "./sql-text";

/** Bounds the questions that describing one statement can send. */
const MAX_TABLES = 8;
const COMPARING_WORDS: StaticArray<string> = ["NOT", "BETWEEN", "IN", "LIKE", "REGEXP"];
const COUNTING_WORDS: StaticArray<string> = ["LIMIT", "OFFSET", "SLIMIT", "SOFFSET", "TOP"];
const TABLE_WORDS: StaticArray<string> = ["FROM", "JOIN", "UPDATE"];

/** A `?`, and what its neighbours say of its type. */
export class Marker {
  isInValues: bool = false;
  /** Its place in a row of VALUES if it is a whole value there, else -1. */
  valueIndex: i32 = -1;
  /** The column that it is compared with or assigned to, or "". */
  comparedColumn: string = "";
  comparedStart: i32 = -1;
  isCount: bool = false;
  isInSelectList: bool = false;
  isInArithmetic: bool = false;
  /** The SQL type that SQLDescribeParam gave, if it was asked, and whether that was only for want of a better one. */
  describedAs: i32 = 0;
  isUntyped: bool = false;

  constructor(readonly position: i32) {}
}

function isArithmeticSymbol(symbol: i32): bool {
  return isAmong(symbol, "+-*/%");
}

export class MarkerMap {
  readonly markers: Marker[] = [];
  insert: InsertLayout | null = null;
  /** Where the names of the statement's tables start. */
  readonly tableStarts: i32[] = [];
  /** The statement inserts one row, and each of its values is a marker. */
  isPlainInsert: bool = false;

  constructor(sql: SqlText) {
    const insert = readInsertLayout(sql);
    if (insert !== null && this.readValues(sql, insert)) this.insert = insert;
    else this.readComparisons(sql.scan());
  }

  private add(scanner: Scanner): Marker {
    const marker = new Marker(scanner.start);
    this.markers.push(marker);
    return marker;
  }

  /** False if a marker stands outside the rows. */
  private readValues(sql: SqlText, insert: InsertLayout): bool {
    const scanner = sql.scan();
    let index = 0;
    let startsValue: Marker | null = null;
    let tokenCount = 0;

    while (scanner.next() && scanner.start < insert.rowStart) if (scanner.kind == TokenKind.Marker) return false;
    this.tableStarts.push(insert.tableStart);
    for (; scanner.kind != TokenKind.End && scanner.start < sql.end; scanner.next(), tokenCount++) {
      const endsValue = scanner.depth == 0 || (scanner.depth == 1 && scanner.symbol == Ascii.Comma);
      if (startsValue !== null && endsValue) startsValue.valueIndex = index;
      if (endsValue) index = scanner.depth == 0 ? 0 : index + 1;
      startsValue = null;
      if (scanner.kind != TokenKind.Marker) continue;
      const marker = this.add(scanner);
      marker.isInValues = true;
      if (scanner.depth == 1 && (scanner.previousSymbol == Ascii.Open || scanner.previousSymbol == Ascii.Comma))
        startsValue = marker;
    }
    const count = this.markers.length;
    this.isPlainInsert = tokenCount == 2 * count + 1 && this.markers.every((marker: Marker): bool => marker.valueIndex >= 0);
    return true;
  }

  /** Finds `column < ?`, `? < column`, and the lists of BETWEEN and IN. */
  private readComparisons(scanner: Scanner): void {
    let nameStart = -1;
    let subjectStart = -1;
    let isComparing = false;
    let awaitsAnd = false;
    let listDepth = -1;
    let leading: Marker | null = null;
    let followsCount = false;
    let followsTableWord = false;
    let isInSelectList = false;
    const escapes = new EscapeArguments();
    while (scanner.next()) {
      escapes.pass(scanner);
      const compares = scanner.isComparison || scanner.isAny(COMPARING_WORDS);
      if (scanner.kind == TokenKind.Marker) {
        const marker = this.add(scanner);
        marker.comparedStart = isComparing ? subjectStart : -1;
        marker.isInArithmetic = isArithmeticSymbol(scanner.previousSymbol) || (escapes.wantsNumber && !isComparing);
        marker.isCount = followsCount || (escapes.wantsCount(scanner) && !isComparing);
        marker.isInSelectList = isInSelectList;
        leading = isComparing ? null : marker;
      } else if (compares && !isComparing) {
        subjectStart = nameStart;
      } else if (leading !== null && scanner.isName && (isComparing || scanner.previousSymbol == Ascii.Dot)) {
        leading.comparedStart = scanner.start;
      } else if (!compares && scanner.symbol != Ascii.Dot) {
        if (leading !== null && scanner.symbol == Ascii.Open) leading.comparedStart = -1;
        leading = null;
      }
      const last = this.markers.length - 1;
      const followsMarker = last >= 0 && this.markers[last].position + 1 == scanner.previousEnd;
      if (followsMarker && isArithmeticSymbol(scanner.symbol)) this.markers[last].isInArithmetic = true;
      if (followsTableWord && scanner.isName && this.tableStarts.length < MAX_TABLES) this.tableStarts.push(scanner.start);

      const continuesList = scanner.depth == listDepth && scanner.symbol == Ascii.Comma;
      const opensList = scanner.symbol == Ascii.Open && listDepth == scanner.depth + 1;
      if (scanner.is("IN")) listDepth = scanner.depth + 1;
      else if (scanner.is("SELECT") || (scanner.depth < listDepth && !opensList)) listDepth = -1;
      isComparing = compares || continuesList || opensList || (awaitsAnd && scanner.is("AND"));
      if (scanner.is("BETWEEN") || scanner.is("AND")) awaitsAnd = scanner.is("BETWEEN");
      if (scanner.is("SELECT") || scanner.is("FROM")) isInSelectList = scanner.is("SELECT");
      followsCount = scanner.isAny(COUNTING_WORDS);
      followsTableWord = scanner.isAny(TABLE_WORDS);
      nameStart = scanner.isName ? scanner.start : -1;
    }
    this.nameColumns(scanner);
  }

  /** Only now, and once for a list, so that the names that no marker needs take no memory. */
  private nameColumns(scanner: Scanner): void {
    let start = -1;
    let name = "";
    for (let i = 0; i < this.markers.length; i++) {
      const marker = this.markers[i];
      if (marker.comparedStart < 0) continue;
      if (marker.comparedStart != start) {
        start = marker.comparedStart;
        scanner.seek(start);
        name = scanner.name;
      }
      marker.comparedColumn = name;
    }
  }
}
