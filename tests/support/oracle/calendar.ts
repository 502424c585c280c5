/** Dates and times for the reference, on Node's zone rules. A wall time is the milliseconds that its digits would be in UTC. */
export const DAY_MS = 86_400_000;
const HOUR_MS = 3_600_000;

export const wallOf = (text: string) => Date.parse(text.length > 10 ? `${text.replace(" ", "T")}Z` : text);
export const wallText = (wall: number) => new Date(wall).toISOString().slice(0, 23).replace("T", " ").replace(".000", "");
export const dateText = (wall: number) => wallText(wall).slice(0, 10);
const timeOfDay = (wall: number) => wall - Math.floor(wall / DAY_MS) * DAY_MS;

export class Zone {
  private readonly format: Intl.DateTimeFormat;
  private readonly offsets = new Map<number, number>();

  constructor(readonly name: string) {
    this.format = new Intl.DateTimeFormat("en", { timeZone: name, timeZoneName: "longOffset" });
  }

  wall(instant: number): number {
    return instant + this.offset(instant);
  }

  /** A skipped time moves on, and a repeated one is the earlier. */
  instant(wall: number): number {
    const [before, after] = [wall - DAY_MS, wall + DAY_MS].map((near) => wall - this.offset(near));
    return this.wall(before) !== wall && this.wall(after) === wall ? after : before;
  }

  /** The zones in use change on the hour and lie east of Greenwich. */
  private offset(instant: number): number {
    const hour = Math.floor(instant / HOUR_MS);
    if (!this.offsets.has(hour)) {
      const [, hours = 0, minutes = 0] = /GMT\+(\d+):(\d+)/.exec(this.format.format(instant)) ?? [];
      this.offsets.set(hour, Number(hours) * HOUR_MS + Number(minutes) * 60_000);
    }
    return this.offsets.get(hour)!;
  }
}

export const ELAPSED_MS: Record<string, number> = { SECOND: 1000, MINUTE: 60_000, HOUR: HOUR_MS };
const DAYS: Record<string, number> = { DAY: 1, WEEK: 7 };
const MONTHS: Record<string, number> = { MONTH: 1, QUARTER: 3, YEAR: 12 };
export const CALENDAR_UNITS = [...Object.keys(DAYS), ...Object.keys(MONTHS)];

/** A month ends at its last day. */
export function addToWall(unit: string, count: number, wall: number): number {
  if (unit in DAYS) return wall + count * DAYS[unit] * DAY_MS;
  const date = new Date(wall);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + count * MONTHS[unit]];
  return Math.min(Date.UTC(year, month, date.getUTCDate()), Date.UTC(year, month + 1, 0)) + timeOfDay(wall);
}

/** Whole units, with months as Java's ChronoUnit counts them. */
export function wallsApart(unit: string, from: number, to: number): number {
  if (unit in DAYS) return Math.trunc((to - from) / (DAYS[unit] * DAY_MS));
  const lastWholeDay = from + Math.trunc((to - from) / DAY_MS) * DAY_MS;
  const packed = (date: Date) => (date.getUTCFullYear() * 12 + date.getUTCMonth()) * 32 + date.getUTCDate();
  return Math.trunc((packed(new Date(lastWholeDay)) - packed(new Date(from))) / 32 / MONTHS[unit]);
}

const newYear = (date: Date) => new Date(Date.UTC(date.getUTCFullYear(), 0, 1));
const daysIntoYear = (date: Date) => Math.floor((date.getTime() - newYear(date).getTime()) / DAY_MS);

export const DATE_PARTS: Record<string, (wall: Date) => number> = {
  YEAR: (wall) => wall.getUTCFullYear(),
  QUARTER: (wall) => Math.floor(wall.getUTCMonth() / 3) + 1,
  MONTH: (wall) => wall.getUTCMonth() + 1,
  WEEK: (wall) => Math.floor((daysIntoYear(wall) + newYear(wall).getUTCDay()) / 7) + 1,
  DAYOFYEAR: (wall) => daysIntoYear(wall) + 1,
  DAYOFMONTH: (wall) => wall.getUTCDate(),
  DAYOFWEEK: (wall) => wall.getUTCDay() + 1,
};

export const TIME_PARTS: Record<string, (wall: Date) => number> = {
  HOUR: (wall) => wall.getUTCHours(),
  MINUTE: (wall) => wall.getUTCMinutes(),
  SECOND: (wall) => wall.getUTCSeconds(),
};

const nameOf = (options: Intl.DateTimeFormatOptions) => new Intl.DateTimeFormat("en", { timeZone: "UTC", ...options }).format;
export const NAMED_PARTS = { DAYNAME: nameOf({ weekday: "long" }), MONTHNAME: nameOf({ month: "long" }) };
