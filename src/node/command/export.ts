import path from 'node:path';
import { convertPyToNb } from '../../core/notebook/convert.js';
import { checkNotebookSize, readNotebook } from '../../core/notebook/ipynb.js';
import type { Notebook } from '../../core/notebook/types.js';
import { nameOf, readText } from '../files/read.js';
import type { ReportFlags } from './definitions/report.js';
import { EXPORT_FORMATS, type NotebookFormat, type OutputFlags } from './flags.js';
import { checkOutput, writeOutput } from '../files/output.js';
import { renderExport, warnOfUnrun } from './report.js';
import { say } from './terminal.js';
import { formatOf } from './usage.js';

/** An `.ipynb`, a `.py`, or a notebook on stdin for `-`. */
export async function readNotebookFile(file: string): Promise<Notebook> {
  const fileName = nameOf(file);
  const text = await readText(file, checkNotebookSize);
  return /\.py$/i.test(file) ? convertPyToNb(text, { fileName }) : readNotebook(text, fileName);
}

export async function exportFile(
  file: string,
  flags: OutputFlags<NotebookFormat> & ReportFlags
): Promise<void> {
  const { output, force } = flags;
  const format = formatOf(output, flags.to, EXPORT_FORMATS);
  checkOutput(output, { force, inputs: [file] });

  const notebook = await readNotebookFile(file);
  const origin = { fileName: nameOf(file), folder: path.dirname(file), warn: say };
  // Whoever gets a notebook or a script can run it.
  if (format !== 'py' && format !== 'ipynb') {
    await warnOfUnrun(notebook, flags, origin);
  }
  return writeOutput(output, await renderExport(notebook, format, flags, origin), { force });
}
