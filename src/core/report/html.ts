import { cellsOutsideCoda } from '../notebook/coda.js';
import { checkNotebook } from '../notebook/ipynb.js';
import type { Cell, Notebook } from '../notebook/types.js';
import { renderCell } from './cell.js';
import { Draft } from './draft.js';
import type { ReportOptions } from './options.js';
import { findBokehLoader } from './outputs/scripted.js';
import { renderPage } from './page.js';
import { selectCells, selectedNotebook } from './selection.js';
import { completeOptions } from './settings.js';
import { viewClasses } from './views.js';

export async function renderReport(json: Notebook, given: ReportOptions): Promise<string> {
  const notebook = checkNotebook(json, given.fileName);
  const options = completeOptions(given, notebook.metadata);
  const selection = selectCells(notebook.cells, options);
  const { cells, metadata } = selectedNotebook(notebook, selection);
  const draft = new Draft(options, metadata);
  if (options.trust) {
    // The library is no part of its cell, which is often left out with the other imports.
    const toEnd = options.codaToEnd;
    draft.bokehLoader =
      findBokehLoader(cells) ?? findBokehLoader(cellsOutsideCoda(notebook.cells, { toEnd }));
  }

  const byPosition = new Map<number, Cell>();
  let body = '';
  for (const [index, cell] of cells.entries()) {
    options.signal?.throwIfAborted();
    draft.position = selection.kept[index].position;
    byPosition.set(draft.position, cell);
    body += await renderCell(cell, viewClasses(cell, selection.views), draft);
    await options.onProgress?.(index + 1, cells.length);
  }
  return renderPage(body, byPosition, selection.views, draft);
}
