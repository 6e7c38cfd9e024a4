/** The Coda of an open notebook. */
import type { INotebookModel, Notebook } from '@jupyterlab/notebook';
import type { TranslationBundle } from '@jupyterlab/translation';
import { findCoda, type CodaShare } from '../../core/notebook/coda.js';
import { section } from '../../core/notebook/metadata.js';
import type { Cell } from '../../core/notebook/types.js';

export function codaShares(model: INotebookModel): CodaShare[] {
  const cells = model.sharedModel.cells.map(cell => ({
    cell_type: cell.cell_type as Cell['cell_type'],
    source: cell.getSource(),
    metadata: { title: cell.getMetadata('title') }
  }));
  const { codaToEnd } = section(section(model.metadata, 'slotbook'), 'report');
  return findCoda(cells, { toEnd: codaToEnd === true });
}

/** Ends the notebook with a Coda, unless it does already, and puts the cursor in its last cell. */
export async function addCoda(notebook: Notebook, trans: TranslationBundle): Promise<void> {
  const { model } = notebook;
  if (!model) {
    return;
  }
  if (codaShares(model).at(-1)?.extent !== 'whole') {
    const note = trans.__('The cells below run with the notebook, and no export holds them.');
    model.sharedModel.insertCells(model.cells.length, [
      { cell_type: 'markdown', source: `# Coda\n\n${note}` },
      { cell_type: 'code', source: '', metadata: { trusted: true } }
    ]);
  }
  notebook.deselectAll();
  notebook.activeCellIndex = model.cells.length - 1;
  await notebook.scrollToItem(notebook.activeCellIndex).catch(() => undefined);
  notebook.mode = 'edit';
  notebook.activate();
}
