/** Which items of an earlier list are which of a later one. */
import { diffIndices } from 'node-diff3';

const TOKEN = /[\p{L}\p{N}]+|[^\s\p{L}\p{N}]/gu;

/** The words and signs of a text, each with the number of characters that it takes up in all. */
export interface Wording {
  sizes: Map<string, number>;
  size: number;
}

export function wordingOf(text: string): Wording {
  const wording = { sizes: new Map<string, number>(), size: 0 };
  for (const token of text.match(TOKEN) ?? []) {
    wording.sizes.set(token, (wording.sizes.get(token) ?? 0) + token.length);
    wording.size += token.length;
  }
  return wording;
}

/** The share of their characters that two texts have in common words, from 0 to 1. */
export function similarity(a: Wording, b: Wording): number {
  let common = 0;
  a.sizes.forEach((size, token) => (common += Math.min(size, b.sizes.get(token) ?? 0)));
  return common && (2 * common) / (a.size + b.size);
}

/** The pairs of indices at which two lists are equal, in the order of both. */
export function commonItems(a: string[], b: string[]): [number, number][] {
  const pairs: [number, number][] = [];
  let [left, right] = [0, 0];
  const pairUntil = (end: number) => {
    while (left < end) {
      pairs.push([left++, right++]);
    }
  };
  for (const { buffer1, buffer2 } of diffIndices(a, b)) {
    pairUntil(buffer1[0]);
    [left, right] = [buffer1[0] + buffer1[1], buffer2[0] + buffer2[1]];
  }
  pairUntil(a.length);
  return pairs;
}

/** How two items that differ lie: elsewhere, between the same neighbours, or at the same rank there. */
export type Nearness = 'moved' | 'near' | 'in place';

/**
 * For each item of `after`, the index of its partner in `before`. Equal items pair first, in
 * order and then wherever they are. The rest pair by `score`, the best first, if it is above 0.
 */
export function pairUp(
  before: string[],
  after: string[],
  score: (old: number, next: number, nearness: Nearness) => number
): Map<number, number> {
  const common = commonItems(before, after);
  const partners = new Map(common.map(([old, next]) => [next, old]));
  const taken = new Set(partners.values());
  const loose = (items: string[], side: 0 | 1) => {
    const anchors = [-1, ...common.map(pair => pair[side]), items.length];
    return anchors.slice(1).flatMap((end, gap) => {
      const size = end - anchors[gap] - 1;
      return Array.from({ length: size }, (_, rank) => ({
        at: end - size + rank,
        gap,
        rank,
        size
      }));
    });
  };
  const added = loose(after, 1);
  const candidates = loose(before, 0).flatMap(old =>
    added.flatMap(next => {
      const inPlace = old.rank === next.rank && old.size === next.size;
      const nearness = old.gap !== next.gap ? 'moved' : inPlace ? 'in place' : 'near';
      const worth = before[old.at] === after[next.at] ? Infinity : score(old.at, next.at, nearness);
      return worth > 0 ? { old: old.at, next: next.at, worth } : [];
    })
  );
  for (const { old, next } of candidates.sort((a, b) => b.worth - a.worth || 0)) {
    if (!partners.has(next) && !taken.has(old)) {
      partners.set(next, old);
      taken.add(old);
    }
  }
  return partners;
}
