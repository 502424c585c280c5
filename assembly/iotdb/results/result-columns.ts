import { TSExecuteStatementResp } from "../../../build/generated/core/rpc";
import { DataType, dataTypeNamed } from "../data-type";
import { Cause, Failure, malformed } from "../failure";
import { ResultColumn, TIME_BLOCK_COLUMN, TIME_LABEL } from "./rows";

export const MAX_COLUMNS: i32 = i16.MAX_VALUE;

export function tooManyColumns(): Failure {
  return new Failure(Cause.Limit, `The result has more columns than ODBC's limit of ${MAX_COLUMNS}`);
}

function blockColumnOf(reply: TSExecuteStatementResp, position: i32, label: string): i32 {
  const indexes = reply.columnIndexes;
  if (indexes !== null) return position < indexes.length ? indexes[position] : i32.MIN_VALUE;
  // A 1.3 server sends a repeated expression once, and maps labels to it.
  const byLabel = reply.columnNameIndexMap;
  if (byLabel === null || byLabel.size == 0) return position;
  return byLabel.has(label) ? byLabel.get(label) : i32.MIN_VALUE;
}

/** Appends the columns that a reply announces, or returns what is wrong with them. */
export function readResultColumns(reply: TSExecuteStatementResp, labels: string[], columns: ResultColumn[]): Failure | null {
  const types = reply.dataTypeList;
  const typeCount = types === null ? 0 : types.length;
  if (typeCount != labels.length) return malformed(`it has ${labels.length} column names but ${typeCount} types`);
  if (labels.length > MAX_COLUMNS) return tooManyColumns();
  if (!reply.ignoreTimeStamp && !reply.tableModel) {
    const time = new ResultColumn(TIME_LABEL, DataType.Timestamp, TIME_BLOCK_COLUMN);
    time.isNullable = false;
    columns.push(time);
  }
  for (let i = 0; i < labels.length; i++) {
    const blockColumn = blockColumnOf(reply, i, labels[i]);
    if (blockColumn < TIME_BLOCK_COLUMN) return malformed(`it does not say where column ${labels[i]} is`);
    columns.push(new ResultColumn(labels[i], dataTypeNamed(types![i]), blockColumn));
  }
  return null;
}
