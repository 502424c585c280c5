import { Ascii } from "../convert/ascii";
import { EscapeArguments } from "./escapes/arguments";
import { InsertLayout, readInsertLayout } from "./insert-layout";
import { unquoteName } from "./quoting";
import { Scanner, TokenKind } from "./scanner";
import { SqlText } from "./sql-text";
import { nodeName } from "./tree-path";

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
  isCount: bool = false;
  isInSelectList: bool = false;
  isInArithmetic: bool = false;
  /** The SQL type that SQLDescribeParam gave, if it was asked, and whether that was only for want of a better one. */
  describedAs: i32 = 0;
  isUntyped: bool = false;

  constructor(readonly position: i32) {}
}

function isComparingSymbol(symbol: i32): bool {
  return symbol != 0 && "!<=>".includes(String.fromCharCode(symbol));
}

function isArithmeticSymbol(symbol: i32): bool {
  return symbol != 0 && "+-*/%".includes(String.fromCharCode(symbol));
}

export class MarkerMap {
  readonly markers: Marker[] = [];
  readonly insert: InsertLayout | null;
  /** Where the names of the statement's tables start. */
  readonly tableStarts: i32[] = [];
  /** The statement inserts one row, and each of its values is a marker. */
  isPlainInsert: bool = false;

  constructor(sql: SqlText) {
    const insert = readInsertLayout(sql);
    this.insert = insert;
    if (insert === null) this.readComparisons(sql.scan());
    else this.readValues(sql, insert);
  }

  private add(scanner: Scanner): Marker {
    const marker = new Marker(scanner.start);
    this.markers.push(marker);
    return marker;
  }

  private readValues(sql: SqlText, insert: InsertLayout): void {
    const scanner = sql.scan();
    let index = 0;
    let startsValue: Marker | null = null;
    let tokenCount = 0;
    this.tableStarts.push(insert.tableStart);
    for (scanner.seek(insert.rowStart); scanner.kind != TokenKind.End && scanner.start < sql.end; scanner.next(), tokenCount++) {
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
  }

  /** Finds `column < ?`, `? < column`, and the lists of BETWEEN and IN. */
  private readComparisons(scanner: Scanner): void {
    let nameStart = -1;
    let subject = "";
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
      const compares = isComparingSymbol(scanner.symbol) || scanner.isAny(COMPARING_WORDS);
      if (scanner.kind == TokenKind.Marker) {
        const marker = this.add(scanner);
        marker.comparedColumn = isComparing ? subject : "";
        marker.isInArithmetic = isArithmeticSymbol(scanner.previousSymbol) || (escapes.wantsNumber && !isComparing);
        marker.isCount = followsCount || (escapes.wantsCount(scanner) && !isComparing);
        marker.isInSelectList = isInSelectList;
        leading = isComparing ? null : marker;
      } else if (compares && !isComparing) {
        subject = nameStart < 0 ? "" : unquoteIfQuoted(scanner.slice(nameStart, scanner.previousEnd));
      } else if (leading !== null && scanner.isName && (isComparing || scanner.previousSymbol == Ascii.Dot)) {
        leading.comparedColumn = scanner.name;
      } else if (!compares && scanner.symbol != Ascii.Dot) {
        if (leading !== null && scanner.symbol == Ascii.Open) leading.comparedColumn = "";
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
  }
}

function unquoteIfQuoted(name: string): string {
  return name.startsWith('"') ? unquoteName(name) : nodeName(name);
}
