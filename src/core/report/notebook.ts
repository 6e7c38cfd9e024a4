/** The exports that are notebooks again: an `.ipynb`, and the cells of a script. */
import { SlotbookError } from '../errors.js';
import { HISTOGRAM_MIME_TYPE } from '../histogram/counts/mime.js';
import { convertNbToPy } from '../notebook/script-writer.js';
import { joinText, type Notebook } from '../notebook/types.js';
import { preparePublication } from './publication.js';
import { guardExport } from './guard.js';
import type { ReportOptions } from './options.js';
import { withoutSettings } from './settings.js';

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
  const publication = preparePublication(notebook, options, 'ipynb');
  const { selection, options: complete } = publication;
  const exported = structuredClone(withoutSettings(publication.notebook));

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
  await guardExport(JSON.stringify(exported), publication);
  return exported;
}

/** A script has no outputs, so a cell whose code is left out has no place in it. */
export async function exportScript(notebook: Notebook, options: ReportOptions): Promise<string> {
  const publication = preparePublication(notebook, options, 'py');
  const exported = withoutSettings(publication.notebook);
  const cells = exported.cells.filter(cell => joinText(cell.source).trim());
  const omitsCode = publication.options.code === 'omit';
  const advice = 'Export it with code shown, or as .html.';
  if (!cells.length && publication.original.cells.some(cell => joinText(cell.source).trim())) {
    const cause = omitsCode ? `code is left out. ${advice}` : 'every cell is left out.';
    throw new SlotbookError(
      `A script of ${options.fileName ?? 'the notebook'} would be empty, since ${cause}`
    );
  }
  if (omitsCode) {
    const message = `The script holds only prose, since code is left out. ${advice}`;
    options.onWarning?.({ cell: 0, message });
  }
  const script = convertNbToPy({ ...exported, cells });
  await guardExport(script, publication);
  return script;
}
