import { checkCells, GridError, quote } from './errors.js';

/** One dimension of a grid: `Bins` or `Categories`. */
export interface Axis {
  readonly length: number;
  at(index: number): unknown;
  indexOf(value: unknown): number | undefined;
  equals(other: Axis): boolean;
}

/**
 * A box in any number of dimensions, cut into cells by one axis for each dimension.
 *
 * @example
 * const bins = new Bins(Edges.from([0, 1, 3]));
 * Grid.from([bins, bins]).indexOf([2, 0.5]); // [1, 0]
 */
export class Grid<A extends Axis = Axis> {
  private constructor(
    /** The axes. */
    readonly projections: readonly A[],
    /** The number of cells. */
    readonly size: number
  ) {}

  /**
   * Throws when the grid would have more than 16 million cells.
   *
   * @example Grid.from([new Bins(Edges.from([0, 1, 3])), Categories.from(['a'])]).shape // [2, 1]
   */
  static from<A extends Axis>(axes: readonly A[]): Grid<A> {
    const shape = axes.map(axis => axis.length);
    const size = shape.includes(0) ? 0 : shape.reduce((cells, length) => cells * length, 1);
    checkCells(size, `A grid of ${shape.join(' × ')} bins`);
    return new Grid(Object.freeze([...axes]), size);
  }

  /** The number of dimensions. */
  get ndim(): number {
    return this.projections.length;
  }

  /** The number of bins along each axis. */
  get shape(): number[] {
    return this.projections.map(axis => axis.length);
  }

  /**
   * The index of the cell that holds `point`, if one does. Throws unless it has `ndim` coordinates.
   *
   * @example Grid.from([bins, bins]).indexOf([2, 9]) // undefined
   */
  indexOf(point: ArrayLike<unknown>): number[] | undefined {
    this.checkDimensions(point, 'point');
    const index = this.projections.map((axis, i) => axis.indexOf(point[i]));
    return index.every(bin => bin !== undefined) ? index : undefined;
  }

  /**
   * A cell's range, or label, on each axis. Throws when there is no such cell.
   *
   * @example Grid.from([bins, bins]).at([1, 0]) // [[1, 3], [0, 1]]
   */
  at(index: ArrayLike<number>): ReturnType<A['at']>[] {
    this.checkDimensions(index, 'index');
    return this.projections.map((axis, i) => axis.at(index[i]) as ReturnType<A['at']>);
  }

  /** @example Grid.from([bins]).equals(Grid.from([bins, bins])) // false */
  equals(other: Grid): boolean {
    return (
      this.ndim === other.ndim &&
      this.projections.every((axis, i) => axis.equals(other.projections[i]))
    );
  }

  private checkDimensions(tuple: ArrayLike<unknown>, what: string): void {
    if (tuple.length !== this.ndim) {
      const text = Array.from(tuple, quote).join(', ');
      throw new GridError(
        `The ${what} [${text}] has ${tuple.length} dimensions, but the grid has ${this.ndim}.`
      );
    }
  }
}
