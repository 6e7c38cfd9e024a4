/** Looks for many texts in one long text. */

/** The shortest text that can be looked for. */
export const SHORTEST_NEEDLE = 6;

const BUCKETS = 1 << 18;

/** Each step shifts the oldest character three bits further, and out after the sixth. */
const step = (hash: number, code: number): number => ((hash << 3) ^ code) & (BUCKETS - 1);

/** The `needles` that occur in `text`, in one pass over it. */
export function occurring(needles: Iterable<string>, text: string): Set<string> {
  const byHash = new Map<number, string[]>();
  const used = new Uint8Array(BUCKETS);
  for (const needle of new Set(needles)) {
    let hash = 0;
    for (let at = 0; at < SHORTEST_NEEDLE; at++) {
      hash = step(hash, needle.charCodeAt(at));
    }
    used[hash] = 1;
    byHash
      .set(hash, byHash.get(hash) ?? [])
      .get(hash)!
      .push(needle);
  }
  const found = new Set<string>();
  for (let at = 0, hash = 0; byHash.size && at < text.length; at++) {
    hash = step(hash, text.charCodeAt(at));
    if (used[hash]) {
      const start = at + 1 - SHORTEST_NEEDLE;
      byHash.get(hash)!.forEach(needle => text.startsWith(needle, start) && found.add(needle));
    }
  }
  return found;
}
