import { decodeUtf8 } from "./utf8";
import { View } from "./view";
import { BINARY_VERSION, COMPACT_PROTOCOL_ID, COMPACT_TRUE, COMPACT_VERSION, fromCompact, MessageType, WireType } from "./wire";

const MAX_DEPTH = 32;
/** One byte on the wire can become a whole object, so the size of a message alone does not bound the memory that it takes. */
const MAX_DECODED_BYTES: i64 = 192 << 20;
const ELEMENT_COST_BYTES: i64 = 128;
const ZEROS = memory.data(8);

/** Reads one message. The first fault sets `error`; from then on every read gives zero or nothing, so callers check once. */
export class Reader {
  compact: bool = false;
  error: string | null = null;
  /** Whether `error` is the text of an exception that the server sent. */
  remoteException: bool = false;
  /** That exception's kind; 1 is an unknown method. */
  exceptionKind: i32 = 0;
  fieldId: i32 = 0;
  fieldType: WireType = WireType.Stop;

  private at: usize = 0;
  private end: usize = 0;
  private depth: i32 = 0;
  private budgetBytes: i64 = 0;
  /** The type nibble of a compact bool field whose value has not been taken yet, or 0. */
  private pendingBool: i32 = 0;
  private keyType: WireType = WireType.Stop;
  private elementType: WireType = WireType.Stop;

  reset(start: usize, size: i32): void {
    this.at = start;
    this.end = start + <usize>max(size, 0);
    this.error = null;
    this.remoteException = false;
    this.exceptionKind = 0;
    this.depth = 0;
    this.budgetBytes = MAX_DECODED_BYTES;
    this.pendingBool = 0;
  }

  @inline get ok(): bool {
    return changetype<usize>(this.error) == 0;
  }

  fail(reason: string): void {
    if (this.ok) this.error = reason;
    this.at = this.end;
  }

  beginReply(method: string, sequenceId: i32): void {
    let type: i32, name: string, id: i32;
    if (this.compact) {
      const protocol = this.readU8();
      const versionAndType = this.readU8();
      if (protocol != COMPACT_PROTOCOL_ID || (versionAndType & 31) != COMPACT_VERSION) {
        this.fail("the message is not in Thrift's compact protocol");
      }
      type = versionAndType >> 5;
      id = <i32>this.readVarint(32);
      name = this.readString();
    } else {
      const header = <u32>this.readI32();
      if ((header & 0xffffff00) != BINARY_VERSION) this.fail("the message is not in Thrift's binary protocol");
      type = header & 0xff;
      name = this.readString();
      id = this.readI32();
    }
    if (!this.ok) return;
    if (type == MessageType.Exception) this.readException();
    else if (type != MessageType.Reply) this.fail(`the message has type ${type} and is not a reply`);
    else if (name != method) this.fail(`the reply is to ${name.substring(0, 64)} instead of ${method}`);
    else if (id != sequenceId) this.fail(`the reply has sequence id ${id} instead of ${sequenceId}`);
  }

  endReply(): void {
    if (this.at != this.end) this.fail("bytes follow the end of the message");
  }

  beginStruct(): void {
    this.spend(ELEMENT_COST_BYTES);
    this.enter();
  }

  endStruct(): void {
    this.depth--;
  }

  /** Sets `fieldId` and `fieldType`, or returns false at the struct's end. `previousId` is 0 for its first field. */
  nextField(previousId: i32): bool {
    const header = this.readU8();
    if (header == WireType.Stop) return false;
    this.fieldType = this.compact ? fromCompact(header) : header;
    this.fieldId = this.compact && header >> 4 != 0 ? previousId + (header >> 4) : this.readI16();
    if (this.compact && this.fieldType == WireType.Bool) this.pendingBool = header & 15;
    return this.ok;
  }

  /** Returns the count of a list or set that is about to be kept. */
  beginList(element: WireType): i32 {
    const count = this.readListHeader();
    if (count > 0 && this.elementType != element) this.fail("a list has elements of the wrong type");
    return this.spend(ELEMENT_COST_BYTES * (count + 1)) ? count : 0;
  }

  beginMap(key: WireType, value: WireType): i32 {
    const count = this.readMapHeader();
    if (count > 0 && (this.keyType != key || this.elementType != value)) this.fail("a map has entries of the wrong type");
    return this.spend(2 * ELEMENT_COST_BYTES * (count + 1)) ? count : 0;
  }

  readBool(): bool {
    const byte = this.pendingBool != 0 ? this.pendingBool : this.readU8();
    this.pendingBool = 0;
    return this.compact ? byte == COMPACT_TRUE : byte != 0;
  }

  readByte(): i8 {
    return <i8>this.readU8();
  }

  readI16(): i16 {
    return this.compact ? <i16>this.readZigzag(16) : bswap<i16>(load<i16>(this.take(2)));
  }

  readI32(): i32 {
    return this.compact ? <i32>this.readZigzag(32) : bswap<i32>(load<i32>(this.take(4)));
  }

  readI64(): i64 {
    return this.compact ? this.readZigzag(64) : bswap<i64>(load<i64>(this.take(8)));
  }

  readDouble(): f64 {
    const bits = load<u64>(this.take(8));
    return reinterpret<f64>(this.compact ? bits : bswap<u64>(bits));
  }

  readBinary(): View {
    const size = this.readSize();
    this.spend(ELEMENT_COST_BYTES);
    return this.ok ? new View(this.take(size), size) : new View();
  }

  readString(): string {
    const size = this.readSize();
    return this.spend(ELEMENT_COST_BYTES / 4 + 2 * <i64>size) ? decodeUtf8(this.take(size), size) : "";
  }

  skip(type: WireType): void {
    this.enter();
    if (type == WireType.Bool) this.readBool();
    else if (type == WireType.Byte) this.take(1);
    else if (type == WireType.Double) this.take(8);
    else if (type == WireType.I16) this.readI16();
    else if (type == WireType.I32) this.readI32();
    else if (type == WireType.I64) this.readI64();
    else if (type == WireType.Binary) this.take(this.readSize());
    else if (type == WireType.Struct) while (this.nextField(0)) this.skip(this.fieldType);
    else if (type == WireType.List || type == WireType.Set) this.skipElements(this.readListHeader(), false);
    else if (type == WireType.Map) this.skipElements(this.readMapHeader(), true);
    else this.fail("a value has an unknown wire type");
    this.depth--;
  }

  private enter(): void {
    if (++this.depth > MAX_DEPTH) this.fail(`values are nested more than ${MAX_DEPTH} deep`);
  }

  /** Charges for an object that is about to be made, and returns whether reading goes on. */
  private spend(bytes: i64): bool {
    this.budgetBytes -= bytes;
    if (this.budgetBytes < 0 && this.ok) this.fail(`the message would take more than ${MAX_DECODED_BYTES >> 20} MiB to decode`);
    return this.ok;
  }

  private skipElements(count: i32, hasKeys: bool): void {
    const key = this.keyType;
    const element = this.elementType;
    for (let i = 0; i < count && this.ok; i++) {
      if (hasKeys) this.skip(key);
      this.skip(element);
    }
  }

  private readException(): void {
    let message = "";
    for (let id = 0; this.nextField(id);) {
      id = this.fieldId;
      if (id == 1 && this.fieldType == WireType.Binary) message = this.readString();
      else if (id == 2 && this.fieldType == WireType.I32) this.exceptionKind = this.readI32();
      else this.skip(this.fieldType);
    }
    this.remoteException = this.ok;
    this.fail(message.length > 0 ? message : `Thrift exception of kind ${this.exceptionKind}`);
  }

  private readListHeader(): i32 {
    const header = this.readU8();
    this.elementType = this.compact ? fromCompact(header) : header;
    return this.compact && header >> 4 != 15 ? this.checkSize(header >> 4) : this.readSize();
  }

  private readMapHeader(): i32 {
    if (!this.compact) {
      this.keyType = this.readU8();
      this.elementType = this.readU8();
      return this.readSize();
    }
    const count = this.readSize();
    const types = count > 0 ? this.readU8() : 0;
    this.keyType = fromCompact(types >> 4);
    this.elementType = fromCompact(types);
    return count;
  }

  /** A length or a count. Every element takes a byte at least, so neither can exceed the bytes that remain. */
  private readSize(): i32 {
    return this.checkSize(this.compact ? <i32>this.readVarint(32) : this.readI32());
  }

  private checkSize(size: i32): i32 {
    if (<usize>size <= this.end - this.at) return size;
    if (this.ok) this.fail(`a length of ${size} does not fit in the ${this.end - this.at} bytes that remain`);
    return 0;
  }

  private readZigzag(bits: u64): i64 {
    const value = this.readVarint(bits);
    return (<i64>(value >> 1)) ^ -(<i64>(value & 1));
  }

  private readVarint(bits: u64): u64 {
    let value: u64 = 0;
    for (let shift: u64 = 0; shift < bits; shift += 7) {
      const byte = <u64>this.readU8();
      if (bits - shift < 7 && byte >> (bits - shift) != 0) break;
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    this.fail("an integer is too large for its type");
    return 0;
  }

  private readU8(): i32 {
    return load<u8>(this.take(1));
  }

  /** Steps over at most 8 bytes, or over a size that has been checked, and returns where they are. */
  private take(bytes: i32): usize {
    const start = this.at;
    if (<usize>bytes > this.end - start) {
      this.fail("the message ends in the middle of a value");
      return ZEROS;
    }
    this.at = start + <usize>bytes;
    return start;
  }
}
