import { Tablet, insertTablet } from "../../iotdb/tablet";
import { Delivery, noteOutcome } from "../send";
import { Batch } from "./batch";
import { ParameterRows } from "./parameter-rows";
import { TabletFeed } from "./tablet-feed";

/** The server refuses a longer time as being in the wrong unit, but in a tablet it checks only the last. */
const MAX_TIME_SECONDS: i64 = 10_000_000_000;

/** The rows as a binary tablet. */
export class TabletBatch extends Batch {
  private readonly feeds: TabletFeed[] = [];
  private oldestRow: i32 = 0;
  private oldestTime: i64 = 0;
  /** The server has taken a row of this time as SQL. */
  private provenTime: i64 = i64.MAX_VALUE;
  private hasProof: bool = false;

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
    const rows = this.rows;
    const tablet = this.tablet;
    const settings = rows.value.settings;
    const timeLimit = settings.fractionDigits == 9 ? i64.MAX_VALUE : MAX_TIME_SECONDS * settings.ticksPerSecond;
    tablet.clear();
    let row = firstRow;
    for (; this.admits(row, firstRow) && this.addRow(row, timeLimit); row++) {
      const time = tablet.timeAt(tablet.rowCount++);
      if (row > firstRow && time >= this.oldestTime) continue;
      this.oldestTime = time;
      this.oldestRow = row;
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
    if (!this.hasProof || this.oldestTime < this.provenTime) {
      rows.visit(this.oldestRow);
      const delivery = rows.send(this.oldestRow);
      if (delivery != Delivery.Done) return delivery;
      this.hasProof = true;
      this.provenTime = this.oldestTime;
    }
    const session = statement.reachServer();
    // The proof is stored, so the rows can no longer be called unsent.
    if (session === null) return Delivery.InDoubt;
    const failure = insertTablet(session, this.tablet, statement.patience);
    if (failure !== null) statement.failWith(failure);
    return noteOutcome(statement.connection, rows.sql, failure);
  }

  @inline private addRow(row: i32, timeLimit: i64): bool {
    const feeds = this.feeds;
    const tabletRow = this.tablet.rowCount;
    let sizeBytes = 0;
    let i = 0;
    for (; i < feeds.length && unchecked(feeds[i]).add(row, tabletRow); i++) sizeBytes += unchecked(feeds[i]).column.values.size;
    const isTaken = i == feeds.length && sizeBytes <= this.maxBytes && <u64>abs(this.tablet.timeAt(tabletRow)) < <u64>timeLimit;
    for (i = 0; i < feeds.length; i++) {
      if (isTaken) unchecked(feeds[i]).column.commit();
      else feeds[i].column.rollBack(tabletRow);
    }
    return isTaken;
  }
}
