import { Cause, Failure } from "../../iotdb/failure";
import { Appetite } from "../../iotdb/session/bare-session";
import { RowReader } from "../../iotdb/session/row-reader";
import { Session } from "../../iotdb/session/session";
import { Statement } from "../handles/statement";

/**
 * Deleting rows that the server still has in memory can lose other rows, leave rows of NULLs, or move values to other times.
 * Rows in files are safe, so their database is flushed first. After false the statement has the error, and nothing may be deleted.
 */
export function flushBeforeDeleting(statement: Statement, session: Session, subject: string): bool {
  const failure = session.options.isTableModel ? flush(statement, session, subject) : flushDevice(statement, session, subject);
  if (failure === null) return true;
  if (failure.cause != Cause.Status) {
    statement.failWith(failure);
    return false;
  }
  const risk = `IoTDB ${session.server.version} can damage a device's other recent rows when it deletes one that is not yet in a file`;
  statement.warn("01000", `${risk}, and it refused the FLUSH that avoids this: ${failure.message}`);
  return true;
}

function flush(statement: Statement, session: Session, database: string): Failure | null {
  return session.executeText(`FLUSH ${database}`, statement.patience).failure;
}

/** Only an aligned device keeps its rows as a table does. */
function flushDevice(statement: Statement, session: Session, device: string): Failure | null {
  const list = new RowReader(session.executeText(`SHOW DEVICES ${device} WITH DATABASE`, statement.patience, Appetite.AllRows));
  let database = "";
  while (list.next()) if (list.text(list.find("isaligned")) == "true") database = list.text(list.find("database"));
  return list.failure !== null || database == "" ? list.failure : flush(statement, session, database);
}
