import { ByteBuffer, appendUtf8, decodeUtf8 } from "as-thrift/assembly";
import { Ascii } from "../../convert/text/ascii";
import { TokenKind } from "./scanner";
import { SqlText, StatementKind } from "./sql-text";

const MAX_LOGGED_CHARACTERS = 500;
const MAX_BYTES_PER_CHARACTER = 4;
const ELLIPSIS = "...";
/** In some releases a password needs no quotes, so nothing after these is safe. */
const SECRET_WORDS: StaticArray<string> = ["USER", "PASSWORD"];

/** The start of a statement on one line, without its strings, its comments or a password. */
export function sqlForLog(sql: SqlText, hidesNumbers: bool = false): string {
  const scanner = sql.scan();
  const line = new ByteBuffer();
  const maxBytes = MAX_LOGGED_CHARACTERS * MAX_BYTES_PER_CHARACTER;
  const mayHoldPassword = sql.kind != StatementKind.Query;
  for (; line.size < maxBytes && scanner.kind != TokenKind.End; scanner.next()) {
    if (line.size > 0 && scanner.start > scanner.previousEnd) line.appendByte(Ascii.Space);
    // The tree model reads double quotes as a string's.
    if (scanner.kind == TokenKind.String || (!sql.isTableModel && scanner.firstByte == Ascii.DoubleQuote)) {
      appendUtf8(line, "'***'");
      continue;
    }
    if (hidesNumbers && (scanner.kind == TokenKind.Number || scanner.is("TRUE") || scanner.is("FALSE"))) {
      line.appendByte(Ascii.Question);
      continue;
    }
    for (let at = scanner.start; at < scanner.end && line.size < maxBytes; at++) {
      line.appendByte(max<i32>(load<u8>(sql.text.start + <usize>at), Ascii.Space));
    }
    if (mayHoldPassword && scanner.isAny(SECRET_WORDS)) {
      appendUtf8(line, " " + ELLIPSIS);
      break;
    }
  }
  const text = decodeUtf8(line.start, line.size);
  return text.length > MAX_LOGGED_CHARACTERS ? text.slice(0, MAX_LOGGED_CHARACTERS - ELLIPSIS.length) + ELLIPSIS : text;
}
