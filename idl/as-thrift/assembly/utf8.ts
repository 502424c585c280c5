import { ByteBuffer } from "./byte-buffer";

// These kernels touch nothing outside their input and the worst-case size of their output.

const REPLACEMENT: u32 = 0xfffd;
const SIZE_SHIFT: u32 = 24;
const CODE_POINT_MASK: u32 = (1 << SIZE_SHIFT) - 1;
const INVALID: u32 = 1 << 31;

/**
 * Decodes the sequence at a byte of 0x80 or more. Returns its code point, its size at SIZE_SHIFT, and the INVALID flag.
 * A bad sequence spans its longest valid prefix, as Unicode recommends.
 */
function decodeSequence(at: usize, end: usize): u32 {
  const lead = <u32>load<u8>(at);
  if (lead < 0xc2 || lead > 0xf4) return INVALID | (1 << SIZE_SHIFT) | REPLACEMENT;
  const size: u32 = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The range of the second byte rules out overlong forms, surrogates and values past U+10FFFF.
  let low: u32 = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
  let high: u32 = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
  let codePoint = lead & (0x7f >> size);
  for (let i: u32 = 1; i < size; i++) {
    const byte: u32 = at + i < end ? load<u8>(at + i) : 0;
    if (byte < low || byte > high) return INVALID | (i << SIZE_SHIFT) | REPLACEMENT;
    codePoint = (codePoint << 6) | (byte & 0x3f);
    low = 0x80;
    high = 0xbf;
  }
  return (size << SIZE_SHIFT) | codePoint;
}

function sizeOf(sequence: u32): usize {
  return <usize>((sequence >> SIZE_SHIFT) & 7);
}

function startsWithEightAscii(at: usize, end: usize): bool {
  return end - at >= 8 && (load<u64>(at) & 0x8080808080808080) == 0;
}

function startsWithPair(at: usize, end: usize): bool {
  return end - at >= 4 && (load<u32>(at) & 0xfc00fc00) == 0xdc00d800;
}

/** False, with nothing written, unless four valid three-byte sequences start there. It reads 16 bytes. */
function decodeFourTriples(source: usize, out: usize): bool {
  const bytes = v128.load(source);
  const lanes = i8x16.shuffle(bytes, bytes, 2, 1, 0, 0, 5, 4, 3, 3, 8, 7, 6, 6, 11, 10, 9, 9);
  const low = v128.or(v128.and(lanes, i32x4.splat(0x3f)), v128.and(i32x4.shr_u(lanes, 2), i32x4.splat(0xfc0)));
  const units = v128.or(low, v128.and(i32x4.shr_u(lanes, 4), i32x4.splat(0xf000)));
  const top = v128.and(units, i32x4.splat(0xf800));
  const isForbidden = v128.or(i32x4.eq(top, i32x4.splat(0)), i32x4.eq(top, i32x4.splat(0xd800)));
  if (v128.any_true(v128.or(isForbidden, v128.xor(v128.and(lanes, i32x4.splat(0xf0c0c0)), i32x4.splat(0xe08080))))) return false;
  v128.store64_lane(out, i16x8.narrow_i32x4_u(units, units), 0);
  return true;
}

/** Returns the units written, at most `bytes`. Bad bytes become U+FFFD. */
export function utf8ToUtf16(source: usize, bytes: i32, out: usize): i32 {
  const end = source + <usize>bytes;
  let to = out;
  while (source < end) {
    const lead = <u32>load<u8>(source);
    if (lead < 0x80) {
      if (startsWithEightAscii(source, end)) {
        v128.store(to, v128.load8x8_u(source));
        source += 8;
        to += 16;
      } else {
        store<u16>(to, lead);
        source += 1;
        to += 2;
      }
      continue;
    }
    // Chinese and Japanese text is nearly all three-byte sequences.
    if ((lead & 0xf0) == 0xe0 && end - source >= 3) {
      const before = source;
      for (; end - source >= 16 && decodeFourTriples(source, to); source += 12) to += 8;
      if (source != before) continue;
      const tail = <u32>load<u16>(source, 1);
      const unit = ((lead & 0x0f) << 12) | ((tail & 0x3f) << 6) | ((tail >> 8) & 0x3f);
      if ((tail & 0xc0c0) == 0x8080 && unit >= 0x800 && (unit & 0xf800) != 0xd800) {
        store<u16>(to, unit);
        source += 3;
        to += 2;
        continue;
      }
    }
    const sequence = decodeSequence(source, end);
    const codePoint = sequence & CODE_POINT_MASK;
    source += sizeOf(sequence);
    if (codePoint < 0x10000) {
      store<u16>(to, codePoint);
      to += 2;
    } else {
      store<u16>(to, 0xd800 | ((codePoint - 0x10000) >> 10));
      store<u16>(to, 0xdc00 | (codePoint & 0x3ff), 2);
      to += 4;
    }
  }
  return <i32>((to - out) >> 1);
}

/** Returns the bytes written, at most 3 for each unit. A lone surrogate becomes U+FFFD. */
export function utf16ToUtf8(source: usize, units: i32, out: usize): i32 {
  const end = source + ((<usize>units) << 1);
  let to = out;
  while (source < end) {
    let unit = <u32>load<u16>(source);
    if (unit < 0x80) {
      if (end - source >= 16 && !v128.any_true(v128.and(v128.load(source), i16x8.splat(-0x80)))) {
        const eight = v128.load(source);
        v128.store64_lane(to, i8x16.narrow_i16x8_u(eight, eight), 0);
        source += 16;
        to += 8;
        continue;
      }
      store<u8>(to++, unit);
    } else if (unit < 0x800) {
      store<u8>(to++, 0xc0 | (unit >> 6));
      store<u8>(to++, 0x80 | (unit & 0x3f));
    } else if (startsWithPair(source, end)) {
      source += 2;
      const codePoint = 0x10000 + ((unit & 0x3ff) << 10) + ((<u32>load<u16>(source)) & 0x3ff);
      store<u8>(to++, 0xf0 | (codePoint >> 18));
      store<u8>(to++, 0x80 | ((codePoint >> 12) & 0x3f));
      store<u8>(to++, 0x80 | ((codePoint >> 6) & 0x3f));
      store<u8>(to++, 0x80 | (codePoint & 0x3f));
    } else {
      if ((unit & 0xf800) == 0xd800) unit = REPLACEMENT;
      store<u8>(to++, 0xe0 | (unit >> 12));
      store<u8>(to++, 0x80 | ((unit >> 6) & 0x3f));
      store<u8>(to++, 0x80 | (unit & 0x3f));
    }
    source += 2;
  }
  return <i32>(to - out);
}

export function isValidUtf8(source: usize, bytes: i32): bool {
  const end = source + <usize>bytes;
  while (source < end) {
    if (load<u8>(source) < 0x80) {
      source += startsWithEightAscii(source, end) ? 8 : 1;
      continue;
    }
    const sequence = decodeSequence(source, end);
    if (sequence & INVALID) return false;
    source += sizeOf(sequence);
  }
  return true;
}

export function isValidUtf16(source: usize, units: i32): bool {
  const end = source + ((<usize>units) << 1);
  while (source < end) {
    if (end - source >= 8 && (load<u64>(source) & 0x8000800080008000) == 0) source += 8;
    else if ((load<u16>(source) & 0xf800) != 0xd800) source += 2;
    else if (startsWithPair(source, end)) source += 4;
    else return false;
  }
  return true;
}

/** Bad bytes become U+FFFD. */
export function decodeUtf8(source: usize, bytes: i32): string {
  if (bytes <= 0) return "";
  const text = changetype<string>(__new((<usize>bytes) << 1, idof<string>()));
  const units = utf8ToUtf16(source, bytes, changetype<usize>(text));
  return units == bytes ? text : text.substring(0, units);
}

export function appendUtf8(buffer: ByteBuffer, text: string): void {
  const bytes = utf16ToUtf8(changetype<usize>(text), text.length, buffer.ensure(text.length * 3));
  buffer.size += bytes;
}
