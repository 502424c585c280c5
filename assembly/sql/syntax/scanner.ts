import { ByteBuffer, decodeUtf8 } from "as-thrift/assembly";
import { Ascii } from "../../convert/text/ascii";
import { MomentText } from "../../convert/time/moment-text";
import { unquoteName } from "./quoting";

export const enum TokenKind {
  End,
  /** A keyword, an unquoted name or a duration. */
  Word,
  QuotedName,
  /** With its prefix, such as the N of N'text' or the X of X'00'. */
  String,
  Number,
  /** IoTDB's unquoted date and time. */
  Moment,
  /** A `?` that stands for a parameter. */
  Marker,
  /** Any other single character. */
  Symbol,
  Comment,
  /** A quote or comment that runs to the end of the text. */
  Unclosed,
}

const FULL_WIDTH_SEMICOLON = 0x9bbcef;
const BYTE_ORDER_MARK = 0xbfbbef;
const IDEOGRAPHIC_SPACE = 0x8080e3;
const NO_BREAK_SPACE = 0xa0c2;

const moment = new MomentText();

function isDigit(byte: i32): bool {
  return <u32>(byte - Ascii.Zero) < 10;
}

/** Walks UTF-8 SQL a token at a time, allocating nothing. Positions are offsets into the text. */
export class Scanner {
  kind: TokenKind = TokenKind.End;
  start: i32 = 0;
  end: i32 = 0;
  /** Where the token before this one ends. Comments do not count. */
  previousEnd: i32 = 0;
  /** The current token if it is a symbol, else 0; and the same for the one before. */
  symbol: i32 = 0;
  previousSymbol: i32 = 0;
  /** It has passed a blank, a name or a string in a spelling that the server does not read. */
  hasPassedForeignText: bool = false;
  private hasRowPatterns: bool = false;
  /** How many parentheses of a row pattern are open, or -1 outside one. */
  private patternDepth: i32 = -1;
  private spare: Scanner | null = null;

  constructor(
    readonly text: ByteBuffer,
    readonly isTableModel: bool,
    private limit: i32 = text.size,
  ) {}

  /** A MATCH_RECOGNIZE pattern has `?` and braces of its own. */
  get isInPattern(): bool {
    return this.patternDepth >= 0;
  }

  get isName(): bool {
    return this.kind == TokenKind.Word || this.kind == TokenKind.QuotedName;
  }

  get firstByte(): i32 {
    return this.byteAt(this.start);
  }

  get startsWithDigit(): bool {
    return this.kind == TokenKind.Word && isDigit(this.firstByte);
  }

  /** No blank parts it from the token before. */
  get isAttached(): bool {
    return this.start == this.previousEnd;
  }

  /** A name or a string that the server would not read as it is spelt. */
  get isForeign(): bool {
    const first = this.firstByte;
    if (this.kind == TokenKind.String) return (first | 0x20) == 0x6e;
    if (this.kind == TokenKind.QuotedName) return first == Ascii.OpenBracket || (this.isTableModel && first == Ascii.BackQuote);
    if (this.kind != TokenKind.Word || !this.isTableModel) return false;
    for (let at = this.start; at < this.end; at++) if (this.byteAt(at) >= 0x80) return true;
    return false;
  }

  /** The token as a name, without its quotes. */
  get name(): string {
    const spelling = this.slice(this.start, this.end);
    return this.kind == TokenKind.Word ? spelling : unquoteName(spelling);
  }

  slice(start: i32, end: i32): string {
    return decodeUtf8(this.text.start + <usize>start, end - start);
  }

  /** Whether the token is this keyword, given in capitals. What follows a dot is a name. */
  @inline is(keyword: string): bool {
    return this.end - this.start == keyword.length && this.kind == TokenKind.Word && this.spells(keyword);
  }

  /** Which of the keywords it is, or -1. */
  among(keywords: StaticArray<string>): i32 {
    if (this.kind == TokenKind.Word) for (let i = 0; i < keywords.length; i++) if (this.is(unchecked(keywords[i]))) return i;
    return -1;
  }

  isAny(keywords: StaticArray<string>): bool {
    return this.among(keywords) >= 0;
  }

  /** Moves past the token if it is this keyword. */
  takeWord(keyword: string): bool {
    const isThere = this.is(keyword);
    if (isThere) this.next();
    return isThere;
  }

  takeSymbol(symbol: i32): bool {
    const isThere = this.symbol == symbol;
    if (isThere) this.next();
    return isThere;
  }

  /** Starts anew before the first token of a range. */
  open(start: i32, limit: i32): Scanner {
    this.kind = TokenKind.End;
    this.start = this.end = start;
    this.limit = limit;
    this.symbol = 0;
    this.patternDepth = -1;
    return this;
  }

  /** A second scanner on the token after this one. The next call reuses it. */
  peek(): Scanner {
    if (this.spare === null) this.spare = new Scanner(this.text, this.isTableModel);
    const ahead = this.spare!.open(this.end, this.limit);
    ahead.kind = this.kind;
    ahead.symbol = this.symbol;
    ahead.next();
    return ahead;
  }

  /** Moves to the next token that is not a comment; false at the end. */
  next(): bool {
    while (this.nextOrComment()) if (this.kind != TokenKind.Comment) return true;
    return false;
  }

  nextOrComment(): bool {
    const followsName = this.isName || this.symbol == Ascii.Star || this.symbol == Ascii.Dot || this.symbol == Ascii.Close;
    if (this.kind != TokenKind.Comment) this.leaveToken();
    let at = this.end;
    for (let size = this.blankAt(at); size > 0; size = this.blankAt(at)) at += size;
    this.start = this.end = at;
    this.symbol = 0;
    this.kind = at >= this.limit ? TokenKind.End : this.read(followsName && this.isAttached);
    return this.kind != TokenKind.End;
  }

  /** 0 past the end. */
  @inline byteAt(position: i32): i32 {
    return position < this.limit ? load<u8>(this.text.start + <usize>position) : 0;
  }

  private spells(capitals: string): bool {
    for (let i = 0; i < capitals.length; i++) {
      const byte = this.byteAt(this.start + i);
      if ((<u32>(byte - 0x61) < 26 ? byte - 0x20 : byte) != capitals.charCodeAt(i)) return false;
    }
    return this.previousSymbol != Ascii.Dot;
  }

  private threeBytesAt(position: i32): i32 {
    return load<i32>(this.text.start + <usize>position) & 0xffffff;
  }

  @inline private blankAt(position: i32): i32 {
    const byte = this.byteAt(position);
    return byte >= 0x80 ? this.wideBlankAt(position) : i32(byte <= Ascii.Space && position < this.limit);
  }

  /** The size of a blank that comes with pasted text, or 0. */
  private wideBlankAt(position: i32): i32 {
    const bytes = this.threeBytesAt(position);
    const isTypographic = (bytes & 0xffff) == 0x80e2 && (bytes >> 16 <= 0x8b || bytes >> 16 == 0xaf);
    const size =
      (bytes & 0xffff) == NO_BREAK_SPACE ? 2 : isTypographic || bytes == BYTE_ORDER_MARK || bytes == IDEOGRAPHIC_SPACE ? 3 : 0;
    if (size > 0) this.hasPassedForeignText = true;
    return size;
  }

  private leaveToken(): void {
    if (this.isInPattern) {
      this.patternDepth += i32(this.symbol == Ascii.Open) - i32(this.symbol == Ascii.Close);
      if (this.patternDepth == 0) this.patternDepth = -1;
    } else if (this.isTableModel && this.is("MATCH_RECOGNIZE")) this.hasRowPatterns = true;
    else if (this.hasRowPatterns && this.is("PATTERN")) this.patternDepth = 0;
    this.previousEnd = this.end;
    this.previousSymbol = this.symbol;
  }

  private read(continuesName: bool): TokenKind {
    const first = this.byteAt(this.end);
    const isInPath = continuesName && (first == Ascii.Dot || this.previousSymbol == Ascii.Dot);
    if (!isInPath && (isDigit(first) || (first == Ascii.Dot && isDigit(this.byteAt(this.end + 1))))) return this.readNumber();
    if (this.isWordAt(this.end)) return this.readWord();
    this.end++;
    if (first == Ascii.Quote) return this.readQuoted(first, TokenKind.String);
    if (first == Ascii.BackQuote || first == Ascii.DoubleQuote) return this.readQuoted(first, TokenKind.QuotedName);
    if (first == Ascii.OpenBracket && this.bracketsName()) return this.readQuoted(Ascii.CloseBracket, TokenKind.QuotedName);
    if (first == Ascii.Minus && this.take(Ascii.Minus)) return this.readLineComment();
    if (first == Ascii.Slash && this.take(Ascii.Star)) return this.readBlockComment();
    if (first == Ascii.Question && !this.isInPattern) return TokenKind.Marker;
    // No other character beyond ASCII is left over from words and blanks.
    if (first >= 0x80) this.end += 2;
    this.symbol = first >= 0x80 ? Ascii.Semicolon : first;
    return TokenKind.Symbol;
  }

  private readWord(): TokenKind {
    while (this.isWordAt(this.end)) this.end++;
    const initial = this.end - this.start == 1 ? this.firstByte | 0x20 : 0;
    if (initial == 0x75 && this.byteAt(this.end) == 0x26 && this.byteAt(this.end + 1) == Ascii.Quote) this.end++;
    else if (initial != 0x6e && initial != 0x78) return TokenKind.Word;
    return this.take(Ascii.Quote) ? this.readQuoted(Ascii.Quote, TokenKind.String) : TokenKind.Word;
  }

  private readNumber(): TokenKind {
    this.skipDigits();
    if (this.end - this.start == 4) {
      const end = this.start + moment.read(this.text.start + <usize>this.start, this.limit - this.start);
      if (end > this.start && moment.exists && !this.isWordAt(end)) {
        this.end = end;
        return TokenKind.Moment;
      }
    }
    const hasPoint = this.take(Ascii.Dot);
    this.skipDigits();
    if ((this.byteAt(this.end) | 0x20) == Ascii.LowerE) {
      const sign = this.byteAt(this.end + 1);
      const digitsStart = this.end + (sign == Ascii.Plus || sign == Ascii.Minus ? 2 : 1);
      if (isDigit(this.byteAt(digitsStart))) this.end = digitsStart;
      this.skipDigits();
    }
    return !hasPoint && this.isWordAt(this.end) ? this.readWord() : TokenKind.Number;
  }

  private skipDigits(): void {
    while (isDigit(this.byteAt(this.end))) this.end++;
  }

  /** The tree model also opens a range of times with a bracket: `[0, 9)`. */
  private bracketsName(): bool {
    let hasComma = false;
    for (let at = this.end; at < this.limit; at++) {
      const byte = this.byteAt(at);
      if (byte == Ascii.CloseBracket) return true;
      if (byte == Ascii.OpenBracket || (byte == Ascii.Close && hasComma && !this.isTableModel)) break;
      if (byte == Ascii.Comma) hasComma = true;
    }
    return false;
  }

  private readQuoted(quote: i32, kind: TokenKind): TokenKind {
    while (this.skipPast(quote)) if (!this.take(quote)) return kind;
    return TokenKind.Unclosed;
  }

  private readLineComment(): TokenKind {
    while (this.end < this.limit && this.byteAt(this.end) != Ascii.LineFeed && this.byteAt(this.end) != Ascii.Return) this.end++;
    return TokenKind.Comment;
  }

  private readBlockComment(): TokenKind {
    while (this.skipPast(Ascii.Star)) if (this.take(Ascii.Slash)) return TokenKind.Comment;
    return TokenKind.Unclosed;
  }

  private skipPast(byte: i32): bool {
    const limit = this.limit;
    const text = this.text.start;
    let at = this.end;
    while (at < limit && <i32>load<u8>(text + <usize>at) != byte) at++;
    this.end = min(at + 1, limit);
    return at < limit;
  }

  private take(byte: i32): bool {
    if (this.byteAt(this.end) != byte) return false;
    this.end++;
    return true;
  }

  private isWordAt(position: i32): bool {
    const byte = this.byteAt(position);
    if (<u32>((byte | 0x20) - 0x61) < 26 || isDigit(byte) || byte == Ascii.Underscore) return true;
    if (byte >= 0x80) return this.wideBlankAt(position) == 0 && this.threeBytesAt(position) != FULL_WIDTH_SEMICOLON;
    return !this.isTableModel && (byte == Ascii.Colon || byte == Ascii.At || byte == Ascii.Hash || byte == Ascii.Dollar);
  }
}
