/** What `slotbook:export-html` does. It is loaded on first use. */
import type { JupyterFrontEnd } from '@jupyterlab/application';
import { PathExt } from '@jupyterlab/coreutils';
import type { NotebookPanel } from '@jupyterlab/notebook';
import type { TranslationBundle } from '@jupyterlab/translation';
import { SlotbookError } from '../../core/errors.js';
import type { Notebook } from '../../core/notebook/types.js';
import type { ReportOptions } from '../../core/report/options.js';
import { completeOptions, withoutSettings } from '../../core/report/settings.js';
import { askForExport } from '../../ui/report/dialogs.js';
import type { ExportChoice } from '../../ui/report/form.js';
import { announceFailure } from '../../ui/report/notices.js';
import { runWarnings } from '../../ui/report/summary.js';
import type { ExportArguments } from './arguments.js';
import { ExportJob, type ExportResult } from './job.js';
import { isRunning, lastRunOf } from './runs.js';
import { rememberSettings, snapshot } from './source.js';
import { besideNotebook } from './workspace.js';

const isCancellation = (error: unknown): boolean =>
  error instanceof DOMException && error.name === 'AbortError';

async function run(
  app: JupyterFrontEnd,
  trans: TranslationBundle,
  panel: NotebookPanel | undefined,
  { path: named, output, overwrite, accept, ...given }: ExportArguments
): Promise<ExportResult | undefined> {
  const { contents } = app.serviceManager;
  const path = panel?.context.path ?? named;
  if (path === undefined) {
    throw new SlotbookError(trans.__('Open a notebook to export, or give its path.'));
  }
  const openPanel = () => (panel && !panel.isDisposed && panel.context.isReady ? panel : undefined);
  const openModel = () => openPanel()?.context.model;
  const first = await snapshot(contents, path, openPanel());
  const options = completeOptions({ ...given, fileName: path }, first.metadata);

  const running = (): boolean => !!openModel() && isRunning(panel!);
  const withRun = (chosen: ReportOptions): ReportOptions => {
    const model = openModel();
    return { ...chosen, ranAt: model && lastRunOf(model) };
  };
  const jobFor = (notebook: Notebook, name: string, chosen: ReportOptions): ExportJob =>
    new ExportJob(app, trans, {
      path,
      notebook,
      warnings: runWarnings(notebook.cells, { name, options: chosen }, running(), trans),
      accept,
      asks: output === undefined
    });

  if (output !== undefined) {
    const result = await jobFor(first, output, options).save(output, withRun(options), overwrite);
    if (!result) {
      throw new SlotbookError(trans.__('%1 already exists. Set overwrite to replace it.', output));
    }
    return result;
  }

  const stem = PathExt.basename(contents.localPath(path)).replace(/\.\w+$/, '');
  let choice: ExportChoice = { name: `${stem}.html`, options };
  let problem: unknown;
  let notebook = first;
  // The dialog comes back with all that was typed until the export succeeds or is given up.
  for (;;) {
    const answer = await askForExport(
      { ...notebook, isRunning: running() },
      choice,
      problem,
      trans
    );
    if (!answer) {
      return undefined;
    }
    choice = answer;
    try {
      const model = openModel();
      if (model) {
        rememberSettings(model, answer.options);
      }
      // Cells may have finished running while the dialog was open.
      notebook = model ? await snapshot(contents, path, panel) : first;
      const job = jobFor(withoutSettings(notebook), answer.name, answer.options);
      const chosen = withRun(answer.options);
      const result = await (answer.action === 'print'
        ? job.print(chosen)
        : answer.action === 'download'
          ? job.download(answer.name, chosen)
          : job.save(besideNotebook(contents, path, answer.name), chosen));
      if (result) {
        return result;
      }
      problem = undefined;
    } catch (error) {
      if (isCancellation(error)) {
        return undefined;
      }
      problem = error;
    }
  }
}

/** A failure that no dialog can show is both announced and thrown, for a calling program. */
export async function exportReport(...args: Parameters<typeof run>): ReturnType<typeof run> {
  try {
    return await run(...args);
  } catch (error) {
    if (!isCancellation(error)) {
      announceFailure(error);
    }
    throw error;
  }
}
