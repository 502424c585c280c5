import { Ascii } from "../text/ascii";
import { AsciiReader } from "../text/ascii-reader";
import { countDigits, writeDigits } from "./integer-text";

/** A number halfway between two doubles has at most 768 digits, so later ones matter only in being there. */
const MAX_DIGITS = 800;
const MAX_POINT: i64 = 1 << 30;

export const enum DecimalKind {
  Finite,
  Infinite,
  NotANumber,
}

const reader = new AsciiReader();

/** A number as its decimal digits: 0.DIGITS times ten to the `point`. It is reused, so that it allocates once. */
export class Decimal {
  kind: DecimalKind = DecimalKind.Finite;
  negative: bool = false;
  /** Neither the first digit nor the last is 0. Zero has no digits, and its point is 0. */
  count: i32 = 0;
  point: i32 = 0;
  private readonly storage: ArrayBuffer = new ArrayBuffer(MAX_DIGITS + 1);

  /** In ASCII. */
  @inline get digits(): usize {
    return changetype<usize>(this.storage);
  }

  /** Zeros lie on both sides of the digits. */
  @inline digit(index: i32): u32 {
    return <u32>index < <u32>this.count ? <u32>load<u8>(this.digits + <usize>index) - Ascii.Zero : 0;
  }

  get hasFraction(): bool {
    return this.count > this.point;
  }

  /** Whether `whole` is right. */
  get fitsU64(): bool {
    if (this.kind != DecimalKind.Finite || this.point > 20) return false;
    if (this.point < 20) return true;
    const head = this.slice(0, 19);
    return head < u64.MAX_VALUE / 10 || (head == u64.MAX_VALUE / 10 && this.digit(19) <= 5);
  }

  get whole(): u64 {
    return this.slice(0, this.point);
  }

  /** The number that `count` digits make, from the one at `first`. */
  slice(first: i32, count: i32): u64 {
    let value: u64 = 0;
    for (let i = 0; i < count; i++) value = value * 10 + this.digit(first + i);
    return value;
  }

  /** Becomes `significand` times ten to the `exponent`. */
  set(negative: bool, significand: u64, exponent: i32): void {
    this.kind = DecimalKind.Finite;
    this.negative = negative;
    this.count = countDigits(significand);
    this.point = this.count + exponent;
    writeDigits(significand, this.count, this.digits);
    this.trim();
  }

  setInteger(value: i64): void {
    this.set(value < 0, <u64>abs(value), 0);
  }

  /** Reads a numeric literal, `NaN` or `Infinity`. Returns false for any other text. */
  parse(start: usize, size: i32): bool {
    this.set(reader.open(start, size).takeSign(), 0, 0);
    if (reader.takeWord("nan")) this.kind = DecimalKind.NotANumber;
    else if (reader.takeWord("infinity") || reader.takeWord("inf")) this.kind = DecimalKind.Infinite;
    else if (!this.takeLiteral()) return false;
    return reader.isAtEnd;
  }

  private takeLiteral(): bool {
    let seen = this.takeDigits(true);
    if (reader.take(Ascii.Dot)) seen += this.takeDigits(false);
    if (seen == 0) return false;
    if (reader.takeWord("e")) {
      const negative = reader.takeSign();
      const exponent = reader.takeNumber(1, i32.MAX_VALUE, MAX_POINT);
      if (exponent < 0) return false;
      this.point += <i32>(negative ? -exponent : exponent);
    }
    this.trim();
    return true;
  }

  private takeDigits(beforePoint: bool): i32 {
    let seen = 0;
    for (let digit = reader.takeDigit(); digit >= 0; digit = reader.takeDigit(), seen++) {
      if (digit == 0 && this.count == 0) {
        if (!beforePoint) this.point--;
        continue;
      }
      if (beforePoint) this.point++;
      if (this.count < MAX_DIGITS || (this.count == MAX_DIGITS && digit != 0)) {
        store<u8>(this.digits + <usize>this.count, Ascii.Zero + digit);
        this.count++;
      }
    }
    return seen;
  }

  private trim(): void {
    while (this.count > 0 && this.digit(this.count - 1) == 0) this.count--;
    if (this.count == 0) this.point = 0;
  }
}
