import { Ascii } from "../convert/ascii";
import { Scanner, TokenKind } from "./scanner";

/** More parts than any name that the driver rewrites; the rest are passed over. */
const MAX_PARTS = 64;

/** Names joined by dots, the last of which may be `*`. */
export class DottedName {
  /** Without their quotes. */
  readonly parts: string[] = [];
  readonly start: i32;
  end: i32 = 0;
  lastStart: i32 = 0;
  readonly startsQuoted: bool;
  endsInStar: bool = false;

  /** Reads from the scanner's token, which is a name, and leaves the scanner on the token after. */
  constructor(scanner: Scanner) {
    this.start = scanner.start;
    this.startsQuoted = scanner.kind == TokenKind.QuotedName;
    do {
      if (this.parts.length < MAX_PARTS) this.parts.push(scanner.name);
      this.endsInStar = scanner.symbol == Ascii.Star;
      this.lastStart = scanner.start;
      this.end = scanner.end;
      scanner.next();
      if (scanner.symbol != Ascii.Dot) break;
      // Tools leave an empty schema between two dots.
      while (scanner.symbol == Ascii.Dot) scanner.next();
    } while (scanner.isName || scanner.symbol == Ascii.Star);
  }

  get isComplete(): bool {
    return this.parts.length < MAX_PARTS;
  }

  get last(): string {
    return this.parts[this.parts.length - 1];
  }

  /** All but the last part. */
  get qualifier(): string {
    return this.parts.slice(0, this.parts.length - 1).join(".");
  }
}
