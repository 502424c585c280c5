import { Ascii } from "../text/ascii";
import { AsciiReader } from "../text/ascii-reader";
import { DateTime } from "./calendar";

export const NO_OFFSET = i32.MIN_VALUE;

const reader = new AsciiReader();

/** A date with or without a time and an offset, in any of the spellings that IoTDB takes. */
export class MomentText {
  readonly clock: DateTime = new DateTime();
  hasTime: bool = false;
  offsetSeconds: i32 = NO_OFFSET;
  /** The fraction went on past nanoseconds. */
  isCut: bool = false;

  get exists(): bool {
    return this.clock.hasValidDate && this.clock.hasValidTime;
  }

  /** Reads as much as has the form, and returns how many bytes that is; 0 if it does not start with a date. */
  read(start: usize, size: i32): i32 {
    const clock = this.clock;
    this.offsetSeconds = NO_OFFSET;
    clock.year = <i32>reader.open(start, size).takeNumber(4, 4);
    const separator = reader.peek();
    if (separator != Ascii.Minus && separator != Ascii.Slash && separator != Ascii.Dot) return 0;
    clock.month = takeField(separator);
    clock.day = takeField(separator);
    if ((clock.year | clock.month | clock.day) < 0) return 0;
    let end = reader.position;
    this.hasTime = this.takeTime();
    this.isCut = this.hasTime && reader.fractionCut;
    if (!this.hasTime) clock.setTimeOfDay(0, 0);
    else end = reader.position;
    if (this.hasTime && this.takeOffset()) end = reader.position;
    return <i32>(end - start);
  }

  /** Whether the text, blanks aside, is nothing else. */
  readWhole(start: usize, size: i32): bool {
    const end = start + <usize>this.read(start, size);
    return end > start && reader.open(end, size - <i32>(end - start)).isAtEnd;
  }

  private takeTime(): bool {
    const clock = this.clock;
    const dateEnd = reader.position;
    reader.skipBlanks();
    if (reader.position == dateEnd && !reader.takeWord("t")) return false;
    clock.hour = <i32>reader.takeNumber(1, 2);
    clock.minute = takeField(Ascii.Colon);
    clock.second = reader.sees(Ascii.Colon) ? takeField(Ascii.Colon) : 0;
    clock.nanos = reader.takeFraction();
    return (clock.hour | clock.minute | clock.second) >= 0;
  }

  private takeOffset(): bool {
    if (reader.takeWord("z")) return (this.offsetSeconds = 0) == 0;
    const isWest = reader.take(Ascii.Minus);
    const hours = isWest || reader.take(Ascii.Plus) ? <i32>reader.takeNumber(1, 2) : -1;
    // Without its minutes it may be the start of a duration.
    const minutes = reader.isAtEnd ? 0 : takeField(Ascii.Colon);
    if (<u32>hours > 18 || <u32>minutes > 59) return false;
    this.offsetSeconds = (hours * 3600 + minutes * 60) * (isWest ? -1 : 1);
    return true;
  }
}

function takeField(separator: i32): i32 {
  return reader.take(separator) ? <i32>reader.takeNumber(1, 2) : -1;
}
