import { appendUtf8 } from "as-thrift/assembly";
import { clock_epoch_ms } from "../../build/generated/core/host";
import { Ascii, isAmong } from "../convert/ascii";
import { AsciiReader } from "../convert/ascii-reader";
import { DateTime, SECONDS_PER_DAY } from "../convert/calendar";
import { TimeZone, fixedZone } from "../convert/zone";
import { Effort } from "./effort";
import { Scanner } from "./scanner";
import { Translation } from "./translation";

const reader = new AsciiReader();
const clock = new DateTime();

/** Reads a literal such as 2021-07-01 or 2021/07/01 12:00:00.5 into `clock`. Returns what its offset must follow, or null. */
function readLiteral(): string | null {
  clock.year = <i32>reader.takeNumber(4, 4);
  const separator = reader.peek();
  if (separator != Ascii.Minus && separator != Ascii.Slash && separator != Ascii.Dot) return null;
  clock.month = takeField(separator);
  clock.day = takeField(separator);
  if (!clock.hasValidDate) return null;

  const dateEnd = reader.position;
  reader.skipBlanks();
  if (reader.position == dateEnd) reader.takeWord("t");
  clock.hour = reader.position == dateEnd ? -1 : <i32>reader.takeNumber(1, 2);
  clock.minute = takeField(Ascii.Colon);
  clock.second = takeField(Ascii.Colon);
  clock.nanos = reader.takeFraction();
  if (clock.hasValidTime) return "";
  if (clock.minute >= 0) return null;
  reader.position = dateEnd;
  clock.setTimeOfDay(0, 0);
  return "T00:00:00";
}

function takeField(separator: i32): i32 {
  return reader.take(separator) ? <i32>reader.takeNumber(1, 2) : -1;
}

/** False if the literal has an offset of its own, or was only the start of something longer. */
function endsHere(): bool {
  const next = reader.peek();
  if (next == Ascii.Plus || next == Ascii.Minus) return takeField(next) < 0 || !reader.sees(Ascii.Colon);
  return next <= Ascii.Space || isAmong(next, ",)]*/<>=!");
}

/**
 * The server reads a date literal with the offset that its zone has today, so in winter every summer time is an hour off.
 * Where that could matter, the literal gets the offset of its own day.
 */
export function pinDateLiterals(translation: Translation, isTableModel: bool, zone: TimeZone): void {
  const text = translation.text;
  const scanner = new Scanner(text, isTableModel);
  const rewriter = translation.rewrite();
  let hasChanged = false;
  let spelledOffset = i32.MIN_VALUE;
  let spelling = "";
  while (scanner.next()) {
    if (scanner.end - scanner.start != 4 || !scanner.startsWithDigit || scanner.previousSymbol == Ascii.Dot) continue;
    reader.open(text.start + <usize>scanner.start, text.size - scanner.start);
    const time = readLiteral();
    const end = <i32>(reader.position - text.start);
    if (time === null || !endsHere()) continue;
    const offset = <i32>(clock.localSeconds - zone.toEpochSeconds(clock.localSeconds));
    // The grammar has no offset with seconds, as zones had before about 1900.
    if (offset % 60 != 0 || isPresentOffset(zone, offset)) continue;
    if (offset != spelledOffset) {
      Effort.spend(512);
      spelling = offset == 0 ? "+00:00" : fixedZone(offset).id;
      spelledOffset = offset;
    }
    rewriter.replace(end, end, time);
    appendUtf8(rewriter.cut(end, end), spelling);
    hasChanged = true;
    while (scanner.end < end) scanner.next();
  }
  if (hasChanged) translation.advance(rewriter.finish());
}

/** With a day to spare on either side, since the server has its own clock. */
function isPresentOffset(zone: TimeZone, offset: i32): bool {
  const now = clock_epoch_ms() / 1000;
  return zone.offsetAt(now - SECONDS_PER_DAY) == offset && zone.offsetAt(now + SECONDS_PER_DAY) == offset;
}
