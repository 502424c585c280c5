import { ServerProperties } from "../../build/generated/core/rpc";
import { Failure, malformed } from "./failure";

/** Older servers do not say; this is the smallest default among those that do. */
const ASSUMED_MAX_FRAME_BYTES = 16 * 1024 * 1024;

const MAX_VERSION_UNITS = 100;

/** What a server says of itself at login. */
export class ServerFacts {
  version: string = "";
  major: i32 = 0;
  minor: i32 = 0;
  patch: i32 = 0;
  precision: string = "ms";
  fractionDigits: i32 = 3;
  maxFrameBytes: i32 = ASSUMED_MAX_FRAME_BYTES;
  isReadOnly: bool = false;

  /** Returns why the properties cannot be used, or null. */
  learn(properties: ServerProperties): Failure | null {
    this.version = properties.version.substring(0, MAX_VERSION_UNITS);
    const parts = this.version.split(".");
    this.major = leadingNumber(parts, 0);
    this.minor = leadingNumber(parts, 1);
    this.patch = leadingNumber(parts, 2);
    const hasOldNumbering = !properties.hasThriftMaxFrameSize;
    const maxFrameBytes = hasOldNumbering ? properties.oldMaxFrameSize : properties.thriftMaxFrameSize;
    if (maxFrameBytes > 0) this.maxFrameBytes = maxFrameBytes;
    this.isReadOnly = hasOldNumbering ? properties.oldIsReadOnly : properties.isReadOnly;
    const precision = properties.timestampPrecision;
    this.precision = precision;
    this.fractionDigits = precision == "ms" ? 3 : precision == "us" ? 6 : 9;
    return this.fractionDigits == 9 && precision != "ns" ? malformed(`unknown timestamp precision '${precision}'`) : null;
  }
}

function leadingNumber(parts: string[], index: i32): i32 {
  return index < parts.length ? max(0, I32.parseInt(parts[index], 10)) : 0;
}
