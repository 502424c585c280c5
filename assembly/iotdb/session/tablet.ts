import { ByteBuffer, View } from "as-thrift/assembly";
import { TSInsertTabletReq, readInsertTablet, writeInsertTablet } from "../../../build/generated/core/rpc";
import { noteGarbage } from "../../host/garbage";
import { Cell } from "../results/column";
import { DataType, fixedSizeOf } from "../data-type";
import { Failure } from "../failure";
import { Patience } from "../patience";
import { TIME_LABEL } from "../results/rows";
import { Session } from "./session";
import { checkStatus } from "./status";

export const enum ColumnCategory {
  Tag,
  Field,
  Attribute,
}

/** It reads and writes up to 16 bytes too many. */
export function writeSized(out: usize, source: usize, size: i32): void {
  store<i32>(out, bswap<i32>(size));
  for (let at: usize = 0; at < <usize>size; at += 16) v128.store(out + at, v128.load(source + at), 4);
}

/** A column's values as the server takes them: big-endian, with a slot for each NULL. */
export class TabletColumn {
  readonly values: ByteBuffer = new ByteBuffer();
  /** 0 if each value has its own. */
  readonly valueBytes: i32;
  /** The rows that are NULL, as i32 in ascending order. */
  private readonly nullRows: ByteBuffer = new ByteBuffer();
  /** Where the values of the whole rows end. */
  private committedBytes: i32 = 0;

  constructor(
    readonly name: string,
    readonly type: DataType,
    readonly category: ColumnCategory,
  ) {
    this.valueBytes = fixedSizeOf(type);
  }

  @inline add32(bits: i32): void {
    store<i32>(this.values.extend(4), bswap<i32>(bits));
  }

  @inline add64(bits: i64): void {
    store<i64>(this.values.extend(8), bswap<i64>(bits));
  }

  @inline addBytes(source: usize, size: i32): void {
    writeSized(this.values.extend(4 + size), source, size);
  }

  addNull(row: i32): void {
    store<i64>(this.values.extend(this.valueBytes == 0 ? 4 : this.valueBytes), 0);
    store<i32>(this.nullRows.extend(4), row);
  }

  get nullCount(): i32 {
    return this.nullRows.size >> 2;
  }

  nullRowAt(index: i32): i32 {
    return load<i32>(this.nullRows.start + <usize>index * 4);
  }

  @inline commit(): void {
    this.committedBytes = this.values.size;
  }

  /** Forgets what was added since the last commit, which began with this row. */
  rollBack(row: i32): void {
    const nulls = this.nullRows;
    this.values.size = this.committedBytes;
    while (nulls.size > 0 && load<i32>(nulls.start + <usize>nulls.size - 4) >= row) nulls.size -= 4;
  }

  clear(): void {
    this.values.clear();
    this.nullRows.clear();
    this.committedBytes = 0;
  }

  /** `order` lists the rows as they are to be sent; null keeps them as they came. */
  writeValues(out: ByteBuffer, order: Int32Array | null): void {
    const values = this.values;
    if (order === null) return out.append(values.start, values.size);
    const starts = new Int32Array(order.length + 1);
    for (let row = 0; row < order.length; row++) {
      starts[row + 1] = starts[row] + (this.valueBytes > 0 ? this.valueBytes : 4 + Cell.size(values.start + starts[row]));
    }
    for (let i = 0; i < order.length; i++) out.append(values.start + starts[order[i]], starts[order[i] + 1] - starts[order[i]]);
  }

  /** `places` says where each row went. Unlike a result's, this bitmap has its low bit first and always a byte to spare. */
  writeNulls(out: ByteBuffer, rowCount: i32, places: Int32Array | null): void {
    const nulls = this.nullRows;
    out.appendByte(i32(nulls.size > 0));
    if (nulls.size == 0) return;
    const bitmap = out.extend((rowCount >> 3) + 1);
    memory.fill(bitmap, 0, (rowCount >> 3) + 1);
    for (let at = 0; at < nulls.size; at += 4) {
      let row = load<i32>(nulls.start + at);
      if (places !== null) row = places[row];
      store<u8>(bitmap + (row >> 3), i32(load<u8>(bitmap + (row >> 3))) | (1 << (row & 7)));
    }
  }
}

/** Rows for one table or device, column by column. */
export class Tablet {
  rowCount: i32 = 0;
  readonly times: TabletColumn = new TabletColumn(TIME_LABEL, DataType.Timestamp, ColumnCategory.Field);
  readonly columns: TabletColumn[] = [];
  private readonly body: ByteBuffer = new ByteBuffer();
  private readonly sortedTimes: ByteBuffer = new ByteBuffer();

  constructor(
    /** A bare table name, or a device's path. */
    private readonly target: string,
    private readonly isTableModel: bool,
    private readonly isAligned: bool,
  ) {}

  @inline timeAt(row: i32): i64 {
    return Cell.i64(this.times.values.start + <usize>row * 8);
  }

  clear(): void {
    this.rowCount = 0;
    this.times.clear();
    for (let i = 0; i < this.columns.length; i++) this.columns[i].clear();
  }

  toRequest(): TSInsertTabletReq {
    // The tree model cuts a tablet into time partitions in one pass, and would misplace an earlier row.
    const order: Int32Array | null = this.isTableModel ? null : this.orderByTime();
    const places: Int32Array | null = order === null ? null : placesOf(order);
    const columns = this.columns;
    const body = this.body;
    body.clear();
    this.sortedTimes.clear();
    this.times.writeValues(this.sortedTimes, order);
    for (let i = 0; i < columns.length; i++) columns[i].writeValues(body, order);
    for (let i = 0; i < columns.length; i++) columns[i].writeNulls(body, this.rowCount, places);

    const request = new TSInsertTabletReq();
    request.prefixPath = this.target;
    request.measurements = columns.map((column: TabletColumn): string => column.name);
    request.types = columns.map((column: TabletColumn): i32 => column.type);
    request.values = new View(body.start, body.size);
    request.timestamps = new View(this.sortedTimes.start, this.sortedTimes.size);
    request.size = this.rowCount;
    request.isAligned = this.isAligned;
    request.hasIsAligned = true;
    request.writeToTable = request.hasWriteToTable = this.isTableModel;
    if (this.isTableModel) request.columnCategories = columns.map((column: TabletColumn): i8 => <i8>column.category);
    return request;
  }

  /** Null if the rows are in order. Of equal times the later row stays later, and so wins. */
  private orderByTime(): Int32Array | null {
    let row = 1;
    while (row < this.rowCount && this.timeAt(row - 1) <= this.timeAt(row)) row++;
    if (row >= this.rowCount) return null;
    const order = new Int32Array(this.rowCount);
    for (row = 0; row < order.length; row++) order[row] = row;
    noteGarbage(order.byteLength * this.columns.length);
    timesToSort = this.times.values.start;
    return order.sort(byTimeThenRow);
  }
}

/** A comparator cannot capture it. */
let timesToSort: usize = 0;

function byTimeThenRow(a: i32, b: i32): i32 {
  const first = Cell.i64(timesToSort + <usize>a * 8);
  const second = Cell.i64(timesToSort + <usize>b * 8);
  return first == second ? a - b : first < second ? -1 : 1;
}

function placesOf(order: Int32Array): Int32Array {
  const places = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) places[order[i]] = i;
  return places;
}

export function insertTablet(session: Session, tablet: Tablet, patience: Patience): Failure | null {
  const request = tablet.toRequest();
  request.sessionId = session.login.sessionId;
  const channel = session.channel;
  const trip = session.begin(patience);
  writeInsertTablet(channel.writer, trip.sequenceId, request);
  let failure = session.exchange(trip, patience);
  if (failure !== null) return failure;
  const status = readInsertTablet(channel.open(trip), trip.sequenceId);
  trip.discard();
  failure = channel.readFailure();
  return failure !== null ? failure : checkStatus(channel, status);
}
