/**
 * Clearing stale results so that an undo brings them back.
 *
 * A run is outside undo. If the clearing were inside it, an undo after the next run would put the
 * old outputs beside the new. So the results are kept with the undo step, and swapped by hand.
 */
import { CodeCell } from '@jupyterlab/cells';
import type { INotebookModel, NotebookPanel } from '@jupyterlab/notebook';
import type { IOutput } from '@jupyterlab/nbformat';
import type { PartialJSONValue } from '@lumino/coreutils';
import { RESULTS_KEY } from '../../core/markdown/results.js';

export type SharedNotebook = INotebookModel['sharedModel'];
export type SharedCell = SharedNotebook['cells'][number];

/** What running one cell has left in it. */
interface Results {
  id: string;
  outputs?: IOutput[];
  count?: number | null;
  trusted?: boolean;
  inline?: PartialJSONValue;
}

interface UndoStep {
  meta: Map<unknown, unknown>;
}

/** The part of Yjs's undo manager that is used here. */
export interface UndoManager {
  undoStack: UndoStep[];
  redoStack: UndoStep[];
  on(
    name: 'stack-item-popped',
    listener: (event: { stackItem: UndoStep; type: 'undo' | 'redo' }) => void
  ): void;
}

export const undoManagerOf = (shared: SharedNotebook): UndoManager | undefined =>
  (shared as { undoManager?: UndoManager }).undoManager;

const KEPT = Symbol('results');
const followed = new WeakSet<UndoManager>();

/** Gives cells the results `wanted`, and returns those that they had. */
function swap(model: INotebookModel, wanted: readonly Results[]): Results[] {
  const cells = new Map(Array.from(model.cells, cell => [cell.id, cell]));
  return wanted.flatMap(({ id, outputs = [], count = null, trusted, inline }): Results | [] => {
    const cell = cells.get(id);
    const shared = cell?.sharedModel as SharedCell | undefined;
    if (!cell || !shared) {
      return [];
    }
    if (!('setOutputs' in shared)) {
      const had = { id, inline: shared.getMetadata(RESULTS_KEY) };
      if (inline === undefined) {
        shared.deleteMetadata(RESULTS_KEY);
      } else {
        shared.setMetadata(RESULTS_KEY, inline);
      }
      return had;
    }
    const had = {
      id,
      outputs: shared.getOutputs(),
      count: shared.execution_count,
      trusted: cell.trusted
    };
    shared.setOutputs([]);
    // A run trusts its cell, and that must not extend to outputs that came with the file.
    cell.trusted = trusted ?? cell.trusted;
    if (!cell.trusted) {
      shared.deleteMetadata('trusted');
    }
    shared.setOutputs(outputs);
    shared.execution_count = count;
    return had;
  });
}

/** What a cell that is still running would write comes from its earlier code. */
function stopListening({ content }: NotebookPanel, ids: readonly string[]): void {
  for (const widget of content.widgets.filter(({ model }) => ids.includes(model.id))) {
    if (widget instanceof CodeCell) {
      widget.outputArea.future?.dispose();
    }
  }
}

/** Clears the cells `ids` with the last undo step, and says how many of them had results. */
export function clearResults(panel: NotebookPanel, ids: readonly string[]): number {
  const { model } = panel.context;
  const manager = undoManagerOf(model.sharedModel);
  stopListening(panel, ids);
  const had = swap(
    model,
    ids.map(id => ({ id }))
  );
  manager?.undoStack.at(-1)?.meta.set(KEPT, had);
  if (manager && !followed.has(manager)) {
    followed.add(manager);
    manager.on('stack-item-popped', ({ stackItem, type }) => {
      const kept = stackItem.meta.get(KEPT) as Results[] | undefined;
      if (kept) {
        stopListening(
          panel,
          kept.map(({ id }) => id)
        );
        const replaced = swap(model, kept);
        (type === 'undo' ? manager.redoStack : manager.undoStack).at(-1)?.meta.set(KEPT, replaced);
      }
    });
  }
  return had.filter(({ outputs, inline }) => outputs?.length || inline !== undefined).length;
}
