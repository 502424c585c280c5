import { TypeSettings } from "../convert/settings";
import { Stage } from "../sql/plan/plan";
import { Evaluator, Row } from "../sql/values/evaluator";
import { Grouping } from "./grouping";
import { Producer, Step } from "./producer";
import { RecordSet, typesOf } from "./records";
import { Sorting } from "./sorting";

/** Computed texts can be large, so the memory that is held is looked at this often. */
const ROWS_BETWEEN_PAUSES = 1024;
const TEXT_BYTES_BEFORE_PAUSE: i64 = 64 * 1024;

/** The rows of one Stage. After a fault it ends, and its evaluator has the fault. */
export class StageRows extends Producer {
  readonly evaluator: Evaluator;
  private readonly grouping: Grouping | null;
  private readonly groupRow: Row;
  private readonly distinct: RecordSet | null;
  private readonly sorting: Sorting | null;
  private isGroupingDone: bool = false;
  private isSortingFed: bool = false;
  private skipped: i64 = 0;
  private given: i64 = 0;
  private rowsToPause: i32 = ROWS_BETWEEN_PAUSES;

  constructor(
    private readonly stage: Stage,
    private readonly input: Producer,
    settings: TypeSettings,
  ) {
    super(stage.outputs.length);
    this.evaluator = new Evaluator(settings);
    this.grouping = stage.isGrouped ? new Grouping(stage) : null;
    this.groupRow = new Row(stage.groupKeys.length + stage.aggregates.length);
    this.distinct = stage.isDistinct ? new RecordSet(typesOf(stage.outputs)) : null;
    this.sorting = stage.sortKeys.length > 0 ? new Sorting(stage) : null;
  }

  get heldBytes(): i64 {
    const sorted = this.sorting === null ? 0 : this.sorting!.heldBytes;
    const grouped = this.grouping === null ? 0 : this.grouping!.heldBytes;
    return sorted + grouped + (this.distinct === null ? 0 : this.distinct!.heldBytes) + this.evaluator.texts.heldBytes;
  }

  /** One loop for all the work, so that nested queries take one frame of the stack each. */
  next(): Step {
    const stage = this.stage;
    const evaluator = this.evaluator;
    const grouping = this.grouping;
    const sorting = this.sorting;
    while (this.given != stage.limit && evaluator.fault === null) {
      if (--this.rowsToPause < 0) {
        this.rowsToPause = evaluator.texts.heldBytes > TEXT_BYTES_BEFORE_PAUSE ? 1 : ROWS_BETWEEN_PAUSES;
        return Step.Wait;
      }
      evaluator.texts.reset();
      if (this.isSortingFed) {
        if (!sorting!.sortSome()) return Step.Wait;
        if (!sorting!.next(this.row)) break;
      } else {
        const step = !this.isGroupingDone ? this.input.next() : grouping!.next(this.groupRow) ? Step.Row : Step.End;
        if (step == Step.Wait) return step;
        if (step == Step.End && !this.endPhase()) break;
        if (step == Step.End || !this.takeRow()) continue;
      }
      if (this.skipped++ < stage.offset || evaluator.fault !== null) continue;
      this.given++;
      return Step.Row;
    }
    return Step.End;
  }

  /** Says whether a further phase has rows to give. */
  private endPhase(): bool {
    if (this.grouping !== null && !this.isGroupingDone) return (this.isGroupingDone = true);
    return (this.isSortingFed = this.sorting !== null);
  }

  /** Takes the input's row or a group as far as it can go, and says whether that is the result. */
  private takeRow(): bool {
    const stage = this.stage;
    const evaluator = this.evaluator;
    const grouping = this.grouping;
    evaluator.row = this.isGroupingDone ? this.groupRow : this.input.row;
    if (!this.isGroupingDone) {
      for (let i = 0; i < stage.filters.length; i++) if (!evaluator.isTrue(unchecked(stage.filters[i]))) return false;
      if (grouping !== null) grouping.add(evaluator);
      if (grouping !== null) return false;
    }
    if (stage.having !== null && !evaluator.isTrue(stage.having!)) return false;
    for (let i = 0; i < stage.outputs.length; i++)
      this.row.set(i, evaluator.valueOf(unchecked(stage.outputs[i])), evaluator.isNull);
    const distinct = this.distinct;
    if (distinct !== null && distinct.add(this.row) != 0 && !distinct.isNew) return false;
    if (this.sorting !== null) this.sorting!.add(this.row);
    return this.sorting === null;
  }
}
