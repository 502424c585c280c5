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
  /** The driver could not compute a value of the result. */
  Computation,
}

/** A server can send a text of any length, and a diagnostic shows less than this. */
const MAX_MESSAGE_UNITS = 8192;

export class Failure {
  /** One request can fail in several ways. */
  next: Failure | null = null;
  isOfLogin: bool = false;

  constructor(
    readonly cause: Cause,
    public message: string,
    readonly code: i32 = 0,
    /** Set where the one who found the failure knows its SQLSTATE. */
    public sqlState: string = "",
  ) {
    if (message.length > MAX_MESSAGE_UNITS) this.message = message.substring(0, MAX_MESSAGE_UNITS);
  }

  /** The message may quote what was sent. */
  get isServersWord(): bool {
    return this.cause == Cause.Status || this.cause == Cause.Rejected;
  }

  get isImpatience(): bool {
    return this.cause == Cause.TimedOut || this.cause == Cause.Cancelled;
  }
}

export function malformed(what: string): Failure {
  return new Failure(Cause.Malformed, `The server's reply is malformed: ${what}`);
}
