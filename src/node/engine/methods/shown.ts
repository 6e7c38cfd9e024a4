/** For nbconvert's preprocessor, which has taken the Coda out: the rest of what an export leaves out. */
import { showValues } from '../../../core/markdown/results.js';
import { readNotebook, writeNotebook } from '../../../core/notebook/ipynb.js';
import type { TargetFormat } from '../../../core/notebook/quarto/conditions.js';
import { exportNotebook } from '../../../core/report/notebook.js';
import type { SelectionOptions } from '../../../core/report/selection.js';

interface Params {
  text: string;
  target: TargetFormat;
}

export default async function shown({ text, target }: Params): Promise<string> {
  const options: SelectionOptions = { keepCoda: true, target };
  const exported = await exportNotebook(readNotebook(text), options);
  // A notebook keeps its expressions, so that it can run again.
  const cells = target === 'ipynb' ? exported.cells : exported.cells.map(cell => showValues(cell));
  return writeNotebook({ ...exported, cells });
}
