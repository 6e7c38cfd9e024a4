/** What every format does before it writes: choose the cells, clean them, and voice doubts. */
import { findStaleCells } from '../freshness/stale-cells.js';
import { showValues } from '../markdown/results.js';
import { findCodaDoubts } from '../notebook/coda-doubts.js';
import { checkNotebook } from '../notebook/ipynb.js';
import { withFrontMatter } from '../notebook/quarto/front-matter.js';
import {
  hasOptions,
  optionsWarning,
  withoutOptions,
  withQuartoTags
} from '../notebook/quarto/options.js';
import { withoutTraces } from '../notebook/traces.js';
import type { Cell, Metadata, Notebook } from '../notebook/types.js';
import { findBlanks } from './blanks.js';
import { withoutDebris } from './debris.js';
import type { ReportOptions, ReportWarning } from './options.js';
import { withoutUnusedColumns } from './outputs/chart-columns.js';
import { selectCells, type CellSelection } from './selection.js';
import { completeOptions } from './settings.js';

export interface Publication {
  /** With the tags and the titles that its Quarto options and front matter stand for. */
  original: Notebook;
  /** With what the notebook remembers. */
  options: ReportOptions;
  selection: CellSelection;
  /** The cells of the selection, one for one, with no trace of the rest. */
  notebook: Notebook;
}

function quartoWarnings(cells: readonly Cell[], { unclosed }: CellSelection): ReportWarning[] {
  const message = optionsWarning(cells);
  const open = 'Hidden content opens here and is never closed, so all below it is left out.';
  return [
    ...(message ? [{ cell: 0, message }] : []),
    ...(unclosed ? [{ cell: unclosed, message: open }] : [])
  ];
}

/** What can be known of an export before it is made: doubtful Codas, and blank or old values. */
export function doubtsOf(
  { cells, metadata }: { cells: readonly Cell[]; metadata: Metadata },
  selection: CellSelection,
  { keepCoda, codaToEnd }: ReportOptions
): ReportWarning[] {
  const codas = keepCoda ? [] : findCodaDoubts(cells, { toEnd: codaToEnd });
  return [
    ...codas.map(({ index, message }) => ({ cell: index + 1, message })),
    ...quartoWarnings(cells, selection),
    ...findBlanks(cells, selection),
    ...findStaleCells(cells, metadata, selection, codaToEnd)
  ];
}

/** A page shows the values of expressions in their place. Other formats do if code is left out. */
export function preparePublication(
  json: Notebook,
  given: ReportOptions,
  format: 'html' | 'ipynb' | 'py'
): Publication {
  const { cells, metadata, ...versions } = checkNotebook(json, given.fileName);
  const original = {
    ...versions,
    cells: withQuartoTags(cells),
    metadata: withFrontMatter(metadata, cells)
  };
  const options = { target: format, ...completeOptions(given, original.metadata) };
  const selection = selectCells(original.cells, options);
  const showsValues = format === 'html' || options.code === 'omit';
  doubtsOf(original, selection, options)
    // A script holds no results.
    .filter(({ code }) => !code || showsValues || format !== 'py')
    .forEach(doubt => options.onWarning?.(doubt));

  const kept = selection.kept.map(({ cell, position }) => {
    if (cell.cell_type !== 'code') {
      return showsValues ? showValues(cell) : cell;
    }
    if (format === 'html' && hasOptions(cell)) {
      return { ...cell, source: withoutOptions(cell) };
    }
    if (cell.source !== '' || format === 'py') {
      return cell;
    }
    const warn = (message: string) => options.onWarning?.({ cell: position, message });
    return { ...cell, outputs: withoutDebris(cell.outputs, original.cells[position - 1], warn) };
  });
  const notebook = withoutUnusedColumns(withoutTraces(original, kept));
  return { original, options, selection, notebook };
}
