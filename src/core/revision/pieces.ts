/**
 * Where the lines of a fill's cells are now. Splitting a cell copies its record to each half, and
 * merging keeps the record of one cell only, so the lines of the others are found by their text.
 */
import { laidOutLike } from './layout.js';
import { applyHunks, hunksOf, type Hunk } from './merge.js';
import { commonItems } from './pairing.js';
import { baseOf, type Base, type Version, type VersionCell } from './version.js';

/** The lines that one cell of the notebook has of one cell of the fill. */
export interface Piece {
  /** The notebook's cell, and the line in it at which the piece starts. */
  index: number;
  line: number;
  key: string;
  base: Base;
  /** The lines of the base that it has, edited or not. */
  held: Set<number>;
  /** The notebook's cell has another record, or none. */
  isInOtherCell: boolean;
}

/** A cell of the notebook. `key` is set for the fill's own, and `base` for any fill's. */
export interface Holder {
  source: string;
  key?: string;
  base?: Base;
}

export const linesOf = (text: string): string[] => (text === '' ? [] : text.split('\n'));

/** A line of only blanks and brackets cannot show which cell it came from. */
export const hasWords = (line: string): boolean => /[\p{L}\p{N}]/u.test(line);

/** Pairs of a line of `a` and an equal line of `b`. Lines that are undefined pair with none. */
export function sharedLines(
  a: (string | undefined)[],
  b: (string | undefined)[]
): [number, number][] {
  const [left, right] = [a, b].map(lines =>
    lines.flatMap((line, at) => (line !== undefined && hasWords(line) ? at : []))
  );
  return commonItems(
    left.map(at => a[at]!),
    right.map(at => b[at]!)
  ).map(([from, to]) => [left[from], right[to]]);
}

/** The lines of each cell that no cell of a template accounts for. The others are undefined. */
type Spare = (string | undefined)[][];

/** Takes the `missing` lines of a cell from the spare ones, if at least half of them are there. */
function findMovedLines(
  known: VersionCell,
  missing: Spare[0],
  spare: Spare,
  near: number
): Piece[] {
  const wanted = missing.filter(line => line !== undefined && hasWords(line)).length;
  const [left, trial] = [[...missing], [...spare]];
  const moved: Piece[] = [];
  for (;;) {
    const lines = new Set(left.filter(line => line !== undefined));
    const [best] = trial
      .flatMap((own, index) =>
        own.some(line => lines.has(line!)) ? { index, pairs: sharedLines(left, own) } : []
      )
      .sort(
        (a, b) =>
          b.pairs.length - a.pairs.length || Math.abs(a.index - near) - Math.abs(b.index - near)
      );
    if (!best?.pairs.length) {
      break;
    }
    const { index, pairs } = best;
    trial[index] = [...trial[index]];
    pairs.forEach(([from, to]) => (left[from] = trial[index][to] = undefined));
    const [held, base] = [new Set(pairs.map(([from]) => from)), baseOf(known, known.written)];
    moved.push({ index, line: pairs[0][1], key: known.key, base, held, isInOtherCell: true });
  }
  if (2 * moved.reduce((sum, { held }) => sum + held.size, 0) < wanted) {
    return [];
  }
  moved.forEach(({ index }) => (spare[index] = trial[index]));
  return moved;
}

/** The pieces of a fill, by key. A key that has none is of a cell that the user deleted. */
export function findPieces(holders: readonly Holder[], version: Version): Map<string, Piece[]> {
  const pieces = new Map<string, Piece[]>();
  const unedited = new Map<string, Set<string>>();
  const spare: Spare = holders.map(({ source, key, base }, index) => {
    const [old, lines]: [string[], Spare[0]] = [linesOf(base?.text ?? ''), linesOf(source)];
    const pairs = sharedLines(old, lines);
    if (key !== undefined) {
      const held = new Set(pairs.map(([from]) => from));
      unedited.set(key, new Set([...(unedited.get(key) ?? []), ...[...held].map(at => old[at])]));
      for (const hunk of hunksOf(old, linesOf(source))) {
        if (hunk.to - hunk.from === 1 && hunk.lines.length === 1) {
          held.add(hunk.from);
        }
      }
      const piece = {
        index,
        line: pairs[0]?.[1] ?? 0,
        key,
        base: base!,
        held,
        isInOtherCell: false
      };
      pieces.set(key, [...(pieces.get(key) ?? []), piece]);
    }
    pairs.forEach(([, to]) => (lines[to] = undefined));
    return lines;
  });

  const loose = spare.flat().filter(line => line !== undefined);
  const [found, model] = [new Set(loose), loose.join('\n')];
  let near = 0;
  const searches = version.cells.flatMap(cell => {
    const own = pieces.get(cell.key);
    near = own?.at(-1)!.index ?? near;
    // Whether a cell of version 1 was formatted is known only from its own record.
    const known =
      own || cell.type !== 'code'
        ? { ...cell, written: own?.[0].base.text ?? cell.written }
        : { ...cell, written: laidOutLike(cell.written, model) };
    const missing = linesOf(known.written).map(line =>
      hasWords(line) && !unedited.get(cell.key)?.has(line) ? line : undefined
    );
    const share =
      missing.filter(line => found.has(line!)).length / (missing.filter(Boolean).length || 1);
    return share > 0 ? { known, missing, near, share } : [];
  });
  // Uses of one template have lines in common, so the cell that is there most fully goes first.
  for (const { known, missing, near } of searches.sort((a, b) => b.share - a.share)) {
    const all = [...(pieces.get(known.key) ?? []), ...findMovedLines(known, missing, spare, near)];
    if (all.length > 0) {
      pieces.set(known.key, all);
    }
  }
  return pieces;
}

/** The lines that tell whose a change is: those it replaces, or the one that it follows. */
function anchorsOf(base: string[], { from, to }: Hunk): number[] {
  const numbers = [...base.keys()].filter(at => hasWords(base[at]));
  const replaced = numbers.filter(at => from <= at && at < to);
  return replaced.length > 0 ? replaced : [numbers.filter(at => at < from).at(-1) ?? from];
}

/**
 * One piece's lines before and after its whole cell becomes `target`. A change goes to each piece
 * that has its lines, or else to the nearest.
 */
export function shareOf(
  piece: Piece,
  siblings: readonly Piece[],
  target: string
): { before: string[]; after: string[] } {
  const base = linesOf(piece.base.text);
  const rivals = siblings.filter(other => other.base.text === piece.base.text);
  if (rivals.length === 1 && !piece.isInOtherCell) {
    return { before: base, after: linesOf(target) };
  }
  const hunks = hunksOf(base, linesOf(target)).filter(hunk => {
    const anchors = anchorsOf(base, hunk);
    const distances = rivals.map(({ held }) =>
      [...held].reduce(
        (least, at) => Math.min(least, anchors.includes(at) ? 0 : Math.abs(at - anchors[0])),
        Infinity
      )
    );
    const [own, least] = [rivals.indexOf(piece), Math.min(...distances)];
    return distances[own] === 0 || distances.indexOf(least) === own;
  });
  const ends = [...piece.held]
    .flatMap(at => [at, at + 1])
    .concat(hunks.flatMap(h => [h.from, h.to]));
  const range = { from: Math.min(base.length, ...ends), to: Math.max(0, ...ends) };
  // Brackets and blanks at either end of the cell go with the lines beside them.
  range.from = base.slice(0, range.from).some(hasWords) ? range.from : 0;
  range.to = base.slice(range.to).some(hasWords) ? range.to : base.length;
  const lines = base.map((line, at) =>
    piece.held.has(at) || !rivals.some(({ held }) => held.has(at)) ? line : undefined
  );
  return { before: applyHunks(lines, range, []), after: applyHunks(lines, range, hunks) };
}
