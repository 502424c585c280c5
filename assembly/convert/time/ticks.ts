import { clock_epoch_ms } from "../../../build/generated/core/host";
import { Cell } from "../../iotdb/results/column";
import { DataType } from "../../iotdb/data-type";
import { DateTime, FIRST_EPOCH_DAY, LAST_EPOCH_DAY, SECONDS_PER_DAY, floorDivide } from "./calendar";
import { Fault, Faults } from "../fault";
import { tenToThe } from "../number/integer-text";
import { NO_OFFSET } from "./moment-text";
import { TypeSettings } from "../settings";

/** Sets `out` to what the connection's wall clock shows at `ticks`, or returns false outside the years 1 to 9999. */
export function ticksToDateTime(ticks: i64, settings: TypeSettings, out: DateTime): bool {
  const ticksPerSecond = settings.ticksPerSecond;
  const seconds = floorDivide(ticks, ticksPerSecond);
  const local = seconds + settings.zone.offsetAt(seconds);
  const epochDay = floorDivide(local, SECONDS_PER_DAY);
  if (epochDay < FIRST_EPOCH_DAY || epochDay > LAST_EPOCH_DAY) return false;
  const nanos = (ticks - seconds * ticksPerSecond) * <i64>tenToThe(9 - settings.fractionDigits);
  out.setEpochDay(epochDay);
  out.setTimeOfDay(<i32>(local - epochDay * SECONDS_PER_DAY), <i32>nanos);
  return true;
}

export const NO_TICKS: i64 = i64.MIN_VALUE;

/** In the connection's zone, unless an offset is given. It drops what is finer than a tick. NO_TICKS if it is out of range. */
export function dateTimeToTicks(clock: DateTime, offsetSeconds: i32, settings: TypeSettings): i64 {
  const local = clock.localSeconds;
  const seconds = offsetSeconds == NO_OFFSET ? settings.zone.toEpochSeconds(local) : local - offsetSeconds;
  const perSecond = settings.ticksPerSecond;
  // In nanoseconds the sum can wrap around, and then it no longer gives its seconds back.
  const ticks = seconds * perSecond + clock.nanos / (1_000_000_000 / perSecond);
  return floorDivide(ticks, perSecond) == seconds ? ticks : NO_TICKS;
}

export function isFinerThanTicks(clock: DateTime, settings: TypeSettings): bool {
  return clock.nanos % (1_000_000_000 / settings.ticksPerSecond) != 0;
}

/** Sets the date of `out` to the connection's present one. */
export function setToToday(settings: TypeSettings, out: DateTime): void {
  const now = floorDivide(clock_epoch_ms(), 1000);
  out.setEpochDay(floorDivide(now + settings.zone.offsetAt(now), SECONDS_PER_DAY));
}

/** Reads a DATE or TIMESTAMP cell. */
export function cellToDateTime(type: DataType, cell: usize, settings: TypeSettings, out: DateTime): Fault | null {
  if (type == DataType.Date) return out.setDateNumber(Cell.i32(cell)) ? null : Faults.impossibleDate;
  return ticksToDateTime(Cell.i64(cell), settings, out) ? null : Faults.yearOutOfRange;
}
