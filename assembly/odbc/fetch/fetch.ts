import {
  SQL_ADD,
  SQL_FETCH_NEXT,
  SQL_FETCH_RELATIVE,
  SQL_LOCK_NO_CHANGE,
  SQL_LOCK_UNLOCK,
  SQL_REFRESH,
} from "../../../idl/odbc-constants";
import { cTypeSize } from "../../convert/out/c-types";
import { App, AppPointer } from "../../host/app";
import { appendFromRow } from "../append/append";
import { AFTER_END, BEFORE_START, Cursor } from "../handles/cursor/cursor";
import { ReadAhead } from "../handles/cursor/read-ahead";
import { refuseColumnNumber } from "../describe/describe";
import { HandleKind } from "../handles/handle-table";
import { Outcome } from "../outcomes/outcome";
import { readAhead } from "./offer";
import { mayFinishFetch } from "./polling";
import { scrollTarget } from "./scroll";
import { Running, Statement } from "../handles/statement";
import {
  BAD_CURSOR_POSITION,
  BAD_CURSOR_STATE,
  BAD_C_TYPE,
  BAD_FETCH_TYPE,
  BAD_INDEX,
  BAD_LENGTH,
  BAD_OPTION,
  BAD_ROW,
  NOT_IMPLEMENTED,
  TEXT_TOO_LONG,
} from "../../convert/states";

/** Fills the bound columns from row `start` on. */
function fetchRowset(
  statement: Statement,
  cursor: Cursor,
  start: i64,
  size: i32,
  statuses: AppPointer,
  fetched: AppPointer,
): Outcome {
  const rows = cursor.rows;
  const bindings = cursor.bindings;
  if (!bindings.beginRowset(statement, statement.descriptor(HandleKind.AppRows))) return Outcome.Error;
  rows.keepFrom = start;
  let count = 0;
  while (count < size && start != BEFORE_START && start != AFTER_END && rows.reach(start + count)) {
    const run = <i32>min<i64>(size - count, rows.blockEnd - start - count);
    if (statement.options.retrievesData) bindings.convert(rows.block, <i32>(start + count - rows.blockStart), run, count);
    count += run;
  }

  const failure = count < size ? rows.failure : null;
  // A short rowset reads as the result's end, so one that a failure cut short is not delivered.
  if (failure !== null) count = 0;
  else cursor.rowsetStart = count > 0 || start == BEFORE_START ? start : AFTER_END;
  cursor.rowsetSize = failure === null ? size : cursor.rowsetSize;
  cursor.rowsetRows = count;
  cursor.standOn(start);
  App.writeLength(fetched, count);
  if (failure !== null) return statement.failWith(failure);
  if (count == 0) return Outcome.NoData;
  if (statuses != 0) bindings.writeStatuses(statuses, count, size);
  const cut = bindings.cutColumn;
  if (cut !== null && statement.connection.cutsTextSilently)
    return statement.fail(
      TEXT_TOO_LONG,
      `Column ${cut.label}: a value is too long for this program's buffer; raise the key textsize`,
    );
  // Without a status array the application could not tell which rows are wrong.
  if (bindings.errorRows == count || (bindings.errorRows > 0 && statuses == 0)) return Outcome.Error;
  if (!statement.diagnostics.isEmpty) statement.diagnostics.sortByRow();
  return Outcome.Success;
}

function fetchAt(
  statement: Statement,
  orientation: i32,
  offset: i64,
  size: i32,
  statuses: AppPointer,
  fetched: AppPointer,
): Outcome {
  const cursor = statement.cursor;
  if (cursor === null) return statement.refuseWithoutCursor();
  if (statement.options.isAsync || statement.running != Running.Nothing) {
    const isOver = mayFinishFetch(statement, cursor, orientation, offset, size);
    statement.running = isOver ? Running.Nothing : Running.Fetch;
    if (!isOver) return Outcome.StillExecuting;
  } else {
    statement.patience.restart();
  }
  if (orientation == SQL_FETCH_NEXT) return fetchRowset(statement, cursor, cursor.nextStart, size, statuses, fetched);

  if (orientation < SQL_FETCH_NEXT || orientation > SQL_FETCH_RELATIVE) {
    return statement.fail(BAD_FETCH_TYPE, `The fetch orientation ${orientation} is not supported`);
  }
  if (!cursor.isScrollable)
    return statement.fail(BAD_FETCH_TYPE, "The cursor is forward-only; ask for a static one before executing");
  const start = scrollTarget(statement, cursor, orientation, offset, size);
  // A position counted from the end is wrong if the end never came.
  const failure = cursor.rows.failure;
  return failure !== null ? statement.failWith(failure) : fetchRowset(statement, cursor, start, size, statuses, fetched);
}

export function sqlFetchScroll(statement: Statement, orientation: i32, offset: i64): Outcome {
  const result = statement.descriptor(HandleKind.ImplementationRows);
  const size = statement.descriptor(HandleKind.AppRows).arraySize;
  return fetchAt(statement, orientation, offset, size, result.statusArray, result.processedPointer);
}

export function sqlFetch(statement: Statement): Outcome {
  const outcome = sqlFetchScroll(statement, SQL_FETCH_NEXT, 0);
  if (outcome == Outcome.Success && ReadAhead.isWanted) readAhead(statement);
  return outcome;
}

export function sqlExtendedFetch(
  statement: Statement,
  orientation: i32,
  offset: i64,
  fetched: AppPointer,
  statuses: AppPointer,
): Outcome {
  const outcome = fetchAt(statement, orientation, offset, statement.options.rowsetSize, statuses, fetched);
  const cursor = statement.cursor;
  if (cursor === null) return outcome;
  cursor.isExtended = true;
  // After an error the cursor may not know the size of this array.
  cursor.extendedStatuses = cursor.rowsetSize == statement.options.rowsetSize ? statuses : 0;
  return outcome;
}

/** Picks the row of a rowset that SQLGetData reads, or adds rows. */
export function sqlSetPos(statement: Statement, row: i64, operation: i32, lock: i32): Outcome {
  const cursor = statement.cursor;
  if (cursor === null) return statement.refuseWithoutCursor();
  if (operation > SQL_ADD || lock > SQL_LOCK_UNLOCK)
    return statement.fail(BAD_OPTION, "The operation or the lock type is unknown");
  if (operation == SQL_ADD) return appendFromRow(statement, row, lock);
  if (operation > SQL_REFRESH) {
    const state = cursor.appendsTo === null ? BAD_OPTION : NOT_IMPLEMENTED;
    return statement.fail(state, "A cursor cannot change or delete rows; use UPDATE and DELETE");
  }
  if (operation == SQL_REFRESH || lock != SQL_LOCK_NO_CHANGE)
    return statement.fail(NOT_IMPLEMENTED, "Rows cannot be refreshed or locked");
  if (cursor.rowsetRows == 0) return statement.fail(BAD_CURSOR_STATE, "The cursor is not on a rowset; fetch one first");
  if (row == 0) return statement.fail(BAD_CURSOR_POSITION, "The cursor stands on one row, counted from 1");
  if (<u64>row > <u64>cursor.rowsetRows)
    return statement.fail(BAD_ROW, `The rowset has rows 1 to ${cursor.rowsetRows}, not ${row}`);
  cursor.standOn(cursor.rowsetStart + row - 1);
  return Outcome.Success;
}

export function sqlBindCol(
  statement: Statement,
  number: i32,
  cType: i32,
  value: AppPointer,
  capacity: i64,
  indicator: AppPointer,
): Outcome {
  const descriptor = statement.descriptor(HandleKind.AppRows);
  const isUnbinding = (value | indicator) == 0;
  if (isUnbinding && (number == 0 || number > descriptor.records.length)) return Outcome.Success;
  if (number == 0) return statement.fail(BAD_INDEX, "Column 0 is the bookmark, and the driver has none");
  if (number > i16.MAX_VALUE) return refuseColumnNumber(statement, number, i16.MAX_VALUE);
  if (!isUnbinding && cTypeSize(cType) < 0) return statement.fail(BAD_C_TYPE, `The C type ${cType} is unknown`);
  if (capacity < 0) return statement.fail(BAD_LENGTH, `The buffer's length is ${capacity}`);

  descriptor.edit(number).bind(cType, value, capacity, indicator);
  descriptor.dropUnboundTail();
  return Outcome.Success;
}
