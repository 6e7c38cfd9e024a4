/** What the memory keeps of a table: enough to tell whether the next one is like it, and no row. */
import * as v from 'valibot';
import { DAY } from '../day.js';
import { finite, natural } from '../json/validation.js';

const isoDay = v.pipe(v.string(), v.isoDate());

const COLUMN = v.object({
  name: v.string(),
  /** `empty` has no value from which to tell. */
  type: v.picklist(['number', 'date', 'text', 'boolean', 'empty']),
  /** The rows that have no value. */
  gaps: natural,
  /** For numbers: each bin of `SCALE` that has rows, with its count. */
  bins: v.optional(v.array(v.tuple([finite, natural]))),
  /** For numbers: all are whole. */
  whole: v.optional(v.boolean()),
  /** For text: the common values with their counts, and the greatest count of any other value. */
  common: v.optional(v.object({ values: v.array(v.tuple([v.string(), natural])), others: natural }))
});

/** The range of a column of dates without its outliers, and the rows of each of its last days. */
const DAYS = v.object({
  column: v.string(),
  first: isoDay,
  last: isoDay,
  counts: v.array(natural)
});

export const PROFILE = v.object({
  rows: natural,
  /** The rows that equal an earlier row. */
  repeated: natural,
  /** The same for the same rows, in any order of rows and columns and in any kind of file. */
  digest: v.string(),
  columns: v.array(COLUMN),
  dates: v.array(DAYS)
});

export type TableProfile = v.InferOutput<typeof PROFILE>;
export type ColumnProfile = v.InferOutput<typeof COLUMN>;
export type DateRange = v.InferOutput<typeof DAYS>;

/** Days are counted from 1970. */
export const dayOf = (iso: string): number => Date.parse(iso) / DAY;
export const isoOfDay = (day: number): string => new Date(day * DAY).toISOString().slice(0, 10);

const STEPS = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];

/**
 * The edges on which every column of numbers is counted, so that any two periods can be compared.
 * There are ten for each power of ten, and negative values are counted by their sizes.
 */
export const SIZES: readonly number[] = Array.from({ length: 24 }, (_, power) =>
  STEPS.map(step => Number(`${step}e${power - 9}`))
).flat();

/** Every bin in order, each by its edge that is nearer to zero. */
export const SCALE: readonly number[] = [...SIZES.map(size => -size).reverse(), 0, ...SIZES];

export const nextSize = (size: number): number => SIZES[SIZES.indexOf(size) + 1] ?? size;
