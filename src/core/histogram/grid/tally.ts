/** What the plain and the vectorized loops both work with. */

/** Counted rows: `sum(counts) + missing + outside` is all of them. */
export interface Tally {
  /** Flat and row-major. Counts that were made elsewhere may be negative or fractional. */
  readonly counts: Float64Array;
  /** Rows with a missing value on any axis. */
  missing: number;
  outside: number;
}

/**
 * Writes the positions of rows `start` to `end`, at most a block, to the front of `positions`:
 * 0 below the axis, 1 to `length` in its bins, `length + 1` above and `length + 2` missing.
 */
export type Locator = (start: number, end: number, positions: Int32Array) => void;
