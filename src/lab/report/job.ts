import type { JupyterFrontEnd } from '@jupyterlab/application';
import type { Notification } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { SlotbookError } from '../../core/errors.js';
import type { Notebook } from '../../core/notebook/types.js';
import { exportText, exportFormat } from '../../core/report/formats.js';
import type { ReportOptions, ReportWarning } from '../../core/report/options.js';
import { confirmPrint } from '../../ui/report/dialogs.js';
import { announce, announceFailure, download, withProgress } from '../../ui/report/notices.js';
import { printPage } from '../../ui/report/printing.js';
import { saveExport } from './destination.js';
import { workspaceOptions } from './workspace.js';

export interface ExportResult {
  /** Where the export was saved, or the name under which it was downloaded. */
  path: string;
  warnings: ReportWarning[];
}

/** A notice stays in the notification centre, so its actions hold neither notebook nor report. */
export function offersFor(
  app: JupyterFrontEnd,
  path: string,
  trans: TranslationBundle
): Notification.IAction[] {
  const { contents } = app.serviceManager;
  async function open(): Promise<void> {
    if (exportFormat(path) === 'html') {
      // JupyterLab's own viewer would show the page without its scripts.
      window.open(await contents.getDownloadUrl(path), '_blank', 'noopener');
    } else {
      await app.commands.execute('docmanager:open', { path });
    }
  }
  async function fetchAgain(): Promise<void> {
    const { content } = await contents.get(path, { type: 'file', format: 'text', content: true });
    download(PathExt.basename(path), content);
  }
  return [
    { label: trans.__('Open'), callback: () => void open().catch(announceFailure) },
    { label: trans.__('Download'), callback: () => void fetchAgain().catch(announceFailure) }
  ];
}

/** One notebook on its way out. It works from a copy, so the notebook may close meanwhile. */
export class ExportJob {
  constructor(
    private readonly app: JupyterFrontEnd,
    private readonly trans: TranslationBundle,
    private readonly path: string,
    private readonly notebook: Notebook,
    /** What the export cannot see for itself, such as that cells are running. */
    private readonly known: readonly ReportWarning[] = []
  ) {}

  async download(name: string, options: ReportOptions): Promise<ExportResult> {
    const { text, warnings } = await this.render(name, options);
    download(PathExt.basename(name), text);
    announce(PathExt.basename(name), warnings, [], this.trans);
    return { path: PathExt.basename(name), warnings };
  }

  async print(options: ReportOptions): Promise<ExportResult> {
    const { renderReport } = await import('../../core/report/html.js');
    const { text, warnings } = await this.render(this.path, options, (notebook, _, complete) =>
      renderReport(notebook, complete, true)
    );
    // Paper cannot be taken back, so here the warnings come first.
    if (!warnings.length || (await confirmPrint(warnings, this.trans))) {
      await printPage(text);
    }
    return { path: this.path, warnings };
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
    if (!(await saveExport(contents, path, text, mayReplace, trans))) {
      return undefined;
    }
    announce(PathExt.basename(path), warnings, offersFor(this.app, path, trans), trans);
    return { path, warnings };
  }

  private async render(output: string, options: ReportOptions, write = exportText) {
    const warnings = [...this.known];
    const text = await withProgress(PathExt.basename(output), this.trans, hooks =>
      write(this.notebook, output, {
        ...options,
        ...hooks,
        fileName: this.path,
        ...workspaceOptions(this.app.serviceManager.contents, this.path),
        onWarning: warning => warnings.push(warning)
      })
    );
    return { text, warnings };
  }
}
