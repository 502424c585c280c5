import { ByteBuffer } from "./byte-buffer";
import { utf16ToUtf8 } from "./utf8";
import { View } from "./view";
import {
  BINARY_VERSION,
  COMPACT_FALSE,
  COMPACT_PROTOCOL_ID,
  COMPACT_TRUE,
  COMPACT_VERSION,
  MessageType,
  toCompact,
  WireType,
} from "./wire";

const MAX_VARINT32_BYTES = 5;

/** Appends framed calls to a buffer. */
export class Writer {
  compact: bool = false;
  private frameOffset: i32 = 0;

  constructor(public buffer: ByteBuffer) {}

  beginCall(method: string, sequenceId: i32): void {
    this.frameOffset = this.buffer.size;
    this.buffer.extend(4);
    if (this.compact) {
      this.buffer.appendByte(COMPACT_PROTOCOL_ID);
      this.buffer.appendByte((MessageType.Call << 5) | COMPACT_VERSION);
      this.writeVarint(<u32>sequenceId);
      this.writeString(method);
    } else {
      this.writeI32(BINARY_VERSION | MessageType.Call);
      this.writeString(method);
      this.writeI32(sequenceId);
    }
  }

  endCall(): void {
    store<i32>(this.buffer.start + <usize>this.frameOffset, bswap<i32>(this.buffer.size - this.frameOffset - 4));
  }

  /** `previousId` is that of the struct's last written field, or 0. Returns `id`, to be passed next time. */
  beginField(type: WireType, id: i32, previousId: i32): i32 {
    this.writeFieldHeader(this.compact ? toCompact(type) : type, id, previousId);
    return id;
  }

  /** The compact protocol folds a bool into its field's header. */
  writeBoolField(value: bool, id: i32, previousId: i32): i32 {
    if (this.compact) {
      this.writeFieldHeader(value ? COMPACT_TRUE : COMPACT_FALSE, id, previousId);
    } else {
      this.writeFieldHeader(WireType.Bool, id, previousId);
      this.writeBool(value);
    }
    return id;
  }

  endStruct(): void {
    this.buffer.appendByte(WireType.Stop);
  }

  beginList(element: WireType, count: i32): void {
    this.buffer.appendByte(this.compact ? (min(count, 15) << 4) | toCompact(element) : element);
    if (!this.compact || count >= 15) this.writeSize(count);
  }

  beginMap(key: WireType, value: WireType, count: i32): void {
    if (!this.compact) {
      this.buffer.appendByte(key);
      this.buffer.appendByte(value);
    }
    this.writeSize(count);
    if (this.compact && count > 0) this.buffer.appendByte((toCompact(key) << 4) | toCompact(value));
  }

  writeBool(value: bool): void {
    this.buffer.appendByte(value ? 1 : this.compact ? COMPACT_FALSE : 0);
  }

  writeByte(value: i8): void {
    this.buffer.appendByte(value);
  }

  writeI16(value: i16): void {
    if (this.compact) this.writeI64(value);
    else store<i16>(this.buffer.extend(2), bswap<i16>(value));
  }

  writeI32(value: i32): void {
    if (this.compact) this.writeI64(value);
    else store<i32>(this.buffer.extend(4), bswap<i32>(value));
  }

  writeI64(value: i64): void {
    if (this.compact) this.writeVarint(<u64>((value << 1) ^ (value >> 63)));
    else store<i64>(this.buffer.extend(8), bswap<i64>(value));
  }

  writeDouble(value: f64): void {
    const bits = reinterpret<u64>(value);
    store<u64>(this.buffer.extend(8), this.compact ? bits : bswap<u64>(bits));
  }

  writeBinary(value: View): void {
    this.writeSize(value.size);
    this.buffer.append(value.start, value.size);
  }

  writeString(value: string): void {
    // The size comes first but is known last, so the text is encoded a little ahead and then moved into place.
    const ahead = this.buffer.ensure(MAX_VARINT32_BYTES + value.length * 3) + MAX_VARINT32_BYTES;
    const bytes = utf16ToUtf8(changetype<usize>(value), value.length, ahead);
    this.writeSize(bytes);
    this.buffer.append(ahead, bytes);
  }

  private writeFieldHeader(code: i32, id: i32, previousId: i32): void {
    const delta = id - previousId;
    const isShort = this.compact && delta > 0 && delta <= 15;
    this.buffer.appendByte(isShort ? (delta << 4) | code : code);
    if (!isShort) this.writeI16(<i16>id);
  }

  private writeSize(size: i32): void {
    if (this.compact) this.writeVarint(<u32>size);
    else this.writeI32(size);
  }

  private writeVarint(value: u64): void {
    for (; value >= 0x80; value >>= 7) this.buffer.appendByte((<i32>value) | 0x80);
    this.buffer.appendByte(<i32>value);
  }
}
