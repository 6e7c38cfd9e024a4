import path from 'node:path';
import { convertPyToNb } from '../../core/notebook/convert.js';
import { checkNotebookSize, readNotebook } from '../../core/notebook/ipynb.js';
import { exportText } from '../../core/report/formats.js';
import { nameOf, readText } from '../files/read.js';
import type { ReportFlags } from './definitions/report.js';
import { EXPORT_FORMATS, type NotebookFormat, type OutputFlags } from './flags.js';
import { checkOutput, writeOutput } from './output.js';
import { reportOptions } from './report.js';
import { say } from './terminal.js';
import { formatOf } from './usage.js';

export async function exportFile(
  file: string,
  flags: OutputFlags<NotebookFormat> & ReportFlags
): Promise<void> {
  const { output, force } = flags;
  const format = formatOf(output, flags.to, EXPORT_FORMATS);
  checkOutput(output, { force, inputs: [file] });

  const fileName = nameOf(file);
  const text = await readText(file, checkNotebookSize);
  const notebook = /\.py$/i.test(file)
    ? convertPyToNb(text, { fileName })
    : readNotebook(text, fileName);
  const options = reportOptions(flags, { fileName, folder: path.dirname(file), warn: say });
  return writeOutput(output, await exportText(notebook, `.${format}`, options), { force });
}
