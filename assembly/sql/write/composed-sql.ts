import { ByteBuffer, appendUtf8, decodeUtf8 } from "as-thrift/assembly";
import { SchemaColumn } from "../meaning/schema";
import { Node } from "../syntax/node";
import { quoteName } from "../syntax/quoting";
import { readStatement } from "../syntax/script";
import { SqlText } from "../syntax/sql-text";

/** A statement of the driver's own, which is planned as a user's is. Its values stay values, behind markers. */
export class ComposedSql {
  readonly values: Node[] = [];
  private readonly text: ByteBuffer = new ByteBuffer();

  constructor(private readonly isTableModel: bool) {}

  get statement(): SqlText {
    return readStatement(this.text, this.isTableModel);
  }

  get spelling(): string {
    return decodeUtf8(this.text.start, this.text.size);
  }

  put(text: string): void {
    appendUtf8(this.text, text);
  }

  putNames(columns: SchemaColumn[]): void {
    for (let i = 0; i < columns.length; i++) this.put(`${i > 0 ? ", " : ""}${quoteName(columns[i].name, this.isTableModel)}`);
  }

  putValue(value: Node): void {
    this.put("?");
    this.values.push(value);
  }

  /** A part of the user's statement, with the values of its markers if there are any yet. */
  copy(sql: SqlText, part: Node, values: Node[] | null): void {
    this.text.append(sql.text.start + <usize>part.start, part.end - part.start);
    for (let i = 0; i < sql.markers.length && values !== null; i++) {
      const marker = sql.markers[i];
      if (marker.position >= part.start && marker.position < part.end) this.values.push(values[marker.number - 1]);
    }
  }
}
