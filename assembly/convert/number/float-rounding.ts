import { BigInteger } from "./big-integer";
import { Decimal, DecimalKind } from "./decimal";
import { tenToThe } from "./integer-text";

const numerator = new BigInteger();
const denominator = new BigInteger();

/** The bits of the nearest binary number, without its sign, by long division. A tie goes to the even one. */
function nearestBits(value: Decimal, fractionBits: i32, exponentBits: i32): u64 {
  const infinity = (<u64>((1 << exponentBits) - 1)) << fractionBits;
  if (value.kind == DecimalKind.NotANumber) return infinity | ((<u64>1) << (fractionBits - 1));
  if (value.kind == DecimalKind.Infinite || value.point > 310) return infinity;
  if (value.count == 0 || value.point < -324) return 0;

  const tens = value.point - value.count;
  numerator.setDigits(value, value.count);
  numerator.multiplyByPowerOfFive(tens);
  denominator.set(1);
  denominator.multiplyByPowerOfFive(-tens);
  let twos = numerator.bitLength - denominator.bitLength;
  numerator.shiftLeft(-twos);
  denominator.shiftLeft(twos);
  if (numerator.isBelow(denominator)) {
    numerator.shiftLeft(1);
    twos--;
  }

  // The quotient now lies in [1, 2). A subnormal number keeps fewer of its bits; one more is taken to round with.
  const biased = tens + twos + (1 << (exponentBits - 1)) - 1;
  let quotient: u64 = 0;
  for (let wanted = fractionBits + 2 + min(0, biased - 1); wanted > 0; wanted--) {
    const fits = !numerator.isBelow(denominator);
    if (fits) numerator.subtract(denominator);
    quotient = (quotient << 1) | u64(fits);
    numerator.shiftLeft(1);
  }
  const roundsUp = (quotient & 1) != 0 && (!numerator.isZero || (quotient & 2) != 0);
  // The leading bit adds one to the exponent, and so does a carry from rounding.
  return min(((<u64>max(0, biased - 1)) << fractionBits) + (quotient >> 1) + u64(roundsUp), infinity);
}

/** Correctly rounded, and infinite if the number is too large. */
export function decimalToDouble(value: Decimal): f64 {
  const tens = value.point - value.count;
  let magnitude: f64;
  if (value.kind == DecimalKind.Finite && value.count <= 15 && abs(tens) <= 19) {
    // Both operands are exact, so the one operation rounds rightly.
    const digits = <f64>value.slice(0, value.count);
    magnitude = tens < 0 ? digits / <f64>tenToThe(-tens) : digits * <f64>tenToThe(tens);
  } else {
    magnitude = reinterpret<f64>(nearestBits(value, 52, 11));
  }
  return value.negative ? -magnitude : magnitude;
}

/** Rounds once: going through a double would round twice. */
export function decimalToFloat(value: Decimal): f32 {
  const magnitude = reinterpret<f32>(<u32>nearestBits(value, 23, 8));
  return value.negative ? -magnitude : magnitude;
}
