import { SQL_NULL_DATA } from "../../../idl/odbc-constants";
import { Delivery } from "../send/send";
import { Parameter } from "./parameter";
import { ParameterRows } from "./parameter-rows";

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
