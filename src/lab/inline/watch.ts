import type { Cell } from '@jupyterlab/cells';
import { NotebookActions, type NotebookPanel } from '@jupyterlab/notebook';
import type { TranslationBundle } from '@jupyterlab/translation';
import { mayHoldExpressions } from '../../core/markdown/expressions-syntax.js';
import type { ValuedCells } from './cells.js';

function isValued({ model }: Cell): boolean {
  return model.type === 'markdown' && mayHoldExpressions(model.sharedModel.getSource());
}

/** Evaluates and shows a notebook's inline expressions. Nothing more loads until it has some. */
export function watchExpressions(panel: NotebookPanel, trans: TranslationBundle): void {
  let cells: ValuedCells | undefined;
  let scheduled = 0;

  async function load(): Promise<ValuedCells> {
    const { ValuedCells } = await import('./cells.js');
    return (cells ??= new ValuedCells(panel, trans));
  }

  async function update(): Promise<void> {
    for (const cell of panel.content.widgets.filter(isValued)) {
      (cells ?? (await load())).show(cell);
    }
  }

  function onRun(_: unknown, { cell }: { cell: Cell }): void {
    if (cell.parent !== panel.content || !isValued(cell)) {
      return;
    }
    // Run All queues every cell at once, so the request must go now to keep its place.
    if (cells) {
      return cells.run(cell);
    }
    const before = scheduled;
    void load().then(loaded => (scheduled === before ? loaded.run(cell) : loaded.clear(cell)));
  }

  NotebookActions.executionScheduled.connect(() => scheduled++, panel);
  NotebookActions.executed.connect(onRun, panel);
  panel.content.modelContentChanged.connect(update, panel);
  void panel.context.ready.then(update);
}
