import { decodeUtf8 } from "as-thrift/assembly";
import { AppPointer } from "../../host/app";
import { noteGarbage } from "../../host/garbage";
import { patienceOf } from "../../iotdb/patience";
import { describeFinishing } from "../../sql/plan/description";
import { Plan } from "../../sql/plan/plan";
import { Script } from "../../sql/syntax/script";
import { Connection } from "../handles/connection";
import { Outcome } from "../outcomes/outcome";
import { contextOf, planOrFail } from "../send/planning";
import { WRONG_PARAMETER_COUNT } from "../../convert/states";
import { readUtf8 } from "../text/text-in";
import { TextOut } from "../text/text-out";

const INTEGER_BYTES = 4;

/** The text that would be sent, with its parameter markers still in it. The server is asked only for the types that it depends on. */
export function sqlNativeSql(
  connection: Connection,
  address: AppPointer,
  length: i32,
  native: AppPointer,
  capacity: i32,
  nativeLength: AppPointer,
): Outcome {
  if (connection.requireSession(connection) === null) return Outcome.Error;
  const patience = patienceOf(connection.config.integer("sessiontimeoutms"));
  patience.handle = connection.id;
  if (connection.reachServer(connection, patience) === null) return Outcome.Error;
  const text = readUtf8(connection, address, length, "the SQL");
  if (text === null) return Outcome.Error;
  const script = new Script(text, connection.isTableModel);
  if (script.fault !== null) return connection.reportFault(script.fault!);
  if (script.markerCount > i16.MAX_VALUE)
    return connection.fail(WRONG_PARAMETER_COUNT, `The statement has more markers than ODBC's limit of ${i16.MAX_VALUE}`);
  const parts: string[] = [];
  connection.schemas.round++;
  for (let i = 0; i < script.statements.length; i++) {
    const sql = script.statements[i];
    const context = contextOf(connection, patience, true);
    context.keepsMarkers = true;
    let plan = planOrFail(connection, sql, context);
    // The driver cannot plan its own part without types, so there the markers get stand-ins.
    if (plan !== null && plan.fault !== null && sql.markerCount > 0)
      plan = planOrFail(connection, sql, contextOf(connection, patience, true));
    if (plan === null) return Outcome.Error;
    if (plan.fault !== null) return connection.reportFault(plan.fault!);
    parts.push(spell(plan));
  }
  const result = parts.join("; ");
  noteGarbage(result.length * 5);
  return new TextOut(connection, native, capacity, nativeLength, INTEGER_BYTES).inCharacters().write(result);
}

function spell(plan: Plan): string {
  const edit = plan.edit;
  if (edit !== null)
    return `${edit.lookup.spelling} /* the driver then ${edit.isDelete ? "deletes" : "writes"} the row that this finds */`;
  const text = plan.text;
  const countText = plan.countText;
  const first = text === null ? "" : decodeUtf8(text.start, text.size);
  const rest = countText === null ? plan.furtherWrites : [decodeUtf8(countText.start, countText.size)];
  const sent = [first].concat(rest).join("; ");
  const isFinished = plan.awaitsColumns || (plan.stages.length > 0 && !plan.isProjection);
  return isFinished ? `${sent} /* ${describeFinishing(plan)} */`.trimStart() : sent;
}
