import { SQL_NULL_DATA } from "../../../idl/odbc-constants";
import { Session } from "../../iotdb/session";
import { Delivery } from "../send";
import { Parameter } from "./parameter";
import { ParameterRows } from "./parameter-rows";
import { StatementBatch } from "./statement-batch";
import { TabletBatch } from "./tablet-batch";
import { tabletFor } from "./tablet-target";

/** Sends many rows of an INSERT in one request. It takes only plain rows: one with a fault of any kind goes alone, as SQL. */
export abstract class Batch {
  /** The rows that were last sent lost something, and the statement has the warning. */
  hasWarned: bool = false;
  protected readonly attributes: Parameter[];
  private readonly isNullAtFirst: bool[] = [];

  constructor(
    protected readonly rows: ParameterRows,
    protected readonly maxBytes: i32,
  ) {
    this.attributes = rows.parameters.filter((parameter: Parameter): bool => parameter.isAttribute);
  }

  /** Starts anew with as many rows from `firstRow` on as it can take, and returns the first that it has not taken. */
  abstract fill(firstRow: i32): i32;

  /** After a refusal some of the rows may be stored, and the statement has errors that name no row. */
  abstract send(): Delivery;

  /**
   * Makes the row readable, and says whether it may join. Within one request the server takes a device's attributes from a single
   * row, NULL or not, so the rows must agree on which are NULL.
   */
  @inline protected admits(row: i32, firstRow: i32): bool {
    if (row == this.rows.count || !this.rows.visit(row)) return false;
    for (let i = 0; i < this.attributes.length; i++) {
      const isNull = this.attributes[i].buffer.lengthOf(row) == SQL_NULL_DATA;
      if (row == firstRow) this.isNullAtFirst[i] = isNull;
      else if (this.isNullAtFirst[i] != isNull) return false;
    }
    return true;
  }
}

/** Leaves room for the request's names, and for the row that passes the mark. */
function batchBytes(session: Session, wantedBytes: i32): i32 {
  return min(wantedBytes, session.server.maxFrameBytes >> 1);
}

const TABLET_BYTES = 2 * 1024 * 1024;
const STATEMENT_BYTES = 256 * 1024;

/** The best first. None unless each row has a time of its own: rows that take the server's clock could overwrite each other in one request. */
export function pickBatches(rows: ParameterRows): Batch[] {
  const sql = rows.sql;
  const session = rows.statement.connection.session!;
  if (sql.valuesRowCount != 1 || rows.parameters.some((parameter: Parameter): bool => parameter.marker.valueIndex < 0)) return [];
  if (!rows.parameters.some((parameter: Parameter): bool => parameter.isTime)) return [];
  const tablet = tabletFor(rows);
  const batches: Batch[] = [];
  if (tablet !== null) batches.push(new TabletBatch(rows, batchBytes(session, TABLET_BYTES), tablet));
  batches.push(new StatementBatch(rows, batchBytes(session, STATEMENT_BYTES)));
  return batches;
}
