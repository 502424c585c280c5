import { Charset } from "../host/charset";
import { TimeZone, fixedZone } from "./time/zone";

/** What a connection's keys and its server decide about types and conversions. */
export class TypeSettings {
  /** 3, 6 or 9: a tick is a millisecond, a microsecond or a nanosecond. */
  fractionDigits: i32 = 3;
  zone: TimeZone = fixedZone(0);
  charset: Charset = Charset.system();
  timestampsAsDateTime: bool = false;
  wideText: bool = false;
  /** A device's columns are labelled without its path. */
  labelsByName: bool = false;
  textSize: i32 = 4000;
  blobSize: i32 = 65535;
  /** An ODBC 2 program expects the old date and timestamp codes. */
  odbc2: bool = false;

  get ticksPerSecond(): i64 {
    return this.fractionDigits == 3 ? 1_000 : this.fractionDigits == 6 ? 1_000_000 : 1_000_000_000;
  }
}
