import { SQL_OV_ODBC3 } from "../../../idl/odbc-constants";
import { Appetite } from "../../iotdb/session/bare-session";
import { patienceOf } from "../../iotdb/patience";
import { RowReader } from "../../iotdb/session/row-reader";
import { Connection } from "../handles/connection";
import { Form } from "../../keys/form";
import { openConnection } from "../connect/open-connection";
import { Outcome } from "../outcomes/outcome";
import { complaintForm } from "./plan";

/** Logs in with the form's values, and gives a column of the answer under the name `=column`. */
export function askServer(form: Form, sql: string, column: string, prefix: string = ""): Form {
  const config = form.toConfig();
  const complaint = complaintForm(config);
  if (complaint !== null) return complaint;
  const connection = new Connection(SQL_OV_ODBC3);
  if (openConnection(connection, config) == Outcome.Error) return Form.complaining(connection.diagnostics.records[0].cause);

  const session = connection.session!;
  const patience = patienceOf(config.integer("connecttimeoutms"));
  const rows = new RowReader(session.executeText(sql, patience, Appetite.AllRows));
  const place = rows.require(column);
  const values: string[] = [];
  while (rows.next()) values.push(rows.text(place));
  session.close();
  const failure = rows.failure;
  if (failure !== null) return Form.complaining(failure.message);
  const answer = new Form();
  values.sort();
  for (let i = 0; i < values.length; i++) answer.add("=" + column, prefix + values[i]);
  return answer;
}
