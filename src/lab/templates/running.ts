import { Notification } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import { NotebookActions, type NotebookPanel } from '@jupyterlab/notebook';
import type { ITranslator } from '@jupyterlab/translation';
import { isCleanExit } from '../../core/kernel/exit.js';
import { withQuartoTags } from '../../core/notebook/quarto/options.js';
import { hasTag } from '../../core/notebook/tags.js';
import type { Cell } from '../../core/notebook/types.js';
import { describeFailure } from '../server-error.js';

const cellsOf = ({ content }: NotebookPanel): Cell[] =>
  content.widgets.map(({ model }) => model.toJSON() as unknown as Cell);

/** The first cell whose error stopped the run, from 0, with that error. */
function failureIn(panel: NotebookPanel) {
  return cellsOf(panel).flatMap((cell, index) =>
    cell.cell_type === 'code' && !hasTag(cell, 'raises-exception')
      ? cell.outputs.flatMap(output => (output.output_type === 'error' ? { index, ...output } : []))
      : []
  )[0];
}

/** Runs the cells of a notebook that has just been opened, saves it, and tells of a failure. */
export async function runOpened(panel: NotebookPanel, translator: ITranslator): Promise<void> {
  const trans = translator.load('slotbook');
  const { content, context, sessionContext } = panel;
  const name = PathExt.basename(context.path);
  const tell = (message: string) => Notification.error(message, { autoClose: false });
  try {
    await Promise.all([context.ready, panel.revealed]);
    await sessionContext.ready;
    if (!sessionContext.session?.kernel) {
      tell(trans.__('%1 was not run, because it has no kernel.', name));
      return;
    }
    const tagged = withQuartoTags(cellsOf(panel));
    const cells = content.widgets.filter((_, index) => !hasTag(tagged[index], 'skip-execution'));
    const finished = await NotebookActions.runCells(
      content,
      cells,
      sessionContext,
      undefined,
      translator
    );
    if (panel.isDisposed) {
      return;
    }
    const failure = finished ? undefined : failureIn(panel);
    if (failure && !isCleanExit(failure)) {
      const { index, ename, evalue } = failure;
      content.activeCellIndex = index;
      void content.scrollToItem(index).catch(() => undefined);
      const [cause] = evalue.split('\n');
      tell(trans.__('Cell %1 of %2 failed with %3: %4', index + 1, name, ename, cause));
    } else if (!finished && !failure) {
      tell(trans.__('%1 was not run to its end.', name));
    }
    await context.save();
  } catch (error) {
    if (!panel.isDisposed) {
      const cause = describeFailure(error, context.path, trans);
      tell(trans.__('%1 was not run and saved. %2', name, cause));
    }
  }
}
