import { SQL_CODE_DATE, SQL_CODE_TIME, SQL_CODE_TIMESTAMP } from "../../../idl/odbc-constants";
import { Cell } from "../../iotdb/results/column";
import { DataType, isTextType } from "../../iotdb/data-type";
import { Ascii } from "../text/ascii";
import { AsciiReader } from "../text/ascii-reader";
import { DateTime } from "../time/calendar";
import { DateParts, parseDateTime } from "../time/date-text";
import { Fault, Faults, isRefusal } from "../fault";
import { FixedConverter } from "./fixed-converter";
import { INTERVAL_STRUCT_BYTES, Interval } from "./interval";
import { TypeSettings } from "../settings";
import { Target } from "./target";
import { cellToDateTime, setToToday } from "../time/ticks";
import { integerInCell } from "./to-number";

export const GUID_STRUCT_BYTES = 16;

const dateTime = new DateTime();
const interval = new Interval();
const reader = new AsciiReader();

export function dateTimeStructBytes(code: i32): i32 {
  return code == SQL_CODE_TIMESTAMP ? 16 : 6;
}

function storeThree(first: i32, second: i32, third: i32, out: usize): void {
  store<u16>(out, first);
  store<u16>(out, second, 2);
  store<u16>(out, third, 4);
}

/** To the struct of a date, a time or a timestamp, as its SQL_CODE says. */
export class DateTimeConverter extends FixedConverter {
  constructor(
    private readonly type: DataType,
    private readonly code: i32,
    private readonly settings: TypeSettings,
  ) {
    super(dateTimeStructBytes(code));
  }

  convert(cell: usize, _target: Target, out: usize): Fault | null {
    const fault = isTextType(this.type) ? this.parse(cell) : cellToDateTime(this.type, cell, this.settings, dateTime);
    if (isRefusal(fault)) return fault;
    if (this.code == SQL_CODE_TIME) {
      storeThree(dateTime.hour, dateTime.minute, dateTime.second, out);
      return dateTime.nanos != 0 ? Faults.fractionLost : fault;
    }
    storeThree(dateTime.year, dateTime.month, dateTime.day, out);
    if (this.code == SQL_CODE_DATE) return dateTime.isMidnight ? fault : Faults.timeLost;
    storeThree(dateTime.hour, dateTime.minute, dateTime.second, out + 6);
    store<u32>(out, dateTime.nanos, 12);
    return fault;
  }

  private parse(cell: usize): Fault | null {
    const parts = parseDateTime(Cell.bytes(cell), Cell.size(cell), dateTime);
    const hasDate = (parts & DateParts.Date) != 0;
    const hasTime = (parts & DateParts.Time) != 0;
    const suits = this.code == SQL_CODE_DATE ? hasDate : this.code == SQL_CODE_TIME ? hasTime : hasDate || hasTime;
    if (!suits) return Faults.notDateTime;
    if ((hasDate && !dateTime.hasValidDate) || !dateTime.hasValidTime) return Faults.impossibleDate;
    if (!hasDate && this.code == SQL_CODE_TIMESTAMP) setToToday(this.settings, dateTime);
    return parts & DateParts.FractionCut ? Faults.fractionLost : null;
  }
}

export class IntervalConverter extends FixedConverter {
  constructor(
    private readonly type: DataType,
    private readonly code: i32,
  ) {
    super(INTERVAL_STRUCT_BYTES);
  }

  convert(cell: usize, target: Target, out: usize): Fault | null {
    if (!isTextType(this.type)) interval.setCount(this.code, integerInCell(this.type, cell));
    else if (!interval.parse(this.code, Cell.bytes(cell), Cell.size(cell))) return Faults.notInterval;
    return interval.write(this.code, target, out);
  }
}

export function startsGuidGroup(index: i32): bool {
  return index == 4 || index == 6 || index == 8 || index == 10;
}

/** Where SQLGUID keeps a byte of the text. Its first three fields are little-endian numbers of four, two and two bytes. */
export function guidByteOffset(index: i32): usize {
  return index < 4 ? index ^ 3 : index < 8 ? index ^ 1 : index;
}

/** Text to SQLGUID, with or without braces. */
export class GuidConverter extends FixedConverter {
  convert(cell: usize, _target: Target, out: usize): Fault | null {
    const isBraced = reader.open(Cell.bytes(cell), Cell.size(cell)).takeWord("{");
    for (let i = 0; i < GUID_STRUCT_BYTES; i++) {
      if (startsGuidGroup(i) && !reader.take(Ascii.Minus)) return Faults.notGuid;
      const byte = (reader.takeHexDigit() << 4) | reader.takeHexDigit();
      if (byte < 0) return Faults.notGuid;
      store<u8>(out + guidByteOffset(i), byte);
    }
    return reader.takeWord("}") == isBraced && reader.isAtEnd ? null : Faults.notGuid;
  }
}
