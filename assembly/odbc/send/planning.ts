import { Patience } from "../../iotdb/patience";
import { SqlContext } from "../../sql/meaning/context";
import { Plan } from "../../sql/plan/plan";
import { planStatement } from "../../sql/planner";
import { SqlText } from "../../sql/syntax/sql-text";
import { Connection } from "../handles/connection";
import { Handle } from "../handles/handle";

/** For a connection that is logged in. */
export function contextOf(connection: Connection, patience: Patience, scansEscapes: bool): SqlContext {
  return new SqlContext(
    connection.session!,
    patience,
    connection.schemas,
    connection.settings,
    connection.currentCatalog,
    scansEscapes,
  );
}

/** A plan that fails on schemas from an earlier execution is made again. Null if the server could not be asked for them. */
export function planOrFail(caller: Handle, sql: SqlText, context: SqlContext): Plan | null {
  let plan = planStatement(sql, context);
  const cannotBeCorrected = plan.unconfirmedTable != "" && !plan.isRepeatable;
  if ((plan.fault !== null || cannotBeCorrected) && context.mayBeStale && !context.wantsFreshSchemas && !context.hasFailed) {
    context.wantsFreshSchemas = true;
    plan = planStatement(sql, context);
  }
  if (!context.hasFailed) return plan;
  caller.failWith(context.schemas.failure!);
  return null;
}
