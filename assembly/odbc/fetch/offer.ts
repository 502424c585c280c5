import { Cursor } from "../handles/cursor/cursor";
import { ReadAhead } from "../handles/cursor/read-ahead";
import { HandleKind } from "../handles/handle-table";
import { Running, Statement } from "../handles/statement";

/** A short result is not worth the memory. */
const FIRST_ROW_AHEAD = 4;

/** Whether the next SQLFetch only steps to the next row and converts it. */
function stepsPlainly(statement: Statement, cursor: Cursor): bool {
  const descriptor = statement.descriptor(HandleKind.AppRows);
  const isOneRow = descriptor.arraySize == 1 && cursor.rowsetSize == 1 && cursor.rowsetRows == 1;
  const isAsync = statement.options.isAsync || statement.running != Running.Nothing;
  return isOneRow && descriptor.bindOffsetPointer == 0 && statement.options.retrievesData && !isAsync;
}

/** After a call that succeeded. The host cannot clear a warning, so there must be none. */
export function offerRows(statement: Statement, cursor: Cursor): void {
  const ahead = cursor.ahead;
  if (ahead === null || !statement.diagnostics.isEmpty || !stepsPlainly(statement, cursor)) return;
  const descriptor = statement.descriptor(HandleKind.AppRows);
  const result = statement.descriptor(HandleKind.ImplementationRows);
  if (ahead.offer(statement.id, cursor.currentRow, cursor.progressColumn, descriptor, result)) Cursor.offered = cursor;
}

/** After an SQLFetch that gave a row. */
export function readAhead(statement: Statement): void {
  const cursor = statement.cursor!;
  if (cursor.currentRow < FIRST_ROW_AHEAD || !stepsPlainly(statement, cursor)) return;
  if (cursor.ahead === null) cursor.ahead = new ReadAhead(cursor.columns);
  const descriptor = statement.descriptor(HandleKind.AppRows);
  const result = statement.descriptor(HandleKind.ImplementationRows);
  cursor.ahead!.noteFetched(cursor.currentRow, cursor.rows, cursor.bindings, descriptor, result);
  offerRows(statement, cursor);
}
