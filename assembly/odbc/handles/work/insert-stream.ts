import { clock_monotonic_ms } from "../../../../build/generated/core/host";
import { SqlText } from "../../../sql/syntax/sql-text";
import { PROOF_VALID_MS } from "./insert-proof";

/** Too short for the program to have had a table changed meanwhile. After a longer pause, speed is not what it lacks. */
const MAX_PAUSE_MS = 5;
/** A stream starts with a look at the table's columns, which a few rows would not repay. */
const ROWS_BEFORE_STREAM = 8;

/** Tells when a prepared INSERT of one row is executed again and again. */
export class InsertStream {
  /** A StreamedRow, which belongs to a higher layer. */
  kept: Object | null = null; // eslint-disable-line @typescript-eslint/no-wrapper-object-types -- asc has no `object`.
  private sql: SqlText | null = null;
  private rowCount: i32 = 0;
  private lastRowAtMs: i64 = 0;
  private nextLookAtMs: i64 = 0;

  goesOnWith(sql: SqlText): bool {
    if (sql !== this.sql || clock_monotonic_ms() - this.lastRowAtMs > MAX_PAUSE_MS) this.rowCount = 0;
    if (this.rowCount == 0) {
      this.nextLookAtMs = i64.MIN_VALUE;
      this.kept = null;
    }
    return this.rowCount == ROWS_BEFORE_STREAM;
  }

  /** True at the start, and then whenever a proof would have run out. */
  get isLookDue(): bool {
    return this.lastRowAtMs >= this.nextLookAtMs;
  }

  takeTurnToLook(): bool {
    const isDue = this.isLookDue;
    if (isDue) this.nextLookAtMs = this.lastRowAtMs + PROOF_VALID_MS;
    return isDue;
  }

  noteRow(sql: SqlText, isStored: bool): void {
    this.sql = sql;
    this.rowCount = isStored ? min(this.rowCount + 1, ROWS_BEFORE_STREAM) : 0;
    this.lastRowAtMs = clock_monotonic_ms();
  }
}
