export const INTEGER = 0x02;
export const BIT_STRING = 0x03;
export const OCTET_STRING = 0x04;
export const OBJECT_ID = 0x06;
export const SEQUENCE = 0x30;
export const FIELD_0 = 0xa0;
export const FIELD_1 = 0xa1;
const MISSING = -1;
const MAX_LENGTH_BYTES = 3;

/** One element of ASN.1's DER. What is absent or damaged reads as an empty element that matches no tag, and so do its children. */
export class Der {
  constructor(
    readonly tag: i32,
    /** With its tag and length. */
    readonly whole: Uint8Array,
    readonly content: Uint8Array,
  ) {}

  child(index: i32): Der {
    let rest = this.content;
    for (let i = 0; i < index; i++) rest = rest.subarray(readDer(rest).whole.length);
    return readDer(rest);
  }

  /** Whether it is a sequence whose first children have these tags. */
  startsWith(tags: i32[]): bool {
    for (let i = 0; i < tags.length; i++) if (this.child(i).tag != tags[i]) return false;
    return this.tag == SEQUENCE;
  }

  /** A bit string's bytes, after the one that counts its unused bits. */
  get bits(): Uint8Array {
    return this.content.subarray(1);
  }
}

function missing(): Der {
  const nothing = new Uint8Array(0);
  return new Der(MISSING, nothing, nothing);
}

/** The element at the start of the bytes. */
export function readDer(bytes: Uint8Array): Der {
  if (bytes.length < 2) return missing();
  let size: i32 = bytes[1];
  let start = 2;
  if (size >= 0x80) {
    start += size - 0x80;
    if (start == 2 || start > min(bytes.length, 2 + MAX_LENGTH_BYTES)) return missing();
    size = 0;
    for (let i = 2; i < start; i++) size = (size << 8) | bytes[i];
  }
  if (size > bytes.length - start) return missing();
  return new Der(bytes[0], bytes.subarray(0, start + size), bytes.subarray(start, start + size));
}

export function writeDer(tag: i32, parts: Uint8Array[]): Uint8Array {
  let size = 0;
  for (let i = 0; i < parts.length; i++) size += parts[i].length;
  const lengthBytes = size < 0x80 ? 0 : 4 - (clz(size) >> 3);
  const element = new Uint8Array(2 + lengthBytes + size);
  element[0] = tag;
  element[1] = lengthBytes == 0 ? size : 0x80 + lengthBytes;
  for (let i = 0; i < lengthBytes; i++) element[1 + lengthBytes - i] = size >> (8 * i);
  for (let i = 0, at = 2 + lengthBytes; i < parts.length; at += parts[i++].length) element.set(parts[i], at);
  return element;
}

export function bytesOf(values: u8[]): Uint8Array {
  const bytes = new Uint8Array(values.length);
  bytes.set(values);
  return bytes;
}

export function areEqual(first: Uint8Array, second: Uint8Array): bool {
  return first.length == second.length && memory.compare(first.dataStart, second.dataStart, first.length) == 0;
}
