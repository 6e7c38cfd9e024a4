import { GridError, quote } from './errors.js';

/** Negative when `a` comes first, positive when `b` does, and zero when they are the same. */
export type Comparator<T> = (a: T, b: T) => number;

/** NaN, null, undefined and an invalid date have no place in any order. */
export function isMissing(value: unknown): boolean {
  return value == null || Number.isNaN(value instanceof Date ? value.getTime() : value);
}

export function isQuantity(value: unknown): value is number | bigint | Date {
  return typeof value === 'number' || typeof value === 'bigint' || value instanceof Date;
}

/** Numbers, bigints and dates by exact size, strings by UTF-16 code unit, false before true. */
export function naturalOrder<T>(a: T, b: T): number {
  const comparable =
    (isQuantity(a) && isQuantity(b)) ||
    (typeof a === typeof b && (typeof a === 'string' || typeof a === 'boolean'));
  if (!comparable) {
    throw new GridError(
      `Cannot compare ${quote(a)} with ${quote(b)}: use values of one type, or give a comparator.`
    );
  }
  return a < b ? -1 : a > b ? 1 : 0;
}

const double = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/**
 * The smallest double above `value`.
 *
 * @example nextUp(1) // 1.0000000000000002
 */
export function nextUp(value: number): number {
  if (!(value < Infinity)) {
    return value;
  }
  if (value === 0) {
    return Number.MIN_VALUE;
  }
  double.setFloat64(0, value);
  double.setBigInt64(0, double.getBigInt64(0) + (value > 0 ? 1n : -1n));
  return double.getFloat64(0);
}

export function floorDivide(a: bigint, b: bigint): bigint {
  return a / b - (a % b < 0n ? 1n : 0n);
}
