import { countWhile } from '../../bisection.js';
import { checkIndex, GridError, quote } from './errors.js';
import { type Comparator, isMissing, naturalOrder } from './order.js';

/**
 * The boundaries of intervals on one axis: sorted, distinct and immutable.
 *
 * @example
 * const edges = Edges.from([1, 15, 10, 10, 20]);
 * edges.toArray(); // [1, 10, 15, 20]
 */
export class Edges<T = number> implements Iterable<T> {
  private constructor(
    private readonly values: readonly T[],
    /** The order of these edges, and of the values that are placed among them. */
    readonly compare: Comparator<T>
  ) {}

  /**
   * Sorts `values` and removes duplicates. Numbers, bigints, dates and strings need no comparator.
   *
   * @example Edges.from(['b', 'A'], (a, b) => a.localeCompare(b)).toArray() // ['A', 'b']
   */
  static from<T = number>(values: Iterable<T>, compare: Comparator<T> = naturalOrder): Edges<T> {
    const sorted = Array.from(values, value => {
      if (isMissing(value)) {
        throw new GridError(`${quote(value)} cannot be an edge.`);
      }
      return (value === 0 ? 0 : copyOf(value)) as T;
    }).sort(compare);
    const distinct = sorted.filter((value, i) => i === 0 || compare(sorted[i - 1], value) !== 0);
    return new Edges(distinct, compare);
  }

  /** @example Edges.from([0, 1, 3]).length // 3 */
  get length(): number {
    return this.values.length;
  }

  /** @example Edges.from([]).isEmpty // true */
  get isEmpty(): boolean {
    return this.length === 0;
  }

  /**
   * The edge at `index`; throws when there is none.
   *
   * @example Edges.from([1, 5, 10]).at(1) // 5
   */
  at(index: number): T {
    checkIndex(index, this.length, 'edges');
    return copyOf(this.values[index]);
  }

  /**
   * How many edges are at or below `value`, by binary search.
   *
   * @example Edges.from([0, 2, 3]).rankOf(2) // 2
   */
  rankOf(value: T): number {
    return countWhile(this.values, edge => this.compare(edge, value) <= 0);
  }

  /**
   * The indices of the neighbouring edges with `left <= value < right`, if there are such edges.
   *
   * @example Edges.from([0, 2, 3]).indicesOf(1) // [0, 1]
   */
  indicesOf(value: T): [number, number] | undefined {
    const rank = isMissing(value) ? 0 : this.rankOf(value);
    return rank > 0 && rank < this.length ? [rank - 1, rank] : undefined;
  }

  /** @example Edges.from([0, 5, 3]).toArray() // [0, 3, 5] */
  toArray(): T[] {
    return this.values.map(copyOf);
  }

  /** @example Edges.from([1, 2]).equals(Edges.from([2, 1, 1])) // true */
  equals(other: Edges<T>): boolean {
    const same = (a: T, b: T) =>
      (typeof a === 'string') === (typeof b === 'string') && this.compare(a, b) === 0;
    return this.length === other.length && this.values.every((a, i) => same(a, other.values[i]));
  }

  [Symbol.iterator](): Iterator<T> {
    return this.toArray().values();
  }
}

/** A date can be changed in place, which would break the order. */
function copyOf<T>(value: T): T {
  return value instanceof Date ? (new Date(value) as T) : value;
}
