/** For nbconvert's preprocessor, which has taken the Coda out: the rest of what an export leaves out. */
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
  return writeNotebook(await exportNotebook(readNotebook(text), options));
}
