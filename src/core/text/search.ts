/** Looks for many texts in one long text, in a time that does not grow with their number. */

/** The shortest text that can be looked for. */
export const SHORTEST_NEEDLE = 4;

const BUCKETS = 1 << 20;

/** Each step shifts the oldest character five bits further, and out after the fourth. */
const step = (hash: number, code: number): number => ((hash << 5) ^ code) & (BUCKETS - 1);

/** Gives a function that finds the `needles` that occur in a text. */
export function searchFor(needles: Iterable<string>): (text: string) => Set<string> {
  // A trie, whose nodes are numbers. It is entered only where a needle's first characters may be.
  const edges = new Map<number, number>();
  const edge = (node: number, code: number): number => node * 0x10000 + code;
  const ends = new Map<number, string>();
  const starts = new Uint8Array(BUCKETS);
  for (const needle of needles) {
    let [node, hash] = [0, 0];
    for (let at = 0; at < needle.length; at++) {
      const key = edge(node, needle.charCodeAt(at));
      node = edges.get(key) ?? edges.size + 1;
      edges.set(key, node);
      hash = at < SHORTEST_NEEDLE ? step(hash, needle.charCodeAt(at)) : hash;
    }
    starts[hash] = 1;
    ends.set(node, needle);
  }
  return text => {
    const found = new Set<string>();
    for (let at = 0, hash = 0; ends.size && at < text.length; at++) {
      hash = step(hash, text.charCodeAt(at));
      let node = starts[hash] ? 0 : undefined;
      for (let next = at + 1 - SHORTEST_NEEDLE; node !== undefined; next++) {
        if (ends.has(node)) {
          found.add(ends.get(node)!);
        }
        node = edges.get(edge(node, text.charCodeAt(next)));
      }
    }
    return found;
  };
}

/** A pattern that matches just this text. */
export const escapePattern = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}/]/g, '\\$&');
