import { SQL_COLUMN_COUNT, SQL_DESC_COUNT } from "../../../idl/odbc-constants";
import { App, AppPointer } from "../../host/app";
import { KeyInquiry, SQL_CA_SS_COLUMN_KEY } from "../catalog/key-inquiry";
import { NO_SUCH_FIELD, columnNumber, columnText } from "./column-fields";
import { DescribedColumn } from "../handles/cursor/described-column";
import { requireColumns } from "../execute/execute";
import { Handle } from "../handles/handle";
import { Outcome } from "../outcomes/outcome";
import { Statement } from "../handles/statement";
import { BAD_FIELD, BAD_INDEX, NOT_A_QUERY } from "../../convert/states";
import { TextOut } from "../text/text-out";

export function refuseColumnNumber(handle: Handle, number: i32, count: i32): Outcome {
  return handle.fail(BAD_INDEX, `There is no column ${number}; the result has columns 1 to ${count}`);
}

function requireColumn(statement: Statement, number: i32): DescribedColumn | null {
  const columns = requireColumns(statement);
  if (columns === null) return null;
  if (number >= 1 && number <= columns.length) return columns[number - 1];
  if (columns.length == 0) statement.fail(NOT_A_QUERY, "The statement has no result to describe");
  else refuseColumnNumber(statement, number, columns.length);
  return null;
}

function countColumns(statement: Statement, out: AppPointer, size: i32): Outcome {
  const columns = requireColumns(statement);
  if (columns === null) return Outcome.Error;
  App.writeInteger(out, columns.length, size);
  return Outcome.Success;
}

export function sqlNumResultCols(statement: Statement, count: AppPointer): Outcome {
  return countColumns(statement, count, 2);
}

export function sqlDescribeCol(
  statement: Statement,
  number: i32,
  name: AppPointer,
  capacity: i32,
  nameLength: AppPointer,
  sqlType: AppPointer,
  size: AppPointer,
  digits: AppPointer,
  nullable: AppPointer,
): Outcome {
  const column = requireColumn(statement, number);
  if (column === null) return Outcome.Error;
  App.writeI16(sqlType, column.type.sqlType);
  App.writeLength(size, column.type.size);
  App.writeI16(digits, max(0, column.type.digits));
  App.writeI16(nullable, column.nullable);
  if ((name | nameLength) == 0) return Outcome.Success;
  return new TextOut(statement, name, capacity, nameLength).inCharacters().write(column.label);
}

export function sqlColAttribute(
  statement: Statement,
  number: i32,
  field: i32,
  textValue: AppPointer,
  capacity: i32,
  textLength: AppPointer,
  numberValue: AppPointer,
): Outcome {
  if (field == SQL_DESC_COUNT || field == SQL_COLUMN_COUNT) return countColumns(statement, numberValue, App.lengthBytes);
  const column = requireColumn(statement, number);
  if (column === null) return Outcome.Error;
  if (field == SQL_CA_SS_COLUMN_KEY) {
    KeyInquiry.begin(statement.connection.id, requireColumns(statement)!);
    // A refusal would stop .NET from asking again.
    App.writeLength(numberValue, 0);
    return Outcome.Success;
  }
  const text = columnText(column, field);
  if (text !== null) return new TextOut(statement, textValue, capacity, textLength).write(text);
  const value = columnNumber(column, field);
  if (value == NO_SUCH_FIELD) return statement.fail(BAD_FIELD, `A column has no field ${field}`);
  App.writeLength(numberValue, value);
  return Outcome.Success;
}

/** ODBC 2's name for it. Wine's MSDASQL calls this, and Wine's driver manager does not map it. */
// prettier-ignore
export function sqlColAttributes(
  statement: Statement, column: i32, field: i32, value: AppPointer, capacity: i32, length: AppPointer, number: AppPointer,
): Outcome {
  return sqlColAttribute(statement, column, field, value, capacity, length, number);
}
