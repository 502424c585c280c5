import { LOWEST_POWER_OF_TEN, POWERS_OF_TEN } from "../../../build/generated/core/powers-of-ten";
import { Ascii } from "../text/ascii";
import { Decimal, DecimalKind } from "./decimal";
import { formatInteger, writeAsciiByte } from "./integer-text";

// The shortest digits come from Raffaello Giulietti's method, "The Schubfach way to render doubles".

const MAX_FLOAT_CHARACTERS = 15;
export const MAX_DOUBLE_CHARACTERS = 24;

const decimal = new Decimal();

function multiplyHigh(a: u64, b: u64): u64 {
  const aLow = a & 0xffffffff;
  const bLow = b & 0xffffffff;
  const middle = (a >> 32) * bLow + ((aLow * bLow) >> 32);
  return (a >> 32) * (b >> 32) + (middle >> 32) + ((aLow * (b >> 32) + (middle & 0xffffffff)) >> 32);
}

/** The top 64 bits of a product with a 128-bit power, made odd if the product is not whole. */
function scale(power: usize, factor: u64): u64 {
  const high = load<u64>(power, 8);
  const carried = multiplyHigh(load<u64>(power), factor);
  const middle = high * factor + carried;
  return (multiplyHigh(high, factor) + u64(middle < carried)) | u64(middle > 1);
}

/** The shortest decimal that rounds to `significand` times two to the `exponent`. Scaled values count quarters. */
function findShortest(negative: bool, significand: u64, exponent: i32, narrowBelow: bool, out: Decimal): void {
  // Fixed-point log10(2), log10(4/3) and log2(10).
  const tens = (exponent * 1262611 - (narrowBelow ? 524031 : 0)) >> 22;
  const shift = <u64>(exponent + ((-tens * 1741647) >> 19) + 1);
  const power = POWERS_OF_TEN + ((<usize>(-tens - LOWEST_POWER_OF_TEN)) << 4);
  const odd = significand & 1;
  const lowest = scale(power, (4 * significand - 2 + u64(narrowBelow)) << shift) + odd;
  const exact = scale(power, (4 * significand) << shift);
  const highest = scale(power, (4 * significand + 2) << shift) - odd;

  const below = exact >> 2;
  const shorter = below / 10;
  const shorterAboveFits = 40 * shorter + 40 <= highest;
  if (below >= 10 && lowest <= 40 * shorter != shorterAboveFits) {
    out.set(negative, shorter + u64(shorterAboveFits), tens + 1);
    return;
  }
  const aboveFits = 4 * below + 4 <= highest;
  const aboveIsNearer = exact + (below & 1) > 4 * below + 2;
  out.set(negative, below + u64(lowest <= 4 * below != aboveFits ? aboveFits : aboveIsNearer), tens);
}

function bitsToDecimal(bits: u64, fractionBits: i32, exponentBits: i32, out: Decimal): void {
  const negative = bits >> (fractionBits + exponentBits) != 0;
  const hiddenBit = (<u64>1) << fractionBits;
  const fraction = bits & (hiddenBit - 1);
  const topExponent = (1 << exponentBits) - 1;
  const biased = (<i32>(bits >> fractionBits)) & topExponent;
  if (biased == topExponent || (biased == 0 && fraction == 0)) {
    out.set(negative, 0, 0);
    if (biased != 0) out.kind = fraction == 0 ? DecimalKind.Infinite : DecimalKind.NotANumber;
    return;
  }
  const exponent = max(biased, 1) - (topExponent >> 1) - fractionBits;
  findShortest(negative, biased == 0 ? fraction : fraction | hiddenBit, exponent, fraction == 0 && biased > 1, out);
}

export function doubleToDecimal(value: f64, out: Decimal): void {
  bitsToDecimal(reinterpret<u64>(value), 52, 11, out);
}

export function floatToDecimal(value: f32, out: Decimal): void {
  bitsToDecimal(reinterpret<u32>(value), 23, 8, out);
}

function writeWord(word: string, out: usize): usize {
  for (let i = 0; i < word.length; i++) out = writeAsciiByte(word.charCodeAt(i), out);
  return out;
}

export function writeWithPoint(value: Decimal, point: i32, out: usize): usize {
  for (let i = min(0, point - 1), end = max(value.count, point); i < end; i++) {
    if (i == point) out = writeAsciiByte(Ascii.Dot, out);
    out = writeAsciiByte(Ascii.Zero + value.digit(i), out);
  }
  return out;
}

/** As JavaScript writes numbers, but with an exponent too where the plain form would pass `maxCharacters`. */
function formatDecimal(value: Decimal, maxCharacters: i32, out: usize): usize {
  if (value.kind == DecimalKind.NotANumber) return writeWord("NaN", out);
  if (value.negative) out = writeAsciiByte(Ascii.Minus, out);
  if (value.kind == DecimalKind.Infinite) return writeWord("Infinity", out);
  const point = value.point;
  const plainCharacters = i32(value.negative) + max(point, 1) + (value.hasFraction ? 1 + value.count - point : 0);
  if (point > -6 && point <= 21 && plainCharacters <= maxCharacters) return writeWithPoint(value, point, out);
  out = writeAsciiByte(Ascii.LowerE, writeWithPoint(value, 1, out));
  return formatInteger(point - 1, point > 0 ? writeAsciiByte(Ascii.Plus, out) : out);
}

/** Writes the shortest digits that read back exactly, and returns their end. */
export function formatDouble(value: f64, out: usize): usize {
  doubleToDecimal(value, decimal);
  return formatDecimal(decimal, MAX_DOUBLE_CHARACTERS, out);
}

export function formatFloat(value: f32, out: usize): usize {
  floatToDecimal(value, decimal);
  return formatDecimal(decimal, MAX_FLOAT_CHARACTERS, out);
}
