import {
  DateTime,
  FIRST_EPOCH_DAY,
  LAST_EPOCH_DAY,
  SECONDS_PER_DAY,
  floorDivide,
  floorModulo,
} from "../../convert/time/calendar";
import { NO_OFFSET } from "../../convert/time/moment-text";
import { NO_TICKS, dateTimeToTicks, ticksToDateTime } from "../../convert/time/ticks";
import { DataType } from "../../iotdb/data-type";
import { Unit } from "../syntax/node";
import { Scalar } from "./scalars";
import { ComputeFaults, Workspace } from "./workspace";

/** Each name takes this many characters, so that a substring can pick it. */
export const NAME_WIDTH = 9;
export const DAY_NAMES = "Sunday   Monday   Tuesday  WednesdayThursday Friday   Saturday ";
export const MONTH_NAMES =
  "January  February March    April    May      June     July     August   SeptemberOctober  November December ";

const MAX_DAYS: i64 = LAST_EPOCH_DAY - FIRST_EPOCH_DAY;
const clock = new DateTime();
const other = new DateTime();

/** Sets `out` to what the wall clock shows for a DATE or TIMESTAMP. False after a fault. */
export function readClock(space: Workspace, type: DataType, value: i64, out: DateTime): bool {
  const isValid = type == DataType.Date ? out.setDateNumber(<i32>value) : ticksToDateTime(value, space.settings, out);
  if (!isValid) space.fail(ComputeFaults.dateOverflow);
  return isValid;
}

export function ticksOfClock(space: Workspace, time: DateTime, offsetSeconds: i32 = NO_OFFSET): i64 {
  const ticks = dateTimeToTicks(time, offsetSeconds, space.settings);
  return ticks != NO_TICKS ? ticks : space.fail(ComputeFaults.dateOverflow);
}

function epochDayOf(time: DateTime): i64 {
  return floorDivide(time.localSeconds, SECONDS_PER_DAY);
}

function dayOfWeek(time: DateTime): i32 {
  return <i32>floorModulo(epochDayOf(time) + 4, 7) + 1;
}

function dayOfYear(time: DateTime): i32 {
  other.setDateNumber(time.year * 10_000 + 101);
  return <i32>(epochDayOf(time) - epochDayOf(other)) + 1;
}

function nameAt(space: Workspace, names: string, number: i32): i64 {
  return space.textOf(names.substr((number - 1) * NAME_WIDTH, NAME_WIDTH).trimEnd());
}

/** For the functions from Year to MonthName. */
export function computePart(space: Workspace, scalar: Scalar, type: DataType, value: i64): i64 {
  if (!readClock(space, type, value, clock)) return 0;
  // prettier-ignore
  switch (scalar) {
    case Scalar.Year: return clock.year;
    case Scalar.Quarter: return (clock.month + 2) / 3;
    case Scalar.Month: return clock.month;
    // Weeks start on Sunday, and the first is the one with 1 January.
    case Scalar.Week: return (dayOfYear(clock) - dayOfWeek(clock) + 13) / 7;
    case Scalar.Day: return clock.day;
    case Scalar.DayOfWeek: return dayOfWeek(clock);
    case Scalar.DayOfYear: return dayOfYear(clock);
    case Scalar.Hour: return clock.hour;
    case Scalar.Minute: return clock.minute;
    case Scalar.Second: return clock.second;
    case Scalar.DayName: return nameAt(space, DAY_NAMES, dayOfWeek(clock));
    default: return nameAt(space, MONTH_NAMES, clock.month);
  }
}

/** In days up to a week, and then in months. */
function sizeOf(unit: Unit): i64 {
  return unit == Unit.Week ? 7 : unit == Unit.Quarter ? 3 : unit == Unit.Year ? 12 : 1;
}

/** Moves the wall clock. A day that the month lacks becomes its last. */
export function addToCalendar(space: Workspace, unit: Unit, count: i64, type: DataType, value: i64): i64 {
  if (count > MAX_DAYS || count < -MAX_DAYS) return space.fail(ComputeFaults.dateOverflow);
  if (count == 0 || !readClock(space, type, value, clock)) return value;
  if (unit <= Unit.Week) {
    clock.setEpochDay(epochDayOf(clock) + count * sizeOf(unit));
  } else {
    const months = <i64>clock.year * 12 + clock.month - 1 + count * sizeOf(unit);
    clock.year = <i32>floorDivide(months, 12);
    clock.month = <i32>floorModulo(months, 12) + 1;
    while (clock.day > 28 && !clock.hasValidDate) clock.day--;
  }
  if (!clock.hasValidDate) return space.fail(ComputeFaults.dateOverflow);
  return type == DataType.Date ? clock.dateNumber : ticksOfClock(space, clock);
}

function nanoOfDay(time: DateTime): i64 {
  return floorModulo(time.localSeconds, SECONDS_PER_DAY) * 1_000_000_000 + time.nanos;
}

/** The whole units on the wall clock from one moment to another of the same type. */
export function calendarDifference(space: Workspace, unit: Unit, type: DataType, from: i64, to: i64): i64 {
  if (!readClock(space, type, from, other) || !readClock(space, type, to, clock)) return 0;
  let days = epochDayOf(clock) - epochDayOf(other);
  const rest = nanoOfDay(clock) - nanoOfDay(other);
  days += i64(days < 0 && rest > 0) - i64(days > 0 && rest < 0);
  if (unit <= Unit.Week) return days / sizeOf(unit);
  clock.setEpochDay(epochDayOf(other) + days);
  const months = (clock.year - other.year) * 12 + clock.month - other.month;
  return <i64>((months * 32 + clock.day - other.day) / 32) / sizeOf(unit);
}
