/** Python's `convert_py_to_nb`. */
import { convertPyToNb } from '../../../core/notebook/convert.js';
import { writeNotebook } from '../../../core/notebook/ipynb.js';
import { joinText, type Cell } from '../../../core/notebook/types.js';
import { exportNotebook } from '../../../core/report/notebook.js';
import { executeNotebook } from '../../kernel/local-runner.js';
import type { Call } from '../call.js';
import { reformat } from '../reformat.js';

interface Conversion {
  text: string;
  title: string | null;
  execute: boolean;
  reformat: boolean;
}

/** DP Wizard Templates' width, which fits on paper. */
const LINE_LENGTH = 74;

function withoutPipOutput(cell: Cell): Cell {
  const installs = /^.*pip install/.test(joinText(cell.source));
  return cell.cell_type === 'code' && installs ? { ...cell, outputs: [] } : cell;
}

export default async function convert(given: Conversion, { signal, warn }: Call): Promise<string> {
  const text = given.reformat ? await reformat(given.text, LINE_LENGTH) : given.text;
  const unrun = convertPyToNb(text, { title: given.title ?? undefined });
  const notebook = given.execute
    ? await executeNotebook(unrun, { signal, onWarning: warn })
    : unrun;
  const cells = notebook.cells.map(withoutPipOutput);
  // A program written for DP Wizard Templates counts on all below the Coda being private.
  const exported = await exportNotebook(
    { ...notebook, cells },
    { codaToEnd: true, onWarning: ({ cell, message }) => warn(`cell ${cell}: ${message}`) }
  );
  return writeNotebook(exported);
}
