import { SQL_NO_ROW_NUMBER } from "../../../idl/odbc-constants";
import { Fault } from "../../convert/fault";
import { InputFaults } from "../../convert/in/faults";
import { Cell } from "../../iotdb/results/column";
import { Tablet, insertTablet } from "../../iotdb/session/tablet";
import { mergeWarningOf } from "../../sql/insert/merged-rows";
import { Diagnostic } from "../outcomes/diagnostics";
import { Delivery, noteOutcome } from "../send/send";
import { Batch } from "./batch";
import { InsertProof } from "../handles/work/insert-proof";
import { ParameterRows } from "./parameter-rows";
import { TabletFeed } from "./tablet-feed";

/** The server refuses a longer time as being in the wrong unit, but in a tablet it checks only the last. */
const MAX_TIME_SECONDS: i64 = 10_000_000_000;

/** The rows as a binary tablet. */
export class TabletBatch extends Batch {
  private readonly feeds: TabletFeed[] = [];
  private oldestRow: i32 = 0;
  private oldestTime: i64 = 0;
  private lastTime: i64 = 0;
  /** Each row is later than the one before, so none merges with another. */
  private isInTimeOrder: bool = true;

  constructor(
    rows: ParameterRows,
    maxBytes: i32,
    private readonly tablet: Tablet,
  ) {
    super(rows, maxBytes);
    for (let i = 0, next = 0; i < rows.parameters.length; i++) {
      const parameter = rows.parameters[i];
      this.feeds.push(new TabletFeed(parameter, parameter.isTime ? tablet.times : tablet.columns[next++], rows.value));
    }
  }

  fill(firstRow: i32): i32 {
    this.tablet.clear();
    this.oldestTime = i64.MAX_VALUE;
    this.lastTime = i64.MIN_VALUE;
    this.isInTimeOrder = true;
    for (let i = 0; i < this.feeds.length; i++) this.feeds[i].hasCutTime = false;
    let row = firstRow;
    // A run that fails holds the row that ends the tablet, so from there the rows are tried one by one.
    for (let takesRuns = this.attributes.length == 0; this.admits(row, firstRow);) {
      const count = takesRuns ? this.rows.runFrom(row) : 1;
      if (this.addRows(row, count)) row += count;
      else if (count > 1) takesRuns = false;
      else break;
    }
    return row;
  }

  /**
   * The oldest row goes first as SQL, and then again in its place. That proves what a tablet would not: that the table and its
   * columns are still there, and that no row is older than the TTL.
   */
  send(): Delivery {
    const rows = this.rows;
    const statement = rows.statement;
    const schema = rows.schema!;
    const proof = statement.insertProof;
    if (proof === null || !proof.covers(rows.sql, schema, this.oldestTime)) {
      rows.visit(this.oldestRow);
      const delivery = rows.send(this.oldestRow);
      if (delivery != Delivery.Done) return delivery;
      statement.insertProof = new InsertProof(
        rows.sql,
        schema,
        this.oldestTime,
        this.feeds.some((feed: TabletFeed): bool => feed.losesDetail),
      );
      this.hasWarned = statement.diagnostics.warningCount > 0;
      if (rows.count == 1) return delivery;
    }
    const session = statement.reachServer();
    // The oldest row may be stored, so the rows can no longer be called unsent.
    if (session === null) return Delivery.InDoubt;
    const failure = insertTablet(session, this.tablet, statement.patience);
    if (failure !== null) statement.failWith(failure);
    else this.warnOfLosses();
    return noteOutcome(statement.connection, rows.sql, failure);
  }

  private warnOfLosses(): void {
    const statement = this.rows.statement;
    const merges: Fault | null = this.isInTimeOrder ? null : mergeWarningOf(this.tablet);
    if (merges !== null) statement.reportFault(merges);
    this.hasWarned = false;
    for (let i = 0; i < this.feeds.length; i++) {
      if (!this.feeds[i].hasCutTime) continue;
      const warning = new Diagnostic(InputFaults.ticksCut.sqlState, `Parameter ${i + 1}: ${InputFaults.ticksCut.message}`);
      statement.report(warning.at(SQL_NO_ROW_NUMBER, i + 1));
      this.hasWarned = true;
    }
  }

  /** Takes all of them or none. */
  private addRows(row: i32, count: i32): bool {
    const feeds = this.feeds;
    const tabletRow = this.tablet.rowCount;
    let roomBytes = this.maxBytes;
    let i = 0;
    for (; i < feeds.length && feeds[i].add(row, tabletRow, count, roomBytes); i++) roomBytes -= feeds[i].column.values.size;
    const isTaken = i == feeds.length && this.checkTimes(row, count);
    for (i = 0; i < feeds.length; i++) {
      if (isTaken) feeds[i].column.commit();
      else feeds[i].column.rollBack(tabletRow);
    }
    if (isTaken) this.tablet.rowCount += count;
    return isTaken;
  }

  /** If they pass, it notes the oldest. */
  private checkTimes(row: i32, count: i32): bool {
    const settings = this.rows.value.settings;
    const limit = settings.fractionDigits == 9 ? i64.MAX_VALUE : MAX_TIME_SECONDS * settings.ticksPerSecond;
    const times = this.tablet.times.values.start + <usize>this.tablet.rowCount * 8;
    let oldestTime = this.oldestTime;
    let oldestRow = this.oldestRow;
    for (let i = 0; i < count; i++) {
      const time = Cell.i64(times + <usize>i * 8);
      if (<u64>abs(time) >= <u64>limit) return false;
      if (time <= this.lastTime) this.isInTimeOrder = false;
      this.lastTime = time;
      if (time >= oldestTime) continue;
      oldestTime = time;
      oldestRow = row + i;
    }
    this.oldestTime = oldestTime;
    this.oldestRow = oldestRow;
    return true;
  }
}
