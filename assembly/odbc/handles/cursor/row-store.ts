import { collectIfDue } from "../../../host/garbage";
import { HeldRows } from "../../../host/held-rows";
import { Block } from "../../../iotdb/results/block";
import { recycleBuffer } from "../../../iotdb/results/buffer-pool";
import { Cause, Failure } from "../../../iotdb/failure";
import { Page, ResultColumn, RowSource } from "../../../iotdb/results/rows";

/** A forward-only cursor keeps its rowset for SQLGetData, but not at any price. */
const MAX_ROWSET_BYTES: i64 = 48 * 1024 * 1024;
const PAGE_OBJECT_BYTES = 128;

function heldBy(page: Page): i64 {
  const buffer = page.lastOf;
  return PAGE_OBJECT_BYTES + (buffer === null ? 0 : buffer.capacity);
}

/** The rows of a result by number, from 0. It pulls pages as they are needed, and has one of them decoded at a time. */
export class RowStore {
  readonly block: Block;
  /** The rows that `block` holds. */
  blockStart: i64 = 0;
  blockEnd: i64 = 0;
  knownRows: i64 = 0;
  isComplete: bool = false;
  failure: Failure | null = null;
  /** Rows before this one are not needed again. */
  keepFrom: i64 = 0;
  private readonly pages: Page[] = [];
  private heldBytes: i64 = 0;

  constructor(
    private readonly source: RowSource,
    columns: ResultColumn[],
    private readonly maxRows: i64,
    private readonly keepsAll: bool,
  ) {
    this.block = new Block(columns);
    if (maxRows == 0) this.finish(null);
  }

  /** Makes `block` hold the row. False if there is no such row, if it is no longer kept, or after a failure. */
  @inline reach(row: i64): bool {
    return (row >= this.blockStart && row < this.blockEnd) || this.seek(row);
  }

  /** Pulls towards this many rows, but only what has come. False if there is more to wait for that could be held. */
  gather(rowCount: i64): bool {
    while (this.knownRows < rowCount && !this.isComplete && this.failure === null) {
      if (!this.keepsAll && this.heldBytes > MAX_ROWSET_BYTES) break;
      if (!this.source.isReady()) return false;
      this.pull();
    }
    return true;
  }

  close(): void {
    this.source.close();
    this.drop(this.pages.length);
  }

  private seek(row: i64): bool {
    while (row >= this.knownRows && !this.isComplete && this.failure === null) this.pull();
    if (row >= this.blockStart && row < this.blockEnd) return true;
    if (row >= this.knownRows || this.pages.length == 0 || row < this.pages[0].firstRow) return false;
    let low = 0;
    for (let high = this.pages.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.pages[middle].firstRow <= row) low = middle;
      else high = middle - 1;
    }
    this.block.load(this.pages[low]);
    this.hold(this.pages[low]);
    return true;
  }

  private hold(page: Page): void {
    this.blockStart = page.firstRow;
    this.blockEnd = page.firstRow + page.rowCount;
  }

  private account(bytes: i64): void {
    this.heldBytes += bytes;
    if (this.keepsAll) HeldRows.bytes += bytes;
  }

  /** A safe point, since one fetch can pull any number of pages. Its callers hold only what their statement holds. */
  private pull(): void {
    collectIfDue();
    if (!this.keepsAll) this.dropNeedless();
    else if (HeldRows.areOverLimit) {
      return this.finish(
        new Failure(Cause.Limit, "The rows of the scrollable cursors are over the limit of 1 GiB of memory; read forward only"),
      );
    }
    const page = this.source.nextPage();
    if (page === null) return this.finish(this.source.failure);
    this.blockEnd = this.blockStart;
    const failure = this.block.load(page);
    page.firstRow = this.knownRows;
    page.rowCount = <i32>min<i64>(this.block.rowCount, this.maxRows - this.knownRows);
    this.pages.push(page);
    this.account(heldBy(page));
    this.knownRows += page.rowCount;
    this.hold(page);
    if (failure !== null || this.knownRows == this.maxRows) this.finish(failure);
  }

  private finish(failure: Failure | null): void {
    this.failure = failure;
    this.isComplete = failure === null;
    this.source.close();
  }

  private dropNeedless(): void {
    let count = 0;
    for (let heldBytes = this.heldBytes; count < this.pages.length; count++) {
      const page = this.pages[count];
      if (page.firstRow + page.rowCount > this.keepFrom && heldBytes <= MAX_ROWSET_BYTES) break;
      // The newest page may be the result's last, and part of this rowset.
      if (count == this.pages.length - 1 && page.firstRow + page.rowCount > this.keepFrom) break;
      heldBytes -= heldBy(page);
    }
    this.drop(count);
  }

  private drop(count: i32): void {
    for (let i = 0; i < count; i++) {
      const page = this.pages[i];
      if (page.firstRow == this.blockStart) this.blockEnd = this.blockStart;
      this.account(-heldBy(page));
      recycleBuffer(page.lastOf);
    }
    if (count > 0) this.pages.splice(0, count);
  }
}
