import type { Notebook } from '../notebook/types.js';
import type { ReportOptions } from './options.js';

export { exportNotebook } from './notebook.js';
export type {
  BrandFile,
  ReportOptions,
  ReportSettings,
  ReportView,
  ReportWarning
} from './options.js';

/**
 * A notebook as one HTML page that works offline. The Coda is stripped, and outputs are untrusted
 * unless `trust` is set. Equal notebooks and options give equal pages, wherever this runs.
 *
 * @example
 * const html = await convertNbToHtml(notebook, { code: 'fold', onWarning: console.warn });
 */
export async function convertNbToHtml(
  notebook: Notebook,
  options: ReportOptions = {}
): Promise<string> {
  const { renderReport } = await import('./html.js');
  return renderReport(notebook, options);
}
