import { Ascii } from "../ascii";
import { AsciiReader } from "../ascii-reader";
import { floorDivide } from "../calendar";
import { DateParts, WHOLE_TIMESTAMP_CHARACTERS, parseDateTime } from "../date-text";
import { Fault, Faults } from "../fault";
import { setToToday } from "../ticks";
import { InputFaults } from "./faults";
import { intoInteger, intoNumber } from "./into-number";
import { Value, ValueKind } from "./value";

const FIRST_YEAR = 1000;
const OFFSET_CHARACTERS = 6;
const NO_OFFSET = i32.MIN_VALUE;

const reader = new AsciiReader();

/** Takes `Z` or `+08:00` off the end of a timestamp's text, and returns its seconds. */
function takeOffset(value: Value): i32 {
  if (value.size <= WHOLE_TIMESTAMP_CHARACTERS) return NO_OFFSET;
  const end = value.start + <usize>value.size;
  if (reader.open(end - 1, 1).takeWord("z")) {
    value.size--;
    return 0;
  }
  const isWest = reader.open(end - OFFSET_CHARACTERS, OFFSET_CHARACTERS).take(Ascii.Minus);
  const hours = isWest || reader.take(Ascii.Plus) ? <i32>reader.takeNumber(2, 2) : -1;
  const minutes = reader.take(Ascii.Colon) ? <i32>reader.takeNumber(2, 2) : -1;
  if (<u32>hours > 18 || <u32>minutes > 59) return NO_OFFSET;
  value.size -= OFFSET_CHARACTERS;
  return (hours * 3600 + minutes * 60) * (isWest ? -1 : 1);
}

/** Text becomes the Date, Time or Timestamp that it spells. */
function intoDateTime(value: Value): Fault | null {
  if (value.kind != ValueKind.Text) return value.hasDate || value.kind == ValueKind.Time ? null : InputFaults.forbidden;
  const dateTime = value.dateTime;
  const parts = parseDateTime(value.start, value.size, dateTime);
  if (parts == DateParts.None) return InputFaults.notDateTime;
  const hasDate = (parts & DateParts.Date) != 0;
  if ((hasDate && !dateTime.hasValidDate) || !dateTime.hasValidTime) return Faults.impossibleDate;
  value.kind = !hasDate ? ValueKind.Time : parts & DateParts.Time ? ValueKind.Timestamp : ValueKind.Date;
  return parts & DateParts.FractionCut ? InputFaults.tooPrecise : null;
}

/** To a Date or a Time, which a Timestamp has both of. */
export function intoPart(value: Value, kind: ValueKind): Fault | null {
  const mismatch = value.kind == ValueKind.Text ? InputFaults.notDateTime : InputFaults.forbidden;
  const fault = intoDateTime(value);
  if (fault !== null) return fault;
  if (value.kind != kind && value.kind != ValueKind.Timestamp) return mismatch;
  if (kind == ValueKind.Date ? !value.dateTime.isMidnight : value.dateTime.nanos != 0) return InputFaults.timeLost;
  value.kind = kind;
  return null;
}

/** To a date that IoTDB can store. */
export function intoStoredDate(value: Value): Fault | null {
  const fault = intoPart(value, ValueKind.Date);
  return fault === null && value.dateTime.year < FIRST_YEAR ? InputFaults.earlyDate : fault;
}

function setTicks(value: Value, epochSeconds: i64): Fault | null {
  const perSecond = value.settings.ticksPerSecond;
  const nanosPerTick = 1_000_000_000 / perSecond;
  if (value.dateTime.nanos % nanosPerTick != 0) return InputFaults.tooPrecise;
  // In nanoseconds the sum can wrap around, and then it no longer gives its seconds back.
  const ticks = epochSeconds * perSecond + value.dateTime.nanos / nanosPerTick;
  return floorDivide(ticks, perSecond) == epochSeconds ? value.setInteger(ticks) : InputFaults.ticksOutOfRange;
}

/** To a Timestamp; or to ticks, from a number or from a text that has its own offset. */
export function intoTimestamp(value: Value): Fault | null {
  if (value.kind == ValueKind.Boolean || value.kind == ValueKind.Interval) return InputFaults.forbidden;
  if (intoNumber(value) === null) return intoInteger(value, i64.MIN_VALUE, i64.MAX_VALUE, InputFaults.hasFraction);
  const offsetSeconds = value.kind == ValueKind.Text ? takeOffset(value) : NO_OFFSET;
  const fault = intoDateTime(value);
  if (fault !== null) return fault;
  const dateTime = value.dateTime;
  if (value.kind == ValueKind.Time) setToToday(value.settings, dateTime);
  value.kind = ValueKind.Timestamp;
  return offsetSeconds == NO_OFFSET ? null : setTicks(value, dateTime.localSeconds - offsetSeconds);
}

export function intoTicks(value: Value): Fault | null {
  const fault = intoTimestamp(value);
  if (fault !== null || value.kind == ValueKind.Integer) return fault;
  return setTicks(value, value.settings.zone.toEpochSeconds(value.dateTime.localSeconds));
}
