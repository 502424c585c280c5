import { isFloatingType } from "../convert/out/to-number";
import { Cell } from "../iotdb/results/column";
import { DataType } from "../iotdb/data-type";
import { Stage } from "../sql/plan/plan";
import { Flag, Node } from "../sql/syntax/node";
import { Evaluator, Row } from "../sql/values/evaluator";
import { Aggregation } from "../sql/values/scalars";
import { compareAlike, isBytesType } from "../sql/values/types";
import { RecordSet, typesOf } from "./records";

// An aggregate's state: how many values it has seen, and two words. A sum of integers has its low and high half there, a sum of
// reals itself and what rounding has lost, and an extreme its value and, for a text, the room that its cell has.
const STATE_BYTES = 24;
const FIRST = 8;
const SECOND = 16;
const TWO_TO_THE_64: f64 = 18446744073709551616.0;

/** GROUP BY and the aggregates. It keeps a record for each group, and none for a row. */
export class Grouping {
  private readonly groups: RecordSet;
  private readonly keys: Row;
  /** For each aggregate with DISTINCT, the pairs of a group and a value that it has seen. */
  private readonly seen: Array<RecordSet | null> = [];
  private readonly pair: Row = new Row(2);
  private position: i32 = 0;

  constructor(private readonly stage: Stage) {
    this.groups = new RecordSet(typesOf(stage.groupKeys), stage.aggregates.length * STATE_BYTES);
    this.keys = new Row(stage.groupKeys.length);
    for (let i = 0; i < stage.aggregates.length; i++) {
      const aggregate = stage.aggregates[i];
      this.seen.push(
        aggregate.has(Flag.Distinct)
          ? new RecordSet(StaticArray.fromArray<DataType>([DataType.Int64, aggregate.args[0].type]))
          : null,
      );
    }
    // Without keys there is one group, even of no rows.
    if (stage.groupKeys.length == 0) this.groups.add(this.keys);
  }

  get heldBytes(): i64 {
    let bytes = this.groups.heldBytes;
    for (let i = 0; i < this.seen.length; i++) if (this.seen[i] !== null) bytes += this.seen[i]!.heldBytes;
    return bytes;
  }

  /** Takes the evaluator's row. */
  add(evaluator: Evaluator): void {
    const keys = this.stage.groupKeys;
    const aggregates = this.stage.aggregates;
    for (let i = 0; i < keys.length; i++) this.keys.set(i, evaluator.valueOf(unchecked(keys[i])), evaluator.isNull);
    let state = (keys.length == 0 ? unchecked(this.groups.list[0]) : this.groups.add(this.keys)) + this.groups.extraOffset;
    for (let i = 0; i < aggregates.length; i++, state += STATE_BYTES) {
      const aggregate = unchecked(aggregates[i]);
      if (aggregate.args.length > 0) {
        const operand = unchecked(aggregate.args[0]);
        const value = evaluator.valueOf(operand);
        if (evaluator.isNull || (aggregate.has(Flag.Distinct) && !this.isFirstSight(i, state, value))) continue;
        if (aggregate.op >= Aggregation.Minimum) this.addExtreme(aggregate, state, value);
        else if (aggregate.op != Aggregation.Count) addToSum(state, operand.type, value);
      }
      store<i64>(state, load<i64>(state) + 1);
    }
  }

  /** Fills the row with the next group's keys and aggregates. False after the last. */
  next(row: Row): bool {
    if (this.position == this.groups.list.length) return false;
    const record = this.groups.list[this.position++];
    const aggregates = this.stage.aggregates;
    this.groups.load(record, row);
    for (let i = 0, state = record + this.groups.extraOffset; i < aggregates.length; i++, state += STATE_BYTES)
      row.set(
        this.stage.groupKeys.length + i,
        resultOf(aggregates[i], state),
        aggregates[i].op != Aggregation.Count && load<i64>(state) == 0,
      );
    return true;
  }

  private isFirstSight(index: i32, state: usize, value: i64): bool {
    const seen = this.seen[index]!;
    this.pair.set(0, state, false);
    this.pair.set(1, value, false);
    seen.add(this.pair);
    return seen.isNew;
  }

  private addExtreme(aggregate: Node, state: usize, value: i64): void {
    const wanted = aggregate.op == Aggregation.Minimum ? -1 : 1;
    if (load<i64>(state) > 0 && compareAlike(aggregate.type, value, load<i64>(state, FIRST)) != wanted) return;
    if (!isBytesType(aggregate.type)) return store<i64>(state, value, FIRST);
    const size = 4 + Cell.size(<usize>value);
    if (size > load<i32>(state, SECOND)) {
      store<i32>(state, size + (size >> 1), SECOND);
      store<i64>(state, this.groups.arena.allocate(size + (size >> 1)), FIRST);
    }
    memory.copy(load<usize>(state, FIRST), <usize>value, size);
  }
}

function addToSum(state: usize, type: DataType, value: i64): void {
  if (!isFloatingType(type)) {
    const low = load<u64>(state, FIRST) + <u64>value;
    store<i64>(state, load<i64>(state, SECOND) + (value >> 63) + i64(low < <u64>value), SECOND);
    return store<u64>(state, low, FIRST);
  }
  const real = reinterpret<f64>(value);
  const before = load<f64>(state, FIRST);
  const sum = before + real;
  store<f64>(state, sum, FIRST);
  store<f64>(state, load<f64>(state, SECOND) + (abs(before) >= abs(real) ? before - sum + real : real - sum + before), SECOND);
}

function sumOf(state: usize, type: DataType): f64 {
  if (isFloatingType(type)) return load<f64>(state, FIRST) + (isFinite(load<f64>(state, FIRST)) ? load<f64>(state, SECOND) : 0);
  const low = load<i64>(state, FIRST);
  return <f64>(load<i64>(state, SECOND) - (low >> 63)) * TWO_TO_THE_64 + <f64>low;
}

function resultOf(aggregate: Node, state: usize): i64 {
  const count = load<i64>(state);
  if (aggregate.op == Aggregation.Count) return count;
  if (aggregate.op >= Aggregation.Minimum) return load<i64>(state, FIRST);
  const sum = sumOf(state, aggregate.args[0].type);
  return reinterpret<i64>(aggregate.op == Aggregation.Sum ? sum : sum / <f64>count);
}
