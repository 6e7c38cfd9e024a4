import type { Cell } from '@jupyterlab/cells';
import { type Notebook, NotebookActions, type NotebookPanel } from '@jupyterlab/notebook';
import type { TranslationBundle } from '@jupyterlab/translation';
import { mayHoldExpressions } from '../../core/markdown/expressions-syntax.js';
import type { ValuedCells } from './cells.js';

/** A cell that has never been on screen has no parent, so only `notebook` tells whose it is. */
interface CellRun {
  notebook: Notebook;
  cell: Cell;
  success?: boolean;
}

function isValued({ model }: Cell): boolean {
  return model.type === 'markdown' && mayHoldExpressions(model.sharedModel.getSource());
}

/** Evaluates and shows a notebook's inline expressions. Nothing more loads until it has some. */
export function watchExpressions(panel: NotebookPanel, trans: TranslationBundle): void {
  let cells: ValuedCells | undefined;
  let scheduled = 0;
  /** Cells that were run with no kernel, which the code cells of the same run may yet start. */
  let waiting: Cell[] = [];
  let isRunningCode = false;

  async function load(): Promise<ValuedCells> {
    const { ValuedCells } = await import('./cells.js');
    return (cells ??= new ValuedCells(panel, trans));
  }

  async function update(): Promise<void> {
    for (const cell of panel.content.widgets.filter(isValued)) {
      (cells ?? (await load())).show(cell);
    }
  }

  function run(cell: Cell): void {
    // Run All queues every cell at once, so the request must go now to keep its place.
    if (cells) {
      return cells.run(cell);
    }
    const before = scheduled;
    void load().then(loaded => (scheduled === before ? loaded.run(cell) : loaded.clear(cell)));
  }

  /** Text that is only rendered again keeps its values. Among code that runs, they would be old. */
  function clearWaiting(): void {
    (isRunningCode ? waiting : []).forEach(cell => cells?.clear(cell));
  }

  function onScheduled(_: unknown, { notebook, cell }: CellRun): void {
    if (notebook === panel.content) {
      const isAbove = (other: Cell) =>
        notebook.widgets.indexOf(other) < notebook.widgets.indexOf(cell);
      isRunningCode = true;
      clearWaiting();
      waiting.filter(isAbove).forEach(run);
      waiting = waiting.filter(other => !isAbove(other));
      scheduled++;
    }
  }

  function onRun(_: unknown, { notebook, cell, success }: CellRun): void {
    if (notebook !== panel.content) {
      return;
    }
    if (!success) {
      waiting = [];
    } else if (isValued(cell) && !panel.sessionContext.session?.kernel) {
      waiting.push(cell);
      clearWaiting();
    } else if (isValued(cell)) {
      run(cell);
    }
  }

  function onAllRun(_: unknown, { notebook }: Pick<CellRun, 'notebook'>): void {
    if (notebook === panel.content) {
      isRunningCode = false;
      waiting.splice(0).forEach(run);
    }
  }

  NotebookActions.executionScheduled.connect(onScheduled, panel);
  NotebookActions.executed.connect(onRun, panel);
  NotebookActions.selectionExecuted.connect(onAllRun, panel);
  panel.content.modelContentChanged.connect(update, panel);
  void panel.context.ready.then(update);
}
