import { clock_monotonic_ms } from "../../../../build/generated/core/host";
import { TableSchema } from "../../../sql/meaning/schema";
import { SqlText } from "../../../sql/syntax/sql-text";

/** An INSERT as SQL costs as much as a tablet of 5000 rows, so a stream of arrays cannot afford one each. */
export const PROOF_VALID_MS = 250;

/** The server has just taken a row of this statement, with this time, as SQL. */
export class InsertProof {
  private readonly madeAtMs: i64 = clock_monotonic_ms();

  constructor(
    private readonly sql: SqlText,
    private readonly schema: TableSchema,
    private readonly time: i64,
    /** A real is rounded to a FLOAT, or a text is read as a number: a column that was made anew could take that without complaint. */
    readonly losesDetail: bool,
  ) {}

  isRecentFor(sql: SqlText): bool {
    return sql === this.sql && clock_monotonic_ms() - this.madeAtMs < PROOF_VALID_MS;
  }

  covers(sql: SqlText, schema: TableSchema, oldestTime: i64): bool {
    return schema === this.schema && oldestTime >= this.time && this.isRecentFor(sql);
  }
}
