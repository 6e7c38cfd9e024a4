/** What each output of a request holds. */
import { writeNotebook } from '../notebook/ipynb.js';
import { convertNbToPy } from '../notebook/script-writer.js';
import type { Notebook } from '../notebook/types.js';
import { warningText, type ReportOptions } from '../report/options.js';
import { baseName, type FileContent } from './files.js';
import {
  isPage,
  type OutputFile,
  type RunContext,
  type RunHost,
  type RunRequest
} from './request.js';

/** `notebook` is the request's, after any run. */
export async function render(
  notebook: Notebook,
  { source, outputs, report, execute, exportOf }: RunRequest,
  host: RunHost,
  { signal, warn }: RunContext & { warn(message: string): void }
): Promise<FileContent[]> {
  async function contentFor({ path, format }: OutputFile): Promise<FileContent> {
    if (!isPage({ format }) && exportOf === undefined) {
      // A script is for reading, so it has no record of values.
      return format === 'py'
        ? convertNbToPy('template' in source ? source.notebook : notebook)
        : writeNotebook(notebook);
    }
    const options: ReportOptions = {
      ...report,
      ...host.pageOptions,
      signal,
      fileName: exportOf ?? baseName(path),
      ranAt: execute && new Date(),
      onWarning: warning => warn(warningText(warning))
    };
    const { exportText } = await import('../report/formats.js');
    const text = await exportText(notebook, format === 'pdf' ? '.html' : `.${format}`, options);
    return format === 'pdf' ? host.print!(text, { signal, warn }) : text;
  }

  const contents: FileContent[] = [];
  for (const output of outputs) {
    contents.push(await contentFor(output));
  }
  return contents;
}
