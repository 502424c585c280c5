import { Ascii } from "./ascii";

function isAsciiBlank(byte: i32): bool {
  return byte == Ascii.Space || <u32>(byte - 9) < 5;
}

export function foldAsciiCase(code: i32): i32 {
  return <u32>(code - 0x41) < 26 ? code | 0x20 : code;
}

/** Reads the text of a value from bytes. Each `take` moves on only if it finds what it is asked for. */
export class AsciiReader {
  /** After takeFraction: a digit past the ninth was not 0. */
  fractionCut: bool = false;
  position: usize = 0;
  private end: usize = 0;

  /** Blanks around the text do not count. */
  open(start: usize, size: i32): AsciiReader {
    this.position = start;
    this.end = start + <usize>size;
    this.fractionCut = false;
    while (this.end > start && isAsciiBlank(load<u8>(this.end - 1))) this.end--;
    this.skipBlanks();
    return this;
  }

  get isAtEnd(): bool {
    return this.position == this.end;
  }

  skipBlanks(): void {
    while (isAsciiBlank(this.peek())) this.position++;
  }

  sees(byte: i32): bool {
    return this.peek() == byte;
  }

  take(byte: i32): bool {
    if (!this.sees(byte)) return false;
    this.position++;
    return true;
  }

  /** Takes a lower-case word, written in either case. */
  takeWord(word: string): bool {
    if (this.end - this.position < <usize>word.length) return false;
    for (let i = 0; i < word.length; i++) if (foldAsciiCase(load<u8>(this.position + i)) != word.charCodeAt(i)) return false;
    this.position += word.length;
    return true;
  }

  /** Skips blanks, then takes a word. */
  takeToken(word: string): bool {
    this.skipBlanks();
    return this.takeWord(word);
  }

  /** Takes a sign if there is one, and returns whether it is a minus. */
  takeSign(): bool {
    return !this.take(Ascii.Plus) && this.take(Ascii.Minus);
  }

  /** A digit's value, or -1. */
  takeDigit(): i32 {
    const digit = this.peek() - Ascii.Zero;
    if (<u32>digit > 9) return -1;
    this.position++;
    return digit;
  }

  takeHexDigit(): i32 {
    const letter = foldAsciiCase(this.peek()) - Ascii.LowerA;
    if (<u32>letter > 5) return this.takeDigit();
    this.position++;
    return letter + 10;
  }

  /** The value of up to `maxDigits` digits, held to `limit`; -1 if there are fewer than `minDigits`. */
  takeNumber(minDigits: i32, maxDigits: i32, limit: i64 = i32.MAX_VALUE): i64 {
    let value: i64 = 0;
    let count = 0;
    for (; count < maxDigits; count++) {
      const digit = this.takeDigit();
      if (digit < 0) break;
      value = min(value * 10 + digit, limit);
    }
    return count < minDigits ? -1 : value;
  }

  /** Takes a point and a fraction of a second if they are there, and returns nanoseconds. */
  takeFraction(): i32 {
    let nanos = 0;
    if (!this.take(Ascii.Dot)) return 0;
    for (let unit = 100_000_000, digit = this.takeDigit(); digit >= 0; unit /= 10, digit = this.takeDigit()) {
      nanos += digit * unit;
      if (unit == 0 && digit != 0) this.fractionCut = true;
    }
    return nanos;
  }

  /** The next byte, or -1. */
  @inline peek(): i32 {
    return this.position < this.end ? <i32>load<u8>(this.position) : -1;
  }
}
