import { diffIndices } from 'node-diff3';

/** Lines `from` up to `to` of the base, and what one side has in their place. */
interface Hunk {
  from: number;
  to: number;
  lines: string[];
}

export interface Merge {
  /** Both sides' changes. Where they clash, it has the new values. */
  text: string;
  clashes: boolean;
}

function hunks(base: string[], side: string): Hunk[] {
  return diffIndices(base, side.split('\n')).map(({ buffer1: [from, length], buffer2Content }) => {
    return { from, to: from + length, lines: buffer2Content };
  });
}

/** A change of as many lines as it replaces is one change a line, so that it clashes with less. */
function byLine(hunk: Hunk): Hunk[] {
  return hunk.lines.length === hunk.to - hunk.from
    ? hunk.lines.map((line, index) => ({
        from: hunk.from + index,
        to: hunk.from + index + 1,
        lines: [line]
      }))
    : [hunk];
}

const overlap = (a: Hunk, b: Hunk) =>
  (a.from < b.to && b.from < a.to) || (a.from === b.from && a.to === b.to);

/**
 * Merges the user's edits of a cell with the change that new values make to it. Unlike diff3,
 * changes to neighbouring lines do not clash: a line below a value is where people add things.
 * Nor does a line that the user took out clash if it is in one of the texts `elsewhere`.
 */
export function mergeCell(
  base: string,
  edited: string,
  revised: string,
  elsewhere: readonly string[] = []
): Merge {
  const lines = base.split('\n');
  const moved = new Set(elsewhere.flatMap(text => text.split('\n')));
  const dropped = new Set<Hunk>();
  const mine = hunks(lines, edited).flatMap(byLine);
  let clashes = false;
  const theirs = hunks(lines, revised)
    .flatMap(byLine)
    .filter(hunk => {
      const rivals = mine.filter(each => overlap(each, hunk));
      const wasSplitOff =
        rivals.length > 0 &&
        rivals.every(each => each.lines.length === 0) &&
        moved.has(lines[hunk.from]);
      const isMade = rivals.length === 1 && JSON.stringify(rivals[0]) === JSON.stringify(hunk);
      if (wasSplitOff || isMade) {
        return false;
      }
      rivals.forEach(each => dropped.add(each));
      clashes ||= rivals.length > 0;
      return true;
    });

  const changes = [...theirs, ...mine.filter(hunk => !dropped.has(hunk))];
  const pieces: string[][] = [];
  let position = 0;
  for (const hunk of changes.sort((a, b) => a.from - b.from || a.to - b.to)) {
    pieces.push(lines.slice(position, hunk.from), hunk.lines);
    position = hunk.to;
  }
  return { text: [...pieces, lines.slice(position)].flat().join('\n'), clashes };
}
