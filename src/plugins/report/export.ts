/** What `slotbook:export-html` does. It is loaded on first use. */
import type { JupyterFrontEnd } from '@jupyterlab/application';
import { Notification } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import type { NotebookPanel } from '@jupyterlab/notebook';
import type { TranslationBundle } from '@jupyterlab/translation';
import { messageOf, SlotbookError } from '../../core/errors.js';
import type { Notebook } from '../../core/notebook/types.js';
import { exportText, formatOf } from '../../core/report/formats.js';
import type { ReportOptions, ReportWarning } from '../../core/report/options.js';
import { completeOptions, withoutSettings } from '../../core/report/settings.js';
import { saveExport } from '../../lab/report/destination.js';
import {
  besideNotebook,
  imageReader,
  rememberSettings,
  snapshot
} from '../../lab/report/source.js';
import { askForExport, confirmReplace } from '../../ui/report/dialogs.js';
import type { ExportChoice } from '../../ui/report/form.js';
import { announce, download, withProgress } from '../../ui/report/notices.js';
import type { ExportArguments } from './arguments.js';

export interface ExportResult {
  /** Where the export was saved, or the name under which it was downloaded. */
  path: string;
  warnings: ReportWarning[];
}

/** One notebook on its way out. It works from a copy, so the notebook may close meanwhile. */
class Export {
  constructor(
    private readonly app: JupyterFrontEnd,
    private readonly trans: TranslationBundle,
    private readonly path: string,
    private readonly notebook: Notebook
  ) {}

  async download(name: string, options: ReportOptions): Promise<ExportResult> {
    const { text, warnings } = await this.render(name, options);
    download(PathExt.basename(name), text);
    announce(PathExt.basename(name), warnings, [], this.trans);
    return { path: PathExt.basename(name), warnings };
  }

  /** Gives nothing if the file exists and may not be replaced. */
  async save(
    output: string,
    options: ReportOptions,
    mayReplace: () => Promise<boolean>
  ): Promise<ExportResult | undefined> {
    const { contents } = this.app.serviceManager;
    const { trans } = this;
    const path = contents.normalize(output);
    // Without regard to case, as the server's disk may be.
    if (contents.localPath(path).toLowerCase() === contents.localPath(this.path).toLowerCase()) {
      throw new SlotbookError(trans.__('An export cannot replace the notebook %1 itself.', path));
    }
    const { text, warnings } = await this.render(path, options);
    if (!(await saveExport(contents, path, text, mayReplace))) {
      return undefined;
    }
    const name = PathExt.basename(path);
    const actions = [
      { label: trans.__('Open'), callback: () => void this.open(path) },
      { label: trans.__('Download'), callback: () => download(name, text) }
    ];
    announce(name, warnings, actions, trans);
    return { path, warnings };
  }

  private async open(path: string): Promise<void> {
    if (formatOf(path) === 'html') {
      // JupyterLab's own viewer would show the page without its scripts.
      window.open(
        await this.app.serviceManager.contents.getDownloadUrl(path),
        '_blank',
        'noopener'
      );
    } else {
      await this.app.commands.execute('docmanager:open', { path });
    }
  }

  private async render(output: string, options: ReportOptions) {
    const warnings: ReportWarning[] = [];
    const text = await withProgress(PathExt.basename(output), this.trans, hooks =>
      exportText(this.notebook, output, {
        ...options,
        ...hooks,
        fileName: this.path,
        readImage: imageReader(this.app.serviceManager.contents, this.path),
        onWarning: warning => warnings.push(warning)
      })
    );
    return { text, warnings };
  }
}

const isCancellation = (error: unknown): boolean =>
  error instanceof DOMException && error.name === 'AbortError';

async function run(
  app: JupyterFrontEnd,
  trans: TranslationBundle,
  panel: NotebookPanel | undefined,
  { path: named, output, overwrite, ...given }: ExportArguments
): Promise<ExportResult | undefined> {
  const { contents } = app.serviceManager;
  const path = panel?.context.path ?? named;
  if (path === undefined) {
    throw new SlotbookError(trans.__('Open a notebook to export, or give its path.'));
  }
  const openModel = () =>
    panel && !panel.isDisposed && panel.context.isReady ? panel.context.model : undefined;
  const read = async () => withoutSettings(await snapshot(contents, path, openModel()));
  const first = await snapshot(contents, path, openModel());
  const options = completeOptions({ ...given, fileName: path }, first.metadata);

  if (output !== undefined) {
    const job = new Export(app, trans, path, first);
    const result = await job.save(output, options, async () => overwrite === true);
    if (!result) {
      throw new SlotbookError(trans.__('%1 already exists. Set overwrite to replace it.', output));
    }
    return result;
  }

  const stem = PathExt.basename(contents.localPath(path)).replace(/\.\w+$/, '');
  let choice: ExportChoice = { name: `${stem}.html`, options };
  let problem: unknown;
  // The dialog comes back with all that was typed until the export succeeds or is given up.
  for (;;) {
    const answer = await askForExport(first.cells, choice, problem, trans);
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
      const job = new Export(app, trans, path, model ? await read() : withoutSettings(first));
      if (answer.download) {
        return await job.download(answer.name, answer.options);
      }
      const target = besideNotebook(contents, path, answer.name);
      const result = await job.save(target, answer.options, () => confirmReplace(target, trans));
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
      Notification.error(messageOf(error), { autoClose: false });
    }
    throw error;
  }
}
