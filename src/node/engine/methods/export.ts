import path from 'node:path';
import { readNotebook } from '../../../core/notebook/ipynb.js';
import { exportCommand } from '../../command/definitions/export.js';
import type { ReportFlags } from '../../command/definitions/report.js';
import { readNotebookFile } from '../../command/export.js';
import { EXPORT_FORMATS, type NotebookFormat, type OutputFlags } from '../../command/flags.js';
import { renderExport, warnOfUnrun } from '../../command/report.js';
import { formatOf, UsageError } from '../../command/usage.js';
import { checkWritable, writeAtomically } from '../../files/write.js';
import type { Call } from '../call.js';
import { flagsFrom } from '../keywords.js';
import { keepingWarnings, type Made } from '../made.js';

/** The notebook is a `file`, or the `text` of one. */
interface Params {
  file?: string;
  text?: string;
  output: string | null;
  /** A program that converts without running has chosen that, and is not warned of it. */
  mayBeUnrun?: boolean;
  options: Record<string, unknown>;
}

type Flags = OutputFlags<NotebookFormat> & ReportFlags;

export default async function exportOne(params: Params, call: Call): Promise<Made> {
  const { file = 'notebook', output } = params;
  const flags = flagsFrom<Flags>(params.options, exportCommand().options);
  const format = formatOf(output ?? '-', flags.to, EXPORT_FORMATS);
  if (!output && (format === 'py' || format === 'pdf')) {
    throw new UsageError(`A .${format} file needs an output.`);
  }
  if (output) {
    checkWritable(output, { force: flags.force, inputs: [params.file] });
  }
  const notebook =
    params.text === undefined ? await readNotebookFile(file) : readNotebook(params.text, file);
  const { warn, warnings } = keepingWarnings(call);
  const origin = { fileName: file, folder: path.dirname(file), warn, signal: call.signal };
  if (!params.mayBeUnrun && (format === 'html' || format === 'pdf')) {
    await warnOfUnrun(notebook, flags, origin);
  }
  const content = await renderExport(notebook, format, flags, origin);
  if (output) {
    call.signal.throwIfAborted();
    writeAtomically(output, content, flags);
  }
  const made = typeof content === 'string' && format !== 'py' && { [format]: content };
  return { paths: output ? [output] : [], warnings, ...made };
}
