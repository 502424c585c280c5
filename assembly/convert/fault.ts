/** Why a value could not be converted, or what it lost. Each is made once, so that a conversion allocates nothing. */
export class Fault {
  readonly isWarning: bool;

  constructor(
    readonly sqlState: string,
    readonly message: string,
  ) {
    this.isWarning = sqlState.startsWith("01");
  }
}

/** Whether the conversion gave no value. */
export function isRefusal(fault: Fault | null): bool {
  return fault !== null && !fault.isWarning;
}

// prettier-ignore
export class Faults {
  static readonly truncated: Fault = new Fault("01004", "The value is longer than its buffer, and was truncated");
  static readonly fractionLost: Fault = new Fault("01S07", "The C type cannot hold the value's fraction, which was truncated");
  static readonly timeLost: Fault = new Fault("01S07", "A date cannot hold the value's time of day, which was truncated");
  static readonly notInCodePage: Fault = new Fault("01000", "The code page lacks a character of the text, and ? stands for it; read SQL_C_WCHAR or set charset=utf8");
  static readonly notUtf8: Fault = new Fault("01000", "The text is not valid UTF-8, and U+FFFD stands for the bad bytes; SQL_C_BINARY reads them as they are");
  static readonly noIndicator: Fault = new Fault("22002", "The value is NULL, and no indicator was given to say so");
  static readonly outOfRange: Fault = new Fault("22003", "The number is outside the range of the C type");
  static readonly bufferTooSmall: Fault = new Fault("22003", "The buffer is too small for the value, and a part of it would be another value");
  static readonly impossibleDate: Fault = new Fault("22007", "The value names a date or time that does not exist");
  static readonly yearOutOfRange: Fault = new Fault("22008", "The timestamp is outside the years 1 to 9999; a 64-bit integer can hold its ticks");
  static readonly intervalOverflow: Fault = new Fault("22015", "The interval's leading field has more digits than its precision allows");
  static readonly notNumber: Fault = new Fault("22018", "The text is not a number");
  static readonly notDateTime: Fault = new Fault("22018", "The text is not a date, time or timestamp that suits the C type");
  static readonly notInterval: Fault = new Fault("22018", "The text is not an interval that suits the C type");
  static readonly notGuid: Fault = new Fault("22018", "The text is not a GUID");
}

/** Receives the faults of a block conversion. `slot` counts the rowset's rows from 0. */
export abstract class FaultSink {
  abstract report(slot: i32, fault: Fault): void;
}
