/** Decides what an export holds. Every format starts here, so all leave out the same. */
import { SlotbookError } from '../errors.js';
import { findCoda, outsideCoda } from '../notebook/coda.js';
import { withoutNotes } from '../notebook/notes.js';
import { withoutConcealed, type Concealment } from '../notebook/quarto/concealed.js';
import type { TargetFormat } from '../notebook/quarto/conditions.js';
import { withQuartoTags } from '../notebook/quarto/options.js';
import { shownOutputs, tagsOf, visibilityOf } from '../notebook/tags.js';
import { joinText, type Cell } from '../notebook/types.js';
import { didYouMean } from '../text/suggestion.js';
import type { ReportOptions, ReportView } from './options.js';

export interface SelectionOptions extends ReportOptions {
  /** What Quarto's `when-format` is compared with. A PDF is otherwise made as any page is. */
  target?: TargetFormat;
}

/** Why a cell is left out. */
export type Omission = 'coda' | 'tag' | 'view' | 'code';

export interface CellSelection extends Omit<Concealment, 'shown'> {
  /** What remains of the cells, each with its position in the notebook, from 1. */
  kept: { cell: Cell; position: number }[];
  omitted: Record<Omission, number>;
  /** The views that the export holds. */
  views: ReportView[];
}

export function isInView(cell: Cell, { include = [], exclude = [] }: ReportView): boolean {
  const tags = tagsOf(cell);
  const has = (tag: string): boolean => tags.includes(tag);
  return (!include.length || include.some(has)) && !exclude.some(has);
}

function chooseViews({ views = [], view }: ReportOptions): ReportView[] {
  const chosen = views.filter(({ name }) => view === undefined || name === view);
  if (view !== undefined && !chosen.length) {
    const names = views.map(({ name }) => name);
    const hint = names.length ? ` The views are ${names.join(', ')}.` : ' It has no views.';
    throw new SlotbookError(`The report has no view "${view}".${didYouMean(view, names) || hint}`);
  }
  return chosen;
}

export function selectCells(cells: readonly Cell[], options: SelectionOptions): CellSelection {
  const views = chooseViews(options);
  const coda = options.keepCoda ? [] : findCoda(cells, { toEnd: options.codaToEnd });
  const outside = withQuartoTags(cells).map((cell, index) =>
    options.keepCoda ? cell : outsideCoda(cell, coda[index])
  );
  const { shown, concealed, unclosed } = withoutConcealed(outside, options.target ?? 'html');

  function remainder(index: number): Cell | Omission {
    const cell = shown[index];
    if (!cell) {
      return outside[index] ? 'tag' : 'coda';
    }
    const visibility = visibilityOf(cell);
    if (visibility.cell === 'omit') {
      return 'tag';
    }
    if (views.length && !views.some(view => isInView(cell, view))) {
      return 'view';
    }
    if (cell.cell_type !== 'code') {
      return visibility.input === 'omit' ? 'tag' : cell;
    }
    const outputs = withoutNotes(shownOutputs(cell));
    if (visibility.input !== 'omit' && options.code !== 'omit') {
      return { ...cell, outputs };
    }
    if (outputs.length) {
      return { ...cell, outputs, source: '' };
    }
    return visibility.input === 'omit' && joinText(cell.source) ? 'tag' : 'code';
  }

  const selection: CellSelection = {
    kept: [],
    omitted: { coda: 0, tag: 0, view: 0, code: 0 },
    concealed,
    unclosed,
    views
  };
  cells.forEach((_, index) => {
    const cell = remainder(index);
    if (typeof cell === 'string') {
      selection.omitted[cell]++;
    } else {
      selection.kept.push({ cell, position: index + 1 });
    }
  });
  return selection;
}
