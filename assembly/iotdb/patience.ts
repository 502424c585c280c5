import {
  HOST_INTERRUPTED,
  HOST_TIMED_OUT,
  WAIT_FOREVER,
  clock_monotonic_ms,
  interrupt_take,
} from "../../build/generated/core/host";
import { Cause, Failure } from "./failure";

const NOT_STARTED: i64 = -1;
const CANCELLED: i64 = -2;

/** How long one call may wait for the server, and who may cut the wait short. The server's own timeout can drop rows silently. */
export class Patience {
  /** Hears of every interrupt that a wait takes, since it may concern other calls too. */
  static onInterrupt: (handle: i32) => void = (): void => {};

  /** 0 means no limit. */
  limitMs: i64 = 0;
  /** The handles whose interrupts apply. */
  handle: i32 = 0;
  parentHandle: i32 = 0;
  private startedAtMs: i64 = NOT_STARTED;
  /** Time that has passed, though the clock does not show it. */
  private spentMs: i64 = 0;

  /** The clock starts at the first wait, so that a call that never waits never reads it. */
  @inline restart(): void {
    this.startedAtMs = NOT_STARTED;
  }

  /** Passes on a cancel that a shorter wait took. */
  cancel(): void {
    this.startedAtMs = CANCELLED;
  }

  /** A shorter wait within this one. */
  within(limitMs: i64): Patience {
    const part = patienceOf(this.limitMs == 0 ? limitMs : max<i64>(1, min<i64>(limitMs, this.remainingMs())));
    part.handle = this.handle;
    part.parentHandle = this.parentHandle;
    return part;
  }

  /** As the socket imports take it. */
  remainingMs(): i32 {
    if (this.startedAtMs == CANCELLED) return 0;
    if (this.limitMs == 0) return WAIT_FOREVER;
    const now = clock_monotonic_ms();
    if (this.startedAtMs == NOT_STARTED) {
      this.startedAtMs = now;
      this.spentMs = 0;
    }
    return <i32>min<i64>(max<i64>(0, this.limitMs - this.spentMs - (now - this.startedAtMs)), i32.MAX_VALUE);
  }

  /** After a part of the wait has timed out. The limit then holds even where the host grants no clock. */
  leaveAtMost(remainingMs: i32): void {
    if (this.limitMs == 0 || this.limitMs > i32.MAX_VALUE) return;
    this.spentMs += max(0, this.remainingMs() - remainingMs);
  }

  /** For a call that makes many trips, between two of them. */
  reasonNotToGoOn(): Failure | null {
    const failure = this.reasonToStop(HOST_INTERRUPTED);
    return failure === null && this.startedAtMs != NOT_STARTED && this.remainingMs() == 0
      ? this.reasonToStop(HOST_TIMED_OUT)
      : failure;
  }

  /** Why a wait that ended with HOST_TIMED_OUT or HOST_INTERRUPTED must not go on, or null if it should. */
  reasonToStop(hostResult: i32): Failure | null {
    if (hostResult == HOST_INTERRUPTED) {
      const handle = interrupt_take();
      if (handle != 0) Patience.onInterrupt(handle);
      if (handle == 0 || (handle != this.handle && handle != this.parentHandle)) return null;
      this.cancel();
    }
    if (this.startedAtMs == CANCELLED) return new Failure(Cause.Cancelled, "The operation was cancelled");
    // One wait holds at most 24 days, so a longer limit takes several.
    if (this.limitMs > i32.MAX_VALUE && this.remainingMs() > 0) return null;
    return new Failure(Cause.TimedOut, `The server did not answer within ${this.limitMs} ms`);
  }
}

export function patienceOf(limitMs: i64): Patience {
  const patience = new Patience();
  patience.limitMs = limitMs;
  return patience;
}
