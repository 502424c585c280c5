import { DateParts, parseDateTime } from "../time/date-text";
import { Fault, Faults } from "../fault";
import { MomentText, NO_OFFSET } from "../time/moment-text";
import { NO_TICKS, dateTimeToTicks, isFinerThanTicks, setToToday } from "../time/ticks";
import { InputFaults } from "./faults";
import { intoInteger, intoNumber } from "./into-number";
import { Value, ValueKind } from "./value";

const FIRST_YEAR = 1000;

const moment = new MomentText();

/** Text becomes the Date, Time or Timestamp that it spells. Its offset, if it has one, is then in `moment`. */
function intoDateTime(value: Value): Fault | null {
  moment.offsetSeconds = NO_OFFSET;
  if (value.kind != ValueKind.Text) return value.hasDate || value.kind == ValueKind.Time ? null : InputFaults.forbidden;
  const dateTime = value.dateTime;
  const isMoment = moment.readWhole(value.start, value.size);
  if (isMoment) dateTime.copy(moment.clock);
  const parts = isMoment
    ? DateParts.Date | (moment.hasTime ? DateParts.Time : 0)
    : parseDateTime(value.start, value.size, dateTime);
  if (parts == DateParts.None) return InputFaults.notDateTime;
  const hasDate = (parts & DateParts.Date) != 0;
  if ((hasDate && !dateTime.hasValidDate) || !dateTime.hasValidTime) return Faults.impossibleDate;
  value.kind = !hasDate ? ValueKind.Time : parts & DateParts.Time ? ValueKind.Timestamp : ValueKind.Date;
  return (isMoment ? moment.isCut : (parts & DateParts.FractionCut) != 0) ? InputFaults.tooPrecise : null;
}

/** To a Date or a Time, which a Timestamp has both of. */
export function intoPart(value: Value, kind: ValueKind): Fault | null {
  const mismatch = value.kind == ValueKind.Text ? InputFaults.notDateTime : InputFaults.forbidden;
  const fault = intoDateTime(value);
  if (fault !== null) return fault;
  if ((value.kind != kind && value.kind != ValueKind.Timestamp) || moment.offsetSeconds != NO_OFFSET) return mismatch;
  if (kind == ValueKind.Date ? !value.dateTime.isMidnight : value.dateTime.nanos != 0) return InputFaults.timeLost;
  value.kind = kind;
  return null;
}

/** To a date that IoTDB can store. */
export function intoStoredDate(value: Value): Fault | null {
  const fault = intoPart(value, ValueKind.Date);
  return fault === null && value.dateTime.year < FIRST_YEAR ? InputFaults.earlyDate : fault;
}

function setTicks(value: Value, offsetSeconds: i32): Fault | null {
  const ticks = dateTimeToTicks(value.dateTime, offsetSeconds, value.settings);
  if (ticks == NO_TICKS) return InputFaults.ticksOutOfRange;
  value.setInteger(ticks);
  return isFinerThanTicks(value.dateTime, value.settings) ? InputFaults.ticksCut : null;
}

/** To a Timestamp; or to ticks, from a number or from a text that has its own offset. */
export function intoTimestamp(value: Value): Fault | null {
  if (value.kind == ValueKind.Boolean || value.kind == ValueKind.Interval) return InputFaults.forbidden;
  if (intoNumber(value) === null) return intoInteger(value, i64.MIN_VALUE, i64.MAX_VALUE, InputFaults.hasFraction);
  const fault = intoDateTime(value);
  if (fault !== null) return fault;
  const dateTime = value.dateTime;
  if (value.kind == ValueKind.Time) setToToday(value.settings, dateTime);
  value.kind = ValueKind.Timestamp;
  return moment.offsetSeconds == NO_OFFSET ? null : setTicks(value, moment.offsetSeconds);
}

export function intoTicks(value: Value): Fault | null {
  const fault = intoTimestamp(value);
  if (fault !== null || value.kind == ValueKind.Integer) return fault;
  return setTicks(value, NO_OFFSET);
}
