// The nearest double to a decimal: by Clinger's rule where one operation is exact, and otherwise by
// Eisel and Lemire's, for which 128 bits of each power of five are always enough.
import { powers } from './memory';

/** Within this many powers of ten, no result overflows or is subnormal. */
export const MAX_EXPONENT = 100;

/** The upper 64 bits of a product. */
function upperProduct(a: u64, b: u64): u64 {
  const low = u64(u32(a)) * u64(u32(b));
  const middle = (a >> 32) * u64(u32(b)) + (low >> 32);
  const other = u64(u32(a)) * (b >> 32) + u64(u32(middle));
  return (a >> 32) * (b >> 32) + (middle >> 32) + (other >> 32);
}

export function doubleOf(digits: u64, exponent: i32): f64 {
  if (digits <= u64(1) << 53 && abs(exponent) <= 22) {
    const power = load<f64>(powers + (usize(abs(exponent)) << 3));
    return exponent < 0 ? f64(i64(digits)) / power : f64(i64(digits)) * power;
  }
  return digits ? roundedProduct(digits, exponent) : 0;
}

function roundedProduct(digits: u64, exponent: i32): f64 {
  const zeros = clz(digits);
  const scaled = digits << zeros;
  const five = powers + 256 + (usize(exponent + MAX_EXPONENT) << 4);
  let high = upperProduct(scaled, load<u64>(five));
  let low = scaled * load<u64>(five);
  if ((high & 511) === 511) {
    const carried = upperProduct(scaled, load<u64>(five, 8));
    low += carried;
    high += u64(carried > low);
  }
  const top = high >> 63;
  let mantissa = high >> (top + 9);
  const isTie = low <= 1 && exponent >= -4 && exponent <= 23 && mantissa << (top + 9) === high;
  if (isTie && (mantissa & 3) === 1) {
    mantissa--;
  }
  mantissa = (mantissa + (mantissa & 1)) >> 1;
  // 217706 / 2 ** 16 is the binary logarithm of ten. The mantissa's first bit adds one more.
  const biased = u64(((217706 * exponent) >> 16) + 63 + 1022) + top - zeros;
  return reinterpret<f64>((biased << 52) + mantissa);
}
