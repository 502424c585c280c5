import * as odbc from "../../../idl/odbc-constants.ts";
import { bytesOf, wideText, type Handle } from "./calls.ts";
import type { ColumnInfo, NumberArray, WireBatch, WireValues } from "./messages.ts";
import { MAX_SINK_ROWS, SINK_CAPACITY, ValueSink } from "./value-sink.ts";

const FIRST_ROWS = 128;
const TARGET_BATCH_BYTES = 4 << 20;
const MAX_NAME_UNITS = 16_383;
const NULL_LENGTH = Buffer.from(BigInt64Array.of(BigInt(odbc.SQL_NULL_DATA)).buffer);

/** Where one fetch puts a column's values, and how they are handed over. */
interface Buffers {
  cType: number;
  target: ArrayBufferView | ValueSink;
  take(lengths: Int32Array, rowCount: number): WireValues;
}

function fixed(cType: number, kind: WireValues["kind"], Values: new (length: number) => NumberArray | Uint8Array) {
  return (rows: number): Buffers => {
    const target = new Values(rows);
    return { cType, target, take: (_, rowCount) => ({ kind, values: target.subarray(0, rowCount) }) as WireValues };
  };
}

function varying(kind: "text" | "bytes"): (rows: number) => Buffers {
  const sink = new ValueSink();
  const take: Buffers["take"] = (lengths, rowCount) => {
    const { whole, ends, codes } = sink.take(lengths, rowCount);
    return kind === "bytes"
      ? { kind, whole, ends, codes }
      : { kind, whole: whole.toString("utf16le"), ends: ends.map((end) => end >> 1), codes };
  };
  return (rows) => ({ cType: kind === "text" ? odbc.SQL_C_WCHAR : odbc.SQL_C_BINARY, target: sink.expect(rows), take });
}

function buffersFor(sqlType: number, digits: number): (rows: number) => Buffers {
  if (sqlType === odbc.SQL_BIT) return fixed(odbc.SQL_C_BIT, "boolean", Uint8Array);
  if (sqlType === odbc.SQL_INTEGER || sqlType === odbc.SQL_SMALLINT) return fixed(odbc.SQL_C_SLONG, "number", Int32Array);
  if (sqlType === odbc.SQL_BIGINT) return fixed(odbc.SQL_C_SBIGINT, "number", BigInt64Array);
  if (sqlType === odbc.SQL_REAL) return fixed(odbc.SQL_C_FLOAT, "number", Float32Array);
  if (sqlType === odbc.SQL_DOUBLE) return fixed(odbc.SQL_C_DOUBLE, "number", Float64Array);
  // A Date holds milliseconds, so a finer time stays text.
  if (sqlType === odbc.SQL_TYPE_TIMESTAMP && digits === 3) return fixed(odbc.SQL_C_SBIGINT, "instant", BigInt64Array);
  return varying(sqlType === odbc.SQL_LONGVARBINARY ? "bytes" : "text");
}

function nullsOf(lengths: Int32Array, rowCount: number): Uint8Array | null {
  // Far quicker than the loop, and most columns have none.
  if (!Buffer.from(lengths.buffer, 0, rowCount * NULL_LENGTH.length).includes(NULL_LENGTH)) return null;
  const nulls = new Uint8Array(rowCount);
  for (let row = 0; row < rowCount; row++) nulls[row] = lengths[2 * row] >>> 31;
  return nulls;
}

function sizeOf({ target }: Buffers): number {
  return target instanceof ValueSink ? target.writtenBytes : target.byteLength;
}

/** Reads a statement's result through a block cursor, in batches that grow to a few megabytes. */
export class Reader {
  readonly columns: ColumnInfo[] = [];
  private readonly makers: ((rows: number) => Buffers)[] = [];
  /** For each column, as pairs of words. */
  private readonly lengths: Int32Array[] = [];
  private rows = FIRST_ROWS;

  constructor(
    readonly statement: Handle,
    asText: boolean,
  ) {
    const [count, sqlType, digits] = [0, 0, 0].map(() => new Int16Array(1));
    const [name, type] = [new Uint16Array(MAX_NAME_UNITS), new Uint16Array(32)];
    statement.call("SQLNumResultCols", count);
    for (let number = 1; number <= count[0]; number++) {
      statement.call("SQLDescribeColW", number, name, name.length, 0, sqlType, 0, digits, 0);
      statement.call("SQLColAttributeW", number, odbc.SQL_DESC_TYPE_NAME, type, type.byteLength, 0, 0);
      this.columns.push({ name: wideText(name), type: wideText(type) });
      this.makers.push(asText ? varying("text") : buffersFor(sqlType[0], digits[0]));
    }
  }

  next(): WireBatch {
    const { statement, rows } = this;
    const { memory } = statement.host;
    const lent: bigint[] = [];
    const lend = (target: Buffers["target"]): bigint =>
      lent[lent.push(target instanceof ValueSink ? memory.lendSink(target) : memory.lend(bytesOf(target))) - 1];
    const fetched = new Int32Array(2);
    try {
      statement.call("SQLSetStmtAttr", odbc.SQL_ATTR_ROW_ARRAY_SIZE, rows, 0);
      statement.call("SQLSetStmtAttr", odbc.SQL_ATTR_ROWS_FETCHED_PTR, lend(fetched), 0);
      const bound = this.makers.map((make, i) => {
        if ((this.lengths[i]?.length ?? 0) < 2 * rows) this.lengths[i] = new Int32Array(2 * rows);
        const [buffers, lengths] = [make(rows), this.lengths[i]];
        statement.call("SQLBindCol", i + 1, buffers.cType, lend(buffers.target), SINK_CAPACITY, lend(lengths));
        return { buffers, lengths };
      });
      statement.call("SQLFetch");
      const [length] = fetched;
      const columns = bound.map(({ buffers, lengths }) => ({
        ...buffers.take(lengths, length),
        nulls: nullsOf(lengths, length),
      }));
      const sizeBytes = bound.reduce((sum, { buffers }) => sum + sizeOf(buffers), 1);
      this.rows = Math.min(MAX_SINK_ROWS, 8 * rows, Math.ceil((rows * TARGET_BATCH_BYTES) / sizeBytes));
      return { length, columns, isLast: length < rows };
    } finally {
      lent.forEach((address) => memory.free(address));
    }
  }
}
