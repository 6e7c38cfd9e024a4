/** What JupyterLab knows of a notebook's runs and the notebook does not record. */
import { NotebookActions, type INotebookModel, type NotebookPanel } from '@jupyterlab/notebook';

const lastRuns = new WeakMap<INotebookModel, Date>();

/** From here on, notes when each notebook last ran code. */
export function watchRuns(): void {
  NotebookActions.executed.connect((_, { notebook, cell }) => {
    if (notebook.model && !cell.isDisposed && cell.model.type === 'code') {
      lastRuns.set(notebook.model, new Date());
    }
  });
}

export function lastRunOf(model: INotebookModel): Date | undefined {
  return lastRuns.get(model);
}

export function isRunning({ context }: NotebookPanel): boolean {
  const states = context.model.sharedModel.cells.map(cell =>
    'executionState' in cell ? cell.executionState : undefined
  );
  // Before JupyterLab 4.3 a cell has no state. The kernel is also busy for a widget's sake.
  return states.some(Boolean)
    ? states.includes('running')
    : context.sessionContext.session?.kernel?.status === 'busy';
}
