import { SQL_PARAM_SUCCESS, SQL_PARAM_SUCCESS_WITH_INFO, SQL_PARAM_UNUSED } from "../../../idl/odbc-constants";
import { App, AppPointer } from "../../host/app";
import { HandleKind } from "../handles/handle-table";
import { Statement } from "../handles/statement";
import { Outcome } from "../outcomes/outcome";
import { fillStatuses } from "../handles/cursor/row-bindings";

/** What became of each row of a parameter array, as far as the application has asked to know. */
export class RowStatuses {
  /** The rows that were tried, whatever came of them. */
  private processed: i32 = 0;
  private failed: i32 = 0;
  succeeded: i32 = 0;
  /** No further row is tried. */
  hasStopped: bool = false;

  constructor(
    protected readonly array: AppPointer,
    private readonly processedPointer: AppPointer,
  ) {}

  static ofParameters(statement: Statement): RowStatuses {
    const descriptor = statement.descriptor(HandleKind.ImplementationParameters);
    const rowCount = statement.descriptor(HandleKind.AppParameters).arraySize;
    if (descriptor.statusArray != 0) fillStatuses(descriptor.statusArray, 0, rowCount, SQL_PARAM_UNUSED);
    App.writeLength(descriptor.processedPointer, 0);
    return new RowStatuses(descriptor.statusArray, descriptor.processedPointer);
  }

  /** What the application's array gets for a parameter's status. */
  protected spell(status: i32): i32 {
    return status;
  }

  /** Without a status array nobody could tell which rows failed, so the first failure ends the execution. */
  set(firstRow: i32, endRow: i32, status: i32): void {
    const count = endRow - firstRow;
    if (this.array != 0) fillStatuses(this.array, firstRow, endRow, this.spell(status));
    this.processed += count;
    App.writeLength(this.processedPointer, this.processed);
    if (status == SQL_PARAM_SUCCESS || status == SQL_PARAM_SUCCESS_WITH_INFO) this.succeeded += count;
    else this.failed += count;
    if (this.failed > 0 && this.array == 0) this.hasStopped = true;
  }

  get outcome(): Outcome {
    if (this.hasStopped || (this.failed > 0 && this.succeeded == 0)) return Outcome.Error;
    return this.failed > 0 ? Outcome.SuccessWithInfo : Outcome.Success;
  }
}
