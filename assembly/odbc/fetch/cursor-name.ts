import { AppPointer } from "../../host/app";
import { HandleTable } from "../handles/handle-table";
import { Outcome } from "../outcomes/outcome";
import { Statement } from "../handles/statement";
import { BAD_CURSOR_NAME, DUPLICATE_CURSOR_NAME } from "../../convert/states";
import { readString } from "../text/text-in";
import { TextOut } from "../text/text-out";

export const MAX_CURSOR_NAME_LENGTH = 128;
const GENERATED_PREFIX = "SQL_CUR";

export function sqlGetCursorName(statement: Statement, name: AppPointer, capacity: i32, length: AppPointer): Outcome {
  const text = statement.cursorName != "" ? statement.cursorName : `${GENERATED_PREFIX}${HandleTable.slotOf(statement.id)}`;
  return new TextOut(statement, name, capacity, length).inCharacters().write(text);
}

export function sqlSetCursorName(statement: Statement, text: AppPointer, length: i32): Outcome {
  const name = statement.mayRun() ? readString(statement, text, length, "the cursor's name") : null;
  if (name === null) return Outcome.Error;
  const capitals = name.toUpperCase();
  if (
    name == "" ||
    name.length > MAX_CURSOR_NAME_LENGTH ||
    capitals.startsWith(GENERATED_PREFIX) ||
    capitals.startsWith("SQLCUR")
  ) {
    return statement.fail(
      BAD_CURSOR_NAME,
      `A cursor's name has 1 to ${MAX_CURSOR_NAME_LENGTH} characters, and does not start with SQL_CUR`,
    );
  }
  const others = statement.connection.children;
  for (let i = 0; i < others.length; i++) {
    const other = others[i];
    if (other !== statement && other instanceof Statement && (<Statement>other).cursorName.toUpperCase() == capitals) {
      return statement.fail(DUPLICATE_CURSOR_NAME, `Another statement has the cursor name ${name}`);
    }
  }
  statement.cursorName = name;
  return Outcome.Success;
}
