/** What each output of a request holds. */
import { writeNotebook } from '../notebook/ipynb.js';
import { convertNbToPy } from '../notebook/script-writer.js';
import type { Notebook } from '../notebook/types.js';
import type { SelectionOptions } from '../report/selection.js';
import { baseName, type FileContent } from './files.js';
import type { RunHost } from './host.js';
import type { Candidate, RunContext } from './context.js';
import { isReport, type OutputFile, type RunRequest } from './request.js';

/** `notebook` is the request's, after any run. */
export async function render(
  notebook: Notebook,
  request: RunRequest,
  host: RunHost,
  {
    signal,
    warn,
    onProgress,
    ranAt,
    past,
    aftermath
  }: RunContext & Pick<Candidate, 'aftermath' | 'warn'>
): Promise<FileContent[]> {
  const { source, outputs, report, execute, exportOf, forPrinting } = request;
  async function contentFor({ path, format }: OutputFile): Promise<FileContent> {
    if (!isReport({ path, format }, request)) {
      // A script is for reading, so it has no record of values.
      return format === 'py'
        ? convertNbToPy('template' in source ? source.notebook : notebook)
        : writeNotebook(notebook);
    }
    const options: SelectionOptions = {
      ...report,
      ...host.pageOptions,
      ...(await past?.forPage()),
      target: format,
      signal,
      fileName: exportOf ?? baseName(path),
      ranAt: execute ? new Date() : ranAt,
      onProgress,
      variables: aftermath?.variables,
      onWarning: warn
    };
    if (forPrinting) {
      return (await import('../report/html.js')).renderReport(notebook, options, true);
    }
    const { exportText } = await import('../report/formats.js');
    const text = await exportText(notebook, format === 'pdf' ? '.html' : `.${format}`, options);
    return format === 'pdf'
      ? host.print!(text, { signal, warn: message => warn({ cell: 0, message }) })
      : text;
  }

  const contents: FileContent[] = [];
  for (const output of outputs) {
    contents.push(await contentFor(output));
  }
  return contents;
}
