import { ByteBuffer } from "as-thrift/assembly";
import { Ascii } from "../../convert/text/ascii";
import { Appetite } from "../../iotdb/session/bare-session";
import { fitColumn } from "../../sql/insert/values";
import { readStatement } from "../../sql/syntax/script";
import { appendLiteral } from "../../sql/write/literal";
import { Delivery, sendSql } from "../send/send";
import { Batch } from "./batch";

/** The rows as one INSERT with many VALUES. */
export class StatementBatch extends Batch {
  private readonly text: ByteBuffer = new ByteBuffer();

  fill(firstRow: i32): i32 {
    const rows = this.rows;
    const layout = rows.sql.insert!;
    const text = this.text;
    text.clear();
    text.append(rows.sql.text.start + <usize>rows.sql.start, layout.rowStart - rows.sql.start);
    let row = firstRow;
    for (; this.admits(row, firstRow) && !this.awaitsData(row); row++) {
      const size = text.size;
      if (row > firstRow) text.appendByte(Ascii.Comma);
      if (this.appendRow(row) && text.size <= this.maxBytes) continue;
      text.size = size;
      break;
    }
    return row;
  }

  send(): Delivery {
    return sendSql(this.rows.statement, readStatement(this.text, this.rows.sql.isTableModel), [], Appetite.Command);
  }

  /** False if a value has a fault of any kind. */
  private appendRow(row: i32): bool {
    const rows = this.rows;
    const sql = rows.sql;
    let start = sql.insert!.rowStart;
    for (let i = 0; i < rows.parameters.length; i++) {
      const parameter = rows.parameters[i];
      this.text.append(sql.text.start + <usize>start, parameter.marker.position - start);
      start = parameter.marker.position + 1;
      if (parameter.read(row, rows.value) !== null || fitColumn(rows.value, parameter.column) !== null) return false;
      if (appendLiteral(this.text, rows.value, sql.isTableModel) !== null) return false;
    }
    this.text.append(sql.text.start + <usize>start, sql.insert!.rowEnd - start);
    return true;
  }

  private awaitsData(row: i32): bool {
    const parameters = this.rows.parameters;
    for (let i = 0; i < parameters.length; i++) if (parameters[i].buffer.isDeferred(row)) return true;
    return false;
  }
}
