// The proleptic Gregorian calendar. Years that start on 1 March put the leap day last, which makes the arithmetic regular.

export const SECONDS_PER_DAY: i64 = 86_400;
/** 0001-01-01 and 9999-12-31, in days since 1970. */
export const FIRST_EPOCH_DAY: i64 = -719_162;
export const LAST_EPOCH_DAY: i64 = 2_932_896;
const DAYS_FROM_YEAR_ZERO: i64 = 719_468;
const DAYS_PER_400_YEARS: i64 = 146_097;

/** For a positive divisor. */
export function floorDivide(value: i64, divisor: i64): i64 {
  const quotient = value / divisor;
  return quotient - i64(value - quotient * divisor < 0);
}

export function floorModulo(value: i64, divisor: i64): i64 {
  return value - floorDivide(value, divisor) * divisor;
}

export function firstOfMarch(year: i64): i64 {
  return year * 365 + (year >> 2) - floorDivide(year, 100) + floorDivide(year, 400) - DAYS_FROM_YEAR_ZERO;
}

/** The year of the last 1 March up to this day. */
export function marchYearOf(epochDay: i64): i64 {
  const centuries = floorDivide(4 * (epochDay + DAYS_FROM_YEAR_ZERO) + 3, DAYS_PER_400_YEARS);
  const dayOfCentury = epochDay + DAYS_FROM_YEAR_ZERO - ((centuries * DAYS_PER_400_YEARS) >> 2);
  return centuries * 100 + (4 * dayOfCentury + 3) / 1461;
}

function daysFromMarch(months: i32): i32 {
  return (153 * months + 2) / 5;
}

function daysInMonth(year: i32, month: i32): i32 {
  if (month == 2) return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
  return 30 + ((month + (month >> 3)) & 1);
}

/** A date and a time of day on a wall clock. It is reused, so that it allocates once. */
export class DateTime {
  year: i32 = 0;
  month: i32 = 0;
  day: i32 = 0;
  hour: i32 = 0;
  minute: i32 = 0;
  second: i32 = 0;
  nanos: i32 = 0;

  get hasValidDate(): bool {
    if (this.year < 1 || this.year > 9999 || this.month < 1 || this.month > 12) return false;
    return this.day >= 1 && this.day <= daysInMonth(this.year, this.month);
  }

  get hasValidTime(): bool {
    return <u32>this.hour < 24 && <u32>this.minute < 60 && <u32>this.second < 60 && <u32>this.nanos < 1_000_000_000;
  }

  get isMidnight(): bool {
    return (this.hour | this.minute | this.second | this.nanos) == 0;
  }

  /** Seconds since 1970 on the same wall clock. */
  get localSeconds(): i64 {
    const epochDay = firstOfMarch(this.year - i32(this.month < 3)) + daysFromMarch((this.month + 9) % 12) + this.day - 1;
    return epochDay * SECONDS_PER_DAY + this.hour * 3600 + this.minute * 60 + this.second;
  }

  setEpochDay(epochDay: i64): void {
    const year = marchYearOf(epochDay);
    const dayOfYear = <i32>(epochDay - firstOfMarch(year));
    const months = (5 * dayOfYear + 2) / 153;
    this.year = <i32>year + i32(months >= 10);
    this.month = months + (months >= 10 ? -9 : 3);
    this.day = dayOfYear - daysFromMarch(months) + 1;
  }

  copy(other: DateTime): void {
    memory.copy(changetype<usize>(this), changetype<usize>(other), offsetof<DateTime>());
  }

  setTimeOfDay(seconds: i32, nanos: i32): void {
    this.hour = seconds / 3600;
    this.minute = (seconds / 60) % 60;
    this.second = seconds % 60;
    this.nanos = nanos;
  }

  /** As a DATE cell has it. */
  get dateNumber(): i32 {
    return this.year * 10_000 + this.month * 100 + this.day;
  }

  /** Becomes the midnight of a DATE cell's number, and returns whether there is such a day. */
  setDateNumber(yyyymmdd: i32): bool {
    this.year = yyyymmdd / 10_000;
    this.month = (yyyymmdd / 100) % 100;
    this.day = yyyymmdd % 100;
    this.setTimeOfDay(0, 0);
    return this.hasValidDate;
  }
}
