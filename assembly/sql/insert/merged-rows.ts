import { ByteBuffer } from "as-thrift/assembly";
import { Fault } from "../../convert/fault";
import { Cell } from "../../iotdb/results/column";
import { ColumnCategory, Tablet } from "../../iotdb/session/tablet";
import { hashBytes, mixHash } from "../values/types";

/** Counts the rows of one request that share their time and tags with another, from a hash of each row's key. */
export class MergedRows {
  private readonly keys: ByteBuffer = new ByteBuffer();

  add(key: u64): void {
    store<u64>(this.keys.extend(8), key);
  }

  /** Takes a further part into a row's key. */
  extend(row: i32, start: usize, size: i32): void {
    const key = this.keys.start + <usize>row * 8;
    store<u64>(key, hashBytes(load<u64>(key), start, size));
  }

  /** Null if every row stays. Starts anew. */
  takeWarning(): Fault | null {
    const count = this.keys.size >> 3;
    const mask = (1 << (32 - clz(count + (count >> 2)))) - 1;
    const table = new StaticArray<u64>(mask + 1);
    let merged = 0;
    for (let i = 0; i < count; i++) {
      // 0 marks a free place.
      const key = load<u64>(this.keys.start + <usize>i * 8) | 1;
      let place = (<i32>(key >> 32)) & mask;
      while (unchecked(table[place]) != 0 && unchecked(table[place]) != key) place = (place + 1) & mask;
      merged += i32(table[place] == key);
      table[place] = key;
    }
    ByteBuffer.allocatedBytes += <i64>mask * 8;
    this.keys.clear();
    if (merged == 0) return null;
    return new Fault(
      "01000",
      `${merged} of the ${count} rows ${merged == 1 ? "has" : "have"} the time and tags of an earlier one, and IoTDB merges such rows into one`,
    );
  }
}

export function mergeWarningOf(tablet: Tablet): Fault | null {
  const rows = new MergedRows();
  for (let row = 0; row < tablet.rowCount; row++) rows.add(mixHash(mixHash(0, tablet.timeAt(row)), 0));
  for (let i = 0; i < tablet.columns.length; i++) {
    const column = tablet.columns[i];
    if (column.category != ColumnCategory.Tag || column.valueBytes != 0) continue;
    for (let row = 0, cell = column.values.start; row < tablet.rowCount; row++, cell += 4 + Cell.size(cell))
      rows.extend(row, Cell.bytes(cell), Cell.size(cell));
    // A NULL has the cell of an empty text.
    for (let j = 0; j < column.nullCount; j++) rows.extend(column.nullRowAt(j), column.values.start, 0);
  }
  return rows.takeWarning();
}
