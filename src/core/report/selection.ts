/** Decides what an export holds. Every format starts here, so all leave out the same. */
import { SlotbookError } from '../errors.js';
import { findCoda, outsideCoda } from '../notebook/coda.js';
import { tagsOf, visibilityOf } from '../notebook/tags.js';
import { joinText, type Cell } from '../notebook/types.js';
import { didYouMean } from '../text/suggestion.js';
import type { ReportOptions, ReportView } from './options.js';

/** Why a cell is left out. */
export type Omission = 'coda' | 'tag' | 'view' | 'code';

export interface CellSelection {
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

export function selectCells(cells: readonly Cell[], options: ReportOptions): CellSelection {
  const views = chooseViews(options);
  const coda = options.keepCoda ? [] : findCoda(cells, { toEnd: options.codaToEnd });

  function remainder(cell: Cell | undefined): Cell | Omission {
    if (!cell) {
      return 'coda';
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
    const outputs = visibility.output === 'omit' ? [] : cell.outputs;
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
    views
  };
  cells.forEach((original, index) => {
    const cell = remainder(options.keepCoda ? original : outsideCoda(original, coda[index]));
    if (typeof cell === 'string') {
      selection.omitted[cell]++;
    } else {
      selection.kept.push({ cell, position: index + 1 });
    }
  });
  return selection;
}
