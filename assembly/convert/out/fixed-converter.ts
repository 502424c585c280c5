import { SQL_NULL_DATA } from "../../../idl/odbc-constants";
import { App } from "../../host/app";
import { Column } from "../../iotdb/results/column";
import { swapPacked } from "./byte-order";
import { Converter } from "./converter";
import { Fault, FaultSink, Faults, isRefusal } from "../fault";
import { CHUNK_ROWS, Lengths } from "./lengths";
import { Progress, Target } from "./target";

/** The largest C value fits two vectors, and the staging area has room for them past any piece. */
function storeValue(out: usize, low: v128, high: v128): void {
  v128.store(out, low);
  v128.store(out, high, 16);
}

/** A converter to a C type whose values all have one size. */
export abstract class FixedConverter extends Converter {
  constructor(readonly size: i32) {
    super();
  }

  /** Writes the C value of a cell that is not NULL. `out` has room for 32 bytes. */
  abstract convert(cell: usize, target: Target, out: usize): Fault | null;

  readCell(cell: usize, target: Target, progress: Progress): Fault | null {
    const fault = this.readOne(cell, target, 0);
    progress.finished = !isRefusal(fault);
    return fault;
  }

  readRows(column: Column, firstRow: i32, count: i32, target: Target, firstSlot: i32, faults: FaultSink): void {
    if (count == 1 || target.value == 0) {
      for (let i = 0; i < count; i++) {
        const fault = this.readOne(column.cell(firstRow + i), target, firstSlot + i);
        if (fault !== null) faults.report(firstSlot + i, fault);
      }
      return;
    }
    for (let done = 0; done < count; done += CHUNK_ROWS) {
      const rows = min(CHUNK_ROWS, count - done);
      const slot = firstSlot + done;
      const out = App.stageRun(Lengths.slotAddress(target.value, slot, target.valueStride), this.size, rows, target.valueStride);
      this.convertChunk(column, firstRow + done, rows, target, out, slot, faults);
      Lengths.writeChunk(target, slot, rows);
    }
  }

  /** Packs the rows' values at `out`, zeros where there is none, and notes their lengths. */
  protected convertChunk(
    column: Column,
    firstRow: i32,
    rows: i32,
    target: Target,
    out: usize,
    slot: i32,
    faults: FaultSink,
  ): void {
    const size = this.size;
    let converted: usize = usize.MAX_VALUE;
    let fault: Fault | null = null;
    for (let i = 0; i < rows; i++, out += size) {
      const cell = column.cell(firstRow + i);
      if (cell == converted) {
        storeValue(out, v128.load(out - size), v128.load(out - size, 16));
      } else {
        converted = cell;
        if (cell != 0) fault = this.convert(cell, target, out);
        else fault = target.indicator == 0 ? Faults.noIndicator : null;
        if (cell == 0 || isRefusal(fault)) storeValue(out, i64x2.splat(0), i64x2.splat(0));
      }
      Lengths.set(i, cell == 0 ? SQL_NULL_DATA : size);
      if (fault !== null) faults.report(slot + i, fault);
    }
  }

  @inline private readOne(cell: usize, target: Target, slot: i32): Fault | null {
    if (cell == 0) return Lengths.writeNull(target, slot);
    App.makeRoom(1, this.size);
    const fault = this.convert(cell, target, App.nextStaged());
    if (isRefusal(fault)) return fault;
    if (target.value != 0) App.stage(Lengths.slotAddress(target.value, slot, target.valueStride), this.size);
    Lengths.writeOne(target, slot, this.size);
    return fault;
  }
}

function storeSwapped(cell: usize, size: i32, out: usize): void {
  store<u64>(out, bswap<u64>(load<u64>(cell)) >> (<u64>(64 - size * 8)));
}

/** For a C type that differs from the cell only in byte order. */
export class SwapConverter extends FixedConverter {
  constructor(size: i32) {
    super(size);
    this.plainForm = size;
  }

  convert(cell: usize, _target: Target, out: usize): Fault | null {
    storeSwapped(cell, this.size, out);
    return null;
  }

  protected convertChunk(
    column: Column,
    firstRow: i32,
    rows: i32,
    target: Target,
    out: usize,
    slot: i32,
    faults: FaultSink,
  ): void {
    const size = this.size;
    Lengths.setAll(rows, size);
    if (column.index == 0 && column.stride == size) {
      swapPacked(column.cell(firstRow), size, rows, out);
      return;
    }
    for (let i = 0; i < rows; i++, out += size) {
      const cell = column.cell(firstRow + i);
      if (cell != 0) {
        storeSwapped(cell, size, out);
        continue;
      }
      store<u64>(out, 0);
      Lengths.set(i, SQL_NULL_DATA);
      if (target.indicator == 0) faults.report(slot + i, Faults.noIndicator);
    }
  }
}
