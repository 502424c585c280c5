import { ByteBuffer } from "as-thrift/assembly";
import { Ascii } from "../../convert/text/ascii";
import { SchemaColumn } from "../meaning/schema";

/**
 * Where a tag is listed after another kind of column, the server moves the tag's name to the front for all rows, but its value
 * only in the first. The other rows then go to the wrong columns with no error, so the driver moves the values itself.
 */
export class RowOrder {
  /** For each place in what is sent, the place that the user gave it. */
  readonly places: i32[] = [];
  /** Where each value of the present row starts and ends in the server's text. */
  private readonly bounds: i32[] = [];
  private readonly row: ByteBuffer = new ByteBuffer();

  /** Null if the order can stay. */
  static of(columns: Array<SchemaColumn | null>): RowOrder | null {
    const order = new RowOrder();
    const others: i32[] = [];
    let isMisplaced = false;
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      (column !== null && column.isKey ? order.places : others).push(i);
      if (column !== null && column.isTag && others.length > 0) isMisplaced = true;
    }
    for (let i = 0; i < others.length; i++) order.places.push(others[i]);
    return isMisplaced ? order : null;
  }

  noteBound(position: i32): void {
    this.bounds.push(position);
  }

  /** Keeps the row's size. One with another number of values stays, for the server to refuse. */
  arrange(text: ByteBuffer): void {
    const bounds = this.bounds;
    const first = bounds[0];
    const end = text.size;
    if (bounds.length == 2 * this.places.length) {
      this.row.clear();
      this.row.append(text.start + <usize>first, end - first);
      text.size = first;
      for (let i = 0; i < this.places.length; i++) {
        const at = 2 * this.places[i];
        if (i > 0) text.appendByte(Ascii.Comma);
        text.append(this.row.start + <usize>(bounds[at] - first), bounds[at + 1] - bounds[at]);
      }
      while (text.size < end) text.appendByte(Ascii.Space);
    }
    bounds.length = 0;
  }
}
