import { SQL_NO_NULLS, SQL_NULLABLE, SQL_NULLABLE_UNKNOWN } from "../../../idl/odbc-constants";
import { describeType } from "../../convert/types";
import { App, AppPointer } from "../../host/app";
import { DataType } from "../../iotdb/data-type";
import { InsertTarget } from "../../sql/insert/target";
import { MarkerUse } from "../../sql/meaning/context";
import { Script } from "../../sql/syntax/script";
import { preparedScript } from "../execute/execute";
import { Outcome } from "../outcomes/outcome";
import { contextOf, planOrFail } from "../send/planning";
import { Statement } from "../handles/statement";
import { BAD_INDEX } from "../../convert/states";
import { checkMarkerCount } from "../parameters/parameter";

export function sqlNumParams(statement: Statement, count: AppPointer): Outcome {
  const script = preparedScript(statement);
  if (script === null || !checkMarkerCount(statement, script)) return Outcome.Error;
  App.writeI16(count, script.markerCount);
  return Outcome.Success;
}

/** Null after an error. A statement that cannot be planned brings its error when it runs. */
function findMarkerUses(statement: Statement, script: Script): Map<i32, MarkerUse> | null {
  if (statement.reachServer() === null) return null;
  const context = contextOf(statement.connection, statement.patience, statement.options.scansEscapes);
  for (let i = 0; i < script.statements.length; i++) {
    const sql = script.statements[i];
    if (sql.markerCount > 0 && sql.insert === null && planOrFail(statement, sql, context) === null) return null;
    if (sql.markerCount == 0 || sql.insert === null) continue;
    const target = new InsertTarget(sql);
    if (!target.load(context)) {
      statement.failWith(context.schemas.failure!);
      return null;
    }
    for (let j = 0; j < sql.markers.length; j++) {
      const use = new MarkerUse();
      use.column = target.columnAt(sql.markers[j].valueIndex);
      if (use.column !== null) use.type = use.column!.type;
      context.markerUses.set(sql.markers[j].number, use);
    }
  }
  return context.markerUses;
}

export function sqlDescribeParam(
  statement: Statement,
  number: i32,
  sqlType: AppPointer,
  size: AppPointer,
  digits: AppPointer,
  nullable: AppPointer,
): Outcome {
  const script = preparedScript(statement);
  if (script === null || !checkMarkerCount(statement, script)) return Outcome.Error;
  if (number < 1 || number > script.markerCount) {
    return statement.fail(BAD_INDEX, `There is no parameter ${number}; the statement has ${script.markerCount}`);
  }
  if (statement.markerUses === null) statement.markerUses = findMarkerUses(statement, script);
  const uses = statement.markerUses;
  if (uses === null) return Outcome.Error;
  const use = uses.has(number) ? uses.get(number) : new MarkerUse();
  const column = use.column;
  const settings = statement.connection.settings;
  // A marker whose type nothing shows is text, which any C type can become.
  const type = describeType(use.type == DataType.Unknown ? DataType.String : use.type, settings);
  script.markers[number - 1].describedAs = type.sqlType;
  App.writeI16(sqlType, type.sqlType);
  App.writeLength(size, type.size);
  // Programs cut a date and time to these digits, also where the type is declared as a BIGINT of ticks.
  App.writeI16(digits, use.type == DataType.Timestamp ? settings.fractionDigits : max(0, type.digits));
  App.writeI16(nullable, column === null ? SQL_NULLABLE_UNKNOWN : column.isTime ? SQL_NO_NULLS : SQL_NULLABLE);
  return Outcome.Success;
}
