import { SQL_ADD, SQL_LOCK_NO_CHANGE } from "../../../idl/odbc-constants";
import { BAD_OPTION, BAD_ROW, GENERAL_ERROR, NOT_IMPLEMENTED } from "../../convert/states";
import { Cursor } from "../handles/cursor/cursor";
import { HandleKind } from "../handles/handle-table";
import { Statement } from "../handles/statement";
import { Outcome } from "../outcomes/outcome";
import { AppendRun } from "./append-run";
import { AppendStatuses } from "./append-statuses";
import { bindColumns } from "./appended-column";

/** Null after an error. */
function appendableCursor(statement: Statement): Cursor | null {
  const cursor = statement.cursor;
  if (cursor === null) statement.refuseWithoutCursor();
  if (cursor === null || !statement.mayAsk() || !statement.mayWrite()) return null;
  if (!statement.options.isUpdatable)
    statement.fail(
      BAD_OPTION,
      "The cursor is read-only; to add rows, set SQL_ATTR_CONCURRENCY to SQL_CONCUR_VALUES before executing",
    );
  else if (cursor.appendsTo === null)
    statement.fail(BAD_OPTION, "The cursor is read-only, as its result does not show the columns of one table or device");
  else if (cursor.isTableModel != statement.connection.isTableModel)
    statement.fail(GENERAL_ERROR, "The connection has changed its model since the cursor was opened");
  else return cursor;
  return null;
}

function append(statement: Statement, cursor: Cursor, statuses: AppendStatuses): Outcome {
  statement.affectedRows = 0;
  const columns = bindColumns(statement, cursor);
  return columns === null ? Outcome.Error : new AppendRun(statement, cursor.appendsTo!, columns, statuses).begin();
}

export function sqlBulkOperations(statement: Statement, operation: i32): Outcome {
  if (operation != SQL_ADD) {
    const isByBookmark = operation > SQL_ADD && operation <= SQL_ADD + 3;
    return isByBookmark
      ? statement.fail(NOT_IMPLEMENTED, "The driver has no bookmarks; change rows with UPDATE and DELETE")
      : statement.fail(BAD_OPTION, `The operation ${operation} is unknown`);
  }
  const cursor = appendableCursor(statement);
  if (cursor === null) return Outcome.Error;
  const buffers = statement.descriptor(HandleKind.AppRows);
  const result = statement.descriptor(HandleKind.ImplementationRows);
  const statuses = new AppendStatuses(result.statusArray, 0, buffers.arraySize, buffers.statusArray, result.processedPointer);
  return append(statement, cursor, statuses);
}

/** SQLSetPos with SQL_ADD, as ODBC 2 has it: one row of the buffers, or all of them for row 0. */
export function appendFromRow(statement: Statement, row: i64, lock: i32): Outcome {
  if (lock != SQL_LOCK_NO_CHANGE) return statement.fail(NOT_IMPLEMENTED, "Rows cannot be locked");
  const cursor = appendableCursor(statement);
  if (cursor === null) return Outcome.Error;
  const buffers = statement.descriptor(HandleKind.AppRows);
  const isOdbc2 = statement.connection.settings.odbc2;
  const isExtended = cursor.isExtended || (isOdbc2 && buffers.arraySize == 1);
  const size = isExtended ? statement.options.rowsetSize : buffers.arraySize;
  // ODBC 2 programs keep a spare row behind the rowset for this.
  if (<u64>row > <u64>size + u64(isOdbc2) || row > i32.MAX_VALUE)
    return statement.fail(BAD_ROW, `The rowset has rows 1 to ${size}, not ${row}`);
  const end = row == 0 ? size : <i32>row;
  const array = cursor.isExtended ? cursor.extendedStatuses : statement.descriptor(HandleKind.ImplementationRows).statusArray;
  const hasRoom = end <= (cursor.isExtended ? min(cursor.rowsetSize, size) : size);
  const statuses = new AppendStatuses(hasRoom ? array : 0, row == 0 ? 0 : end - 1, end, row == 0 ? buffers.statusArray : 0, 0);
  return append(statement, cursor, statuses);
}
