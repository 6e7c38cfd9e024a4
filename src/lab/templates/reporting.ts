/** From a form to a report, by way of a kernel of its own. It is loaded on first use. */
import { PathExt } from '@jupyterlab/coreutils';
import { SlotbookError } from '../../core/errors.js';
import { briefly } from '../../core/kernel/errors.js';
import { doubtText } from '../../core/run/doubts.js';
import { deliver, draftReport, released } from '../../core/run/pipeline.js';
import type { RunContext } from '../../core/run/context.js';
import type { Outcome, OutputFormat, RunRequest } from '../../core/run/request.js';
import { showWarnings } from '../../ui/report/dialogs.js';
import { askAboutDoubts } from '../../ui/report/doubts.js';
import { announce } from '../../ui/report/notices.js';
import type { Task } from '../../ui/templates/actions.js';
import { saveExport } from '../report/destination.js';
import { offersFor } from '../report/job.js';
import { openPage } from '../report/open-page.js';
import { serverHost } from '../run/host.js';
import type { Host } from './host.js';
import type { Making } from './notebook.js';

/** Runs a notebook that is not open. A cell that fails rejects, and offers the notebook so far. */
async function draftApart(
  { app, documents, trans }: Host,
  { notebook, path, warnings, past }: Making,
  { signal, progress, offer }: Task,
  format: OutputFormat
) {
  const name = PathExt.basename(path);
  const { contents } = app.serviceManager;
  const folder = contents.resolvePath(path, '..');
  const host = serverHost(app.serviceManager, folder, trans);
  const request: RunRequest = { source: notebook, outputs: [{ path: name, format }], execute: {} };
  progress(trans.__('Starting a kernel…'));
  const draft = await draftReport(request, host, {
    ...{ signal, warnings, past },
    onCell: (cell, cells) => progress(trans.__('Running code cell %1 of %2…', cell, cells))
  });

  /** Gives the path in the workspace of what it puts into the review folder. */
  async function finish(
    outcome: Outcome,
    write?: RunContext['write']
  ): Promise<string | undefined> {
    const {
      error,
      held,
      failedNotebook,
      warnings: remarks
    } = await deliver(outcome, request, host, {
      signal,
      write
    });
    draft.warnings = remarks;
    if (error && !outcome.error) {
      throw error;
    }
    const kept = held?.[0] ?? failedNotebook;
    return kept && contents.resolvePath(folder, kept);
  }
  const { error } = draft;
  if (error) {
    const failed = await finish(draft);
    if (failed) {
      const open = async () => documents.openOrReveal(failed, 'Notebook');
      offer(trans.__('Open the Failed Notebook'), open);
    }
    const why = draft.doubts.length ? draft.doubts.map(doubtText).join('\n') : briefly(error);
    throw new SlotbookError(trans.__('%1 was not made. %2', name, why), {
      cause: error
    });
  }
  return { draft, finish };
}

/** For a notebook that then opens before its author, who is told of any doubts with the warnings. */
export async function runApart(
  host: Host,
  making: Making,
  task: Task
): Promise<Pick<Outcome, 'notebook' | 'warnings'>> {
  const { notebook, warnings, doubts } = (await draftApart(host, making, task, 'ipynb')).draft;
  return { notebook, warnings: [...doubts.map(doubtText), ...warnings] };
}

/**
 * Runs, exports and opens. `freePath` gives a name that is not taken at that moment, or rejects.
 * So does this for a report that is not made, which leaves its form open.
 */
export async function createReport(
  host: Host,
  making: Making,
  freePath: () => Promise<string>,
  task: Task
): Promise<string> {
  const { app, trans } = host;
  const { draft, finish } = await draftApart(host, making, task, 'html');
  if (draft.state === 'held') {
    const [name, release] = [PathExt.basename(making.path), trans.__('Create Anyway')];
    const question = { name, doubts: draft.doubts, release, canHold: true };
    const answer = await askAboutDoubts(question, trans);
    if (answer !== 'release') {
      const held = answer && (await finish(draft));
      if (held) {
        task.offer(trans.__('Open the Held Report'), async () => openPage(app, held, trans));
      }
      const fate = held ? trans.__('Held as %1.', held) : trans.__('%1 was not made.', name);
      throw new SlotbookError([fate, ...draft.doubts.map(({ message }) => message)].join(' '));
    }
  }
  let path = making.path;
  await finish(released(draft), async (_, page) => {
    path = await freePath();
    const { contents } = app.serviceManager;
    if (!(await saveExport(contents, path, page as string, async () => false, trans))) {
      throw new SlotbookError(trans.__('%1 already exists. Choose another name.', path));
    }
  });
  const warnings = draft.warnings.map(message => ({ cell: 0, message }));
  announce(PathExt.basename(path), [], offersFor(app, path, trans), trans);
  await openPage(app, path, trans);
  if (warnings.length) {
    // A notice can be missed or silenced, and one that stays covers the buttons of the next form.
    void showWarnings(warnings, trans);
  }
  return path;
}
