import { findSecret, isWordUnit, starSecret } from "../../iotdb/session/secrets";
import { unquoteName } from "./quoting";
import { Scanner, TokenKind } from "./scanner";
import { SqlText } from "./sql-text";

const WITHHELD = "The message is withheld, since it may quote the statement's password";
const MAX_SECRET_BYTES = 1024;

/** Moves to the name in CREATE USER or ALTER USER, and says whether there is one. */
function findUserName(scanner: Scanner): bool {
  for (let followsVerb = false; scanner.next(); followsVerb = scanner.is("CREATE") || scanner.is("ALTER")) {
    if (followsVerb && scanner.is("USER")) return scanner.next();
  }
  return false;
}

function showsAnyWord(message: string, secret: string): bool {
  for (let start = 0, end = 1; start < secret.length; start = end++) {
    if (!isWordUnit(secret.charCodeAt(start))) continue;
    // Releases differ in which letters beyond ASCII a word may have.
    const isAscii = secret.charCodeAt(start) < 0x80;
    while (isWordUnit(secret.charCodeAt(end)) && secret.charCodeAt(end) < 0x80 == isAscii) end++;
    if (findSecret(message, secret.substring(start, end)) >= 0) return true;
  }
  return false;
}

/** A message about a statement, without a password that it sets. That may be badly quoted, so all the rest counts as secret. */
export function hidePasswords(sql: SqlText, message: string): string {
  // A password that is badly quoted may hold a semicolon, so this reads on past the statement's end.
  const scanner = new Scanner(sql.text, sql.isTableModel).open(sql.start, sql.text.size);
  if (!findUserName(scanner)) return message;
  let start = scanner.end;
  while (scanner.next() && (scanner.is("SET") || scanner.is("PASSWORD"))) start = scanner.end;
  if (scanner.is("RENAME") || scanner.is("ACCOUNT")) return message;
  if (sql.text.size - start > MAX_SECRET_BYTES) return WITHHELD;

  const rest = scanner.slice(start, sql.text.size).trim();
  if (scanner.kind == TokenKind.String || scanner.kind == TokenKind.QuotedName) {
    message = starSecret(message, scanner.slice(scanner.start + 1, scanner.end - 1));
    message = starSecret(message, unquoteName(scanner.slice(scanner.start, scanner.end)));
  }
  message = starSecret(message, rest);
  return showsAnyWord(message, rest) ? WITHHELD : message;
}
