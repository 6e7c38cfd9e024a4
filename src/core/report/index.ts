import type { Notebook } from '../notebook/types.js';
import type { ReportOptions } from './options.js';

export { exportNotebook } from './notebook.js';
export type { ReportOptions, ReportSettings, ReportView, ReportWarning } from './options.js';

export async function convertNbToHtml(_: Notebook, _options: ReportOptions = {}): Promise<string> {
  throw new Error('The HTML exporter is not written yet.');
}
