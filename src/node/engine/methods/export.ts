import path from 'node:path';
import { convertPyToNb } from '../../../core/notebook/convert.js';
import { checkNotebookSize, readNotebook } from '../../../core/notebook/ipynb.js';
import { exportText } from '../../../core/report/formats.js';
import { exportCommand } from '../../command/definitions/export.js';
import type { ReportFlags } from '../../command/definitions/report.js';
import { EXPORT_FORMATS, type NotebookFormat, type OutputFlags } from '../../command/flags.js';
import { reportOptions } from '../../command/report.js';
import { formatOf } from '../../command/usage.js';
import { readText } from '../../files/read.js';
import { checkWritable, writeAtomically } from '../../files/write.js';
import type { Call } from '../call.js';
import { flagsFrom } from '../keywords.js';
import { keepingWarnings, type Made } from '../made.js';

/** The notebook is a `file`, or the `text` of one. */
interface Params {
  file?: string;
  text?: string;
  output: string | null;
  options: Record<string, unknown>;
}

type Flags = OutputFlags<NotebookFormat> & ReportFlags;

export default async function exportOne(params: Params, call: Call): Promise<Made> {
  const { file = 'notebook', output } = params;
  const flags = flagsFrom<Flags>(params.options, exportCommand().options);
  const format = formatOf(output ?? '-', flags.to, EXPORT_FORMATS);
  if (output) {
    checkWritable(output, { force: flags.force, inputs: [params.file] });
  }
  const text = params.text ?? (await readText(file, checkNotebookSize));
  const notebook = /\.py$/i.test(file)
    ? convertPyToNb(text, { fileName: file })
    : readNotebook(text, file);
  const { warn, warnings } = keepingWarnings(call);
  const origin = { fileName: file, folder: path.dirname(file), warn };
  const content = await exportText(notebook, `.${format}`, reportOptions(flags, origin));
  if (output) {
    call.signal.throwIfAborted();
    writeAtomically(output, content, flags);
  }
  const made = typeof content === 'string' && format !== 'py' && { [format]: content };
  return { paths: output ? [output] : [], warnings, ...made };
}
