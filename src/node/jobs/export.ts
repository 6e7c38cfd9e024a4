import path from 'node:path';
import { UsageError } from '../../core/errors.js';
import { convertPyToNb } from '../../core/notebook/convert.js';
import { checkNotebookSize, readNotebook } from '../../core/notebook/ipynb.js';
import { IN_MEMORY, makeReport } from '../../core/run/pipeline.js';
import type { Outcome, OutputFormat } from '../../core/run/request.js';
import { checkOutput } from '../files/output.js';
import { nameOf, readText } from '../files/read.js';
import type { ExportOptions } from './options.js';
import { EXPORT_FORMATS, outputFormat } from './outputs.js';
import { localHost, runOptions } from './run.js';

export interface ExportRequest extends ExportOptions {
  /** An `.ipynb`, a `.py`, or `-` for a notebook on stdin. */
  file?: string;
  /** In place of `file`: the text of an `.ipynb`. */
  text?: string;
  /** Without it, nothing is written. */
  output?: string;
  mayBeUnrun?: boolean;
}

export async function runExport(
  request: ExportRequest,
  signal?: AbortSignal
): Promise<Outcome & { format: OutputFormat }> {
  const { file = 'notebook', output, force, mayBeUnrun } = request;
  const format = outputFormat(output ?? '-', request.to, EXPORT_FORMATS);
  if (output !== undefined) {
    checkOutput(output, { force, inputs: [request.file] });
  } else if (format === 'py' || format === 'pdf') {
    throw new UsageError(`A .${format} file needs an output.`);
  }
  // A copy to share heeds the same options as a page.
  const options = runOptions(request, [{ format }, { format: 'html' }]);
  const exportOf = nameOf(file);
  const text = request.text ?? (await readText(file, checkNotebookSize));
  const source = /\.py$/i.test(file)
    ? convertPyToNb(text, { fileName: exportOf })
    : readNotebook(text, exportOf);
  const outcome = await makeReport(
    { ...options, source, exportOf, mayBeUnrun, outputs: [{ path: output ?? '-', format }] },
    localHost({ ...request, cwd: path.dirname(file) }, [request.file]),
    { ...(output === undefined && IN_MEMORY), signal }
  );
  return { ...outcome, format };
}
