import { staticData } from "./static-data.ts";

/** The powers that scale some double to its decimal digits. */
const LOWEST = -292;
const HIGHEST = 324;

/** The leading 128 bits of a power of ten, rounded up. */
function leadingBits(exponent: number): bigint {
  const power = 10n ** BigInt(Math.abs(exponent));
  const bits = BigInt(power.toString(2).length);
  const [numerator, denominator] = exponent >= 0 ? [power << 128n, 1n << bits] : [1n << (bits + 127n), power];
  return (numerator + denominator - 1n) / denominator;
}

export function generatePowersOfTen(): string {
  const powers = Array.from({ length: HIGHEST - LOWEST + 1 }, (_, index) => leadingBits(LOWEST + index));
  const halves = powers.flatMap((power) => [BigInt.asUintN(64, power), power >> 64n]);
  return `export const LOWEST_POWER_OF_TEN = ${LOWEST};\n${staticData("POWERS_OF_TEN", "u64", halves)}`;
}
