import { SQL_COMMIT, SQL_ROLLBACK } from "../../../idl/odbc-constants";
import { Connection } from "../handles/connection";
import { Descriptor } from "../handles/descriptor";
import { connectionOf } from "../handles/family";
import { Handle } from "../handles/handle";
import { Outcome } from "../outcomes/outcome";
import { Statement } from "../handles/statement";
import { BAD_COMPLETION_TYPE, BAD_OPTION, NOT_IMPLEMENTED } from "../../convert/states";

/** IoTDB has no transactions. Every write is final at once, so only a rollback that would have to undo one can fail. */
export function sqlEndTran(handle: Handle, completion: i32): Outcome {
  if (handle instanceof Statement || handle instanceof Descriptor)
    return handle.fail(BAD_OPTION, "Only a connection has transactions");
  if (completion != SQL_COMMIT && completion != SQL_ROLLBACK) {
    return handle.fail(BAD_COMPLETION_TYPE, `The completion type ${completion} is neither commit nor rollback`);
  }
  // For an environment, the driver manager calls each of its connections.
  const connection = connectionOf(handle);
  if (connection === null) return Outcome.Success;
  if (connection.requireSession(connection) === null) return Outcome.Error;
  return endTransaction(connection, connection, completion);
}

export function endTransaction(caller: Handle, connection: Connection, completion: i32): Outcome {
  const hasWritten = connection.hasWritten;
  connection.hasWritten = connection.isInTransaction = false;
  if (completion == SQL_COMMIT || !hasWritten) return Outcome.Success;
  return caller.fail(NOT_IMPLEMENTED, "IoTDB has no transactions, so nothing was rolled back: the writes stay");
}
