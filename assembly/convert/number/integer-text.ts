import { Ascii } from "../text/ascii";

// prettier-ignore
const SMALL_POWERS = memory.data<u64>([
  1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000, 100_000_000_000,
  1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000, 10_000_000_000_000_000,
  100_000_000_000_000_000, 1_000_000_000_000_000_000, 10_000_000_000_000_000_000,
]);

/** For exponents from 0 to 19. */
export function tenToThe(exponent: i32): u64 {
  return load<u64>(SMALL_POWERS + ((<usize>exponent) << 3));
}

export function countDigits(value: u64): i32 {
  // 1233 / 4096 is close to log10(2).
  const estimate = ((64 - <i32>clz(value | 1)) * 1233) >> 12;
  return estimate + i32((value | 1) >= tenToThe(estimate));
}

/** Writes the lowest `count` digits, with leading zeros, and returns their end. */
export function writeDigits(value: u64, count: i32, out: usize): usize {
  let at = out + <usize>count;
  for (; at - out >= 2; at -= 2) {
    const rest = value / 100;
    const pair = <u32>(value - rest * 100);
    const tens = (pair * 103) >> 10;
    store<u16>(at - 2, 0x3030 + tens + ((pair - tens * 10) << 8));
    value = rest;
  }
  if (at != out) store<u8>(out, Ascii.Zero + <i32>(value % 10));
  return out + <usize>count;
}

export function writeAsciiByte(byte: i32, out: usize): usize {
  store<u8>(out, byte);
  return out + 1;
}

/** Writes at most 20 characters, and returns their end. */
export function formatInteger(value: i64, out: usize): usize {
  const magnitude = <u64>abs(value);
  return writeDigits(magnitude, countDigits(magnitude), value < 0 ? writeAsciiByte(Ascii.Minus, out) : out);
}

export function hexDigit(nibble: u32): u32 {
  return nibble + (nibble < 10 ? 0x30 : 0x41 - 10);
}

export function writeHexByte(byte: u32, out: usize): usize {
  store<u16>(out, hexDigit(byte >> 4) | (hexDigit(byte & 15) << 8));
  return out + 2;
}
