import { Appetite } from "../../../iotdb/session/bare-session";
import { Query } from "../../../iotdb/session/query";
import { SqlContext } from "../../../sql/meaning/context";
import { Plan } from "../../../sql/plan/plan";
import { SqlText } from "../../../sql/syntax/sql-text";

/** A statement whose reply has not been collected. */
export class SentSql {
  /** Null for a result that the driver computes alone. */
  query: Query | null = null;
  /** Travels with an INSERT whose types nothing else confirms. */
  schemaQuestion: Query | null = null;

  constructor(
    readonly sql: SqlText,
    readonly context: SqlContext,
    public plan: Plan,
    readonly appetite: Appetite,
  ) {}
}
