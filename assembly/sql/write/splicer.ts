import { ByteBuffer, appendUtf8 } from "as-thrift/assembly";
import { Ascii } from "../../convert/text/ascii";
import { Fault } from "../../convert/fault";
import { quoteName } from "../syntax/quoting";
import { Scanner, TokenKind } from "../syntax/scanner";
import { MAX_SQL_BYTES, SqlText, syntaxFault } from "../syntax/sql-text";
import { SourceMap } from "./source-map";

const TOO_LONG = syntaxFault("As the server needs it, the statement is over the limit of 64 MiB");
/** For a query's mark, and for a few edits. */
const SPARE_BYTES = 256;

/** Builds the server's text out of pieces of the user's and of the driver's. */
export class Splicer {
  fault: Fault | null = null;
  readonly out: ByteBuffer = new ByteBuffer();
  readonly sourceMap: SourceMap;
  private readonly scanner: Scanner;

  constructor(readonly sql: SqlText) {
    this.sourceMap = new SourceMap(sql.start);
    this.scanner = new Scanner(sql.text, sql.isTableModel);
    // Growing step by step would leave several times a long text behind.
    const size = sql.end - sql.start;
    this.out.ensure(size + (size >> 6) + SPARE_BYTES);
  }

  /** Whether writing has to stop. */
  get hasFailed(): bool {
    if (this.fault === null && this.out.size > MAX_SQL_BYTES) this.fault = TOO_LONG;
    return this.fault !== null;
  }

  /** Fails before the bytes take any memory, if they would not fit. */
  protected lacksRoomFor(size: i32): bool {
    if (this.fault === null && size > MAX_SQL_BYTES - this.out.size) this.fault = TOO_LONG;
    return this.fault !== null;
  }

  put(text: string): void {
    if (!this.hasFailed) appendUtf8(this.out, text);
  }

  putName(name: string): void {
    this.put(quoteName(name, this.sql.isTableModel));
  }

  /** Keeps what comes next from joining the text so far into a word, a comment, a date or a prefixed string. */
  separate(): void {
    const last = this.out.size == 0 ? Ascii.Space : <i32>load<u8>(this.out.start + <usize>this.out.size - 1);
    if (last > Ascii.Space && last != Ascii.Open) this.out.appendByte(Ascii.Space);
  }

  /** The same, for the user's text from this position on. */
  separateFrom(position: i32): void {
    const next = position >= this.sql.end ? Ascii.Space : <i32>load<u8>(this.sql.text.start + <usize>position);
    if (next > Ascii.Space && next != Ascii.Close && next != Ascii.Comma) this.separate();
  }

  /** Whole tokens and the blanks between them, with names and strings in the server's quotes. */
  copy(start: i32, end: i32): void {
    if (start >= end || this.hasFailed) return;
    if (!this.sql.needsRespelling) return this.copyBytes(start, end);
    const scanner = this.scanner.open(start, end);
    for (let position = start; position < end; position = scanner.end) {
      scanner.hasPassedForeignText = false;
      scanner.nextOrComment();
      if (scanner.hasPassedForeignText && scanner.start > position) this.separate();
      else this.copyBytes(position, min(scanner.start, end));
      if (scanner.kind == TokenKind.End) return;
      if (scanner.kind == TokenKind.Comment && !this.sql.isTableModel) this.put(" ");
      else if (scanner.kind == TokenKind.Comment || !scanner.isForeign) this.copyBytes(scanner.start, scanner.end);
      else if (scanner.kind == TokenKind.String) this.copyBytes(scanner.start + 1, scanner.end);
      else this.putName(scanner.name);
    }
  }

  private copyBytes(start: i32, end: i32): void {
    this.sourceMap.add(this.out.size, start, end);
    this.out.append(this.sql.text.start + <usize>start, end - start);
  }
}
