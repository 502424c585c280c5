import { ByteBuffer } from "as-thrift/assembly";
import { app_measure } from "../../../build/generated/core/host";
import {
  SQL_COLUMN_IGNORE,
  SQL_C_WCHAR,
  SQL_DATA_AT_EXEC,
  SQL_DEFAULT_PARAM,
  SQL_LEN_DATA_AT_EXEC_OFFSET,
  SQL_NTS,
  SQL_NULL_DATA,
} from "../../../idl/odbc-constants";
import { Fault } from "../../convert/fault";
import { CValueReader } from "../../convert/in/from-c";
import { Value, ValueKind } from "../../convert/in/value";
import { Lengths } from "../../convert/out/lengths";
import { Target } from "../../convert/out/target";
import { App, AppPointer } from "../../host/app";
import { Descriptor, DescriptorRecord } from "../handles/descriptor";
import { BAD_LENGTH, NULL_POINTER } from "../../convert/states";
import { MAX_TEXT_BYTES } from "../text/text-in";

/** Rows read from the application together. */
export const PARAMETER_CHUNK_ROWS = 512;
/** Longer values are read one by one. */
const MAX_RUN_BYTES = 512;

// prettier-ignore
class BufferFaults {
  static readonly noDefault: Fault = new Fault("07S01", "Only a procedure's parameter can have a default");
  static readonly noValue: Fault = new Fault(NULL_POINTER, "The pointer to the value is null, and the value is not NULL");
  static readonly badLength: Fault = new Fault(BAD_LENGTH, "The value's length is negative");
  static readonly overBuffer: Fault = new Fault(BAD_LENGTH, "The value's length is more than its buffer holds");
  static readonly tooLong: Fault = new Fault(BAD_LENGTH, "The value is over the limit of 64 MiB");
}

function isDeferredLength(length: i64): bool {
  return length == SQL_DATA_AT_EXEC || length <= SQL_LEN_DATA_AT_EXEC_OFFSET;
}

/** One parameter's values in the application, read a chunk of rows at a time. */
export class ParameterBuffer {
  readonly reader: CValueReader;
  private readonly layout: Target;
  private chunkStart: i32 = 0;
  /** An i64 for each row: its length, or what ODBC puts in place of one. */
  private readonly lengths: ByteBuffer = new ByteBuffer();
  private readonly values: ByteBuffer = new ByteBuffer();
  /** Of each value in `values`. */
  width: i32 = 0;
  private readonly single: ByteBuffer = new ByteBuffer();
  /** What SQLPutData gave for the present row. */
  readonly supplied: ByteBuffer = new ByteBuffer();
  isSuppliedNull: bool = false;
  /** The buffer is a bound column's, where a fetch may have left the length of a value that did not fit. */
  isOfColumn: bool = false;
  takesIgnoredAsNull: bool = false;

  constructor(descriptor: Descriptor, record: DescriptorRecord, cType: i32, offset: i64) {
    this.reader = new CValueReader(cType, record.precision, record.scale, record.hasOwnScale);
    this.layout = descriptor.targetOf(record, cType, offset);
  }

  addressOf(row: i32): AppPointer {
    return Lengths.slotAddress(this.layout.value, row, this.layout.valueStride);
  }

  @inline lengthAt(row: i32): usize {
    return this.lengths.start + <usize>(row - this.chunkStart) * 8;
  }

  @inline lengthOf(row: i32): i64 {
    return load<i64>(this.lengthAt(row));
  }

  /** Whether the chunk has a value of this length in full, at `valueAt`. */
  @inline holdsWhole(length: i64): bool {
    return <u64>length <= <u64>this.width;
  }

  @inline valueAt(row: i32): usize {
    return this.values.start + <usize>((row - this.chunkStart) * this.width);
  }

  @inline isDeferred(row: i32): bool {
    return isDeferredLength(this.lengthOf(row));
  }

  /** The length in bytes of a terminated text, or just over the limit. */
  measure(address: AppPointer): i64 {
    const unitBytes = this.reader.cType == SQL_C_WCHAR ? 2 : 1;
    return <i64>app_measure(address, unitBytes, MAX_TEXT_BYTES + 1) * unitBytes;
  }

  loadChunk(firstRow: i32, rows: i32): void {
    const layout = this.layout;
    this.chunkStart = firstRow;
    this.lengths.clear();
    const lengths = this.lengths.ensure(rows * 16);
    this.readLengths(layout.length, lengths, rows);
    if (layout.indicator != layout.length) {
      const indicators = lengths + <usize>rows * 8;
      this.readLengths(layout.indicator, indicators, rows);
      for (let at: usize = 0; at < <usize>rows * 8; at += 8) {
        const indicator = load<i64>(indicators + at);
        if (indicator == SQL_NULL_DATA || (indicator == SQL_COLUMN_IGNORE && this.isOfColumn))
          store<i64>(lengths + at, indicator);
      }
    }
    for (let at: usize = 0; this.takesIgnoredAsNull && at < <usize>rows * 8; at += 8)
      if (load<i64>(lengths + at) == SQL_COLUMN_IGNORE) store<i64>(lengths + at, SQL_NULL_DATA);
    this.width = layout.value == 0 ? 0 : this.widthOf(firstRow, rows);
    this.values.clear();
    App.readRun(this.addressOf(firstRow), this.values.ensure(rows * this.width), this.width, rows, layout.valueStride);
  }

  read(row: i32, value: Value): Fault | null {
    let length = this.lengthOf(row);
    const isDeferred = isDeferredLength(length);
    if (length == SQL_NULL_DATA || (isDeferred && this.isSuppliedNull)) return value.setInteger(0, ValueKind.Null);
    if (isDeferred) return this.reader.read(this.supplied.start, this.supplied.size, value);
    if (length == SQL_DEFAULT_PARAM) return BufferFaults.noDefault;
    if (this.reader.size > 0) length = this.reader.size;
    else if (this.isOfColumn && this.overrunsBuffer(row, length)) return BufferFaults.overBuffer;
    if (this.holdsWhole(length)) return this.reader.read(this.valueAt(row), <i32>length, value);

    if (this.layout.value == 0) return BufferFaults.noValue;
    if (length == SQL_NTS) length = this.measure(this.addressOf(row));
    if (length < 0 || length > MAX_TEXT_BYTES) return length < 0 ? BufferFaults.badLength : BufferFaults.tooLong;
    this.single.clear();
    App.read(this.addressOf(row), this.single.ensure(<i32>length), <i32>length);
    return this.reader.read(this.single.start, <i32>length, value);
  }

  private overrunsBuffer(row: i32, length: i64): bool {
    if (length != SQL_NTS || this.layout.value == 0) return length > this.layout.capacity;
    const unitBytes = this.reader.cType == SQL_C_WCHAR ? 2 : 1;
    const units = this.layout.capacity / unitBytes;
    return app_measure(this.addressOf(row), unitBytes, units) == units;
  }

  private readLengths(first: AppPointer, out: usize, rows: i32): void {
    const stride = this.layout.lengthStride;
    if (first != 0) App.readRun(Lengths.slotAddress(first, this.chunkStart, stride), out, App.lengthBytes, rows, stride);
    if (first != 0 && App.lengthBytes == 8) return;
    for (let i = rows - 1; i >= 0; i--) store<i64>(out + <usize>i * 8, first == 0 ? SQL_NTS : load<i32>(out + <usize>i * 4));
  }

  /** How much of every row can be read in one run. A buffer that holds no value may not be there at all. */
  private widthOf(firstRow: i32, rows: i32): i32 {
    const size = this.reader.size;
    const limit = min(this.layout.capacity, MAX_RUN_BYTES);
    let width = 0;
    for (let at = this.lengthAt(firstRow), end = at + <usize>rows * 8; at < end; at += 8) {
      const length = load<i64>(at);
      if (size > 0 && length != SQL_NULL_DATA && length != SQL_DEFAULT_PARAM && !isDeferredLength(length)) return size;
      if (size == 0 && length > width && length <= limit) width = <i32>length;
    }
    return width;
  }
}
