import { SQL_OV_ODBC3 } from "../../../idl/odbc-constants";
import { Appetite } from "../../iotdb/session/bare-session";
import { patienceOf } from "../../iotdb/patience";
import { RowReader } from "../../iotdb/session/row-reader";
import { Connection } from "../handles/connection";
import { Form } from "../../keys/form";
import { openConnection } from "../connect/open-connection";
import { Outcome } from "../outcomes/outcome";
import { complaintForm } from "./plan";

/** Test Connection: logs in with the form's values, and asks for the server's version. */
export function testConnection(form: Form): Form {
  const config = form.toConfig();
  const complaint = complaintForm(config);
  if (complaint !== null) return complaint;
  const connection = new Connection(SQL_OV_ODBC3);
  if (openConnection(connection, config) == Outcome.Error) return Form.complaining(connection.diagnostics.records[0].cause);

  const session = connection.session!;
  const patience = patienceOf(config.integer("connecttimeoutms"));
  const rows = new RowReader(session.executeText("SHOW VERSION", patience, Appetite.AllRows));
  const column = rows.require("version");
  let version = "";
  while (rows.next()) version = rows.text(column);
  session.close();
  const failure = rows.failure;
  return failure !== null ? Form.complaining(failure.message) : new Form().add("=version", `Apache IoTDB ${version}`);
}
