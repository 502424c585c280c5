import { clock_monotonic_ms } from "../../../build/generated/core/host";
import { ANY_CLOCK_KEY } from "../../sql/plan/plan";

/** More than the replies that can come within the span below. */
const KEPT_ROWS = 32;
/** Only readings this far apart have a whole millisecond between them. */
const SPAN_MS = 2;
/** In case a host's clock stands still. */
const MAX_READINGS = 1_000_000;

/** Rows that take the server's clock would merge if two with the same tags came within a millisecond, so the second waits. */
export class ClockRows {
  /** Pairs of a row's key and the time of its reply. */
  private static readonly recent: i64[] = [];

  static note(key: i64): void {
    const recent = ClockRows.recent;
    if (recent.length == 2 * KEPT_ROWS) recent.splice(0, 2);
    recent.push(key);
    recent.push(clock_monotonic_ms());
  }

  static awaitTurn(key: i64): void {
    const recent = ClockRows.recent;
    let at = recent.length - 2;
    while (at >= 0 && recent[at] != key && recent[at] != ANY_CLOCK_KEY && key != ANY_CLOCK_KEY) at -= 2;
    for (let i = 0; at >= 0 && i < MAX_READINGS && clock_monotonic_ms() - recent[at + 1] < SPAN_MS; i++);
  }
}
