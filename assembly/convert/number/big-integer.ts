import { Decimal } from "./decimal";
import { tenToThe } from "./integer-text";

/** Holds a Decimal's digits, and the power of five that scales them to the smallest double. */
const MAX_LIMBS = 96;

/** An unsigned integer of bounded size, with only the arithmetic that exact decimal conversion needs. */
export class BigInteger {
  private readonly limbs: StaticArray<u32> = new StaticArray<u32>(MAX_LIMBS);
  /** The highest limb in use is never 0. */
  private count: i32 = 0;

  get isZero(): bool {
    return this.count == 0;
  }

  get bitLength(): i32 {
    return this.count == 0 ? 0 : this.count * 32 - <i32>clz(this.limbs[this.count - 1]);
  }

  limb(index: i32): u32 {
    return index < this.count ? this.limbs[index] : 0;
  }

  set(value: u32): void {
    this.count = 0;
    this.multiplyAdd(1, value);
  }

  /** Becomes the number that the first `count` digits of `value` make. */
  setDigits(value: Decimal, count: i32): void {
    this.set(0);
    for (let i = 0; i < count; i += 9) {
      const step = min(9, count - i);
      this.multiplyAdd(<u32>tenToThe(step), <u32>value.slice(i, step));
    }
  }

  multiplyAdd(factor: u32, addend: u32): void {
    let carry = <u64>addend;
    for (let i = 0; i < this.count; i++) {
      carry += <u64>this.limbs[i] * factor;
      this.limbs[i] = <u32>carry;
      carry >>= 32;
    }
    if (carry != 0) this.limbs[this.count++] = <u32>carry;
  }

  multiplyByPowerOfFive(exponent: i32): void {
    for (; exponent > 0; exponent -= 13) this.multiplyAdd(<u32>(tenToThe(min(exponent, 13)) >> min(exponent, 13)), 0);
  }

  shiftLeft(bits: i32): void {
    for (; bits > 0; bits -= 31) this.multiplyAdd((<u32>1) << min(bits, 31), 0);
  }

  isBelow(other: BigInteger): bool {
    let i = max(this.count, other.count) - 1;
    while (i >= 0 && this.limb(i) == other.limb(i)) i--;
    return i >= 0 && this.limb(i) < other.limb(i);
  }

  /** `other` must not be the greater. */
  subtract(other: BigInteger): void {
    let borrow: i64 = 0;
    for (let i = 0; i < this.count; i++) {
      borrow += <i64>this.limbs[i] - <i64>other.limb(i);
      this.limbs[i] = <u32>borrow;
      borrow >>= 32;
    }
    while (this.count > 0 && this.limbs[this.count - 1] == 0) this.count--;
  }
}
