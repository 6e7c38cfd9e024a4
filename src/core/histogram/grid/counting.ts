/** Runs columns through their locators, in blocks, so that no memory grows with the rows. */
import { type Column, describe, type DescribedColumn } from './column.js';
import { GridError } from './errors.js';
import type { Axis } from './grid.js';
import { locatorOf } from './locator.js';
import { BLOCK, Simd } from './simd.js';
import type { Locator, Tally } from './tally.js';
import { vectorCount } from './vectorized.js';

export type PositionArray = Uint8Array | Uint16Array | Uint32Array | Int32Array;

/**
 * Each row's position on an axis, numbered as by `numpy.digitize`: 0 below the bins (or not among
 * the categories), `i + 1` in bin `i`, `length + 1` above the bins, and `length + 2` when missing.
 *
 * @param into An array to fill, with a place for each row, wide enough for `length + 2`.
 * @example digitize([-1, 0, 2, 3, NaN], new Bins(Edges.from([0, 1, 3]))) // 0, 1, 2, 3, 4
 */
export function digitize(column: Column, axis: Axis): Int32Array;
export function digitize<P extends PositionArray>(column: Column, axis: Axis, into: P): P;
export function digitize(column: Column, axis: Axis, into?: PositionArray): PositionArray {
  const described = describe(column);
  const rows = described.values.length;
  const result = into ?? new Int32Array(rows);
  if (result.length !== rows || axis.length + 2 >= 256 ** result.BYTES_PER_ELEMENT) {
    throw new GridError(
      `A ${result[Symbol.toStringTag]} of ${result.length} cannot hold the positions of ` +
        `${rows} rows among ${axis.length} bins.`
    );
  }
  Simd.use(rows, simd => {
    const positions = blockOf(rows, simd);
    const locate = locatorOf(described, axis, simd);
    for (let start = 0; start < rows; start += BLOCK) {
      const end = Math.min(start + BLOCK, rows);
      locate(start, end, positions);
      result.set(positions.subarray(0, end - start), start);
    }
  });
  return result;
}

function blockOf(rows: number, simd: Simd | undefined): Int32Array {
  return simd ? simd.allocate(Int32Array, BLOCK) : new Int32Array(Math.min(BLOCK, rows));
}

const OUTSIDE = -1;
const MISSING = -2;

/** Adds rows to a tally. The caller has checked that there is a column of `rows` for each axis. */
export function count(
  columns: DescribedColumn[],
  axes: readonly Axis[],
  weights: ArrayLike<number> | undefined,
  tally: Tally
): void {
  const rows = columns[0]?.values.length ?? 0;
  const shape = axes.map(axis => axis.length);
  Simd.use(rows, simd => {
    const positions = blockOf(rows, simd);
    const locators = columns.map((column, i) => safeLocatorOf(column, axes[i], simd));
    if (simd && !weights && vectorCount(simd, locators, shape, rows, tally)) {
      return;
    }
    const cells = new Int32Array(positions.length);
    for (let start = 0; start < rows; start += BLOCK) {
      const size = Math.min(BLOCK, rows - start);
      cells.fill(0);
      locators.forEach((locate, i) => {
        locate(start, start + size, positions);
        narrow(cells, positions, size, shape[i]);
      });
      record(cells, size, weights, start, tally);
    }
  });
}

/** A plain array can hold a value that cannot be compared. It must fail before any row counts. */
function safeLocatorOf(column: DescribedColumn, axis: Axis, simd?: Simd): Locator {
  if (ArrayBuffer.isView(column.values)) {
    return locatorOf(column, axis, simd);
  }
  const all = digitize(column, axis);
  return (start, end, positions) => positions.set(all.subarray(start, end));
}

/** Takes one more axis into each row's cell. Missing on any axis outranks outside on another. */
function narrow(cells: Int32Array, positions: Int32Array, size: number, length: number): void {
  for (let i = 0; i < size; i++) {
    const cell = cells[i];
    const bin = positions[i] - 1;
    if (cell >= 0 && bin >= 0 && bin < length) {
      cells[i] = cell * length + bin;
    } else {
      cells[i] = cell === MISSING || bin > length ? MISSING : OUTSIDE;
    }
  }
}

function record(
  cells: Int32Array,
  size: number,
  weights: ArrayLike<number> | undefined,
  start: number,
  tally: Tally
): void {
  const { counts } = tally;
  for (let i = 0; i < size; i++) {
    const cell = cells[i];
    const weight = weights ? weights[start + i] : 1;
    if (cell >= 0) {
      counts[cell] += weight;
    } else if (cell === OUTSIDE) {
      tally.outside += weight;
    } else {
      tally.missing += weight;
    }
  }
}
