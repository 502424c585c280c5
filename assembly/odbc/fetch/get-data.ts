import { SQL_ARD_TYPE, SQL_C_DEFAULT, SQL_C_NUMERIC, SQL_INTERVAL_YEAR } from "../../../idl/odbc-constants";
import { cTypeSize } from "../../convert/out/c-types";
import { Converter } from "../../convert/out/converter";
import { PlainForm, deliverPlainCell } from "../../convert/out/plain-cell";
import { Target } from "../../convert/out/target";
import { AppPointer } from "../../host/app";
import { Cursor } from "../handles/cursor/cursor";
import { refuseColumnNumber } from "../describe/describe";
import { DescriptorRecord } from "../handles/descriptor";
import { Diagnostic } from "../outcomes/diagnostics";
import { HandleKind } from "../handles/handle-table";
import { Outcome } from "../outcomes/outcome";
import { offerRows } from "./offer";
import { Statement } from "../handles/statement";
import { BAD_CURSOR_POSITION, BAD_CURSOR_STATE, BAD_LENGTH, NULL_POINTER } from "../../convert/states";

const target = new Target();
const defaults = new DescriptorRecord();

/** Types with a precision take it from the row descriptor only if the application says SQL_ARD_TYPE. */
function resolvePrecision(statement: Statement, number: i32, cType: i32): i32 {
  const records = statement.descriptor(HandleKind.AppRows).records;
  const isFromDescriptor = cType == SQL_ARD_TYPE && number <= records.length;
  if (!isFromDescriptor) defaults.setType(cType == SQL_ARD_TYPE ? SQL_C_DEFAULT : cType);
  const record = isFromDescriptor ? records[number - 1] : defaults;
  record.applyPrecision(target);
  return record.conciseType;
}

function refuseWithoutRow(statement: Statement, cursor: Cursor): Outcome {
  if (cursor.rowsetRows == 0) return statement.fail(BAD_CURSOR_STATE, "The cursor is not on a row; fetch one first");
  return statement.fail(BAD_CURSOR_POSITION, "The rowset is too large for this row to be kept; fetch fewer rows at a time");
}

/** Power BI, .NET and pyodbc read every cell this way: for the first time, whole, and as the same type as in the row before. */
export function sqlGetData(
  statement: Statement,
  number: i32,
  cType: i32,
  value: AppPointer,
  capacity: i64,
  indicator: AppPointer,
): Outcome {
  const cursor = statement.cursor;
  if (cursor !== null && number != cursor.progressColumn && value != 0 && indicator != 0 && cursor.rowsetRows != 0) {
    const rows = cursor.rows;
    const cells = rows.block.columns;
    const row = cursor.currentRow;
    if (<u32>(number - 1) < <u32>cursor.columns.length && row >= rows.blockStart && row < rows.blockEnd) {
      const converter = unchecked(cursor.columns[number - 1]).lastConverterTo(cType);
      const cell = unchecked(cells[number - 1]).cell(<i32>(row - rows.blockStart));
      const form = converter === null || cell == 0 ? PlainForm.None : converter.plainForm;
      if (inline.always(deliverPlainCell(form, cell, value, capacity, indicator))) {
        cursor.progressColumn = number;
        cursor.progressType = cType;
        cursor.progress.finished = true;
        if (cursor.ahead !== null) noteWholeCell(statement, cursor, number, cType, converter!);
        return Outcome.Success;
      }
    }
  }
  return getAnyData(statement, number, cType, value, capacity, indicator);
}

function noteWholeCell(statement: Statement, cursor: Cursor, number: i32, cType: i32, converter: Converter): void {
  cursor.ahead!.noteAsked(number - 1, cType, converter);
  offerRows(statement, cursor);
}

function getAnyData(
  statement: Statement,
  number: i32,
  cType: i32,
  value: AppPointer,
  capacity: i64,
  indicator: AppPointer,
): Outcome {
  const cursor = statement.cursor;
  if (cursor === null) return statement.refuseWithoutCursor();
  const rows = cursor.rows;
  if (cursor.rowsetRows == 0 || !rows.reach(cursor.currentRow)) return refuseWithoutRow(statement, cursor);
  if (<u32>(number - 1) >= <u32>cursor.columns.length) return refuseColumnNumber(statement, number, cursor.columns.length);
  const hasPrecision = cType == SQL_ARD_TYPE || cType == SQL_C_NUMERIC || cType >= SQL_INTERVAL_YEAR;
  if (hasPrecision) cType = resolvePrecision(statement, number, cType);
  const column = unchecked(cursor.columns[number - 1]);
  const converter = column.converterTo(cType);
  if (converter === null) return column.refuseConversion(statement, cType);
  if ((value | indicator) == 0)
    return statement.fail(NULL_POINTER, "The pointers for the value and for its length are both null");
  if (capacity < 0 && cTypeSize(column.resolve(cType)) == 0)
    return statement.fail(BAD_LENGTH, `The buffer's length is ${capacity}`);

  const progress = cursor.progress;
  if (number != cursor.progressColumn || cType != cursor.progressType) {
    cursor.progressColumn = number;
    cursor.progressType = cType;
    progress.deliveredBytes = 0;
    progress.finished = false;
  } else if (progress.finished) return Outcome.NoData;

  target.value = value;
  target.capacity = <i32>min<i64>(capacity, i32.MAX_VALUE);
  target.indicator = indicator;
  target.length = indicator;
  const cell = unchecked(rows.block.columns[number - 1]).cell(<i32>(cursor.currentRow - rows.blockStart));
  const fault = converter.readCell(cell, target, progress);
  if (fault === null && cursor.ahead !== null && !hasPrecision) noteWholeCell(statement, cursor, number, cType, converter);
  if (fault === null) return Outcome.Success;
  // Straight to the records, since the log takes no line per cell.
  statement.diagnostics.add(new Diagnostic(fault.sqlState, fault.message).at(cursor.currentRow - cursor.rowsetStart + 1, number));
  return fault.isWarning ? Outcome.Success : Outcome.Error;
}
