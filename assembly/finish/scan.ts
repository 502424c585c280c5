import { Appetite } from "../iotdb/session/bare-session";
import { Block } from "../iotdb/results/block";
import { recycleBuffer } from "../iotdb/results/buffer-pool";
import { DataType } from "../iotdb/data-type";
import { Failure, malformed } from "../iotdb/failure";
import { Query } from "../iotdb/session/query";
import { Page, ResultColumn } from "../iotdb/results/rows";
import { Session } from "../iotdb/session/session";
import { Gathering, Plan, ScanColumn } from "../sql/plan/plan";
import { valueOfCell } from "../sql/values/types";
import { Producer, Step } from "./producer";

/** The server's rows, as the first stage reads them. Without a query it gives one row of no columns. */
export class Scan extends Producer {
  failure: Failure | null = null;
  private readonly block: Block;
  private readonly columns: ScanColumn[];
  private page: Page | null = null;
  private position: i32 = 0;
  private isOver: bool;
  /** Sent once the first reply has come, since only one query at a time can be cancelled. */
  private countQuery: Query | null = null;
  private rowCount: i64 = 0;

  constructor(
    plan: Plan,
    private readonly session: Session,
    private readonly query: Query | null,
    reply: ResultColumn[],
  ) {
    super(plan.scan.length);
    this.block = new Block(reply);
    this.columns = plan.scan;
    this.isOver = query === null || plan.expectsNoRows;
    this.block.rowCount = i32(query === null);
    const countText = plan.countText;
    if (query !== null && countText !== null) this.countQuery = session.submit(countText, query.patience, Appetite.AllRows);
  }

  get needsBlock(): bool {
    return this.position == this.block.rowCount && !this.isOver;
  }

  /** Whether `loadBlock` would return without waiting. */
  isReady(): bool {
    return (this.countQuery !== null ? this.countQuery! : this.query!).isReady();
  }

  loadBlock(): void {
    if (this.countQuery !== null) return this.loadCount(this.session.collect(this.countQuery!));
    const query = this.query!;
    if (this.page !== null) recycleBuffer(this.page!.lastOf);
    const page = query.nextPage();
    this.page = page;
    this.position = this.block.rowCount = 0;
    this.failure = page === null ? query.failure : this.block.load(page);
    this.isOver = page === null;
  }

  next(): Step {
    const position = this.position;
    if (position == this.block.rowCount) return this.isOver ? Step.End : Step.Wait;
    const cells = this.block.columns;
    for (let i = 0; i < this.columns.length; i++) {
      const column = unchecked(this.columns[i]);
      if (column.gathering != Gathering.One) {
        this.gather(i, column);
        continue;
      }
      const cell = unchecked(cells[column.sources[0]]).cell(position);
      this.row.set(i, cell == 0 ? 0 : valueOfCell(column.type, cell), cell == 0);
    }
    this.position++;
    return Step.Row;
  }

  close(): void {
    if (this.query !== null) this.query!.close();
    const countQuery = this.countQuery;
    this.countQuery = null;
    if (countQuery !== null) this.session.abandon(countQuery);
  }

  private gather(slot: i32, column: ScanColumn): void {
    let best = this.rowCount;
    let isNull = column.gathering != Gathering.RowCount;
    for (let i = 0; i < column.sources.length; i++) {
      const cell = this.block.columns[column.sources[i]].cell(this.position);
      if (cell == 0) continue;
      const value = valueOfCell(column.type, cell);
      best = isNull ? value : column.gathering == Gathering.Least ? min(best, value) : max(best, value);
      isNull = false;
    }
    this.row.set(slot, best, isNull);
  }

  private loadCount(query: Query): void {
    this.countQuery = null;
    const block = new Block(query.columns);
    const page = query.failure === null ? query.nextPage() : null;
    this.failure = page === null ? query.failure : block.load(page);
    const hasCount = block.rowCount == 1 && query.columns.length == 1 && query.columns[0].type == DataType.Int64;
    const cell: usize = hasCount ? block.columns[0].cell(0) : 0;
    if (cell != 0) this.rowCount = valueOfCell(DataType.Int64, cell);
    else if (this.failure === null) this.failure = malformed("it has no count of the device's rows");
    query.close();
  }
}
