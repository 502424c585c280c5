import { ByteBuffer } from "as-thrift/assembly";
import { Ascii } from "../../convert/ascii";
import { Appetite } from "../../iotdb/session";
import { SqlText } from "../../sql/sql-text";
import { Delivery, sendSql } from "../send";
import { Batch } from "./batch";

/** The rows as one INSERT with many VALUES. */
export class StatementBatch extends Batch {
  private readonly text: ByteBuffer = new ByteBuffer();

  fill(firstRow: i32): i32 {
    const rows = this.rows;
    const layout = rows.sql.markerMap.insert!;
    const text = this.text;
    text.clear();
    text.append(rows.sql.text.start, layout.rowStart);
    let row = firstRow;
    for (; this.admits(row, firstRow) && !this.awaitsData(row); row++) {
      const size = text.size;
      if (row > firstRow) text.appendByte(Ascii.Comma);
      if (rows.substitute(row, layout.rowStart, layout.rowEnd, text, false) && !rows.hadFault && text.size <= this.maxBytes)
        continue;
      text.size = size;
      break;
    }
    return row;
  }

  send(): Delivery {
    return sendSql(this.rows.statement, new SqlText(this.text, this.rows.sql.isTableModel), Appetite.Command);
  }

  private awaitsData(row: i32): bool {
    const parameters = this.rows.parameters;
    for (let i = 0; i < parameters.length; i++) if (parameters[i].buffer.isDeferred(row)) return true;
    return false;
  }
}
