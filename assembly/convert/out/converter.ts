import { Column } from "../../iotdb/results/column";
import { Fault, FaultSink } from "../fault";
import { PlainForm } from "./plain-cell";
import { Progress, Target } from "./target";

/** Converts the cells of one IoTDB type to one C type. */
export abstract class Converter {
  plainForm: PlainForm = PlainForm.None;

  /** SQLGetData: delivers the cell, or its next piece. The cell of a NULL is 0. */
  abstract readCell(cell: usize, target: Target, progress: Progress): Fault | null;

  /** Bound columns: delivers `count` rows of a block to the rowset's slots from `firstSlot` on. */
  abstract readRows(column: Column, firstRow: i32, count: i32, target: Target, firstSlot: i32, faults: FaultSink): void;
}
