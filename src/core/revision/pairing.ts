/** Which items of an earlier list are which of a later one. */
import { LCS } from 'node-diff3';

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
  for (let match = LCS(a, b); match.chain; match = match.chain) {
    pairs.push([match.buffer1index, match.buffer2index]);
  }
  return pairs.reverse();
}

/** How two items that differ lie: elsewhere, between the same neighbours, or at the same rank there. */
export type Nearness = 'moved' | 'near' | 'in place';

/** A word that more of the items have than this cannot tell them apart. */
const COMMON = 20;
/** How many items on each side of its own rank an item is compared with, whatever their words. */
const NEIGHBOURS = 10;

/** An item that has no equal in the same order, with its place between those that have. */
interface Loose {
  at: number;
  gap: number;
  rank: number;
  size: number;
}

function looseItems(anchors: number[], length: number): Loose[][] {
  return [...anchors, length].map((end, gap) => {
    const size = end - (anchors[gap - 1] ?? -1) - 1;
    return Array.from({ length: size }, (_, rank) => ({ at: end - size + rank, gap, rank, size }));
  });
}

/**
 * Gives the items of `gaps` that could be the partner of an item: those near its place, and those
 * that share its text or a rare word. Comparing all with all would take time in their square.
 */
function rivalsAmong(gaps: Loose[][], texts: string[]): (item: Loose, text: string) => Loose[] {
  const wordsOf = (text: string) => new Set([text, ...(text.match(TOKEN) ?? [])]);
  const having = new Map<string, Loose[]>();
  for (const item of gaps.flat()) {
    for (const word of wordsOf(texts[item.at])) {
      having.set(word, having.get(word) ?? []);
      having.get(word)!.push(item);
    }
  }
  return ({ gap, rank, size }, text) => {
    const others = gaps[gap];
    const near = [rank, rank + others.length - size].flatMap(middle =>
      others.slice(Math.max(0, middle - NEIGHBOURS), Math.max(0, middle + NEIGHBOURS + 1))
    );
    const alike = [...wordsOf(text)].flatMap(word => {
      const items = having.get(word) ?? [];
      return word === text || items.length <= COMMON ? items : [];
    });
    return [...new Set([...near, ...alike])].sort((a, b) => a.at - b.at);
  };
}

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
  const rivalsOf = rivalsAmong(looseItems([...partners.keys()], after.length), after);
  const candidates = looseItems([...taken], before.length)
    .flat()
    .flatMap(old =>
      rivalsOf(old, before[old.at]).flatMap(next => {
        const inPlace = old.rank === next.rank && old.size === next.size;
        const nearness = old.gap !== next.gap ? 'moved' : inPlace ? 'in place' : 'near';
        const isEqual = before[old.at] === after[next.at];
        const worth = isEqual ? Infinity : score(old.at, next.at, nearness);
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

/** Pairs up texts that are equal, or more alike than `least`. */
export function pairAlike(before: string[], after: string[], least: number): Map<number, number> {
  const [old, next] = [before.map(wordingOf), after.map(wordingOf)];
  return pairUp(before, after, (from, to) => similarity(old[from], next[to]) - least);
}
