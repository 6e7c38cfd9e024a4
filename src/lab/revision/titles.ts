import type { INotebookModel } from '@jupyterlab/notebook';
import { section } from '../../core/notebook/metadata.js';
import type { Metadata } from '../../core/notebook/types.js';
import { withShownTitles } from '../../core/revision/titles.js';
import { undoManagerOf } from './results.js';

const followed = new WeakSet<INotebookModel>();

/** From now on, an undo or a redo of a revision takes the report's titles along. */
export function followUndo(model: INotebookModel): void {
  if (followed.has(model)) {
    return;
  }
  followed.add(model);
  const shared = model.sharedModel;
  undoManagerOf(shared)?.on('stack-item-popped', () => {
    const slotbook = section(model.metadata, 'slotbook');
    const cells = shared.cells.map(cell => ({ metadata: cell.getMetadata() as Metadata }));
    const shown = withShownTitles(slotbook, cells);
    if (shown !== slotbook) {
      model.setMetadata('slotbook', shown);
    }
  });
}
