import { SECONDS_PER_DAY, firstOfMarch, floorDivide, floorModulo, marchYearOf } from "./calendar";

/** Each year, on the first `weekday` (0 is Sunday) that is at least `earliestDay` days after 1 March. All in UTC. */
export class YearlyRule {
  earliestDay: i64 = 0;
  weekday: i64 = 0;
  secondOfDay: i64 = 0;
  offsetSeconds: i32 = 0;

  timeIn(year: i64): i64 {
    const earliest = firstOfMarch(year) + this.earliestDay;
    // 1970 began on a Thursday.
    return (earliest + floorModulo(this.weekday - earliest - 4, 7)) * SECONDS_PER_DAY + this.secondOfDay;
  }
}

export class TimeZone {
  /** Each offset holds from its start to the next; the first start is the beginning of time. */
  private readonly starts: i64[] = [i64.MIN_VALUE];
  private readonly offsets: i32[];
  /** None, or the two that take over from the last start, in the order of the year. */
  readonly rules: YearlyRule[] = [];
  /** The span of the last answer: the rows of a time series nearly all fall in the same one. */
  private knownFrom: i64 = 0;
  private knownUntil: i64 = 0;
  private knownOffset: i32 = 0;

  /** `id` is what Java's ZoneId accepts. */
  constructor(
    readonly id: string,
    firstOffsetSeconds: i32,
  ) {
    this.offsets = [firstOffsetSeconds];
  }

  get isFixed(): bool {
    return this.starts.length == 1 && this.rules.length == 0;
  }

  addTransition(epochSeconds: i64, offsetSeconds: i32): void {
    this.starts.push(epochSeconds);
    this.offsets.push(offsetSeconds);
  }

  /** Seconds east of Greenwich. */
  offsetAt(epochSeconds: i64): i32 {
    if (epochSeconds < this.knownFrom || epochSeconds >= this.knownUntil) this.lookUp(epochSeconds);
    return this.knownOffset;
  }

  /** As Java does: a time that occurs twice is the earlier, and one that is skipped moves on by the length of the gap. */
  toEpochSeconds(localSeconds: i64): i64 {
    const before = this.offsetAt(localSeconds - SECONDS_PER_DAY);
    if (this.offsetAt(localSeconds - before) == before) return localSeconds - before;
    const after = this.offsetAt(localSeconds + SECONDS_PER_DAY);
    return localSeconds - (this.offsetAt(localSeconds - after) == after ? after : before);
  }

  /** In how many seconds the clocks show this instant's date and time again; 0 if they do not. */
  repeatAfter(epochSeconds: i64): i32 {
    const offset = this.offsetAt(epochSeconds);
    const setBack = offset - this.offsetAt(epochSeconds + SECONDS_PER_DAY);
    return setBack > 0 && this.offsetAt(epochSeconds + setBack) == offset - setBack ? setBack : 0;
  }

  private lookUp(epochSeconds: i64): void {
    const starts = this.starts;
    let low = 0;
    for (let high = starts.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= epochSeconds) low = middle;
      else high = middle;
    }
    if (low + 1 < starts.length) this.remember(starts[low], starts[low + 1], this.offsets[low]);
    else if (this.rules.length == 0) this.remember(starts[low], i64.MAX_VALUE, this.offsets[low]);
    else this.applyRules(epochSeconds, this.rules[0], this.rules[1]);
  }

  private applyRules(epochSeconds: i64, early: YearlyRule, late: YearlyRule): void {
    let year = marchYearOf(floorDivide(epochSeconds, SECONDS_PER_DAY));
    if (epochSeconds < early.timeIn(year)) year--;
    const change = late.timeIn(year);
    if (epochSeconds < change) this.remember(early.timeIn(year), change, early.offsetSeconds);
    else this.remember(change, early.timeIn(year + 1), late.offsetSeconds);
  }

  private remember(from: i64, until: i64, offsetSeconds: i32): void {
    this.knownFrom = from;
    this.knownUntil = until;
    this.knownOffset = offsetSeconds;
  }
}

function twoDigits(value: i32): string {
  return value.toString().padStart(2, "0");
}

export function fixedZone(offsetSeconds: i32): TimeZone {
  if (offsetSeconds == 0) return new TimeZone("UTC", 0);
  const size = abs(offsetSeconds);
  const id = `${offsetSeconds < 0 ? "-" : "+"}${twoDigits(size / 3600)}:${twoDigits((size / 60) % 60)}`;
  return new TimeZone(size % 60 == 0 ? id : `${id}:${twoDigits(size % 60)}`, offsetSeconds);
}
