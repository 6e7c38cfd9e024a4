/** From a form to a report, by way of a kernel of its own. It is loaded on first use. */
import { PathExt } from '@jupyterlab/coreutils';
import { SlotbookError } from '../../core/errors.js';
import { briefly, ExecutionError } from '../../core/kernel/errors.js';
import { failedName } from '../../core/run/failed-run.js';
import { IN_MEMORY, makeReport } from '../../core/run/pipeline.js';
import type { Outcome, OutputFormat, RunContext } from '../../core/run/request.js';
import { showWarnings } from '../../ui/report/dialogs.js';
import { announce } from '../../ui/report/notices.js';
import type { Task } from '../../ui/templates/actions.js';
import { saveExport } from '../report/destination.js';
import { offersFor } from '../report/job.js';
import { serverHost } from '../run/host.js';
import type { Host } from './host.js';
import { createNotebook, type Making } from './notebook.js';

/** Runs a notebook that is not open. A cell that fails rejects, and offers the notebook so far. */
export async function runApart(
  { app, documents, translator }: Host,
  { notebook, path, warnings }: Making,
  { signal, progress, offer }: Task,
  format: OutputFormat,
  write: RunContext['write'] = IN_MEMORY.write
): Promise<Outcome> {
  const trans = translator.load('slotbook');
  const { contents } = app.serviceManager;
  const name = PathExt.basename(path);
  progress(trans.__('Starting a kernel…'));
  const outcome = await makeReport(
    { source: notebook, outputs: [{ path: name, format }], execute: {} },
    serverHost(app.serviceManager, contents.resolvePath(path, '..'), trans),
    {
      ...{ signal, write, review: false },
      onCell: (cell, cells) => progress(trans.__('Running code cell %1 of %2…', cell, cells))
    }
  );
  const { error } = outcome;
  if (error instanceof ExecutionError) {
    let saved: string | undefined;
    offer(trans.__('Open the Failed Notebook'), async () => {
      saved ??= await createNotebook(contents, error.notebook, failedName(path), {
        numbered: true
      });
      documents.openOrReveal(saved, 'Notebook');
    });
    throw new SlotbookError(trans.__('%1 was not made. %2', name, briefly(error)), {
      cause: error
    });
  }
  if (error) {
    throw error;
  }
  return { ...outcome, warnings: [...warnings, ...outcome.warnings] };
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
  let path = making.path;
  const outcome = await runApart(host, making, task, 'html', async (_, page) => {
    path = await freePath();
    const { contents } = app.serviceManager;
    if (!(await saveExport(contents, path, page as string, async () => false, trans))) {
      throw new SlotbookError(trans.__('%1 already exists. Choose another name.', path));
    }
  });
  const warnings = outcome.warnings.map(message => ({ cell: 0, message }));
  announce(PathExt.basename(path), warnings, offersFor(app, path, trans), trans);
  const viewer = documents.openOrReveal(path, 'HTML Viewer');
  if (viewer && 'trusted' in viewer) {
    // The page's own scripts draw its histograms. They run in the viewer's sandbox.
    viewer.trusted = true;
  }
  if (warnings.length) {
    // A notice alone can be missed or silenced, and a report may be sent unread.
    void showWarnings(warnings, trans);
  }
  return path;
}
