import type { Edges } from './edges.js';
import { checkIndex } from './errors.js';
import type { Axis } from './grid.js';
import { isMissing } from './order.js';

/**
 * The left-closed, right-open intervals between neighbouring edges. No bin holds an infinity.
 *
 * @example
 * const bins = new Bins(Edges.from([0, 1, 3]));
 * bins.indexOf(1); // 1
 * bins.indexOf(3); // undefined
 * new Bins(bins.edges, { closed: true }).indexOf(3); // 1
 */
export class Bins<T = number> {
  /** Whether the last bin also holds its right edge, as in numpy. */
  readonly closed: boolean;

  constructor(
    readonly edges: Edges<T>,
    options: { closed?: boolean } = {}
  ) {
    this.closed = options.closed ?? false;
  }

  /** @example new Bins(Edges.from([0, 1, 3])).length // 2 */
  get length(): number {
    return Math.max(0, this.edges.length - 1);
  }

  /** @example new Bins(Edges.from([7])).isEmpty // true */
  get isEmpty(): boolean {
    return this.length === 0;
  }

  /**
   * The two edges of a bin; throws when there is no such bin.
   *
   * @example new Bins(Edges.from([0, 1, 3])).at(1) // [1, 3]
   */
  at(index: number): [T, T] {
    checkIndex(index, this.length, 'bins');
    return [this.edges.at(index), this.edges.at(index + 1)];
  }

  /** @example new Bins(Edges.from([0, 1, 3])).indexOf(2.5) // 1 */
  indexOf(value: T): number | undefined {
    const position = isMissing(value) ? 0 : positionAmong(this, value);
    return position > 0 && position <= this.length ? position - 1 : undefined;
  }

  /** @example new Bins(Edges.from([0, 1, 3])).rangeOf(2.5) // [1, 3] */
  rangeOf(value: T): [T, T] | undefined {
    const index = this.indexOf(value);
    return index === undefined ? undefined : this.at(index);
  }

  /** @example bins.equals(new Bins(bins.edges, { closed: true })) // false */
  equals(other: Axis): boolean {
    return other instanceof Bins && this.closed === other.closed && this.edges.equals(other.edges);
  }
}

/** 0 below the bins, 1 to `length` in them, and `length + 1` above. Every fast path equals this. */
export function positionAmong<T>(bins: Bins<T>, value: T): number {
  const { edges, length } = bins;
  if (value === -Infinity || length === 0) {
    return 0;
  }
  if (value === Infinity) {
    return length + 1;
  }
  const rank = edges.rankOf(value);
  const onClosedEdge = bins.closed && rank > length && edges.compare(edges.at(length), value) === 0;
  return onClosedEdge ? length : rank;
}
