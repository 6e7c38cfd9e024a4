import type { Notebook } from '../notebook/types.js';
import type { ReportOptions } from './options.js';
import { selectCells, selectedNotebook } from './selection.js';
import { completeOptions } from './settings.js';

export async function exportNotebook(
  notebook: Notebook,
  given: ReportOptions = {}
): Promise<Notebook> {
  const options = completeOptions(given, notebook.metadata);
  return structuredClone(selectedNotebook(notebook, selectCells(notebook.cells, options)));
}
