import {
  SQL_DIAG_CLASS_ORIGIN,
  SQL_DIAG_COLUMN_NUMBER,
  SQL_DIAG_CONNECTION_NAME,
  SQL_DIAG_CURSOR_ROW_COUNT,
  SQL_DIAG_DYNAMIC_FUNCTION,
  SQL_DIAG_DYNAMIC_FUNCTION_CODE,
  SQL_DIAG_INSERT,
  SQL_DIAG_MESSAGE_TEXT,
  SQL_DIAG_NATIVE,
  SQL_DIAG_NUMBER,
  SQL_DIAG_RETURNCODE,
  SQL_DIAG_ROW_COUNT,
  SQL_DIAG_ROW_NUMBER,
  SQL_DIAG_SELECT_CURSOR,
  SQL_DIAG_SERVER_NAME,
  SQL_DIAG_SQLSTATE,
  SQL_DIAG_SUBCLASS_ORIGIN,
  SQL_DIAG_UNKNOWN_STATEMENT,
  SQL_SQLSTATE_SIZE,
} from "../../../idl/odbc-constants";
import { App, AppPointer } from "../../host/app";
import { Diagnostic } from "../outcomes/diagnostics";
import { connectionOf } from "../handles/family";
import { Handle } from "../handles/handle";
import { Outcome } from "../outcomes/outcome";
import { Statement } from "../handles/statement";
import { TextOut } from "../text/text-out";

const ODBC_SUBCLASSES: string[] = [
  "HY095",
  "HY097",
  "HY098",
  "HY099",
  "HY100",
  "HY101",
  "HY105",
  "HY107",
  "HY109",
  "HY110",
  "HY111",
];

function originOf(sqlState: string, ofSubclass: bool): string {
  const isOdbcSubclass = sqlState.charAt(2) == "S" || sqlState.startsWith("HYT") || ODBC_SUBCLASSES.includes(sqlState);
  return sqlState.startsWith("IM") || (ofSubclass && isOdbcSubclass) ? "ODBC 3.0" : "ISO 9075";
}

function textOutcome(out: TextOut, text: string): Outcome {
  return out.put(text) ? Outcome.Success : Outcome.SuccessWithInfo;
}

function numberOutcome(value: AppPointer, number: i64, size: i32): Outcome {
  App.writeInteger(value, number, size);
  return Outcome.Success;
}

export function sqlGetDiagRec(
  handle: Handle,
  number: i32,
  sqlState: AppPointer,
  nativeCode: AppPointer,
  message: AppPointer,
  capacity: i32,
  length: AppPointer,
): Outcome {
  if (number < 1 || capacity < 0) return Outcome.Error;
  if (number > handle.diagnostics.records.length) return Outcome.NoData;
  const record = handle.diagnostics.records[number - 1];
  new TextOut(handle, sqlState, SQL_SQLSTATE_SIZE + 1, 0).inCharacters().put(record.sqlState);
  App.writeI32(nativeCode, record.nativeCode);
  return textOutcome(new TextOut(handle, message, capacity, length).inCharacters(), record.message);
}

function statementField(statement: Statement, field: i32, value: AppPointer, out: TextOut): Outcome {
  const cursor = statement.cursor;
  if (field == SQL_DIAG_ROW_COUNT) return numberOutcome(value, statement.affectedRows, App.lengthBytes);
  if (field == SQL_DIAG_CURSOR_ROW_COUNT) return numberOutcome(value, cursor !== null ? cursor.totalRows : 0, App.lengthBytes);
  const code =
    cursor !== null ? SQL_DIAG_SELECT_CURSOR : statement.affectedRows >= 0 ? SQL_DIAG_INSERT : SQL_DIAG_UNKNOWN_STATEMENT;
  if (field == SQL_DIAG_DYNAMIC_FUNCTION_CODE) return numberOutcome(value, code, 4);
  return textOutcome(out, code == SQL_DIAG_SELECT_CURSOR ? "SELECT CURSOR" : code == SQL_DIAG_INSERT ? "INSERT" : "");
}

function recordField(handle: Handle, record: Diagnostic, field: i32, value: AppPointer, out: TextOut): Outcome {
  const connection = connectionOf(handle);
  switch (field) {
    case SQL_DIAG_SQLSTATE:
      return textOutcome(out, record.sqlState);
    case SQL_DIAG_MESSAGE_TEXT:
      return textOutcome(out, record.message);
    case SQL_DIAG_NATIVE:
      return numberOutcome(value, record.nativeCode, 4);
    case SQL_DIAG_ROW_NUMBER:
      return numberOutcome(value, record.rowNumber, App.lengthBytes);
    case SQL_DIAG_COLUMN_NUMBER:
      return numberOutcome(value, record.columnNumber, 4);
    case SQL_DIAG_CLASS_ORIGIN:
    case SQL_DIAG_SUBCLASS_ORIGIN:
      return textOutcome(out, originOf(record.sqlState, field == SQL_DIAG_SUBCLASS_ORIGIN));
    case SQL_DIAG_CONNECTION_NAME:
      return textOutcome(out, connection !== null ? connection.serverName : "");
    case SQL_DIAG_SERVER_NAME:
      return textOutcome(out, connection !== null ? connection.config.dataSource : "");
    default:
      return Outcome.Error;
  }
}

export function sqlGetDiagField(
  handle: Handle,
  number: i32,
  field: i32,
  value: AppPointer,
  capacity: i32,
  length: AppPointer,
): Outcome {
  const records = handle.diagnostics.records;
  const out = new TextOut(handle, value, capacity, length);
  switch (field) {
    case SQL_DIAG_NUMBER:
      return numberOutcome(value, records.length, 4);
    case SQL_DIAG_RETURNCODE:
      return numberOutcome(value, handle.lastOutcome, 2);
    case SQL_DIAG_ROW_COUNT:
    case SQL_DIAG_CURSOR_ROW_COUNT:
    case SQL_DIAG_DYNAMIC_FUNCTION:
    case SQL_DIAG_DYNAMIC_FUNCTION_CODE:
      return handle instanceof Statement ? statementField(<Statement>handle, field, value, out) : Outcome.Error;
  }
  if (number < 1) return Outcome.Error;
  return number > records.length ? Outcome.NoData : recordField(handle, records[number - 1], field, value, out);
}
