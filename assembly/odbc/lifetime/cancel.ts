import { Connection } from "../handles/connection";
import { Handle } from "../handles/handle";
import { Outcome } from "../outcomes/outcome";
import { Running, Statement } from "../handles/statement";
import { BAD_OPTION } from "../../convert/states";

/** Ends the asynchronous calls of a statement, or of all of a connection's. Each gives HY008 when it is next repeated. */
export function cancelPolling(handle: Handle | null): void {
  if (handle instanceof Statement) {
    const statement = <Statement>handle;
    if (statement.running != Running.Nothing) statement.patience.cancel();
  } else if (handle instanceof Connection) {
    const children = (<Connection>handle).children;
    for (let i = 0; i < children.length; i++) cancelPolling(children[i]);
  }
}

/** The host interrupts a call that is waiting, so this runs only when none is. */
export function sqlCancel(statement: Statement): Outcome {
  if (statement.running == Running.Nothing) statement.execution = null;
  else cancelPolling(statement);
  return Outcome.Success;
}

export function sqlCancelHandle(handle: Handle): Outcome {
  if (handle instanceof Statement) return sqlCancel(<Statement>handle);
  if (!(handle instanceof Connection)) return handle.fail(BAD_OPTION, "Only a statement or a connection can be cancelled");
  cancelPolling(handle);
  return Outcome.Success;
}
