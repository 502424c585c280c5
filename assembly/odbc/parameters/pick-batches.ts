import { Session } from "../../iotdb/session/session";
import { Batch } from "./batch";
import { Parameter } from "./parameter";
import { ParameterRows } from "./parameter-rows";
import { StatementBatch } from "./statement-batch";
import { TabletBatch } from "./tablet-batch";
import { tabletFor } from "./tablet-target";

/** Leaves room for the request's names, and for the row that passes the mark. */
function batchBytes(session: Session, wantedBytes: i32): i32 {
  return min(wantedBytes, session.server.maxFrameBytes >> 1);
}

const TABLET_BYTES = 2 * 1024 * 1024;
const STATEMENT_BYTES = 256 * 1024;

/** As far as its text shows. */
export function mayTravelAsTablet(rows: ParameterRows): bool {
  return rows.sql.insert!.isPlain && rows.sql.valuesRowCount == 1;
}

/** The best first. None unless each row has a time of its own: rows that take the server's clock could overwrite each other in one request. */
export function pickBatches(rows: ParameterRows): Batch[] {
  const sql = rows.sql;
  const session = rows.statement.connection.session!;
  if (sql.valuesRowCount != 1 || rows.parameters.some((parameter: Parameter): bool => parameter.marker.valueIndex < 0)) return [];
  if (!rows.parameters.some((parameter: Parameter): bool => parameter.isTime)) return [];
  const tablet = tabletFor(rows);
  const batches: Batch[] = [];
  if (tablet !== null) batches.push(new TabletBatch(rows, batchBytes(session, TABLET_BYTES), tablet));
  if (rows.count > 1) batches.push(new StatementBatch(rows, batchBytes(session, STATEMENT_BYTES)));
  return batches;
}
