import { SQL_COLUMN_IGNORE, SQL_NULL_DATA } from "../../../idl/odbc-constants";
import { PARAMETER_CHUNK_ROWS } from "../parameters/parameter-buffer";
import { AppendStatuses } from "./append-statuses";
import { AppendedColumn } from "./appended-column";

/** The wanted rows that give no value but their time. */
export function countEmptyRows(columns: AppendedColumn[], statuses: AppendStatuses): i32 {
  const empty: i32[] = [];
  let count = 0;
  for (let first = statuses.firstRow; first < statuses.endRow; first += PARAMETER_CHUNK_ROWS) {
    const rows = min(PARAMETER_CHUNK_ROWS, statuses.endRow - first);
    for (let row = first; row < first + rows; row++) if (statuses.isWanted(row)) empty.push(row);
    for (let i = 0; i < columns.length && empty.length > 0; i++) {
      if (columns[i].isTime) continue;
      const buffer = columns[i].buffer;
      buffer.loadChunk(first, rows);
      let kept = 0;
      for (let j = 0; j < empty.length; j++) {
        const length = buffer.lengthOf(empty[j]);
        if (length == SQL_NULL_DATA || length == SQL_COLUMN_IGNORE) empty[kept++] = empty[j];
      }
      empty.length = kept;
    }
    count += empty.length;
    empty.length = 0;
  }
  return count;
}
