/** What a revision makes of one cell of the notebook, given the pieces of the fill that it has. */
import { isSameJson } from '../json/values.js';
import { without } from '../notebook/metadata.js';
import { joinText, type Cell, type TextCell } from '../notebook/types.js';
import { mergeCell } from './cell-merge.js';
import { mergeLines, type Part } from './merge.js';
import { linesOf, shareOf, type Piece } from './pieces.js';
import { mergeSettings } from './settings.js';
import type { MarkedCell } from './sites.js';
import { findSwaps, type Swaps } from './value-swaps.js';
import { targetOf, type VersionCell } from './version.js';

/** A cell without its outputs, which may be large. */
export type CellText = Pick<Cell, 'cell_type' | 'source' | 'metadata'> &
  Pick<TextCell, 'attachments'>;

/** All that is known of one key of the fill. */
export interface Lineage {
  pieces: Piece[];
  before?: VersionCell;
  /** The new revision's cell, unformatted and formatted. There is none if it removes the cell. */
  after?: MarkedCell & { origin: string; formatted: Cell };
}

export const markedBefore = ({ before }: Lineage): MarkedCell | undefined =>
  before?.filled && { raw: before.filled, marks: before.marks! };

export interface Rewriting {
  /** The cell with its merged settings, and its source as it is now. */
  cell: CellText;
  parts: Part[];
  /** The key that it goes on to have, and what that was written as. */
  shows?: { key: string; written: string };
  /** The revision removes all that the cell has of the fill. */
  isObsolete: boolean;
  /** It has text of the user's. */
  isEdited: boolean;
  /** Each piece with its lines before and after, unless it is in doubt whose the lines are. */
  shares: { piece: Piece; before: string[]; after: string[] }[];
}

export function writtenAs({ base }: Pick<Piece, 'base'>, { after }: Lineage): string {
  return after ? targetOf(base, joinText(after.raw.source), joinText(after.formatted.source)) : '';
}

/** Merging cells puts a blank line between them. */
export const joined = (pieces: string[][]): string[] =>
  pieces.filter(lines => lines.length > 0).flatMap((lines, at) => (at ? ['', ...lines] : lines));

const imagesOf = (cell?: Pick<CellText, 'cell_type' | 'attachments'>) => cell?.attachments ?? {};

function withSettings(cell: CellText, { before, after }: Lineage): CellText {
  const metadata = mergeSettings(
    before?.filled?.metadata ?? {},
    cell.metadata,
    after!.raw.metadata
  );
  const images = mergeSettings(imagesOf(before?.filled), imagesOf(cell), imagesOf(after!.raw));
  const attachments = cell.cell_type !== 'code' && Object.keys(images).length > 0 && images;
  return without({ ...cell, metadata, attachments: attachments || undefined }, []) as CellText;
}

/** The values that change in the cells that `here` are pieces of, in the text of all those cells. */
function swapsIn(
  here: readonly Piece[],
  lineages: ReadonlyMap<string, Lineage>,
  isCode: boolean
): Swaps & { whole: string } {
  const all = { whole: '', swaps: [] as Swaps['swaps'], areAll: true };
  for (const piece of new Map(here.map(each => [each.key, each])).values()) {
    const lineage = lineages.get(piece.key)!;
    const [before, { after }, offset] = [markedBefore(lineage), lineage, all.whole.length];
    const { swaps = [], areAll = false } =
      (before && after && findSwaps(before, piece.base.text, after, writtenAs(piece, lineage))) ??
      {};
    // Prose is not escaped for code.
    swaps
      .filter(swap => !(isCode && swap.isProse))
      .forEach(swap => all.swaps.push({ ...swap, from: swap.from + offset, to: swap.to + offset }));
    all.whole += `${piece.base.text}\n\n`;
    all.areAll &&= areAll;
  }
  return all;
}

/**
 * `here` is the cell's pieces, from its top down, and `sources` the text of every cell. A cell that
 * `isJoined` takes lines that the template had in another.
 */
export function rewriteCell(
  cell: CellText,
  here: readonly Piece[],
  lineages: ReadonlyMap<string, Lineage>,
  sources: readonly string[],
  isJoined: boolean
): Rewriting {
  const lineageOf = ({ key }: Piece) => lineages.get(key)!;
  const shares = here.map(piece => ({
    piece,
    ...shareOf(piece, lineageOf(piece).pieces, writtenAs(piece, lineageOf(piece)))
  }));
  const [base, revised] = [joined(shares.map(s => s.before)), joined(shares.map(s => s.after))];
  const edited = linesOf(joinText(cell.source));
  const own = here.find(({ isInOtherCell }) => !isInOtherCell);
  const living = here.filter(piece => lineageOf(piece).after);
  const changesProse = here.some(
    (piece, at) =>
      lineageOf(piece).after?.raw.cell_type === 'markdown' &&
      !isSameJson(shares[at].before, shares[at].after)
  );
  // Prose is not escaped for code, and in the user's own cell equal lines may be a coincidence.
  const isRisky =
    (cell.cell_type === 'code' && changesProse) || (!own && living.length < here.length);
  const doubt = own?.base.isSure === false ? 'mine' : isRisky ? 'theirs' : undefined;

  const siblings = here
    .flatMap(piece => lineageOf(piece).pieces)
    .flatMap(({ index }) => (index === here[0].index ? [] : sources[index]));
  const parts =
    doubt || isSameJson(base, edited)
      ? mergeLines(base, edited, revised, { doubt })
      : mergeCell({
          ...swapsIn(here, lineages, cell.cell_type === 'code'),
          base,
          edited,
          revised,
          siblings,
          isJoined
        });

  const shown = own && (living.includes(own) ? own : living[0]);
  const written = new Set(base);
  const settled = living.filter(piece => piece === own || lineageOf(piece).pieces[0].isInOtherCell);
  return {
    cell: settled.map(lineageOf).reduce(withSettings, cell),
    parts,
    shares: doubt ? [] : shares,
    shows: shown && { key: shown.key, written: writtenAs(shown, lineageOf(shown)) },
    isObsolete: own !== undefined && living.length === 0,
    isEdited: doubt === 'mine' || edited.some(line => line.trim() !== '' && !written.has(line))
  };
}
