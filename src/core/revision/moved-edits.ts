/** Taking the user's edits along with the lines that a template moves to other cells. */
import type { Span } from '../text/edits.js';
import { mergeCell } from './cell-merge.js';
import { applyHunks, hunksOf, REWORDED, type Clash, type Hunk, type Part } from './merge.js';
import { commonItems, pairAlike, similarity, wordingOf } from './pairing.js';
import { hasWords } from './pieces.js';
import { linesWithoutValues, type MarkedCell } from './sites.js';
import { findSwaps } from './value-swaps.js';

/** A cell of the new revision that may have taken lines from another. */
export interface Receiver {
  cell: MarkedCell;
  /** Its text with each line and each conflict as one item. */
  items: (string | Clash)[];
  /** The lines that it had already. */
  had: ReadonlySet<string>;
  /** What it has in place of some of those items. */
  edits: Hunk<Part>[];
}

export function receiverOf(cell: MarkedCell, parts: readonly Part[], had: string[] = []): Receiver {
  return { cell, items: parts.flat(), had: new Set(had), edits: [] };
}

/** A receiver's text with the edits that it has taken. */
export function receivedParts({ items, edits }: Receiver): Part[] {
  const parts = items.map(item => (typeof item === 'string' ? [item] : item));
  const sorted = [...edits].sort((a, b) => a.from - b.from || a.to - b.to);
  return applyHunks(parts, { from: 0, to: parts.length }, sorted);
}

/** The part of a notebook's cell that is of one cell of the template. */
export interface Donor {
  cell: MarkedCell;
  /** All that the notebook's cell was written as, and where this part lies in it. */
  base: string[];
  range: Span;
  /** What becomes of the part itself. */
  remainder?: Receiver;
  /** The remainder and the cells that may have the other lines, in their order. */
  receivers: Receiver[];
}

interface Destination {
  receiver: Receiver;
  line: number;
}

/** Where each line of the base is among the receivers. */
function destinationsOf({ cell, base, range, receivers }: Donor): (Destination | undefined)[] {
  const old = linesWithoutValues(base.slice(range.from, range.to), cell);
  const places: Destination[] = [];
  const next = receivers.flatMap(receiver => {
    const { items, had } = receiver;
    const isNew = (item: string | Clash) =>
      typeof item === 'string' && !(hasWords(item) && had.has(item));
    const lines = [...items.keys()].filter(line => isNew(items[line]));
    lines.forEach(line => places.push({ receiver, line }));
    return linesWithoutValues(
      lines.map(line => items[line] as string),
      receiver.cell
    );
  });
  const partners = new Map(commonItems(old, next));
  // A line may also have passed others on its way, or have been reworded.
  const taken = new Set(partners.values());
  const [lost, gained] = [
    [...old.keys()].filter(at => !partners.has(at) && hasWords(old[at])),
    [...next.keys()].filter(at => !taken.has(at))
  ];
  pairAlike(
    lost.map(at => old[at]),
    gained.map(at => next[at]),
    REWORDED
  ).forEach((from, to) => partners.set(lost[from], gained[to]));
  return base.map((_, at) => places[partners.get(at - range.from) ?? -1]);
}

/** A hunk cut wherever its lines part ways. Each cut gives both sides the lines likest to theirs. */
function cutHunk(base: string[], hunk: Hunk, goesOn: (line: number) => boolean): Hunk[] {
  const { from, to, lines } = hunk;
  let end = from + 1;
  while (end < to && goesOn(end)) {
    end++;
  }
  if (end >= to) {
    return [hunk];
  }
  const likeness = (a: string[], b: string[]) =>
    similarity(wordingOf(a.join('\n')), wordingOf(b.join('\n')));
  const scores = [...lines, ''].map(
    (_, at) =>
      likeness(base.slice(from, end), lines.slice(0, at)) +
      likeness(base.slice(end, to), lines.slice(at))
  );
  const cut = scores.lastIndexOf(Math.max(...scores));
  return [
    { from, to: end, lines: lines.slice(0, cut) },
    ...cutHunk(base, { from: end, to, lines: lines.slice(cut) }, goesOn)
  ];
}

/** Gives the user's edits to the receivers that have their lines, and returns the text less those. */
export function moveEdits(donor: Donor, edited: string[]): string[] {
  const { cell, base, remainder } = donor;
  const destinations = destinationsOf(donor);
  const goesOn = (at: number) =>
    destinations[at]?.receiver === destinations[at - 1]?.receiver &&
    (!destinations[at] || destinations[at].line === destinations[at - 1]!.line + 1);
  const staying: Hunk[] = [];
  const hunks = hunksOf(base, edited)
    .flatMap(hunk => cutHunk(base, hunk, goesOn))
    .map(hunk => {
      // The blank line at a cut goes anyway, so the user's lines in its place are only added.
      const isAtCut = !destinations[hunk.from] && !base.slice(hunk.from, hunk.to).join('').trim();
      return isAtCut ? { ...hunk, to: hunk.from } : hunk;
    });
  for (const hunk of hunks) {
    const old = base.slice(hunk.from, hunk.to);
    // An added line goes with the line above it, or after a blank with the line below.
    const isBelow = old.length === 0 && (!!base[hunk.from - 1]?.trim() || hunk.to === base.length);
    const { receiver, line = 0 } = destinations[hunk.from - Number(isBelow)] ?? {};
    const from = line + Number(isBelow);
    const to = from + old.length;
    const isTaken = receiver?.edits.some(edit => edit.from < to && from < edit.to);
    if (!receiver || receiver === remainder || isTaken) {
      staying.push(hunk);
      continue;
    }
    const [whole, revised] = [old.join('\n'), receiver.items.slice(from, to) as string[]];
    const swaps = findSwaps(cell, whole, receiver.cell, revised.join('\n'));
    const parts = mergeCell({ ...swaps, whole, base: old, edited: hunk.lines, revised });
    receiver.edits.push({ from, to, lines: parts });
  }
  return applyHunks(base, { from: 0, to: base.length }, staying);
}
