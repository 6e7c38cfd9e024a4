/** What JupyterLab knows of a notebook's runs and the notebook does not record. */
import {
  NotebookActions,
  type INotebookModel,
  type INotebookTracker,
  type NotebookPanel
} from '@jupyterlab/notebook';
import type { RunRecorder } from './run-recorder.js';

const recorders = new WeakMap<object, Promise<RunRecorder>>();
const lastRuns = new WeakMap<INotebookModel, Date>();

/** From here on, notes what each notebook runs, and when. */
export function watchRuns(notebooks: INotebookTracker): void {
  notebooks.forEach(panel => void runRecorderOf(panel));
  notebooks.widgetAdded.connect((_, panel) => void runRecorderOf(panel));
  NotebookActions.executed.connect((_, { notebook, cell }) => {
    if (notebook.model && !cell.isDisposed && cell.model.type === 'code') {
      lastRuns.set(notebook.model, new Date());
    }
  });
}

/** Follows the runs of a notebook from the first call on. All views of it share one recorder. */
export function runRecorderOf({ context }: NotebookPanel): Promise<RunRecorder> {
  if (!recorders.has(context)) {
    const loading = Promise.all([import('./run-recorder.js'), context.ready]);
    recorders.set(
      context,
      loading.then(([{ RunRecorder }]) => new RunRecorder(context))
    );
  }
  return recorders.get(context)!;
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
