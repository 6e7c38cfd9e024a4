import { type Column, columnsOf, describe, isColumn } from './column.js';
import { count } from './counting.js';
import { checkIndex, GridError, quote } from './errors.js';
import { type Axis, Grid } from './grid.js';
import { coarsened, containingBins, regroup, stridesOf } from './regrouping.js';

export interface CountOptions {
  /** What each row adds, instead of 1, to its cell or to `missing` or `outside`. */
  weights?: ArrayLike<number>;
}

/**
 * Exact counts of rows on a grid. `counts`, `missing` and `outside` add up to the rows given.
 *
 * @example
 * const grid = Grid.from([new Bins(Edges.from([0, 1, 3]))]);
 * const { counts, missing, outside } = Histogram.fromColumns([[0, 1, 2, 3, NaN]], grid);
 * // counts [1, 2], missing 1, outside 1
 */
export class Histogram<A extends Axis = Axis> {
  /** One count a cell, in row-major order: the last axis varies fastest. */
  readonly counts: Float64Array;
  /** Rows with a coordinate that is NaN, null, undefined, not a time or masked. */
  missing = 0;
  /** The other rows that no cell holds, infinities among them. */
  outside = 0;

  /** An empty histogram, to `add` to. */
  constructor(readonly grid: Grid<A>) {
    this.counts = new Float64Array(grid.size);
  }

  /** @example Histogram.fromColumns([xs, ys], grid, { weights }) */
  static fromColumns<A extends Axis>(
    columns: readonly Column[],
    grid: Grid<A>,
    options?: CountOptions
  ): Histogram<A> {
    return new Histogram(grid).addColumns(columns, options?.weights);
  }

  /** @example Histogram.fromRows([[0.5, 2], [1.5, 0]], grid) */
  static fromRows<A extends Axis>(
    rows: Iterable<ArrayLike<unknown>>,
    grid: Grid<A>,
    options?: CountOptions
  ): Histogram<A> {
    return Histogram.fromColumns(columnsOf(rows, grid.ndim), grid, options);
  }

  /**
   * Takes counts that were made elsewhere, which may be fractions or negative.
   *
   * @example Histogram.fromCounts([4, 2], grid, { missing: 1 })
   */
  static fromCounts<A extends Axis>(
    counts: ArrayLike<number>,
    grid: Grid<A>,
    { missing = 0, outside = 0 }: { missing?: number; outside?: number } = {}
  ): Histogram<A> {
    if (counts.length !== grid.size) {
      throw new GridError(`There are ${counts.length} counts for a grid of ${grid.size} cells.`);
    }
    checkFinite(counts, 'Count');
    const histogram = Object.assign(new Histogram(grid), { missing, outside });
    histogram.counts.set(counts);
    return histogram;
  }

  /** The sum of the counts, without `missing` and `outside`. */
  get total(): number {
    return this.counts.reduce((sum, cell) => sum + cell, 0);
  }

  /**
   * Counts a chunk of columns, or one point, in place. If it throws, nothing was counted.
   *
   * @example histogram.add([moreXs, moreYs]).add([0.5, 2])
   */
  add(data: readonly Column[] | ArrayLike<unknown>, options?: CountOptions): this {
    const items = Array.from(data);
    const columns = items.every(isColumn) ? items : items.map(coordinate => [coordinate]);
    return this.addColumns(columns, options?.weights);
  }

  /**
   * A new histogram of the rows of both, which must have equal grids.
   *
   * @example january.merge(february)
   */
  merge(other: Histogram): Histogram<A> {
    if (!this.grid.equals(other.grid)) {
      const [ours, theirs] = [this, other].map(({ grid }) => grid.shape.join(' × '));
      throw new GridError(`Cannot merge histograms whose grids differ (${ours} and ${theirs}).`);
    }
    return Histogram.fromCounts(
      this.counts.map((cell, i) => cell + other.counts[i]),
      this.grid,
      { missing: this.missing + other.missing, outside: this.outside + other.outside }
    );
  }

  /**
   * Keeps the axes listed, in that order, and sums over the others. A row that was missing or
   * outside on any axis stays so.
   *
   * @example joint.project([1]) // the second column alone
   */
  project(axes: readonly number[]): Histogram<A> {
    axes.forEach(axis => checkIndex(axis, this.grid.ndim, 'axes'));
    if (new Set(axes).size < axes.length) {
      throw new GridError(`The axes [${axes.join(', ')}] repeat.`);
    }
    const grid = Grid.from(axes.map(axis => this.grid.projections[axis]));
    const strides = stridesOf(grid.shape);
    const offsets = this.grid.shape.map((length, axis) =>
      Array.from({ length }, (_, bin) => bin * (strides[axes.indexOf(axis)] ?? 0))
    );
    return this.regrouped(grid, offsets);
  }

  /**
   * Merges neighbouring bins into those of `grid`, whose edges must all be among the present ones,
   * so that the counts stay exact. Bins and categories that it leaves out become outside.
   *
   * @example fine.rebin(Grid.from([new Bins(Edges.from([0, 10, 50]))]))
   */
  rebin<B extends Axis>(grid: Grid<B>): Histogram<B> {
    this.checkDimensions(grid.ndim, 'axes');
    const strides = stridesOf(grid.shape);
    const offsets = this.grid.projections.map((axis, i) =>
      containingBins(axis, grid.projections[i]).map(bin => bin * strides[i])
    );
    return this.regrouped(grid, offsets);
  }

  /**
   * Merges every `factor` neighbouring bins, on all axes or on each. Categories stay as they are.
   *
   * @example joint.coarsen([2, 1])
   */
  coarsen(factor: number | readonly number[]): Histogram<A> {
    const factors = typeof factor === 'number' ? this.grid.shape.fill(factor) : factor;
    this.checkDimensions(factors.length, 'factors');
    const axes = this.grid.projections.map((axis, i) => coarsened(axis, factors[i]) as A);
    return this.rebin(Grid.from(axes));
  }

  private regrouped<B extends Axis>(grid: Grid<B>, offsets: number[][]): Histogram<B> {
    const { missing, outside } = this;
    const result = Object.assign(new Histogram(grid), { missing, outside });
    regroup(this.counts, offsets, result);
    return result;
  }

  private addColumns(given: readonly Column[], weights?: ArrayLike<number>): this {
    const columns = given.map(describe);
    this.checkDimensions(columns.length, 'columns');
    const lengths = columns.map(({ values }) => values.length);
    if (lengths.some(length => length !== lengths[0])) {
      throw new GridError(`The columns differ in length: ${lengths.join(', ')}.`);
    }
    if (weights) {
      if (weights.length !== lengths[0]) {
        throw new GridError(`There are ${weights.length} weights for ${lengths[0]} rows.`);
      }
      checkFinite(weights, 'Weight');
    }
    count(columns, this.grid.projections, weights, this);
    return this;
  }

  private checkDimensions(given: number, things: string): void {
    if (given !== this.grid.ndim) {
      throw new GridError(`There are ${given} ${things} for ${this.grid.ndim} dimensions.`);
    }
  }
}

function checkFinite(numbers: ArrayLike<number>, what: string): void {
  for (let i = 0; i < numbers.length; i++) {
    if (!Number.isFinite(numbers[i])) {
      throw new GridError(`${what} ${i} is ${quote(numbers[i])}, which is not a finite number.`);
    }
  }
}
