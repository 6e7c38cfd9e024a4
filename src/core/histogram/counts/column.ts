import type { Statistics } from '../grid/statistics.js';

/** A value or an edge: a bigint in a `wide` column, and a double in any other. */
export type Value = number | bigint;

export type Category = string | number | boolean;

/** What the bin strategies need to know of a column's finite values. */
export interface ColumnStats extends Omit<Statistics, 'unit'> {
  /** The range that round bins cover: see `bodyOf`. */
  body?: readonly [low: number, high: number];
  /** The distance between neighbouring values, where they lie in steps: see `stepOf`. */
  step?: number;
}

interface ColumnBase {
  name: string;
  /** The column's label in its frame, where that is not `name`: pandas allows numbers and tuples. */
  key?: number | readonly Category[];
  /** The title of its axis, where that is not its name. */
  label?: string;
  /** Absent for categories, where no value is finite, and where only the bins shown were kept. */
  stats?: ColumnStats;
}

export const DURATION_PERIODS = [
  'nanosecond',
  'microsecond',
  'millisecond',
  'second',
  'minute',
  'hour',
  'day'
] as const;

export interface NumberColumn extends ColumnBase {
  kind: 'number';
  /**
   * The type in the user's frame. `float32` (any narrow float), `decimal` and `object` were
   * converted to doubles before counting, so code that selects the same rows converts them too.
   */
  dtype: 'float64' | 'float32' | 'integer' | 'decimal' | 'object' | 'duration';
  /** What the values of a `duration` are numbers of. */
  period?: (typeof DURATION_PERIODS)[number];
  /** Every value is a whole number. An export says so here, since it has no `stats`. */
  whole?: boolean;
  /** Integers past 2^53: values and edges are bigints. */
  wide?: boolean;
}

/** Values and edges are whole `unit`s since 1970-01-01T00:00 UTC. */
export interface DatetimeColumn extends ColumnBase {
  kind: 'datetime';
  /** A `date` has no time of day: its values are midnights. */
  dtype: 'datetime' | 'date';
  /** The coarsest of these that holds every value exactly. */
  unit: 'ms' | 'us' | 'ns';
  /** An IANA name, or an offset such as `+05:30`. Times with no zone are read and shown as UTC. */
  zone?: string;
  /** Ticks past 2^53: values and edges are bigints. */
  wide?: boolean;
}

/**
 * Values are positions in `categories`, so the edges of all its bars are 0, 1, … length. A row
 * whose category is too rare to be listed has the value `categories.length`, which is outside.
 */
export interface CategoryColumn extends ColumnBase {
  kind: 'category';
  /** In the order to draw: the column's own, or else the most frequent first. */
  categories: readonly Category[];
  /** They are the text of other objects, such as intervals: code must compare `astype(str)`. */
  asText?: boolean;
}

export type ColumnInfo = NumberColumn | DatetimeColumn | CategoryColumn;

/** Rows of one column in memory. Doubles mark a missing row with NaN; bigints with 0 in `valid`. */
export type ColumnValues =
  | { values: Float64Array; valid?: undefined }
  | { values: BigInt64Array | BigUint64Array; valid?: Uint8Array };

export function isWide(column: ColumnInfo): boolean {
  return column.kind !== 'category' && column.wide === true;
}

export function distance(from: Value, to: Value): number {
  return typeof from === 'bigint' && typeof to === 'bigint'
    ? Number(to - from)
    : Number(to) - Number(from);
}

/** The edges that give each listed category a bin. With none listed there is one empty bin. */
export function categoryEdges({ categories }: CategoryColumn): number[] {
  return Array.from({ length: Math.max(categories.length, 1) + 1 }, (_, code) => code);
}
