import { GridError } from './errors.js';
import { isMissing } from './order.js';

/** What one tick since 1970-01-01T00:00Z stands for. */
export type TimeUnit = 's' | 'ms' | 'us' | 'ns';

export const TICKS_PER_SECOND: Record<TimeUnit, bigint> = {
  s: 1n,
  ms: 1_000n,
  us: 1_000_000n,
  ns: 1_000_000_000n
};

/** "Not a time" in a column of ticks: the smallest int64, as in numpy. */
export const NAT = -9223372036854775808n;

/**
 * Values, with what a typed array cannot say of them.
 *
 * @example { values: BigInt64Array.of(1356998400000n), unit: 'ms' }
 * @example { values: Int32Array.of(1, 0, -1), labels: ['female', 'male'] }
 */
export interface DescribedColumn {
  values: ArrayLike<unknown>;
  /** One byte a row: zero where the row is missing. */
  valid?: Uint8Array;
  /** The values are ticks of time, and the smallest int64 is missing. */
  unit?: TimeUnit;
  /** The values are indices into these labels, and a negative one is missing. */
  labels?: readonly unknown[];
}

/** One coordinate of many rows. Typed arrays take the fast paths. */
export type Column = ArrayLike<unknown> | DescribedColumn;

export type NumberArray = ArrayLike<number> & { subarray(start: number, end: number): NumberArray };

export function isWide(values: unknown): values is BigInt64Array | BigUint64Array {
  // By tag, because an array from another frame or VM context fails `instanceof`.
  return ArrayBuffer.isView(values) && (values as Uint8Array)[Symbol.toStringTag].startsWith('Big');
}

export function isSigned(values: BigInt64Array | BigUint64Array): boolean {
  return values[Symbol.toStringTag] === 'BigInt64Array';
}

export function isNumberArray(values: unknown): values is NumberArray {
  return ArrayBuffer.isView(values) && !isWide(values);
}

export function isColumn(value: unknown): value is Column {
  const isArray = (array: unknown) => Array.isArray(array) || ArrayBuffer.isView(array);
  return isArray(value) || isArray((value as DescribedColumn | undefined)?.values);
}

export function describe(column: Column): DescribedColumn {
  if (typeof column !== 'object' || column === null || !('length' in column || isColumn(column))) {
    throw new GridError(`A column must be an array, not ${String(column)}. Pass [values].`);
  }
  const described = 'length' in column ? { values: column } : column;
  const { values, valid } = described;
  if (valid && valid.length !== values.length) {
    throw new GridError(`A column of ${values.length} rows has a mask of ${valid.length}.`);
  }
  return described;
}

/** The value of a row, or its label; undefined where it is missing. */
export function valueAt(column: DescribedColumn, row: number): unknown {
  const stored = column.values[row];
  const value = column.labels ? column.labels[Number(stored ?? -1)] : stored;
  const missing = column.valid?.[row] === 0 || isMissing(value) || (column.unit && value === NAT);
  return missing ? undefined : value;
}

/** Turns points into columns; throws unless each has `ndim` coordinates. */
export function columnsOf(rows: Iterable<ArrayLike<unknown>>, ndim?: number): unknown[][] {
  const points = Array.from(rows);
  const width = ndim ?? (points.length ? (points[0]?.length ?? 1) : 0);
  const odd = points.findIndex(point => point?.length !== width);
  if (odd >= 0) {
    throw new GridError(`Row ${odd}, ${String(points[odd])}, is not a list of ${width} values.`);
  }
  return Array.from({ length: width }, (_, i) => points.map(point => point[i]));
}
