import { decodeUtf8 } from "as-thrift/assembly";
import { AppPointer } from "../host/app";
import { noteGarbage } from "../host/garbage";
import { SqlText } from "../sql/sql-text";
import { translateSql } from "../sql/translate";
import { SqlContext } from "../sql/translation";
import { Connection } from "./connection";
import { Outcome } from "./outcome";
import { readUtf8 } from "./text-in";
import { TextOut } from "./text-out";

const INTEGER_BYTES = 4;

/** The text that would be sent, with its parameter markers still in it. Nothing is sent. */
export function sqlNativeSql(
  connection: Connection,
  address: AppPointer,
  length: i32,
  native: AppPointer,
  capacity: i32,
  nativeLength: AppPointer,
): Outcome {
  const session = connection.requireSession(connection);
  if (session === null) return Outcome.Error;
  const text = readUtf8(connection, address, length, "the SQL");
  if (text === null) return Outcome.Error;
  const context = new SqlContext(connection.currentCatalog, session.options.user, session.server, connection.settings, true);
  const translation = translateSql(new SqlText(text, connection.isTableModel), context);
  const fault = translation.fault;
  if (fault !== null) return connection.reportFault(fault);
  noteGarbage(translation.text.size * 5);
  const out = new TextOut(connection, native, capacity, nativeLength, INTEGER_BYTES).inCharacters();
  return out.write(decodeUtf8(translation.text.start, translation.text.size));
}
