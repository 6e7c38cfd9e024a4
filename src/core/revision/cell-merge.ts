/** Merging the user's text with a revision's: first the values, and then the lines. */
import { applyEdits } from '../text/edits.js';
import { isClash, mergeLines, type MergeOptions, type Part } from './merge.js';
import { linesOf } from './pieces.js';
import { followSites } from './sites.js';
import { swapEdits, type Swap, type Swaps } from './value-swaps.js';

export interface Merging extends Swaps, Pick<MergeOptions, 'isJoined'> {
  /** The text that the swaps lie in. It has all the lines of `base`. */
  whole: string;
  base: string[];
  edited: string[];
  revised: string[];
  /** The user's other cells that have lines of `whole`. */
  siblings?: string[];
}

/** Whether a value went to another cell with a part of its line. */
function isSplitOff(whole: string, swap: Swap, siblings: readonly string[]): boolean {
  const line = whole.slice(whole.lastIndexOf('\n', swap.from) + 1).split('\n', 1)[0];
  return siblings.some(
    text => !linesOf(text).includes(line) && swapEdits(whole, [swap], text)[0] !== undefined
  );
}

/** A conflict that remains has the new values on both sides, wherever they could be written. */
export function mergeCell(merging: Merging): Part[] {
  const { whole, swaps, areAll, revised, siblings = [], isJoined } = merging;
  const [base, edited] = [merging.base.join('\n'), merging.edited.join('\n')];
  const mine = swapEdits(whole, swaps, edited);
  const sites = followSites(whole, swaps, base);
  const isSettled = (at: number) => !!mine[at] || isSplitOff(whole, swaps[at], siblings);
  const settled = swapEdits(whole, swaps, base).map((edit, at) =>
    edit && isSettled(at) ? edit : undefined
  );
  const lines = linesOf(applyEdits(edited, mine));
  const parts = mergeLines(linesOf(applyEdits(base, settled)), lines, revised, { isJoined });
  // All that the revision then has left to change is how a formatter wraps the new values.
  const isDone = areAll && swaps.length > 0 && sites.every((site, at) => !site || settled[at]);
  return isDone && parts.some(isClash) ? [lines] : parts;
}
