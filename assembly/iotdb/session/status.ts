import { TSStatus } from "../../../build/generated/core/rpc";
import { Channel } from "../link/channel";
import { Cause, Failure } from "../failure";

const SUCCESS = 200;
const SEVERAL = 302;
/** The write was done; the status only suggests a better node for the next one. */
const REDIRECT = 400;
const STATUS_NOT_LOGGED_IN = 802;
export const PASSWORD_REFUSALS: i32[] = [801, 804, 820, 822];
const MAX_FAILURES = 16;

function collect(status: TSStatus, failures: Failure[]): void {
  if (status.code == SUCCESS || status.code == REDIRECT || failures.length == MAX_FAILURES) return;
  const parts = status.subStatus;
  if (status.code == SEVERAL && parts !== null && parts.length > 0) {
    for (let i = 0; i < parts.length; i++) collect(parts[i], failures);
    return;
  }
  const message = status.message;
  failures.push(new Failure(Cause.Status, message ? message : `The server answered with status ${status.code}`, status.code));
}

/** Null for success; otherwise a chain with one failure for each failing part. */
export function failureOf(status: TSStatus): Failure | null {
  const failures: Failure[] = [];
  collect(status, failures);
  for (let i = 1; i < failures.length; i++) failures[i - 1].next = failures[i];
  return failures.length > 0 ? failures[0] : null;
}

/** Parse, name and permission errors, which the server finds before it writes. Other failures can leave a part written. */
const REFUSALS: StaticArray<i32> = [500, 501, 509, 550, 551, 552, 616, 700, 701, STATUS_NOT_LOGGED_IN, 803];

export function changedNothing(failure: Failure): bool {
  if (failure.cause == Cause.Status) return failure.next === null && REFUSALS.includes(failure.code);
  return failure.cause == Cause.Limit || failure.cause == Cause.Unreachable;
}

/** What a statement that was planned for other columns or types can be refused with. */
const TYPE_REFUSALS: StaticArray<i32> = [301, 305, 507, 614, 616, 701];

export function mayComeOfStaleTypes(failure: Failure): bool {
  return failure.cause == Cause.Status && TYPE_REFUSALS.includes(failure.code);
}

/** Execution failed, or an internal error: neither says that the statement was wrong. */
export function mayBeServersFault(failure: Failure): bool {
  return failure.cause == Cause.Status && (failure.code == 301 || failure.code == 305 || failure.message == "Unsupported Type");
}

/** The server gave up on another node, or on waiting. That node may have done the work all the same. */
const UNKNOWN_OUTCOMES: StaticArray<i32> = [306, 712, 720, 721];

/** Whether nobody can tell what became of the request. */
export function isInDoubt(failure: Failure): bool {
  if (failure.cause != Cause.Status) return failure.cause != Cause.Rejected && failure.cause != Cause.Limit;
  const next = failure.next;
  return UNKNOWN_OUTCOMES.includes(failure.code) || (next !== null && isInDoubt(next));
}

/** As failureOf, and closes the channel if its session has expired. */
export function checkStatus(channel: Channel, status: TSStatus): Failure | null {
  const failure = failureOf(status);
  return failure !== null && failure.code == STATUS_NOT_LOGGED_IN ? channel.close(failure) : failure;
}
