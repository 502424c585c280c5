/** Type codes as the binary protocol writes them. */
export enum WireType {
  Stop = 0,
  Bool = 2,
  Byte = 3,
  Double = 4,
  I16 = 6,
  I32 = 8,
  I64 = 10,
  Binary = 11,
  Struct = 12,
  Map = 13,
  Set = 14,
  List = 15,
}

export enum MessageType {
  Call = 1,
  Reply = 2,
  Exception = 3,
}

export const BINARY_VERSION: u32 = 0x80010000;
export const COMPACT_PROTOCOL_ID = 0x82;
export const COMPACT_VERSION = 1;
export const COMPACT_TRUE = 1;
export const COMPACT_FALSE = 2;

/** No type has this code, so skipping a value of it fails. */
const UNKNOWN: u8 = 0xff;
const TO_COMPACT = memory.data<u8>([0, 0, 1, 3, 7, 0, 4, 0, 5, 0, 6, 8, 12, 11, 10, 9]);
const FROM_COMPACT = memory.data<u8>([UNKNOWN, 2, 2, 3, 6, 8, 10, 4, 11, 15, 14, 13, 12, UNKNOWN, UNKNOWN, UNKNOWN]);

export function toCompact(type: WireType): i32 {
  return load<u8>(TO_COMPACT + <usize>(type & 15));
}

/** Reads the low four bits. */
export function fromCompact(nibble: i32): WireType {
  return <i32>load<u8>(FROM_COMPACT + <usize>(nibble & 15));
}
