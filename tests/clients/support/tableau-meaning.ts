/** What Tableau's functions mean, in JavaScript. A date or a time is the milliseconds of its wall clock, taken as UTC. */
/* eslint-disable @typescript-eslint/no-explicit-any */
type Meaning = (...values: any[]) => unknown;

const DAY = 86_400_000;
const finite = (value: number) => (Number.isFinite(value) ? value : null);
const round = (value: number) => Math.sign(value) * Math.round(Math.abs(value));
const utc = (time: number) => new Date(time);
const floorTo = (time: number, unit: number) => Math.floor(time / unit) * unit;
const from = (position: number) => Math.max(Math.trunc(position), 1) - 1;

const UNITS: Record<string, number> = { second: 1000, minute: 60_000, hour: 3_600_000, day: DAY, dayofyear: DAY, weekday: DAY };
const MONTHS: Record<string, number> = { month: 1, quarter: 3, year: 12 };
const monthsOf = (time: number) => 12 * utc(time).getUTCFullYear() + utc(time).getUTCMonth();

function isoYearStart(time: number): number {
  const starts = [1, 0, -1].map((ahead) => truncate("iso-week", Date.UTC(utc(time).getUTCFullYear() + ahead, 0, 4)));
  return starts.find((start) => start <= time)!;
}

function truncate(part: string, time: number, firstDay = 0): number {
  if (part in UNITS) return floorTo(time, UNITS[part]);
  if (part in MONTHS) return Date.UTC(1900, floorTo(monthsOf(time), MONTHS[part]) - 12 * 1900);
  if (part === "iso-weekday") return floorTo(time, DAY);
  if (part === "iso-year") return isoYearStart(time);
  if (part === "iso-quarter") return isoYearStart(time) + (partOf(part, time) - 1) * 91 * DAY;
  let day = floorTo(time, DAY);
  while (utc(day).getUTCDay() !== (part === "iso-week" ? 1 : firstDay)) day -= DAY;
  return day;
}

function difference(part: string, start: number, end: number, firstDay = 0): number {
  const [first, last] = [start, end].map((time) => truncate(part, time, firstDay));
  return part in MONTHS ? (monthsOf(last) - monthsOf(first)) / MONTHS[part] : (last - first) / (UNITS[part] ?? 7 * DAY);
}

function partOf(part: string, time: number, firstDay = 0): number {
  const within = (unit: string, whole: string) => difference(unit, truncate(whole, time), time, firstDay);
  const parts: Record<string, () => number> = {
    year: () => utc(time).getUTCFullYear(),
    quarter: () => within("quarter", "year") + 1,
    month: () => within("month", "year") + 1,
    week: () => within("week", "year") + 1,
    dayofyear: () => within("day", "year") + 1,
    day: () => within("day", "month") + 1,
    weekday: () => within("day", "week") + 1,
    hour: () => within("hour", "day"),
    minute: () => within("minute", "hour"),
    second: () => within("second", "minute"),
    "iso-year": () => utc(isoYearStart(time) + 7 * DAY).getUTCFullYear(),
    "iso-quarter": () => Math.min(4, Math.floor(within("iso-week", "iso-year") / 13) + 1),
    "iso-week": () => within("iso-week", "iso-year") + 1,
    "iso-weekday": () => within("day", "iso-week") + 1,
  };
  return parts[part]();
}

function add(part: string, count: number, time: number): number {
  if (!(part in MONTHS)) return time + count * (UNITS[part] ?? 7 * DAY);
  const month = monthsOf(time) + count * MONTHS[part] - 12 * 1900;
  const day = Math.min(utc(time).getUTCDate(), utc(Date.UTC(1900, month + 1, 0)).getUTCDate());
  return Date.UTC(1900, month, day) + (time - floorTo(time, DAY));
}

const NAMED: Record<string, Intl.DateTimeFormatOptions> = { month: { month: "long" }, weekday: { weekday: "long" } };

export const wallClock = (text: string) => Date.parse(text.length === 10 ? text : `${text.slice(0, 23).replace(" ", "T")}Z`);

/** By a name, or by a name and its first argument's type. Each gives NULL if an argument is NULL. */
// prettier-ignore
const STRICT: Record<string, Meaning> = {
  ABS: Math.abs, ATAN: Math.atan, ATAN2: Math.atan2, COS: Math.cos, EXP: Math.exp, SIN: Math.sin, TAN: Math.tan,
  CEILING: Math.ceil, FLOOR: Math.floor, SIGN: Math.sign, PI: () => Math.PI, SQUARE: (x) => x * x,
  DEGREES: (x) => (x * 180) / Math.PI, RADIANS: (x) => (x * Math.PI) / 180,
  ACOS: (x) => finite(Math.acos(x)), ASIN: (x) => finite(Math.asin(x)), COT: (x) => finite(1 / Math.tan(x)),
  LN: (x) => finite(Math.log(x)), LOG: (x, base = 10) => (base > 0 ? finite(Math.log(x) / Math.log(base)) : null),
  POWER: (x, y) => finite(x ** y), "^^": (x, y) => finite(x ** y), SQRT: (x) => finite(Math.sqrt(x)),
  ROUND: (x, digits = 0) => round(x * 10 ** Math.trunc(digits)) / 10 ** Math.trunc(digits),
  DIV: (x, y) => finite(Math.trunc(x / y)), "/": (x, y) => finite(x / y), "%": (x, y) => finite(x % y),
  SYS_NUMBIN: (x, size) => finite(Math.floor(x / size)),
  MIN: (x, y) => (x < y ? x : y), MAX: (x, y) => (x > y ? x : y),
  "+": (x, y) => x + y, "-": (x, y) => (y === undefined ? -x : x - y), "*": (x, y) => x * y, "!": (x) => !x,
  "==": (x, y) => x === y, "!=": (x, y) => x !== y, "<": (x, y) => x < y, "<=": (x, y) => x <= y, ">": (x, y) => x > y, ">=": (x, y) => x >= y,
  "+ date": (day, days) => day + days * DAY, "- date": (day, days) => day - days * DAY,
  "+ datetime": (time, days) => time + Math.round(days * 86_400) * 1000, "- datetime": (time, days) => time - Math.round(days * 86_400) * 1000,
  "- datetime datetime": (end, start) => (end - start) / DAY,

  ASCII: (text) => finite(text.charCodeAt(0)), CHAR: (code) => (code < 0 ? null : String.fromCharCode(code)),
  CONTAINS: (text, part) => text.includes(part), STARTSWITH: (text, part) => text.trimStart().startsWith(part),
  ENDSWITH: (text, part) => text.trimEnd().endsWith(part),
  FIND: (text, part, start = 1) => (from(start) > text.length ? 0 : text.indexOf(part, from(start)) + 1),
  LEFT: (text, count) => (count < 0 ? null : text.slice(0, count)),
  RIGHT: (text, count) => (count < 0 ? null : text.slice(Math.max(0, text.length - Math.trunc(count)))),
  MID: (text, start, count = Infinity) => (count < 0 ? null : text.slice(from(start), from(start) + count)),
  LEN: (text) => text.length, LOWER: (text) => text.toLowerCase(), UPPER: (text) => text.toUpperCase(),
  LTRIM: (text) => text.trimStart(), RTRIM: (text) => text.trimEnd(), TRIM: (text) => text.trim(),
  REPLACE: (text, old, replacement) => text.replaceAll(old, replacement), SPACE: (count) => (count < 0 ? null : " ".repeat(count)),

  DATE: (time) => floorTo(time, DAY), "DATE str": (text) => floorTo(wallClock(text), DAY), DATETIME: (time) => time, "DATETIME str": wallClock,
  FLOAT: Number, INT: (value) => Math.trunc(Number(value)), STR: String, "STR bool": (flag) => String(Number(flag)),
  "STR real": (x) => (Number.isInteger(x) ? x.toFixed(1) : String(x)),
  "STR date": (day) => utc(day).toISOString().slice(0, 10), "STR datetime": (time) => utc(time).toISOString().replace(/((:00)?\.000)?Z/, ""),

  ...Object.fromEntries(["year", "quarter", "month", "week", "day"].map((part) => [part.toUpperCase(), (time: number) => partOf(part, time)])),
  DATEADD: add, DATEDIFF: difference, DATEPART: partOf, DATETRUNC: truncate,
  DATENAME: (part, time, firstDay) =>
    part in NAMED ? utc(time).toLocaleString("en", { ...NAMED[part], timeZone: "UTC" }) : String(partOf(part, time, firstDay)),
};

const TAKING_NULL: Record<string, Meaning> = {
  ZN: (x) => x ?? 0,
  IFNULL: (x, y) => x ?? y,
  ISNULL: (x) => x === null,
  IIF: (flag, yes, no, unknown = null) => (flag === null ? unknown : flag ? yes : no),
  "&&": (x, y) => (x === false || y === false ? false : x && y),
  "||": (x, y) => (x || y ? true : x === null ? null : y),
};

export function meaningOf(name: string, types: string[]): Meaning {
  if (name in TAKING_NULL) return TAKING_NULL[name];
  const meaning = STRICT[`${name} ${types.join(" ")}`] ?? STRICT[`${name} ${types[0]}`] ?? STRICT[name];
  return (...values) => (values.includes(null) ? null : meaning(...values));
}

const sum = (values: number[]) => values.reduce((total, value) => total + value);
const AGGREGATES: Record<string, Meaning> = {
  SUM: sum,
  AVG: (values) => sum(values) / values.length,
  MIN: (values) => values.reduce((x: any, y: any) => STRICT.MIN(x, y)),
  MAX: (values) => values.reduce((x: any, y: any) => STRICT.MAX(x, y)),
  COUNT: (values) => values.length,
  COUNTD: (values) => new Set(values).size,
};

export function aggregateOf(name: string, values: unknown[]): unknown {
  const present = values.filter((value) => value !== null);
  return present.length > 0 || name.startsWith("COUNT") ? AGGREGATES[name](present) : null;
}
