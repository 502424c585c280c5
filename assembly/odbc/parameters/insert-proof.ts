import { clock_monotonic_ms } from "../../../build/generated/core/host";
import { SqlText } from "../../sql/sql-text";

/** An INSERT as SQL costs as much as a tablet of 5000 rows, so a stream of arrays cannot afford one each. */
const VALID_MS = 250;

/** The server has just taken a row of this statement, with this time, as SQL. */
export class InsertProof {
  private readonly madeAtMs: i64 = clock_monotonic_ms();

  constructor(
    private readonly sql: SqlText,
    private readonly time: i64,
  ) {}

  covers(sql: SqlText, oldestTime: i64): bool {
    return sql === this.sql && oldestTime >= this.time && clock_monotonic_ms() - this.madeAtMs < VALID_MS;
  }
}
