/**
 * An immutable map that only grows. Successive versions share one store, so that a chain of n
 * additions takes time in proportion to n. Only adding to an earlier version copies.
 */
export class History<Key, Value> {
  constructor(
    private readonly store = new Map<Key, { index: number; value: Value }>(),
    private readonly size = 0
  ) {}

  has(key: Key): boolean {
    return (this.store.get(key)?.index ?? Infinity) < this.size;
  }

  values(): Value[] {
    return [...this.store.values()].slice(0, this.size).map(({ value }) => value);
  }

  /** A version with entries for keys that this one lacks. */
  with(entries: Iterable<[Key, Value]>): History<Key, Value> {
    const store =
      this.store.size === this.size ? this.store : new Map([...this.store].slice(0, this.size));
    for (const [key, value] of entries) {
      store.set(key, { index: store.size, value });
    }
    return new History(store, store.size);
  }
}
