import { NO_LIMIT } from "../sql/meaning/scope";
import { Stage } from "../sql/plan/plan";
import { Flag, Node } from "../sql/syntax/node";
import { Arena } from "../sql/values/arena";
import { Row } from "../sql/values/evaluator";
import { compareAlike } from "../sql/values/types";
import { Records, typesOf } from "./records";

/** A few milliseconds' worth. */
const COMPARISONS_PER_STEP = 1 << 16;
const MAX_BOUNDED_ROWS: i64 = 1 << 20;

/** ORDER BY. Rows that are equal keep their order. Under a limit it keeps at most twice the rows that it will give. */
export class Sorting {
  private readonly records: Records;
  private readonly keys: Node[];
  private readonly scratch: Row;
  private spareArena: Arena = new Arena();
  private list: usize[] = [];
  private merged: usize[] = [];
  /** How many rows can matter, or 0 if all can. */
  private readonly bound: i32;
  /** A row that is not before this one cannot matter any more. */
  private threshold: usize = 0;
  // Where the merging of runs has got to.
  private runLength: i32 = 1;
  private left: i32 = 0;
  private right: i32 = 0;
  private written: i32 = 0;
  private position: i32 = 0;

  constructor(stage: Stage) {
    const isBounded = stage.limit != NO_LIMIT && stage.limit <= MAX_BOUNDED_ROWS && stage.offset <= MAX_BOUNDED_ROWS;
    this.records = new Records(typesOf(stage.outputs));
    this.keys = stage.sortKeys;
    this.scratch = new Row(stage.outputs.length);
    this.bound = isBounded ? <i32>(stage.limit + stage.offset) : 0;
  }

  /** With what its lists take while they grow. */
  get heldBytes(): i64 {
    return this.records.arena.heldBytes + this.spareArena.heldBytes + <i64>this.list.length * 16;
  }

  add(row: Row): void {
    if (this.threshold != 0 && this.compareRow(row, this.threshold) >= 0) return;
    if (this.list.push(this.records.keep(row)) == 2 * this.bound) this.dropWorst();
  }

  /** Does a part of the sorting, and says whether it is done. */
  sortSome(): bool {
    const count = this.list.length;
    this.merged.length = count;
    for (let budget = COMPARISONS_PER_STEP; this.runLength < count; budget--) {
      if (budget == 0) return false;
      const start = this.written - (this.written % (2 * this.runLength));
      const middle = min(start + this.runLength, count);
      if (this.written == start) {
        this.left = start;
        this.right = middle;
      }
      const list = this.list;
      const hasRight = this.right < min(middle + this.runLength, count);
      const takesLeft =
        this.left < middle && (!hasRight || this.compareRecords(unchecked(list[this.left]), unchecked(list[this.right])) <= 0);
      unchecked((this.merged[this.written++] = list[takesLeft ? this.left++ : this.right++]));
      if (this.written < count) continue;
      this.list = this.merged;
      this.merged = list;
      this.written = 0;
      this.runLength *= 2;
    }
    return true;
  }

  /** False after the last row. */
  next(row: Row): bool {
    if (this.position == this.list.length) return false;
    this.records.load(this.list[this.position++], row);
    return true;
  }

  /** The rest moves to the other arena, so that the two take turns and neither grows. */
  private dropWorst(): void {
    while (!this.sortSome());
    this.runLength = 1;
    const records = this.records;
    const full = records.arena;
    records.arena = this.spareArena;
    this.spareArena = full;
    this.list.length = this.bound;
    for (let i = 0; i < this.bound; i++) {
      records.load(this.list[i], this.scratch);
      this.list[i] = records.keep(this.scratch);
    }
    full.reset();
    this.threshold = this.list[this.bound - 1];
  }

  private compareRecords(a: usize, b: usize): i32 {
    const records = this.records;
    for (let i = 0; i < this.keys.length; i++) {
      const key = unchecked(this.keys[i]);
      const slot = <i32>key.bits;
      const order = orderOf(
        key,
        records.valueAt(a, slot),
        records.isNullAt(a, slot),
        records.valueAt(b, slot),
        records.isNullAt(b, slot),
      );
      if (order != 0) return order;
    }
    return 0;
  }

  private compareRow(row: Row, record: usize): i32 {
    const records = this.records;
    for (let i = 0; i < this.keys.length; i++) {
      const key = unchecked(this.keys[i]);
      const slot = <i32>key.bits;
      const order = orderOf(
        key,
        row.values[slot],
        row.nulls[slot],
        records.valueAt(record, slot),
        records.isNullAt(record, slot),
      );
      if (order != 0) return order;
    }
    return 0;
  }
}

/** As on the server, NULLs come last in either direction unless the key says otherwise. */
function orderOf(key: Node, a: i64, isANull: bool, b: i64, isBNull: bool): i32 {
  if (isANull || isBNull) return (i32(isANull) - i32(isBNull)) * (key.has(Flag.NullsFirst) ? -1 : 1);
  return compareAlike(key.type, a, b) * (key.has(Flag.Descending) ? -1 : 1);
}
