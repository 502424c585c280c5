import { ByteBuffer } from "as-thrift/assembly";
import { Ascii } from "../../convert/text/ascii";
import { SchemaColumn, TableSchema } from "../meaning/schema";

/**
 * Unless an INSERT lists its tags first and in the table's order, the server sorts their names for all rows but their values only
 * in the first. The other rows then go to the wrong columns with no error, so the driver sorts the values itself.
 */
export class RowOrder {
  /** For each place in what is sent, the place that the user gave it. */
  readonly places: i32[] = [];
  /** Where each value of the present row starts and ends in the server's text. */
  private readonly bounds: i32[] = [];
  private readonly row: ByteBuffer = new ByteBuffer();

  /** Null if the order can stay. */
  static of(columns: Array<SchemaColumn | null>, schema: TableSchema): RowOrder | null {
    const order = new RowOrder();
    const places = order.places;
    const time = columns.indexOf(schema.time);
    for (let i = 0; i < schema.columns.length; i++) {
      const place = schema.columns[i].isTag ? columns.indexOf(schema.columns[i]) : -1;
      if (place >= 0) places.push(place);
    }
    const tags = places.slice();
    let isInOrder = true;
    for (let i = 0; i < tags.length; i++) if (tags[i] - i32(time >= 0 && time < tags[i]) != i) isInOrder = false;
    for (let i = 0; i < columns.length && !isInOrder; i++) if (!tags.includes(i)) places.push(i);
    return isInOrder ? null : order;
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
