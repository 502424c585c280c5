import { SQL_GETDATA_EXTENSIONS, SQL_MAX_COLUMN_NAME_LEN, SQL_TXN_ISOLATION_OPTION } from "../../../idl/odbc-constants";
import { AppPointer } from "../../host/app";
import { Connection } from "../handles/connection";

/** What node-odbc asks on connecting, in a row, with no statement yet and no pointer for a length. */
const QUESTIONS: StaticArray<i32> = [SQL_MAX_COLUMN_NAME_LEN, SQL_TXN_ISOLATION_OPTION, SQL_GETDATA_EXTENSIONS];

/** node-odbc reads neither warnings nor a text's length, so only an error tells its user that a text was cut. */
export function watchForNodeOdbc(connection: Connection, type: i32, length: AppPointer): void {
  if (connection.isNodeOdbc) return;
  const isNext = type == QUESTIONS[connection.nodeOdbcQuestions] && length == 0 && connection.children.length == 0;
  connection.nodeOdbcQuestions = isNext ? connection.nodeOdbcQuestions + 1 : 0;
  connection.isNodeOdbc = connection.nodeOdbcQuestions == QUESTIONS.length;
}
