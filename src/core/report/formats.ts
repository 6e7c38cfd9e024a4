import { SlotbookError } from '../errors.js';
import { writeNotebook } from '../notebook/ipynb.js';
import type { Notebook } from '../notebook/types.js';
import { convertNbToHtml } from './index.js';
import { exportNotebook, exportScript } from './notebook.js';
import type { ReportOptions } from './options.js';

const WRITERS = {
  html: convertNbToHtml,
  ipynb: async (notebook: Notebook, options: ReportOptions) =>
    writeNotebook(await exportNotebook(notebook, options)),
  py: exportScript
};

export type ExportFormat = keyof typeof WRITERS;

/** The format that a file's name asks for. */
export function exportFormat(path: string): ExportFormat {
  const extension = /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? '';
  if (!Object.hasOwn(WRITERS, extension)) {
    throw new SlotbookError(`The name "${path}" must end in .html, .ipynb or .py.`);
  }
  return extension as ExportFormat;
}

/** The text of the export that belongs in the file `path`. */
export function exportText(
  notebook: Notebook,
  path: string,
  options: ReportOptions
): Promise<string> {
  return WRITERS[exportFormat(path)](notebook, options);
}
