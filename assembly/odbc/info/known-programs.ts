// Two programs lose data in silence unless the driver knows them. Each asks its own run of questions on connecting.
import {
  SQL_GETDATA_EXTENSIONS,
  SQL_MAX_COLUMN_NAME_LEN,
  SQL_SCHEMA_USAGE,
  SQL_TXN_ISOLATION_OPTION,
} from "../../../idl/odbc-constants";
import { AppPointer } from "../../host/app";
import { Connection, Program } from "../handles/connection";

const NODE_ODBC_QUESTIONS: StaticArray<u16> = [
  <u16>SQL_MAX_COLUMN_NAME_LEN,
  <u16>SQL_TXN_ISOLATION_OPTION,
  <u16>SQL_GETDATA_EXTENSIONS,
];
const R_ODBC_QUESTIONS: StaticArray<u16> = [<u16>SQL_GETDATA_EXTENSIONS, <u16>SQL_SCHEMA_USAGE];

/** Both end their run before their first statement, with neither a buffer's size nor a pointer for the length. */
export function recogniseProgram(connection: Connection, type: i32, capacity: i32, length: AppPointer): void {
  const mayBeInRun = length == 0 && connection.children.length == 0;
  connection.lastQuestions = mayBeInRun ? (connection.lastQuestions << 16) | (<u16>type) : 0;
  if (capacity != 0) return;
  if (endsWith(connection.lastQuestions, NODE_ODBC_QUESTIONS)) connection.program = Program.NodeOdbc;
  else if (endsWith(connection.lastQuestions, R_ODBC_QUESTIONS)) connection.program = Program.ROdbc;
}

function endsWith(asked: u64, questions: StaticArray<u16>): bool {
  for (let i = questions.length - 1; i >= 0; i--, asked >>= 16) if (<u16>asked != questions[i]) return false;
  return true;
}
