/** Where a revision's new and moved cells go among the cells that a notebook has. */
import { signsOf, type CellText } from '../notebook/coda-signs.js';
import { isCodaEnd } from '../notebook/coda-title.js';
import { joinText } from '../notebook/types.js';
import { commonItems } from './pairing.js';

/** A cell of the notebook, or a new one, on its way to its place. */
export interface Entry {
  cell: CellText;
  /** Its index in the notebook as it is now. A new cell has none. */
  index?: number;
  /** Its key, if the new revision has it. */
  key?: string;
  /** Which fill its record names, if any. */
  owner?: 'this' | 'other';
  moved?: boolean;
}

/** Deeper than any heading. */
const BODY = 7;

/** The level of the heading or Coda that a cell opens with. */
export function levelOf(cell: CellText): number {
  const first = joinText(cell.source)
    .split('\n')
    .findIndex(line => line.trim());
  return signsOf(cell, true).find(({ line }) => line <= first)?.level ?? BODY;
}

export const opensSection = (cell: CellText): boolean => levelOf(cell) < BODY;

/** The end of the notes below `entries[at]`: the user's own cells in its section of `level`. */
export function notesEnd(entries: readonly Entry[], at: number, level: number): number {
  const own = entries[at].key;
  const endsNotes = ({ cell, key, owner }: Entry) =>
    key !== undefined
      ? key !== own
      : owner === 'other' ||
        isCodaEnd(joinText(cell.source)) ||
        signsOf(cell, false).some(({ opens }) => opens) ||
        levelOf(cell) <= Math.min(level, BODY - 1);
  let end = at + 1;
  while (end < entries.length && !endsNotes(entries[end])) {
    end++;
  }
  return end;
}

export interface Wanted {
  key: string;
  cell: CellText;
  /** The notebook's cell that it was merged into. */
  holder?: number;
  /** It is a part of the cell before it, so the notes on that cell belong below both. */
  isSplitOff?: boolean;
}

/**
 * The entries in their new order. `before` and `after` are the cells of the two revisions. The
 * user's order stays, except that a cell which the revision adds or moves goes below the one that
 * it follows there. A cell takes the notes below it along.
 */
export function arrange(
  present: readonly Entry[],
  before: readonly string[],
  after: readonly Wanted[]
): Entry[] {
  const entries = present.map(entry => ({ ...entry }));
  const [known, shown] = [new Set(before), new Set(present.map(({ key }) => key))];
  const wanted = after.map(({ key }) => key).filter(key => shown.has(key));
  const had = before.filter(key => shown.has(key));
  const inOrder = new Set(commonItems(had, wanted).map(([at]) => had[at]));
  const isPlaced = ({ key, moved }: Entry) => key === undefined || moved || inOrder.has(key);
  let anchor: Entry | undefined;
  let section = BODY;

  for (const { key, cell, holder, isSplitOff } of after) {
    const level = levelOf(cell);
    section = level < BODY ? level : section;
    const at = shown.has(key) ? entries.findIndex(entry => entry.key === key) : -1;
    if (inOrder.has(key) || (at < 0 && known.has(key))) {
      anchor =
        entries[at] ??
        entries.find(entry => entry.index === (holder ?? -1) && isPlaced(entry)) ??
        anchor;
      continue;
    }
    const block: Entry[] =
      at < 0
        ? [{ key, cell, owner: 'this' }]
        : entries
            .splice(at, notesEnd(entries, at, section) - at)
            .map(entry => Object.assign(entry, { moved: true }));
    const first = entries.findIndex(({ owner }) => owner === 'this');
    const above = entries.indexOf(anchor!);
    // A cell stays where it was if it has nothing to follow, or has that among its own notes.
    const below = () =>
      isSplitOff && entries[above + 1]?.key !== anchor!.key
        ? above + 1
        : notesEnd(entries, above, level);
    const place = above >= 0 ? below() : anchor || first < 0 ? at : first;
    entries.splice(place, 0, ...block);
    anchor = block[0];
  }
  return entries;
}
