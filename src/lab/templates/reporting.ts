/** From a form to a report, by way of a kernel of its own. It is loaded on first use. */
import { PathExt } from '@jupyterlab/coreutils';
import { failedName, isCellFailure } from '../../core/kernel/errors.js';
import { SlotbookError } from '../../core/errors.js';
import type { Notebook } from '../../core/notebook/types.js';
import { completeOptions } from '../../core/report/settings.js';
import { showWarnings } from '../../ui/report/dialogs.js';
import type { Task } from '../../ui/templates/actions.js';
import { runInFreshKernel } from '../kernel/fresh-kernel.js';
import { ExportJob } from '../report/job.js';
import type { Host } from './host.js';
import { createNotebook, type Making } from './notebook.js';

/** Runs a notebook that is not open. A cell that fails rejects, and offers the notebook so far. */
export async function runApart(
  { app, documents, translator }: Host,
  { notebook, path, warnings }: Making,
  { signal, progress, offer }: Task
): Promise<Notebook> {
  const trans = translator.load('slotbook');
  const { contents } = app.serviceManager;
  progress(trans.__('Starting a kernel…'));
  try {
    return await runInFreshKernel(app.serviceManager, notebook, {
      folder: contents.resolvePath(path, '..'),
      signal,
      onCell: (cell, cells) => progress(trans.__('Running code cell %1 of %2…', cell, cells)),
      onWarning: warning => warnings.push(warning)
    });
  } catch (error) {
    if (!isCellFailure(error)) {
      throw error;
    }
    let saved: string | undefined;
    offer(trans.__('Open the Failed Notebook'), async () => {
      saved ??= await createNotebook(contents, error.notebook, failedName(path), {
        numbered: true
      });
      documents.openOrReveal(saved, 'Notebook');
    });
    const message = trans.__('%1 was not made. %2', PathExt.basename(path), error.message);
    throw new SlotbookError(message, { cause: error });
  }
}

/** Runs, exports and opens. `freePath` gives a name that is not taken at that moment, or rejects. */
export async function createReport(
  host: Host,
  making: Making,
  freePath: () => Promise<string>,
  task: Task
): Promise<string> {
  const { app, documents, translator } = host;
  const trans = translator.load('slotbook');
  const notebook = await runApart(host, making, task);
  task.signal.throwIfAborted();
  // The export has its own notice, which can cancel it.
  task.progress('');
  const fileName = making.path.replace(/\.html$/, '.ipynb');
  const known = making.warnings.map(message => ({ cell: 0, message }));
  const job = new ExportJob(app, trans, fileName, notebook, known);
  const options = completeOptions({ fileName, ranAt: new Date() }, notebook.metadata);
  const output = await freePath();
  const result = await job.save(output, options, async () => false);
  if (!result) {
    throw new SlotbookError(trans.__('%1 already exists. Choose another name.', output));
  }

  const viewer = documents.openOrReveal(result.path, 'HTML Viewer');
  if (viewer && 'trusted' in viewer) {
    // The page's own scripts draw its histograms. They run in the viewer's sandbox.
    viewer.trusted = true;
  }
  if (result.warnings.length) {
    // A notice alone can be missed or silenced, and a report may be sent unread.
    void showWarnings(result.warnings, trans);
  }
  return result.path;
}
