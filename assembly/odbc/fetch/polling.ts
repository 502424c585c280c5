import { SQL_FETCH_ABSOLUTE, SQL_FETCH_LAST, SQL_FETCH_NEXT, SQL_FETCH_RELATIVE } from "../../../idl/odbc-constants";
import { AFTER_END, Cursor } from "../handles/cursor/cursor";
import { Running, Statement } from "../handles/statement";

/** Whether a fetch can end now. The arguments are those of SQLFetchScroll. */
export function mayFinishFetch(statement: Statement, cursor: Cursor, orientation: i32, offset: i64, size: i32): bool {
  if (statement.running == Running.Nothing) statement.patience.restart();
  const start = cursor.nextStart;
  if (start == AFTER_END || (orientation != SQL_FETCH_NEXT && !cursor.isScrollable)) return true;
  const countsFromEnd = orientation == SQL_FETCH_LAST || (orientation == SQL_FETCH_ABSOLUTE && offset < 0);
  const ahead =
    orientation == SQL_FETCH_ABSOLUTE || orientation == SQL_FETCH_RELATIVE
      ? min<i64>(max<i64>(offset, 0), i64.MAX_VALUE >> 1)
      : 0;
  cursor.rows.keepFrom = start;
  return cursor.rows.gather(countsFromEnd ? i64.MAX_VALUE : start + ahead + size) || statement.patience.remainingMs() == 0;
}
