import { checkIndex, GridError, quote } from './errors.js';
import type { Axis } from './grid.js';
import { isMissing } from './order.js';

/**
 * An axis with one bin for each of some labels, in the order given. Any other value is outside.
 *
 * @example
 * const sizes = Categories.from(['S', 'M', 'L']);
 * sizes.indexOf('L'); // 2
 */
export class Categories<T = string> implements Iterable<T> {
  private readonly labels: T[] = [];
  private readonly indices = new Map<unknown, number>();

  private constructor() {}

  /** @example Categories.from(['b', 'a', 'b']).toArray() // ['b', 'a'] */
  static from<T = string>(labels: Iterable<T>): Categories<T> {
    const categories = new Categories<T>();
    for (const label of labels) {
      if (isMissing(label)) {
        throw new GridError(`${quote(label)} cannot be a category.`);
      }
      if (!categories.indices.has(keyOf(label))) {
        categories.indices.set(keyOf(label), categories.labels.push(label) - 1);
      }
    }
    return categories;
  }

  get length(): number {
    return this.labels.length;
  }

  get isEmpty(): boolean {
    return this.length === 0;
  }

  /** The label at `index`; throws when there is none. */
  at(index: number): T {
    checkIndex(index, this.length, 'categories');
    return this.labels[index];
  }

  indexOf(value: T): number | undefined {
    return this.indices.get(keyOf(value));
  }

  toArray(): T[] {
    return [...this.labels];
  }

  equals(other: Axis): boolean {
    return (
      other instanceof Categories &&
      this.length === other.length &&
      this.labels.every((label, i) => other.indexOf(label) === i)
    );
  }

  [Symbol.iterator](): Iterator<T> {
    return this.labels.values();
  }
}

/** Values that are equal in the natural order are one category: 1 and 1n, or two equal dates. */
function keyOf(value: unknown): unknown {
  if (typeof value === 'bigint') {
    return Number(value) >= value && Number(value) <= value ? Number(value) : value;
  }
  return value instanceof Date ? value.getTime() : value;
}
