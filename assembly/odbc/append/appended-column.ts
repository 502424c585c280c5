import { SQL_COLUMN_IGNORE } from "../../../idl/odbc-constants";
import { BAD_C_TYPE } from "../../convert/states";
import { cTypeSize } from "../../convert/out/c-types";
import { Cursor } from "../handles/cursor/cursor";
import { DescribedColumn } from "../handles/cursor/described-column";
import { HandleKind } from "../handles/handle-table";
import { Statement } from "../handles/statement";
import { ParameterBuffer } from "../parameters/parameter-buffer";

export const NO_COLUMNS_TO_ADD = "21S02";

/** A bound column of the result, as a source of values. */
export class AppendedColumn {
  /** The rows that are being sent leave it out. */
  isLeftOut: bool = false;

  constructor(
    readonly number: i32,
    readonly described: DescribedColumn,
    readonly buffer: ParameterBuffer,
  ) {}

  /** Its name in the table, or "" for an expression. */
  get name(): string {
    const origin = this.described.origin;
    return origin === null ? "" : origin.name;
  }

  get isTime(): bool {
    const origin = this.described.origin;
    return origin !== null && origin.isTime;
  }

  /** For a row of the buffer's present chunk. */
  isIgnoredIn(row: i32): bool {
    return this.buffer.lengthOf(row) == SQL_COLUMN_IGNORE;
  }
}

/** Null after an error. */
export function bindColumns(statement: Statement, cursor: Cursor): AppendedColumn[] | null {
  const descriptor = statement.descriptor(HandleKind.AppRows);
  const offset = descriptor.bindOffset;
  const columns: AppendedColumn[] = [];
  for (let i = 0; i < min(descriptor.records.length, cursor.columns.length); i++) {
    const record = descriptor.records[i];
    if (!record.isBound) continue;
    const described = cursor.columns[i];
    const cType = described.resolve(record.conciseType);
    if (cTypeSize(cType) < 0) {
      statement.fail(BAD_C_TYPE, `The C type ${cType} of column ${described.label} is unknown`);
      return null;
    }
    const buffer = new ParameterBuffer(descriptor, record, cType, offset);
    buffer.isOfColumn = true;
    columns.push(new AppendedColumn(i + 1, described, buffer));
  }
  if (columns.length > 0) return columns;
  statement.fail(NO_COLUMNS_TO_ADD, "No column is bound, so there is nothing to add");
  return null;
}
