import { Ascii } from "../../../convert/text/ascii";
import { AsciiReader } from "../../../convert/text/ascii-reader";
import { DateTime, floorDivide } from "../../../convert/time/calendar";
import { DateParts, parseDateTime } from "../../../convert/time/date-text";
import { Fault, Faults } from "../../../convert/fault";
import { InputFaults } from "../../../convert/in/faults";
import { MomentText, NO_OFFSET } from "../../../convert/time/moment-text";
import { TypeSettings } from "../../../convert/settings";
import { NO_TICKS, dateTimeToTicks, isFinerThanTicks } from "../../../convert/time/ticks";
import { Cell } from "../../../iotdb/results/column";
import { DataType } from "../../../iotdb/data-type";
import { bytesConstant, constant, integerConstant, numberConstant } from "../constants";
import { Flag, Kind, Node, Unit } from "../node";
import { Scanner, TokenKind } from "../scanner";
import { SqlText } from "../sql-text";

/** With what they hold, nodes take some 128 bytes each. */
const MAX_NODES = 1 << 20;
const NANOS_PER_SECOND: i64 = 1_000_000_000;

/** In the order of Unit. */
// prettier-ignore
export const UNIT_WORDS: StaticArray<string> = ["FRAC_SECOND", "SECOND", "MINUTE", "HOUR", "DAY", "WEEK", "MONTH", "QUARTER", "YEAR"];
const DURATION_SUFFIXES: StaticArray<string> = ["mo", "y", "ms", "us", "ns", "w", "d", "h", "m", "s"];
/** Months for the first two, and then nanoseconds. */
const DURATION_SIZES: StaticArray<i64> = [
  1, 12, 1_000_000, 1000, 1, 604_800_000_000_000, 86_400_000_000_000, 3_600_000_000_000, 60_000_000_000, 1_000_000_000,
];

const reader = new AsciiReader();
const moment = new MomentText();

/** Null if no ticks can hold it. */
export function timestampConstant(clock: DateTime, offsetSeconds: i32, settings: TypeSettings): Node | null {
  const ticks = dateTimeToTicks(clock, offsetSeconds, settings);
  if (ticks == NO_TICKS) return null;
  const isRepeated = offsetSeconds == NO_OFFSET && settings.zone.repeatAfter(floorDivide(ticks, settings.ticksPerSecond)) > 0;
  return constant(DataType.Timestamp, ticks)
    .with(Flag.HasRest, isFinerThanTicks(clock, settings))
    .with(Flag.Repeated, isRepeated);
}

function span(unit: Unit, count: Node): Node {
  return new Node(Kind.Span, [count], unit);
}

/** The lowest layer of the parser: its state, and the values that a statement spells out. */
export class LiteralParser {
  fault: Fault | null = null;
  private nodeCount: i32 = 0;

  constructor(
    readonly sql: SqlText,
    readonly scanner: Scanner,
    private readonly settings: TypeSettings,
  ) {}

  /** Keeps the first fault, and ends the text, so that every loop winds up without a check of its own. */
  protected fail(position: i32, message: string, sqlState: string = "42000"): Node {
    if (this.fault === null) this.fault = this.sql.faultAt(position, sqlState, message);
    this.scanner.open(this.sql.end, this.sql.end).next();
    return new Node(Kind.Opaque);
  }

  /** Gives a node its span, which ends with the last token that was passed. */
  protected close(node: Node, start: i32, isAsWritten: bool = true): Node {
    node.start = start;
    node.end = max(start, this.scanner.previousEnd);
    node.written = node.args;
    node.measure();
    if (++this.nodeCount > MAX_NODES)
      this.fail(start, "The statement has too many parts for the limit of 128 MiB of working memory");
    return node.with(Flag.AsWritten, isAsWritten);
  }

  /** For a node that ends with the present token. */
  protected take(node: Node, start: i32, isAsWritten: bool = true): Node {
    this.scanner.next();
    return this.close(node, start, isAsWritten);
  }

  /** `start` is that of its sign, if it has one. */
  protected parseNumber(start: i32): Node {
    const scanner = this.scanner;
    const number = numberConstant(scanner.text.start + <usize>start, scanner.end - start)!;
    if (number.type == DataType.Double && !isFinite(number.real))
      return this.fail(start, InputFaults.outOfRange.message, "22003");
    // The server refuses digits that no INT64 can hold.
    return this.take(number, start, number.storage === null);
  }

  protected parseString(): Node {
    const scanner = this.scanner;
    const prefix = scanner.firstByte | 0x20;
    if (prefix == 0x75) return this.take(new Node(Kind.Opaque), scanner.start);
    const first = scanner.start + (prefix == Ascii.Quote ? 1 : 2);
    const isBinary = prefix == 0x78;
    const node = bytesConstant(
      scanner.text.start + <usize>first,
      scanner.end - 1 - first,
      isBinary ? DataType.Blob : DataType.String,
    );
    const cell = <usize>node.bits;
    const size = isBinary ? decodeHex(Cell.bytes(cell), Cell.size(cell)) : undoubleQuotes(Cell.bytes(cell), Cell.size(cell));
    store<i32>(cell, bswap<i32>(size));
    // The tree model knows only a capital X.
    return size < 0 ? this.take(new Node(Kind.Opaque), scanner.start) : this.take(node, scanner.start, scanner.firstByte != 0x78);
  }

  protected parseMoment(): Node {
    const scanner = this.scanner;
    moment.read(scanner.text.start + <usize>scanner.start, scanner.end - scanner.start);
    const node = this.momentConstant(scanner.start);
    return this.take(node.with(Flag.LocalMoment, moment.offsetSeconds == NO_OFFSET), scanner.start);
  }

  /** The string of an escape or a typed literal. A time of day stays text, since IoTDB has no type for it. */
  protected parseTypedString(type: DataType, start: i32): Node {
    const scanner = this.scanner;
    if (scanner.kind != TokenKind.String) return this.fail(start, "The escape needs a value in quotes");
    const text = this.parseString();
    const bytes = Cell.bytes(<usize>text.bits);
    const size = text.isConstant ? Cell.size(<usize>text.bits) : 0;
    const isTime = type == DataType.String;
    const hasForm = isTime
      ? (parseDateTime(bytes, size, moment.clock) & ~DateParts.FractionCut) == DateParts.Time
      : moment.readWhole(bytes, size) && (type == DataType.Timestamp || !moment.hasTime);
    const form = isTime ? "hh:mm:ss" : type == DataType.Date ? "yyyy-mm-dd" : "yyyy-mm-dd hh:mm:ss.fff";
    if (!hasForm) return this.fail(start, `The value is not of the form ${form}`, "22007");
    if (!(isTime ? moment.clock.hasValidTime : moment.exists)) return this.fail(start, Faults.impossibleDate.message, "22007");
    return isTime ? text : type == DataType.Date ? constant(type, moment.clock.dateNumber) : this.momentConstant(start);
  }

  /** One of IoTDB's, such as `1h30m`. Null if the word is none. */
  protected parseDuration(): Node | null {
    const scanner = this.scanner;
    let months: i64 = 0;
    let seconds: i64 = 0;
    let nanos: i64 = 0;
    reader.open(scanner.text.start + <usize>scanner.start, scanner.end - scanner.start);
    for (let fields = 0; !reader.isAtEnd; fields++) {
      const count = reader.takeNumber(1, 12, i64.MAX_VALUE >> 8);
      let unit = 0;
      while (unit < DURATION_SUFFIXES.length && !reader.takeWord(DURATION_SUFFIXES[unit])) unit++;
      if (count < 0 || unit == DURATION_SUFFIXES.length || fields == DURATION_SUFFIXES.length) return null;
      const size = DURATION_SIZES[unit];
      if (unit < 2) months += count * size;
      else if (size >= NANOS_PER_SECOND) seconds += count * (size / NANOS_PER_SECOND);
      else nanos += count * size;
    }
    const node = this.take(new Node(Kind.Interval), scanner.start);
    node.args = [];
    if (months != 0) node.args.push(span(Unit.Month, integerConstant(months)));
    if (seconds != 0) node.args.push(span(Unit.Second, integerConstant(seconds)));
    if (nanos != 0) node.args.push(span(Unit.Nanosecond, integerConstant(nanos)));
    return node;
  }

  /** In the singular or the plural; -1 if the token is none. */
  protected takeUnit(): i32 {
    const unit = this.scanner.kind == TokenKind.Word ? unitNamed(this.scanner.name) : -1;
    if (unit < 0) return unit;
    this.scanner.next();
    this.takeSizes();
    return unit;
  }

  /** Passes `(10, 2)` if it is there, and returns the two numbers as a pair of i32; -1 stands for one that is left out. */
  protected takeSizes(): i64 {
    const scanner = this.scanner;
    if (!scanner.takeSymbol(Ascii.Open)) return -1;
    const first = this.takeSize();
    const second = scanner.takeSymbol(Ascii.Comma) ? this.takeSize() : -1;
    scanner.takeSymbol(Ascii.Close);
    return ((<i64>first) << 32) | (<u32>second);
  }

  /** After the word INTERVAL: `'1 02:03' DAY TO MINUTE`, `-'1' DAY`, `1 DAY`, `? DAY` or `'1 day'`. */
  protected parseInterval(start: i32): Node {
    const scanner = this.scanner;
    const isNegative = scanner.takeSymbol(Ascii.Minus);
    scanner.takeSymbol(Ascii.Plus);
    const node = new Node(Kind.Interval, []).with(Flag.Negated, isNegative);
    if (scanner.kind == TokenKind.Marker) {
      const count = this.take(new Node(Kind.Marker), scanner.start, false);
      const unit = this.takeUnit();
      if (unit >= 0) node.args.push(span(unit, count));
    } else {
      const text = scanner.kind == TokenKind.String ? scanner.name : scanner.slice(scanner.start, scanner.end);
      const bytes = scanner.text.start + <usize>(scanner.start + i32(scanner.kind == TokenKind.String));
      const size = scanner.end - scanner.start - 2 * i32(scanner.kind == TokenKind.String);
      scanner.next();
      const first = this.takeUnit();
      const last = scanner.takeWord("TO") ? this.takeUnit() : first;
      const blank = text.lastIndexOf(" ");
      const named = first < 0 && blank > 0 ? unitNamed(text.slice(blank + 1)) : -1;
      if (named >= 0) readFields(bytes, blank, named, named, node);
      else if (first >= 0 && last >= 0) readFields(bytes, size, first, last, node);
    }
    if (node.args.length == 0) return this.fail(start, "The interval is not of a form such as INTERVAL '1' DAY", "22006");
    return this.close(node, start, false);
  }

  private takeSize(): i32 {
    const scanner = this.scanner;
    const size = <i32>reader.open(scanner.text.start + <usize>scanner.start, scanner.end - scanner.start).takeNumber(1, 9);
    if (scanner.symbol == 0) scanner.next();
    return size;
  }

  private momentConstant(start: i32): Node {
    const node = timestampConstant(moment.clock, moment.offsetSeconds, this.settings);
    if (node === null) return this.fail(start, InputFaults.ticksOutOfRange.message, "22008");
    return moment.isCut ? node.with(Flag.HasRest) : node;
  }
}

export function unitNamed(word: string): i32 {
  const name = word.toUpperCase();
  return UNIT_WORDS.indexOf(name.endsWith("S") ? name.slice(0, -1) : name);
}

/** Adds the fields from `first` down to `last`, or none if the text has another form. */
function readFields(bytes: usize, size: i32, first: Unit, last: Unit, interval: Node): void {
  const sign: i64 = reader.open(bytes, size).takeSign() ? -1 : 1;
  for (let unit = first; unit >= last; unit = unit == Unit.Year ? Unit.Month : unit - 1) {
    const isParted =
      unit == first || reader.take(unit == Unit.Month ? Ascii.Minus : unit == Unit.Hour ? Ascii.Space : Ascii.Colon);
    const count = isParted ? reader.takeNumber(1, 15, i64.MAX_VALUE >> 8) : -1;
    if (count < 0) {
      interval.args.length = 0;
      return;
    }
    // In one step, since a day that the month in between lacks would be lost.
    const years = unit == Unit.Month && first == Unit.Year ? interval.args.pop().args[0].bits : 0;
    interval.args.push(span(unit, integerConstant(12 * years + sign * count)));
  }
  const nanos = last == Unit.Second ? reader.takeFraction() : 0;
  if (nanos > 0) interval.args.push(span(Unit.Nanosecond, integerConstant(sign * nanos)));
  if (!reader.isAtEnd) interval.args.length = 0;
}

/** Both work in place, and return the new size. */
function undoubleQuotes(bytes: usize, size: i32): i32 {
  let length = 0;
  for (let at = 0; at < size; at++) {
    const byte = load<u8>(bytes + at);
    store<u8>(bytes + length++, byte);
    at += i32(byte == <u8>Ascii.Quote);
  }
  return length;
}

function decodeHex(bytes: usize, size: i32): i32 {
  let length = 0;
  for (reader.open(bytes, size); !reader.isAtEnd; length++) {
    const byte = (reader.takeHexDigit() << 4) | reader.takeHexDigit();
    if (byte < 0) return -1;
    store<u8>(bytes + length, byte);
  }
  return length;
}
