import { SQL_FETCH_ABSOLUTE, SQL_FETCH_FIRST, SQL_FETCH_LAST, SQL_FETCH_PRIOR } from "../../../idl/odbc-constants";
import { AFTER_END, BEFORE_START, Cursor } from "../handles/cursor/cursor";
import { Statement } from "../handles/statement";
import { FETCHED_BEFORE_START } from "../../convert/states";

/** Beyond any row, and small enough that sums do not overflow. */
const FAR: i64 = 1 << 60;

function rowCountOf(cursor: Cursor): i64 {
  cursor.rows.reach(FAR);
  return cursor.rows.knownRows;
}

/** A rowset that would start before the first row starts there instead, if it reaches that far. */
function clampToStart(statement: Statement, start: i64, distance: i64, size: i32): i64 {
  if (start >= 0) return start;
  if (distance > size) return BEFORE_START;
  statement.warn(FETCHED_BEFORE_START, "The rowset would start before the first row, so it starts there");
  return 0;
}

function absoluteStart(statement: Statement, cursor: Cursor, offset: i64, size: i32): i64 {
  return offset >= 0 ? offset - 1 : clampToStart(statement, rowCountOf(cursor) + offset, -offset, size);
}

function relativeStart(statement: Statement, cursor: Cursor, offset: i64, size: i32): i64 {
  const start = cursor.rowsetStart;
  if (start == BEFORE_START) return offset > 0 ? offset - 1 : BEFORE_START;
  if (start == AFTER_END) return offset < 0 ? absoluteStart(statement, cursor, offset, size) : AFTER_END;
  return start == 0 && offset < 0 ? BEFORE_START : clampToStart(statement, start + offset, -offset, size);
}

/** Where a scrollable cursor's next rowset starts, by the rules of SQLFetchScroll. */
export function scrollTarget(statement: Statement, cursor: Cursor, orientation: i32, offset: i64, size: i32): i64 {
  offset = max(-FAR, min(offset, FAR));
  if (orientation == SQL_FETCH_FIRST) return 0;
  if (orientation == SQL_FETCH_LAST) return max<i64>(0, rowCountOf(cursor) - size);
  if (orientation == SQL_FETCH_ABSOLUTE) return absoluteStart(statement, cursor, offset, size);
  return relativeStart(statement, cursor, orientation == SQL_FETCH_PRIOR ? -size : offset, size);
}
