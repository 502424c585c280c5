import { ByteBuffer } from "as-thrift/assembly";
import { SQL_C_CHAR, SQL_C_WCHAR } from "../../../../idl/odbc-constants";
import { Fault, FaultSink } from "../../../convert/fault";
import { cTypeSize } from "../../../convert/out/c-types";
import { Converter } from "../../../convert/out/converter";
import { Target } from "../../../convert/out/target";
import { App, AppPointer } from "../../../host/app";
import { Cell, Column } from "../../../iotdb/results/column";
import { AheadSlot, BARRED_CELL } from "./ahead-table";

const FIRST_TEXT_BYTES = 32;
/** For a longer value, the crossing that would be spared is a small part of the work. */
const MAX_TEXT_BYTES = 512;

/** For a column of texts or bytes. A long value would be converted twice. */
export function areShort(column: Column, firstRow: i32, rowCount: i32): bool {
  for (let row = firstRow; row < firstRow + (column.isConstant ? 1 : rowCount); row++) {
    const cell = column.cell(row);
    if (cell != 0 && Cell.size(cell) > MAX_TEXT_BYTES) return false;
  }
  return true;
}

/** One column as one C type, from run to run. */
export class AheadColumn {
  /** It grows with the values that it meets. */
  width: i32;
  private readonly isFixed: bool;

  constructor(
    readonly index: i32,
    /** As the application names it, and with SQL_C_DEFAULT resolved. */
    readonly askedType: i32,
    private readonly cType: i32,
    private readonly converter: Converter,
    /** Null for SQLGetData. */
    private readonly bound: Target | null,
  ) {
    this.isFixed = cTypeSize(cType) > 0;
    this.width = this.isFixed ? cTypeSize(cType) : FIRST_TEXT_BYTES;
  }

  convert(run: AheadRun, column: Column, firstRow: i32, slot: AheadSlot): void {
    const bound = this.bound;
    const target = run.beginSlot(slot, this.width);
    slot.type = this.askedType;
    slot.terminatorBytes = this.cType == SQL_C_WCHAR ? 2 : i32(this.cType == SQL_C_CHAR);
    slot.needsRoom = i32(!this.isFixed);
    if (bound !== null) {
      slot.boundValue = bound.value;
      slot.boundLength = bound.length;
      target.capacity = min(this.width, bound.capacity);
      target.precision = bound.precision;
      target.scale = bound.scale;
      target.leadingPrecision = bound.leadingPrecision;
    }
    App.beginOwnWrites();
    this.converter.readRows(column, firstRow, run.rowCount, target, 0, run);
    App.endOwnWrites();
    const longest = run.endSlot(slot, bound !== null, bound !== null && bound.indicator == 0) + slot.terminatorBytes;
    while (!this.isFixed && this.width < longest && longest <= MAX_TEXT_BYTES) this.width <<= 1;
  }
}

/** The memory of some rows that were converted ahead. A cell with a fault of any kind is left to the ordinary way. */
export class AheadRun extends FaultSink {
  rowCount: i32 = 0;
  barredRows: usize = 0;
  private readonly data: ByteBuffer = new ByteBuffer();
  private readonly target: Target = new Target();
  private readonly faultyRows: i32[] = [];
  private next: usize = 0;

  /** `rowBytes` counts each slot's width and an SQLLEN. */
  begin(rowCount: i32, rowBytes: i32, slotCount: i32): void {
    this.rowCount = rowCount;
    this.data.clear();
    this.next = this.data.extend(rowCount * (rowBytes + 1) + (2 * slotCount + 1) * 8);
    this.barredRows = this.take(rowCount);
    memory.fill(this.barredRows, 0, rowCount);
  }

  barAllRows(): void {
    memory.fill(this.barredRows, 1, this.rowCount);
  }

  beginSlot(slot: AheadSlot, width: i32): Target {
    const target = this.target;
    target.value = slot.values = this.take(this.rowCount * width);
    target.capacity = target.valueStride = slot.stride = width;
    target.indicator = target.length = slot.lengths = this.take(this.rowCount * App.lengthBytes);
    target.lengthStride = App.lengthBytes;
    this.faultyRows.length = 0;
    return target;
  }

  report(row: i32, _fault: Fault): void {
    this.faultyRows.push(row);
  }

  /** Returns the greatest length of a cell that had a fault. */
  endSlot(slot: AheadSlot, isBound: bool, refusesNull: bool): i32 {
    for (let row = 0; refusesNull && row < this.rowCount; row++)
      if (load<i32>(lengthAt(slot, row)) < 0) this.faultyRows.push(row);
    let longest = 0;
    for (let i = 0; i < this.faultyRows.length; i++) {
      const row = this.faultyRows[i];
      const length = load<i32>(lengthAt(slot, row));
      if (length < MAX_TEXT_BYTES) longest = max(longest, length);
      setLength(slot, row, BARRED_CELL);
      if (isBound) store<u8>(this.barredRows + <usize>row, 1);
    }
    return longest;
  }

  /** A number that each fetch writes. */
  addConstant(slot: AheadSlot, address: AppPointer, value: i64, size: i32): void {
    slot.boundValue = address;
    slot.values = this.take(8);
    slot.lengths = this.take(this.rowCount * App.lengthBytes);
    store<i64>(slot.values, value);
    for (let row = 0; row < this.rowCount; row++) setLength(slot, row, size);
  }

  private take(bytes: i32): usize {
    const start = this.next;
    this.next += <usize>((bytes + 7) & ~7);
    return start;
  }
}

function lengthAt(slot: AheadSlot, row: i32): usize {
  return slot.lengths + <usize>(row * App.lengthBytes);
}

function setLength(slot: AheadSlot, row: i32, length: i32): void {
  if (App.lengthBytes == 8) store<i64>(lengthAt(slot, row), length);
  else store<i32>(lengthAt(slot, row), length);
}
