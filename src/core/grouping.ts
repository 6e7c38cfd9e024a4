/** `Map.prototype.getOrInsertComputed`, which Node 20 lacks. It takes a `WeakMap` too. */
export function getOrInsert<Key, Value>(
  map: Pick<Map<Key, Value>, 'has' | 'get'> & { set(key: Key, value: Value): unknown },
  key: Key,
  make: () => NoInfer<Value>
): Value {
  if (!map.has(key)) {
    map.set(key, make());
  }
  return map.get(key)!;
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    getOrInsert(groups, keyOf(item), () => []).push(item);
  }
  return groups;
}
