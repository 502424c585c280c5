import { Fault } from "../fault";

// prettier-ignore
export class InputFaults {
  static readonly fractionLost: Fault = new Fault("01S07", "The SQL type cannot hold the value's fraction, which was truncated");
  static readonly ticksCut: Fault = new Fault("01S07", "The fraction of a second is finer than the server's precision, and was truncated");
  static readonly forbidden: Fault = new Fault("07006", "A value of this C type cannot become this type");
  static readonly hasFraction: Fault = new Fault("22001", "The value has a fraction, and its type takes whole numbers");
  static readonly outOfRange: Fault = new Fault("22003", "The number is outside the range of its type");
  static readonly notFinite: Fault = new Fault("22003", "IoTDB's SQL has no way to write this infinity or NaN here");
  static readonly wrongImageSize: Fault = new Fault("22003", "The bytes are not as many as a value of the SQL type has");
  static readonly timeLost: Fault = new Fault("22008", "The value has a time of day or a fraction that its type cannot hold");
  static readonly tooPrecise: Fault = new Fault("22008", "The fraction of a second is finer than a nanosecond");
  static readonly ticksOutOfRange: Fault = new Fault("22008", "The timestamp is outside the range of the server's precision");
  static readonly earlyDate: Fault = new Fault("22008", "IoTDB's dates start in the year 1000");
  static readonly badInterval: Fault = new Fault("22015", "A field of the interval is out of range");
  static readonly badText: Fault = new Fault("22018", "The text is not valid in its encoding");
  static readonly notHex: Fault = new Fault("22018", "The text is not pairs of hexadecimal digits");
  static readonly notDateTime: Fault = new Fault("22018", "The text is not a date, time or timestamp that suits its type");
}
