import { Row } from "../sql/values/evaluator";

export const enum Step {
  /** The producer's row is ready. */
  Row,
  /** The next block is needed, or a long piece of work has paused. Ask again. */
  Wait,
  End,
}

/** A source of rows that never waits for the server itself. A row and its texts last until the next call. */
export abstract class Producer {
  readonly row: Row;

  constructor(width: i32) {
    this.row = new Row(width);
  }

  abstract next(): Step;
}
