import { ByteBuffer, decodeUtf8 } from "as-thrift/assembly";
import { Ascii } from "../convert/ascii";
import { Effort } from "./effort";
import { unquoteName } from "./quoting";

/** A guess at the objects that are made of one name. */
const SLICE_BYTES = 256;

export const enum TokenKind {
  End,
  /** A keyword, an unquoted name or a run of digits. */
  Word,
  QuotedName,
  String,
  /** A `?` that stands for a parameter. */
  Marker,
  /** Any other single character. */
  Symbol,
  Comment,
  /** A quote or comment that runs to the end of the text. */
  Unclosed,
}

/** Walks UTF-8 SQL a token at a time, allocating nothing. Positions are offsets into the text. */
export class Scanner {
  kind: TokenKind = TokenKind.End;
  start: i32 = 0;
  end: i32 = 0;
  /** Where the token before this one ends. Comments do not count. */
  previousEnd: i32 = 0;
  /** How many parentheses enclose the token. A parenthesis is outside its own pair. */
  depth: i32 = 0;
  /** The current token if it is a symbol, else 0; and the same for the one before. */
  symbol: i32 = 0;
  previousSymbol: i32 = 0;
  private hasRowPatterns: bool = false;
  /** The depth of the parentheses of the row pattern that the token is in, or -1. */
  private patternDepth: i32 = -1;

  constructor(
    readonly text: ByteBuffer,
    readonly isTableModel: bool,
  ) {}

  /** A MATCH_RECOGNIZE pattern has `?` and braces of its own. */
  get isInPattern(): bool {
    return this.patternDepth >= 0;
  }

  get isName(): bool {
    return this.kind == TokenKind.Word || this.kind == TokenKind.QuotedName;
  }

  /** A name, not a number, with a dot straight after it. */
  get isQualifier(): bool {
    if (!this.isName || this.end == this.text.size || this.byteAt(this.end) != Ascii.Dot) return false;
    return !this.startsWithDigit;
  }

  get startsWithDigit(): bool {
    return this.kind == TokenKind.Word && <u32>(this.byteAt(this.start) - Ascii.Zero) < 10;
  }

  /** One character of a comparison operator. */
  get isComparison(): bool {
    return this.symbol == Ascii.Bang || (this.symbol >= Ascii.Less && this.symbol <= Ascii.Greater);
  }

  /** The value of a run of digits that fits 64 bits, else -1. */
  get integer(): i64 {
    let value: i64 = 0;
    for (let i = this.start; i < this.end; i++) {
      const digit = this.byteAt(i) - Ascii.Zero;
      if (<u32>digit > 9 || value > (i64.MAX_VALUE - digit) / 10) return -1;
      value = value * 10 + digit;
    }
    return this.kind == TokenKind.Word ? value : -1;
  }

  /** The token as a name, without its quotes. */
  get name(): string {
    const spelling = this.slice(this.start, this.end);
    return this.kind == TokenKind.QuotedName ? unquoteName(spelling) : spelling;
  }

  slice(start: i32, end: i32): string {
    const isAffordable = Effort.spend(SLICE_BYTES + 4 * <i64>(end - start));
    return isAffordable ? decodeUtf8(this.text.start + <usize>start, end - start) : "";
  }

  /** Whether the token is this keyword, given in capitals. What follows a dot is a name. */
  is(keyword: string): bool {
    return this.kind == TokenKind.Word && this.previousSymbol != Ascii.Dot && this.spells(this.start, this.end, keyword);
  }

  /** As `is`, but the word may be in a name's quotes. */
  names(word: string): bool {
    return this.kind == TokenKind.QuotedName ? this.spells(this.start + 1, this.end - 1, word) : this.is(word);
  }

  isAny(keywords: StaticArray<string>): bool {
    for (let i = 0; i < keywords.length; i++) if (this.is(keywords[i])) return true;
    return false;
  }

  /** Moves to the token at a position that lies outside all parentheses. */
  seek(position: i32): void {
    this.kind = TokenKind.End;
    this.end = position;
    this.depth = this.symbol = 0;
    this.next();
  }

  /** A second scanner, on the token after this one. Its depths count from there. */
  lookAhead(): Scanner {
    Effort.spend(offsetof<Scanner>() * 2);
    const ahead = new Scanner(this.text, this.isTableModel);
    ahead.seek(this.end);
    return ahead;
  }

  /** Moves to the next token that is not a comment; false at the end. */
  next(): bool {
    while (this.nextOrComment()) if (this.kind != TokenKind.Comment) return true;
    return false;
  }

  nextOrComment(): bool {
    if (this.kind != TokenKind.Comment) this.leaveToken();
    let at = Effort.isSpent ? this.text.size : this.end;
    while (at < this.text.size && this.byteAt(at) <= Ascii.Space) at++;
    this.start = this.end = at;
    this.symbol = 0;
    this.kind = at == this.text.size ? TokenKind.End : this.read();
    return this.kind != TokenKind.End;
  }

  spells(start: i32, end: i32, capitals: string): bool {
    if (end - start != capitals.length) return false;
    for (let i = 0; i < capitals.length; i++) {
      const byte = this.byteAt(start + i);
      if ((<u32>(byte - 0x61) < 26 ? byte - 0x20 : byte) != capitals.charCodeAt(i)) return false;
    }
    return true;
  }

  private leaveToken(): void {
    if (this.symbol == Ascii.Open) this.depth++;
    else if (this.isTableModel && this.is("MATCH_RECOGNIZE")) this.hasRowPatterns = true;
    else if (this.hasRowPatterns && !this.isInPattern && this.is("PATTERN")) this.patternDepth = this.depth;
    else if (this.depth == this.patternDepth) this.patternDepth = -1;
    this.previousEnd = this.end;
    this.previousSymbol = this.symbol;
  }

  private read(): TokenKind {
    const first = this.byteAt(this.end++);
    if (this.isWordByte(first)) {
      let at = this.end;
      while (at < this.text.size && this.isWordByte(this.byteAt(at))) at++;
      this.end = at;
      return TokenKind.Word;
    }
    if (first == Ascii.Quote) return this.readQuoted(first, TokenKind.String);
    if (first == Ascii.BackQuote) return this.readQuoted(first, TokenKind.QuotedName);
    if (first == Ascii.DoubleQuote) return this.readQuoted(first, this.isTableModel ? TokenKind.QuotedName : TokenKind.String);
    if (first == Ascii.Minus && this.take(Ascii.Minus)) return this.readLineComment();
    if (first == Ascii.Slash && this.take(Ascii.Star)) return this.readBlockComment();
    if (first == Ascii.Question && !this.isInPattern) return TokenKind.Marker;
    if (first == Ascii.Close && this.depth > 0) this.depth--;
    this.symbol = first;
    return TokenKind.Symbol;
  }

  private readQuoted(quote: i32, kind: TokenKind): TokenKind {
    while (this.skipPast(quote)) if (!this.take(quote)) return kind;
    return TokenKind.Unclosed;
  }

  private readLineComment(): TokenKind {
    while (this.end < this.text.size && this.byteAt(this.end) != Ascii.LineFeed && this.byteAt(this.end) != Ascii.Return)
      this.end++;
    return TokenKind.Comment;
  }

  private readBlockComment(): TokenKind {
    while (this.skipPast(Ascii.Star)) if (this.take(Ascii.Slash)) return TokenKind.Comment;
    return TokenKind.Unclosed;
  }

  private skipPast(byte: i32): bool {
    const size = this.text.size;
    let at = this.end;
    while (at < size && this.byteAt(at) != byte) at++;
    this.end = min(at + 1, size);
    return at < size;
  }

  private take(byte: i32): bool {
    if (this.end == this.text.size || this.byteAt(this.end) != byte) return false;
    this.end++;
    return true;
  }

  private isWordByte(byte: i32): bool {
    if (<u32>((byte | 0x20) - 0x61) < 26 || <u32>(byte - Ascii.Zero) < 10 || byte == Ascii.Underscore || byte >= 0x80)
      return true;
    return !this.isTableModel && (byte == Ascii.Colon || byte == Ascii.At || byte == Ascii.Hash || byte == Ascii.Dollar);
  }

  @inline private byteAt(position: i32): i32 {
    return load<u8>(this.text.start + <usize>position);
  }
}
