import { HISTOGRAM_MIME_TYPE } from '../histogram/counts/mime.js';
import { checkNotebook } from '../notebook/ipynb.js';
import type { Notebook } from '../notebook/types.js';
import type { ReportOptions } from './options.js';
import { selectCells, selectedNotebook } from './selection.js';
import { completeOptions, withoutSettings } from './settings.js';

/**
 * A new notebook with only what a report of it would hold: no Coda, nothing that tags or `options`
 * leave out, and no record of a template's values. `convertNbToPy` makes a script of it.
 *
 * @example
 * await writeFile('public.ipynb', writeNotebook(await exportNotebook(notebook)));
 */
export async function exportNotebook(
  notebook: Notebook,
  options: ReportOptions = {}
): Promise<Notebook> {
  const checked = checkNotebook(notebook, options.fileName);
  const complete = completeOptions(options, checked.metadata);
  const selection = selectCells(checked.cells, complete);
  const exported = structuredClone(withoutSettings(selectedNotebook(checked, selection)));

  for (const [index, cell] of exported.cells.entries()) {
    options.signal?.throwIfAborted();
    // JupyterLab believes this flag, and trust is for the receiver to give.
    delete cell.metadata.trusted;
    const outputs = cell.cell_type === 'code' ? cell.outputs : [];
    for (const [at, output] of outputs.entries()) {
      if ('data' in output && HISTOGRAM_MIME_TYPE in output.data) {
        const { exportHistogramOutput } = await import('./histogram.js');
        outputs[at] = await exportHistogramOutput(output, complete.shownBinsOnly, message =>
          options.onWarning?.({ cell: selection.kept[index].position, message })
        );
      }
    }
    await options.onProgress?.(index + 1, exported.cells.length);
  }
  return exported;
}
