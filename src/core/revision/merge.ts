/** Merging two sets of changes to the lines of one text. */
import { diffIndices } from 'node-diff3';
import type { Span } from '../text/edits.js';
import { similarity, wordingOf } from './pairing.js';

/** Lines `from` up to `to` of the base, and what one side has in their place. */
export interface Hunk<Line = string> extends Span {
  lines: Line[];
}

/** Lines that the user and the revision each have in their own way. */
export interface Clash {
  mine: string[];
  theirs: string[];
}

/** A merged text is runs of agreed lines, and clashes. */
export type Part = string[] | Clash;

/** How alike two lines are that count as one line reworded. */
export const REWORDED = 0.5;
/** A larger hunk is not searched for reworded lines, which takes time in its square. */
const MOST_PAIRS = 10_000;

const openBrackets = (line: string) =>
  line.replace(/[^([{]/g, '').length - line.replace(/[^)\]}]/g, '').length;

function likest(a: string[], b: string[]): [number, number] | undefined {
  const others = b.map(wordingOf);
  let [best, pair]: [number, [number, number]?] = [0];
  a.map(wordingOf).forEach((wording, left) =>
    others.forEach((other, right) => {
      const score = similarity(wording, other);
      if (score >= REWORDED && score > best) {
        [best, pair] = [score, [left, right]];
      }
    })
  );
  return pair;
}

export const isReworded = (a: string, b: string): boolean => likest([a], [b]) !== undefined;

const isBlank = (line: string) => line.trim() === '';

function differences(base: string[], side: string[], offset = 0): Hunk[] {
  return diffIndices(base, side).map(({ buffer1: [from, length], buffer2Content: lines }) => ({
    from: offset + from,
    to: offset + from + length,
    lines
  }));
}

/** A hunk line by line, so that it clashes with less. A statement that is wrapped anew stays whole. */
function refine(base: string[], hunk: Hunk): Hunk[] {
  const { from, to, lines } = hunk;
  const old = base.slice(from, to);
  const isPlain = [...old, ...lines].every(line => openBrackets(line) === 0);
  const pairs = old.length * lines.length;
  const pair = isPlain && pairs > 1 && pairs <= MOST_PAIRS && likest(old, lines);
  if (pair) {
    const [at, line] = [from + pair[0], pair[1]];
    return [
      ...refine(base, { from, to: at, lines: lines.slice(0, line) }),
      { from: at, to: at + 1, lines: [lines[line]] },
      ...refine(base, { from: at + 1, to, lines: lines.slice(line + 1) })
    ];
  }
  if (old.some(line => isBlank(line) && lines.includes(line))) {
    return differences(old, lines, from).flatMap(part => refine(base, part));
  }
  const isParallel =
    old.length === lines.length &&
    old.every((line, index) => openBrackets(line) === openBrackets(lines[index]));
  return isParallel
    ? lines.map((line, index) => ({ from: from + index, to: from + index + 1, lines: [line] }))
    : [hunk];
}

/** What `side` changes in `base`, in order. */
export function hunksOf(base: string[], side: string[]): Hunk[] {
  // Blank lines are matched last, or one could part a line from its reworded self.
  const unmatchable = base.map(line => (isBlank(line) ? '\n' : line));
  return differences(unmatchable, side).flatMap(hunk => refine(base, hunk));
}

/** The lines `from` up to `to` of the base once `hunks`, which lie among them, are applied. */
export function applyHunks<Line>(
  base: readonly (Line | undefined)[],
  { from, to }: Span,
  hunks: readonly Hunk<Line>[]
): Line[] {
  const pieces: (readonly (Line | undefined)[])[] = [];
  let position = from;
  for (const hunk of hunks) {
    pieces.push(base.slice(position, hunk.from), hunk.lines);
    position = hunk.to;
  }
  return [...pieces, base.slice(position, to)].flat().filter(line => line !== undefined);
}

interface Cluster extends Span {
  mine: Hunk[];
  theirs: Hunk[];
}

/** Lines that both sides add at one place clash only if they look like two tries at one thing. */
function touches(cluster: Cluster, hunk: Hunk): boolean {
  if (cluster.from === hunk.to && cluster.to === hunk.from) {
    const added = [...cluster.mine, ...cluster.theirs].flatMap(({ lines }) => lines);
    return (
      added.length * hunk.lines.length > MOST_PAIRS ||
      added.join('\n') === hunk.lines.join('\n') ||
      likest(added, hunk.lines) !== undefined
    );
  }
  return hunk.from < cluster.to && cluster.from < hunk.to;
}

export interface MergeOptions {
  /** A line that only this side changes is a clash too. */
  doubt?: 'mine' | 'theirs';
  /** What the revision adds at the end was the next cell, so it follows what the user added there. */
  isJoined?: boolean;
}

/**
 * Merges the user's edits of a cell with a revision's. Unlike diff3, changes to neighbouring lines
 * do not clash: a line below a value is where people add things.
 */
export function mergeLines(
  base: string[],
  edited: string[],
  revised: string[],
  { doubt, isJoined }: MergeOptions = {}
): Part[] {
  const isLast = ({ hunk, side }: { hunk: Hunk; side: string }) =>
    Number(!!isJoined && side === 'theirs' && hunk.from === base.length);
  const all = [
    ...hunksOf(base, revised).map(hunk => ({ hunk, side: 'theirs' as const })),
    ...hunksOf(base, edited).map(hunk => ({ hunk, side: 'mine' as const }))
  ].sort((a, b) => a.hunk.from - b.hunk.from || a.hunk.to - b.hunk.to || isLast(a) - isLast(b));
  const clusters: Cluster[] = [];
  for (const { hunk, side } of all) {
    if (clusters.length === 0 || !touches(clusters.at(-1)!, hunk)) {
      clusters.push({ from: hunk.from, to: hunk.to, mine: [], theirs: [] });
    }
    const cluster = clusters.at(-1)!;
    cluster[side].push(hunk);
    cluster.to = Math.max(cluster.to, hunk.to);
  }

  const parts: Part[] = [];
  let position = 0;
  for (const cluster of clusters) {
    const mine = applyHunks(base, cluster, cluster.mine);
    const theirs = applyHunks(base, cluster, cluster.theirs);
    const isContested =
      cluster.theirs.length > 0
        ? cluster.mine.length > 0 || doubt === 'theirs'
        : doubt === 'mine' && cluster.from < cluster.to;
    const clashes = isContested && JSON.stringify(mine) !== JSON.stringify(theirs);
    parts.push(
      base.slice(position, cluster.from),
      clashes ? { mine, theirs } : cluster.theirs.length > 0 ? theirs : mine
    );
    position = cluster.to;
  }
  return [...parts, base.slice(position)];
}

export const isClash = (part: Part): part is Clash => !Array.isArray(part);

export function mergedText(parts: readonly Part[], keepsMine: (clash: Clash) => boolean): string {
  return parts
    .flatMap(part => (isClash(part) ? (keepsMine(part) ? part.mine : part.theirs) : part))
    .join('\n');
}
