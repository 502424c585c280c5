import { clock_monotonic_ms } from "../../build/generated/core/host";
import { TypeSettings } from "../convert/settings";
import { collectIfDue, noteGarbage } from "../host/garbage";
import { HeldRows } from "../host/held-rows";
import { BlockWriter } from "../iotdb/results/block-writer";
import { Cause, Failure } from "../iotdb/failure";
import { Patience } from "../iotdb/patience";
import { Page, ResultColumn, RowSource } from "../iotdb/results/rows";
import { Plan } from "../sql/plan/plan";
import { Producer, Step } from "./producer";
import { Scan } from "./scan";
import { StageRows } from "./stage-rows";

const PAGE_ROWS = 1000;
const PAGE_BYTES = 1024 * 1024;
/** How long one asynchronous call computes. */
const SLICE_MS = 50;
const OVER_LIMIT =
  "The rows that the driver holds to sort or group are over the limit of 1 GiB of memory; narrow the query or give it a LIMIT";

/** The result of a query that the driver finishes, in blocks of the kind that the server sends. */
export class FinishedRows extends RowSource {
  private stages: StageRows[] = [];
  private readonly writer: BlockWriter;
  private ready: Page | null = null;
  private heldBytes: i64 = 0;

  constructor(
    plan: Plan,
    private readonly scan: Scan,
    columns: ResultColumn[],
    settings: TypeSettings,
    private readonly patience: Patience,
  ) {
    super();
    this.columns = columns;
    this.writer = new BlockWriter(columns);
    let input: Producer = scan;
    for (let i = 0; i < plan.stages.length; i++) {
      this.stages.push(new StageRows(plan.stages[i], input, settings));
      input = this.stages[i];
    }
  }

  isReady(): bool {
    const endMs = clock_monotonic_ms() + SLICE_MS;
    while (this.isWorking) {
      if (this.scan.needsBlock ? !this.scan.isReady() : clock_monotonic_ms() >= endMs) return false;
      this.work();
    }
    return true;
  }

  nextPage(): Page | null {
    while (this.isWorking) this.work();
    const page = this.ready;
    this.ready = null;
    return page;
  }

  close(): void {
    this.scan.close();
    this.stages = [];
    noteGarbage(<i32>this.heldBytes);
    this.account(0);
  }

  private get isWorking(): bool {
    return this.ready === null && this.stages.length > 0;
  }

  /** A safe point, as `nextPage` is for its callers. */
  private work(): void {
    collectIfDue();
    if (this.scan.needsBlock) this.scan.loadBlock();
    if (this.scan.failure !== null) return this.fail(this.scan.failure!);
    const writer = this.writer;
    const last = this.stages[this.stages.length - 1];
    let step = Step.Wait;
    while (writer.rowCount < PAGE_ROWS && writer.size < PAGE_BYTES && (step = last.next()) == Step.Row) {
      for (let i = 0; i < this.columns.length; i++) writer.value(last.row.values[i], last.row.nulls[i]);
    }
    const failure = this.reasonToStop();
    if (failure !== null) return this.fail(failure);
    if (writer.rowCount > 0) this.ready = writer.takePage();
    if (step == Step.End) this.close();
  }

  private reasonToStop(): Failure | null {
    let heldBytes: i64 = 0;
    for (let i = 0; i < this.stages.length; i++) {
      const fault = this.stages[i].evaluator.fault;
      if (fault !== null) return new Failure(Cause.Computation, fault.message, 0, fault.sqlState);
      heldBytes += this.stages[i].heldBytes;
    }
    const hasGrown = heldBytes > this.heldBytes;
    this.account(heldBytes);
    if (hasGrown && HeldRows.areOverLimit) return new Failure(Cause.Limit, OVER_LIMIT);
    // Starts the clock, which a call that never has to wait for the server would not.
    this.patience.remainingMs();
    return this.patience.reasonNotToGoOn();
  }

  private account(heldBytes: i64): void {
    HeldRows.bytes += heldBytes - this.heldBytes;
    this.heldBytes = heldBytes;
  }

  private fail(failure: Failure): void {
    this.failure = failure;
    this.close();
  }
}
