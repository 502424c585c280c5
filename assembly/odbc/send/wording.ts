import { ByteBuffer } from "as-thrift/assembly";
import { Ascii } from "../../convert/text/ascii";
import { Cause, Failure } from "../../iotdb/failure";
import { mayBeServersFault } from "../../iotdb/session/status";
import { Plan } from "../../sql/plan/plan";
import { hidePasswords } from "../../sql/syntax/passwords";
import { readStatement } from "../../sql/syntax/script";
import { SqlText, StatementKind } from "../../sql/syntax/sql-text";
import { GENERAL_ERROR, NO_SUCH_TABLE, SYNTAX_OR_ACCESS } from "../../convert/states";

const QUOTE_OPENING = 'Exception occurred: "';
const QUOTE_CLOSING = ". executeStatement failed. ";
const NO_CURRENT_DATABASE = "Database must be specified";
const JAVA_SIGNS: StaticArray<string> = ["java.", "org.apache.", "Cannot invoke", "Exception"];
// prettier-ignore
const REFUSAL_SIGNS: StaticArray<string> = [
  "Unsupported", "unsupported", "not supported", "not support", "only support", "must ", "Unknown type", "should be", "From clause", "Unknown function",
];

function mentionsAny(message: string, signs: StaticArray<string>): bool {
  for (let i = 0; i < signs.length; i++) if (message.includes(signs[i])) return true;
  return false;
}

/** The server quotes what it was sent, which the user may never have written. */
function withoutQuotedSql(message: string, mark: string): string {
  const end = message.lastIndexOf(QUOTE_CLOSING);
  if (end >= 0 && message.includes(QUOTE_OPENING)) return message.slice(end + QUOTE_CLOSING.length);
  return mark == "" ? message : message.replaceAll(mark, "");
}

/** Where a line and a column of the server's, which counts UTF-16 units from 1, lie in the text that it was sent. */
function positionIn(text: ByteBuffer, line: i32, column: i32): i32 {
  let at = 0;
  for (; line > 1 && at < text.size; at++) line -= i32(load<u8>(text.start + at) == <u8>Ascii.LineFeed);
  for (; at < text.size && (column > 1 || (load<u8>(text.start + at) & 0xc0) == 0x80); at++)
    column -= i32((load<u8>(text.start + at) & 0xc0) != 0x80);
  return at;
}

/** Turns the server's `line 1:26` into the line and column of what the user wrote. */
function withUsersPlace(message: string, sql: SqlText, plan: Plan): string {
  const start = message.indexOf("line ");
  const colon = message.indexOf(":", start);
  const line = start < 0 || colon < 0 ? 0 : I32.parseInt(message.substring(start + "line ".length, colon), 10);
  const column = I32.parseInt(message.slice(colon + 1), 10);
  if (line <= 0 || colon - start > "line 1000000".length) return message;
  const sent = positionIn(plan.text!, line, column + i32(!sql.isTableModel));
  const rest = message.slice(colon + 1 + column.toString().length);
  return `${message.slice(0, start)}${sql.placeOf(plan.sourceMap!.positionOf(sent))}${rest.startsWith(":") ? "" : ":"}${rest}`;
}

/** Makes what the server says of a statement speak of what the user wrote. */
export function rewordFailure(failure: Failure, sql: SqlText, plan: Plan, mark: string, version: string): void {
  for (let part: Failure | null = failure; part !== null && part.isServersWord; part = part.next) {
    const suspicion = plan.suspicion;
    let message = withUsersPlace(withoutQuotedSql(part.message, mark), sql, plan);
    const isVague = mayBeServersFault(part);
    if (
      suspicion !== null &&
      part.cause == Cause.Status &&
      (message.includes("From clause") || part.code == 700 || part.code == 305)
    ) {
      part.sqlState = suspicion.sqlState;
      message = `${suspicion.message}. The server says: ${message}`;
    } else if (sql.kind == StatementKind.Query && message.includes(NO_CURRENT_DATABASE)) {
      // Tools probe for a table of their own, and go on only if they are told that there is none.
      part.sqlState = NO_SUCH_TABLE;
    } else if (isVague && mentionsAny(message, REFUSAL_SIGNS)) {
      part.sqlState = SYNTAX_OR_ACCESS;
    } else if (isVague && (message.trim() == "" || mentionsAny(message, JAVA_SIGNS))) {
      part.sqlState = GENERAL_ERROR;
      message = `IoTDB ${version} failed on this statement through a fault of its own; simpler SQL or a later release may work. It says: ${message.trim() == "" ? "nothing" : message}`;
    }
    // Only what was sent has a password that came as a parameter.
    if (sql.markerCount > 0) message = hidePasswords(readStatement(plan.text!, sql.isTableModel), message);
    part.message = hidePasswords(sql, message);
  }
}
