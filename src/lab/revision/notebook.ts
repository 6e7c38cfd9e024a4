import type { INotebookModel } from '@jupyterlab/notebook';
import type { PartialJSONValue } from '@lumino/coreutils';
import { section } from '../../core/notebook/metadata.js';
import type { Cell, Metadata } from '../../core/notebook/types.js';
import type { CellText, Revision } from '../../core/revision/plan.js';
import { endUndoStep } from '../templates/notebook.js';

type SharedNotebook = INotebookModel['sharedModel'];

/** The cells without their outputs, which may be large. */
export function readCells({ sharedModel }: INotebookModel): CellText[] {
  return sharedModel.cells.map(cell => ({
    cell_type: cell.cell_type as Cell['cell_type'],
    source: cell.getSource(),
    metadata: cell.getMetadata() as Metadata
  }));
}

/** Applies a revision as one undo step, and says how many cells it changed and cleared. */
export function applyRevision(
  model: INotebookModel,
  { changes, additions, record }: Revision
): { changed: number; cleared: number } {
  const shared = model.sharedModel;
  // The list of cells is not brought up to date inside a transaction.
  const cells = [...shared.cells];
  const counts = { changed: additions.length, cleared: 0 };
  model.setMetadata('slotbook', { ...section(model.metadata, 'slotbook'), record });

  endUndoStep(shared);
  shared.transact(() => {
    for (const { index, source, record: own, stale } of changes.filter(({ remove }) => !remove)) {
      const cell = cells[index];
      if (source !== undefined && source !== cell.getSource()) {
        cell.setSource(source);
        counts.changed++;
      }
      if (own === null) {
        cell.deleteMetadata('slotbook');
      } else if (own) {
        cell.setMetadata('slotbook', { ...own } as PartialJSONValue);
      }
      if (
        stale &&
        'setOutputs' in cell &&
        (cell.getOutputs().length > 0 || cell.execution_count !== null)
      ) {
        counts.cleared += Math.min(1, cell.getOutputs().length);
        cell.setOutputs([]);
        cell.execution_count = null;
      }
    }
    // From the end, so that earlier indices hold.
    const removed = new Set(changes.filter(({ remove }) => remove).map(({ index }) => index));
    counts.changed += removed.size;
    for (const index of [...new Set([...removed, ...additions.map(each => each.index)])].sort(
      (a, b) => b - a
    )) {
      if (removed.has(index)) {
        shared.deleteCell(index);
      }
      const added = additions
        .filter(each => each.index === index)
        .map(({ cell: { id: _id, ...cell } }) => cell);
      shared.insertCells(index, added as Parameters<SharedNotebook['insertCells']>[1]);
    }
  });
  endUndoStep(shared);
  return counts;
}
