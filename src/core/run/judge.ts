/** What the author should know of a notebook before its report is sent. */
import type { Notebook } from '../notebook/types.js';
import { warningText } from '../report/options.js';
import { completeOptions } from '../report/settings.js';
import { unrunWarnings } from '../report/unrun.js';
import { isPage, type RunRequest } from './request.js';

export function judge(notebook: Notebook, request: RunRequest): string[] {
  const { outputs, report, exportOf, mayBeUnrun } = request;
  // Whoever gets a notebook or a script can run it, and to fill without running is a choice.
  if (exportOf === undefined || mayBeUnrun || !outputs.some(isPage)) {
    return [];
  }
  const options = completeOptions({ ...report, fileName: exportOf }, notebook.metadata);
  return unrunWarnings(notebook.cells, options).map(warningText);
}
