import type { ICellModel, ICodeCellModel } from '@jupyterlab/cells';
import type { INotebookModel } from '@jupyterlab/notebook';
import type { IOutputModel } from '@jupyterlab/rendermime';
import { HISTOGRAM_MIME_TYPE } from '../../core/histogram/counts/mime.js';
import { carriedView } from '../../core/histogram/explore/carrying.js';

/** Copied out, since an output that is cleared is disposed of. */
function shownBy({ data, metadata }: IOutputModel): { payload: unknown; view: unknown } {
  const view = (metadata[HISTOGRAM_MIME_TYPE] as { view?: unknown } | null)?.view;
  return { payload: data[HISTOGRAM_MIME_TYPE], view };
}

/** Gives each new histogram of a cell the view of the one before it, while the code is the same. */
function watch({ outputs, sharedModel }: ICodeCellModel): void {
  const histograms = () =>
    Array.from({ length: outputs.length }, (_, i) => outputs.get(i)).filter(isHistogram);
  let source = sharedModel.getSource();
  let last = histograms().map(shownBy);
  outputs.changed.connect((_, { type, newValues }) => {
    for (const output of type === 'add' || type === 'set' ? newValues.filter(isHistogram) : []) {
      if (type === 'add' && source !== sharedModel.getSource()) {
        [source, last] = [sharedModel.getSource(), []];
      }
      const place = histograms().indexOf(output);
      const [before, now] = [last[place], shownBy(output)];
      last[place] = now;
      if (type === 'add' && before?.view && !now.view) {
        const view = carriedView(before.view, before.payload, now.payload);
        // The output area must first hear that the output was added.
        queueMicrotask(
          () =>
            view &&
            output.setData({ metadata: { ...output.metadata, [HISTOGRAM_MIME_TYPE]: { view } } })
        );
      }
    }
  });
}

const kinds = new WeakMap<IOutputModel, boolean>();

/** Reading an output's data copies it, so each is asked once. */
function isHistogram(output: IOutputModel): boolean {
  const known =
    kinds.get(output) ?? (output.type !== 'stream' && HISTOGRAM_MIME_TYPE in output.data);
  kinds.set(output, known);
  return known;
}

/** It works on the model, since an output that is off screen is never drawn. */
export function keepViews({ cells }: INotebookModel): void {
  const watchAll = (list: Iterable<ICellModel>) =>
    [...list].filter(cell => cell.type === 'code').forEach(cell => watch(cell as ICodeCellModel));
  watchAll(cells);
  cells.changed.connect((_, { type, newValues }) => type === 'add' && watchAll(newValues));
}
