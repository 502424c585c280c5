import { ByteBuffer } from "as-thrift/assembly";
import { SQL_ROW_ERROR, SQL_ROW_NOROW, SQL_ROW_SUCCESS, SQL_ROW_SUCCESS_WITH_INFO } from "../../../../idl/odbc-constants";
import { Converter } from "../../../convert/out/converter";
import { Fault, FaultSink, Faults } from "../../../convert/fault";
import { Target } from "../../../convert/out/target";
import { App, AppPointer, STAGING_BYTES } from "../../../host/app";
import { Block } from "../../../iotdb/results/block";
import { AheadColumn } from "./ahead-run";
import { DescribedColumn } from "./described-column";
import { Descriptor } from "../descriptor";
import { Diagnostic } from "../../outcomes/diagnostics";
import { Handle } from "../handle";
import { Outcome } from "../../outcomes/outcome";

class BoundColumn {
  /** A truncated column warns once a rowset, not once a row. */
  lastWarning: Fault | null = null;

  constructor(
    readonly index: i32,
    readonly cType: i32,
    readonly converter: Converter,
    readonly target: Target,
  ) {}
}

/** The row descriptor as converters and targets, kept from fetch to fetch, and the faults of the rowset being fetched. */
export class RowBindings extends FaultSink {
  errorRows: i32 = 0;
  /** A column with a value that was longer than its buffer. */
  cutColumn: DescribedColumn | null = null;
  /** A u16 for each row up to the last that had a fault. */
  private readonly statuses: ByteBuffer = new ByteBuffer();
  private readonly bound: BoundColumn[] = [];
  private descriptor: Descriptor | null = null;
  private revision: i32 = 0;
  private offset: i64 = 0;
  private statement: Handle | null = null;
  private converting: BoundColumn | null = null;

  constructor(private readonly columns: DescribedColumn[]) {
    super();
  }

  /** False after an error. */
  @inline beginRowset(statement: Handle, descriptor: Descriptor): bool {
    if (this.statuses.size != 0) this.forgetFaults();
    const offset = descriptor.bindOffset;
    const isCurrent = descriptor === this.descriptor && descriptor.revision == this.revision && offset == this.offset;
    return isCurrent || this.rebuild(statement, descriptor, offset);
  }

  @inline convert(block: Block, firstRow: i32, count: i32, firstSlot: i32): void {
    for (let i = 0; i < this.bound.length; i++) {
      const column = unchecked(this.bound[i]);
      this.converting = column;
      column.converter.readRows(unchecked(block.columns[column.index]), firstRow, count, column.target, firstSlot, this);
    }
  }

  /** False, with nothing added, if a column has no buffer, or its indicator apart from its length. */
  addAhead(columns: AheadColumn[]): bool {
    if (this.bound.some((each: BoundColumn): bool => each.target.value == 0 || each.target.indicator != each.target.length))
      return false;
    for (let i = 0; i < this.bound.length; i++) {
      const column = this.bound[i];
      columns.push(new AheadColumn(column.index, column.cType, column.cType, column.converter, column.target));
    }
    return true;
  }

  report(slot: i32, fault: Fault): void {
    const missingBytes = (slot + 1) * 2 - this.statuses.size;
    if (missingBytes > 0) memory.fill(this.statuses.extend(missingBytes), <u8>SQL_ROW_SUCCESS, missingBytes);
    const status = this.statuses.start + <usize>slot * 2;
    if (load<u16>(status) != SQL_ROW_ERROR) {
      store<u16>(status, fault.isWarning ? SQL_ROW_SUCCESS_WITH_INFO : SQL_ROW_ERROR);
      if (!fault.isWarning) this.errorRows++;
    }
    const column = this.converting!;
    const statement = this.statement!;
    if (fault === Faults.truncated) this.cutColumn = this.columns[column.index];
    if (fault === column.lastWarning || !statement.diagnostics.hasRoomInRow(fault.isWarning, slot + 1)) return;
    if (fault.isWarning) column.lastWarning = fault;
    const message = `Column ${this.columns[column.index].label}: ${fault.message}`;
    // Straight to the records, since the log takes no line per row.
    statement.diagnostics.addInRow(new Diagnostic(fault.sqlState, message).at(slot + 1, column.index + 1));
  }

  writeStatuses(array: AppPointer, rows: i32, size: i32): void {
    const faultyRows = this.statuses.size >> 1;
    App.write(array, this.statuses.start, this.statuses.size);
    fillStatuses(array, faultyRows, rows, SQL_ROW_SUCCESS);
    fillStatuses(array, rows, size, SQL_ROW_NOROW);
  }

  private forgetFaults(): void {
    this.statuses.clear();
    this.errorRows = 0;
    this.cutColumn = null;
    for (let i = 0; i < this.bound.length; i++) this.bound[i].lastWarning = null;
  }

  private rebuild(statement: Handle, descriptor: Descriptor, offset: i64): bool {
    this.descriptor = null;
    this.bound.length = 0;
    for (let i = 0; i < descriptor.records.length; i++) {
      const record = descriptor.records[i];
      // A binding left over from a wider result does no harm.
      if (!record.isBound || i >= this.columns.length) continue;
      const column = this.columns[i];
      const converter = column.converterTo(record.conciseType);
      if (converter === null) return column.refuseConversion(statement, record.conciseType) != Outcome.Error;
      const cType = column.resolve(record.conciseType);
      this.bound.push(new BoundColumn(i, cType, converter, descriptor.targetOf(record, cType, offset)));
    }
    this.statement = statement;
    this.descriptor = descriptor;
    this.revision = descriptor.revision;
    this.offset = offset;
    return true;
  }
}

/** Sets the elements from `start` to before `end` of an application's status array. */
export function fillStatuses(array: AppPointer, start: i32, end: i32, status: i32): void {
  const step = STAGING_BYTES >> 2;
  while (start < end) {
    const count = min(end - start, step);
    const staged = App.stage(array + <u64>start * 2, count * 2);
    for (let i = 0; i < count; i++) store<u16>(staged + <usize>i * 2, status);
    start += count;
  }
}
