// The twin of `numeralOf` in src/core/table/types/numbers.ts, for digits, one mark and an exponent.
import { byteAt, COMMA, digitAt, MINUS, PLUS, POINT, SMALL_E, ZERO } from './characters';
import { doubleOf, MAX_EXPONENT } from './doubles';

export const NUMBER_SHAPES = 20;

/** Of the latest cell that had a shape. The mark is 0 if it had none. */
export let decimalMark: u32 = 0;
let digits: u64 = 0;
let exponent = 0;
let negative = false;

export function latestNumber(): f64 {
  const size = inline.always(doubleOf(digits, exponent));
  return negative ? -size : size;
}

/** Cells of one shape say the same of their column's type. 0 declines. */
export function numberShape(at: usize, end: usize): i32 {
  negative = byteAt(at) === MINUS;
  at += usize(negative);
  const first = at;
  let sum: u64 = 0;
  for (; at < end && digitAt(at) < 10; at++) {
    sum = sum * 10 + digitAt(at);
  }
  const whole = at - first;
  const startsWithZero = byteAt(first) === ZERO;
  exponent = 0;
  decimalMark = 0;
  digits = sum;
  if (at === end) {
    const shape = negative ? 3 : 1 + i32(startsWithZero && whole > 1);
    return whole > 0 && whole <= 15 ? shape : 0;
  }
  let decimals: usize = 0;
  let significant = whole;
  if (byteAt(at) === POINT || byteAt(at) === COMMA) {
    decimalMark = byteAt(at++);
    const fraction = at;
    if (sum === 0 && whole < 19) {
      significant = 0;
      while (at < end && byteAt(at) === ZERO) {
        at++;
      }
    }
    const counted = at;
    for (; at < end && digitAt(at) < 10; at++) {
      sum = sum * 10 + digitAt(at);
    }
    decimals = at - fraction;
    significant += at - counted;
  }
  const hasExponent = at < end;
  exponent = (hasExponent ? exponentAt(at, end) : 0) - i32(decimals);
  digits = sum;
  if (!whole || !decimals || significant > 19 || abs(exponent) > MAX_EXPONENT) {
    return 0;
  }
  // 1.234 could be a thousand and more, which a last zero makes likelier. 1.10 could be a version.
  const couldBeGrouped = decimals === 3 && whole <= 3 && !startsWithZero;
  const endsInZero = decimals > 1 && byteAt(end - 1) === ZERO;
  return (
    4 +
    i32(decimalMark === COMMA) +
    2 * i32(couldBeGrouped) +
    4 * i32(endsInZero) +
    8 * i32(hasExponent)
  );
}

/** Beyond any that is taken, if the text is no exponent. */
function exponentAt(at: usize, end: usize): i32 {
  const NONE = -10_000;
  if ((byteAt(at++) | 32) !== SMALL_E) {
    return NONE;
  }
  const sign = byteAt(at);
  at += usize(sign === MINUS || sign === PLUS);
  if (at >= end || end - at > 3) {
    return NONE;
  }
  let size = 0;
  for (; at < end; at++) {
    if (digitAt(at) > 9) {
      return NONE;
    }
    size = size * 10 + digitAt(at);
  }
  return sign === MINUS ? -size : size;
}
