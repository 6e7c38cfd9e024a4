import type { Cell, ICellModel } from '@jupyterlab/cells';
import type { NotebookPanel } from '@jupyterlab/notebook';
import type { TranslationBundle } from '@jupyterlab/translation';
import { findExpressions } from '../../core/markdown/expressions.js';
import { readResults, RESULTS_KEY } from '../../core/markdown/results.js';
import { evaluationOf, resultsIn } from '../../core/notebook/evaluation.js';
import { isPython } from '../../core/notebook/language.js';
import type { Output } from '../../core/notebook/types.js';
import { showResults } from '../../ui/inline/expression-results.js';

/** The Markdown cells of one notebook that have inline expressions. */
export class ValuedCells {
  constructor(
    private readonly panel: NotebookPanel,
    private readonly trans: TranslationBundle
  ) {}

  /** Keeps a cell's values in its rendered text, whoever renders it and whenever. */
  show(cell: Cell): void {
    if (cell.isDisposed || this._shown.has(cell)) {
      return;
    }
    this._shown.add(cell);
    const draw = () => {
      showResults(
        cell.node,
        findExpressions(cell.model.sharedModel.getSource()).map(each => each.expression),
        readResults(cell.model.metadata),
        this.panel.content.rendermime,
        this.trans
      );
    };
    const observer = new MutationObserver(changes => {
      // Typing changes the editor's elements, and none of the rendered text's.
      if (changes.some(({ target }) => !(target as Element).closest?.('.cm-editor'))) {
        draw();
      }
    });
    observer.observe(cell.node, { childList: true, subtree: true });
    cell.model.metadataChanged.connect(() => {
      this.reclaim(cell.model);
      draw();
    }, cell);
    cell.disposed.connect(() => observer.disconnect());
    draw();
  }

  /** Evaluates a cell's expressions, after all that the kernel has been asked so far. */
  run(cell: Cell): void {
    const { model } = cell;
    const kernel = this.panel.sessionContext.session?.kernel;
    const code = evaluationOf(model.sharedModel.getSource());
    this.show(cell);
    // With no kernel, running a cell is only the way to render it again.
    if (!kernel || !code || !isPython(this.panel.context.model.metadata)) {
      return;
    }
    this.clear(cell);
    const future = kernel.requestExecute({ code, store_history: false, stop_on_error: false });
    this._runs.set(model, { future });
    future.onIOPub = ({ content }) => {
      const results = resultsIn([content as Output]);
      if (results && this._runs.get(model)?.future === future && !model.isDisposed) {
        this._runs.set(model, { future, results });
        model.setMetadata(RESULTS_KEY, results);
      }
    };
    // A restart cancels the request, and the cell then shows that it has not run.
    future.done.catch(() => undefined);
  }

  clear({ model }: Cell): void {
    this._runs.delete(model);
    model.deleteMetadata(RESULTS_KEY);
  }

  /** jupyterlab-myst evaluates its own kind too, but after the later cells, and keeps only those. */
  private reclaim(model: ICellModel): void {
    const { results } = this._runs.get(model) ?? {};
    const stored = [...readResults(model.metadata).values()];
    if (results && stored.length === 0) {
      this._runs.delete(model);
    } else if (results && stored.every(({ after }) => after === undefined)) {
      // Not while the other writer's change is still being announced.
      queueMicrotask(() => model.setMetadata(RESULTS_KEY, results));
    }
  }

  private readonly _shown = new WeakSet<Cell>();
  private readonly _runs = new WeakMap<ICellModel, { future: object; results?: unknown[] }>();
}
