import { Patience } from "../../iotdb/patience";
import { Connection } from "../handles/connection";
import { Outcome } from "../outcomes/outcome";
import { closeResults } from "../send/script-run";
import { Statement } from "../handles/statement";
import { StatementOptions } from "../handles/statement-options";

/** Makes a pooled connection as it was when it was opened, so that its next user inherits nothing. */
export function resetConnection(connection: Connection): Outcome {
  const session = connection.requireSession(connection);
  if (session === null) return Outcome.Error;
  for (let i = 0; i < connection.children.length; i++) {
    const child = connection.children[i];
    if (child instanceof Statement) closeResults(<Statement>child);
  }
  connection.statementDefaults = new StatementOptions();
  connection.isAutocommit = true;
  connection.hasWritten = connection.isInTransaction = connection.asksReadOnly = false;
  connection.connectionTimeoutSeconds = 0;
  connection.chosenCatalog = "";
  connection.schemas.clear();

  const options = session.options;
  const isTableModel = connection.config.isOn("isTableModel");
  const database = connection.config.text("database").toLowerCase();
  if (options.isTableModel == isTableModel && options.database == database) return Outcome.Success;
  // No statement leaves a database, so it takes a new login.
  session.close();
  options.isTableModel = isTableModel;
  options.database = database;
  const patience = new Patience();
  patience.handle = connection.id;
  return connection.reachServer(connection, patience) === null ? Outcome.Error : Outcome.Success;
}
