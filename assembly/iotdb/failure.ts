export const enum Cause {
  /** The server answered with a status, which is the failure's `code`. */
  Status,
  /** The server threw, or lacks what was asked of it. */
  Rejected,
  Unreachable,
  Lost,
  Malformed,
  TimedOut,
  Cancelled,
  Limit,
}

export class Failure {
  /** One request can fail in several ways. */
  next: Failure | null = null;

  constructor(
    readonly cause: Cause,
    public message: string,
    readonly code: i32 = 0,
  ) {}

  get isImpatience(): bool {
    return this.cause == Cause.TimedOut || this.cause == Cause.Cancelled;
  }
}

export function malformed(what: string): Failure {
  return new Failure(Cause.Malformed, `The server's reply is malformed: ${what}`);
}
