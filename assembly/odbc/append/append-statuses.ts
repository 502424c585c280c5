import { ByteBuffer } from "as-thrift/assembly";
import {
  SQL_PARAM_SUCCESS,
  SQL_PARAM_SUCCESS_WITH_INFO,
  SQL_ROW_ADDED,
  SQL_ROW_ERROR,
  SQL_ROW_IGNORE,
  SQL_ROW_NOROW,
  SQL_ROW_SUCCESS_WITH_INFO,
} from "../../../idl/odbc-constants";
import { App, AppPointer } from "../../host/app";
import { fillStatuses } from "../handles/cursor/row-bindings";
import { PARAMETER_CHUNK_ROWS } from "../parameters/parameter-buffer";
import { RowStatuses } from "../parameters/row-statuses";

/** Which rows of the buffers are to be added, and what became of each, in the words of a row status array. */
export class AppendStatuses extends RowStatuses {
  private readonly operations: ByteBuffer = new ByteBuffer();
  private chunkStart: i32 = 0;
  private chunkEnd: i32 = 0;

  constructor(
    array: AppPointer,
    readonly firstRow: i32,
    readonly endRow: i32,
    readonly operationArray: AppPointer,
    private readonly addedPointer: AppPointer,
  ) {
    super(array, 0);
  }

  isWanted(row: i32): bool {
    if (this.operationArray == 0) return true;
    if (row < this.chunkStart || row >= this.chunkEnd) {
      const rows = min(PARAMETER_CHUNK_ROWS, this.endRow - row);
      App.read(this.operationArray + <u64>row * 2, this.operations.ensure(rows * 2), rows * 2);
      this.chunkStart = row;
      this.chunkEnd = row + rows;
    }
    return load<u16>(this.operations.start + <usize>(row - this.chunkStart) * 2) != SQL_ROW_IGNORE;
  }

  /** A row that is never tried must not keep the status of an earlier call. One that is left out does. */
  markUntried(): void {
    this.writeAdded();
    for (let row = this.firstRow; row < this.endRow && this.array != 0;) {
      const start = row;
      while (row < this.endRow && this.isWanted(row)) row++;
      fillStatuses(this.array, start, row, SQL_ROW_NOROW);
      if (row < this.endRow) row++;
    }
  }

  writeAdded(): void {
    App.writeLength(this.addedPointer, this.succeeded);
  }

  protected spell(status: i32): i32 {
    if (status == SQL_PARAM_SUCCESS) return SQL_ROW_ADDED;
    return status == SQL_PARAM_SUCCESS_WITH_INFO ? SQL_ROW_SUCCESS_WITH_INFO : SQL_ROW_ERROR;
  }
}
