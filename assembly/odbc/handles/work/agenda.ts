import { Node } from "../../../sql/syntax/node";
import { SqlText } from "../../../sql/syntax/sql-text";

/** A statement with the values that its markers had when the application executed it. */
export class BoundSql {
  constructor(
    readonly sql: SqlText,
    readonly values: Node[],
    /** The row of parameters, counted from 1; or 0. */
    readonly parameterRow: i32 = 0,
  ) {}
}

/** The statements of a batch, or the rows of a query's parameter array, and how far they have come. */
export class Agenda {
  readonly steps: BoundSql[] = [];
  nextStep: i32 = 0;
  /** Of the writes that have run. SQLMoreResults gives them one by one. */
  readonly counts: i64[] = [];
  nextCount: i32 = 0;

  constructor(
    /** How many statements the text has. */
    readonly statementCount: i32,
  ) {}
}
