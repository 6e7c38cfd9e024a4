/** The smallest edits that turn one text into another, word by word. */
import { diffIndices } from 'node-diff3';
import type { Edit } from '../text/edits.js';

const LINE = /[^\n]*\n|[^\n]+/g;
const WORD = /[\p{L}\p{N}\p{M}_]+|[^\S\n]+|[^]/gu;

/** Comparing words takes time in the square of their number. */
const LONGEST = 4000;

function editsBy(unit: RegExp, before: string, after: string, offset: number): Edit[] {
  const units = before.match(unit) ?? [];
  const starts = [offset];
  units.forEach(each => starts.push(starts.at(-1)! + each.length));
  return diffIndices<string>(units, after.match(unit) ?? []).map(({ buffer1, buffer2Content }) => ({
    from: starts[buffer1[0]],
    to: starts[buffer1[0] + buffer1[1]],
    insert: buffer2Content.join('')
  }));
}

/** In order, with offsets in `before`. */
export function editsBetween(before: string, after: string): Edit[] {
  return editsBy(LINE, before, after, 0).flatMap(edit =>
    edit.to - edit.from + edit.insert.length > LONGEST
      ? edit
      : editsBy(WORD, before.slice(edit.from, edit.to), edit.insert, edit.from)
  );
}
