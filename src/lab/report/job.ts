import type { JupyterFrontEnd } from '@jupyterlab/application';
import { Notification } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { SlotbookError } from '../../core/errors.js';
import { exportFormat } from '../../core/report/formats.js';
import type { ReportOptions, ReportWarning } from '../../core/report/options.js';
import { HeldError } from '../../core/run/held.js';
import { deliver, draftReport, IN_MEMORY, released } from '../../core/run/pipeline.js';
import type { OutputFile, RunRequest } from '../../core/run/request.js';
import { confirmPrint, confirmReplace } from '../../ui/report/dialogs.js';
import { askAboutDoubts } from '../../ui/report/doubts.js';
import { announce, announceFailure, download, withProgress } from '../../ui/report/notices.js';
import { printPage } from '../../ui/report/printing.js';
import { serverHost } from '../run/host.js';
import { saveExport } from './destination.js';
import { openPage } from './open-page.js';
import type { ExportSource } from './source.js';
import { besideNotebook } from './workspace.js';

export interface ExportResult {
  /** Where the export was saved or held, or the name under which it was downloaded. */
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
  async function fetchAgain(): Promise<void> {
    const { content } = await contents.get(path, { type: 'file', format: 'text', content: true });
    download(PathExt.basename(path), content);
  }
  return [
    {
      label: trans.__('Open'),
      callback: () => void openPage(app, path, trans).catch(announceFailure)
    },
    { label: trans.__('Download'), callback: () => void fetchAgain().catch(announceFailure) }
  ];
}

/** One notebook on its way out. Each way gives nothing if the person turns back. */
export class ExportJob {
  constructor(
    private readonly app: JupyterFrontEnd,
    private readonly trans: TranslationBundle,
    private source: ExportSource
  ) {}

  async download(name: string, options: ReportOptions): Promise<ExportResult | undefined> {
    const file = { path: PathExt.basename(name), format: exportFormat(name) };
    const draft = await this.draft(file, options, this.trans.__('Download Anyway'));
    if (!draft) {
      return undefined;
    }
    download(file.path, draft.outcome.contents[0] as string);
    announce(file.path, draft.warnings, [], this.trans);
    return { path: file.path, warnings: draft.warnings };
  }

  async print(options: ReportOptions): Promise<ExportResult | undefined> {
    const { path } = this.source;
    const file = { path: PathExt.basename(path), format: 'html' } as const;
    const draft = await this.draft(file, options, this.trans.__('Print Anyway'), 'print');
    if (!draft) {
      return undefined;
    }
    const { outcome, warnings } = draft;
    // Paper cannot be taken back, so here the warnings come first.
    if (!warnings.length || (await confirmPrint(warnings, this.trans))) {
      await printPage(outcome.contents[0] as string);
    }
    return { path, warnings };
  }

  /** A file that exists is replaced if `overwrite` is set, or if the person agrees. */
  async save(
    output: string,
    options: ReportOptions,
    overwrite = false
  ): Promise<ExportResult | undefined> {
    const { contents } = this.app.serviceManager;
    const { trans } = this;
    const path = contents.normalize(output);
    const [from, to] = [this.source.path, path].map(each => contents.localPath(each));
    // Without regard to case, as the server's disk may be.
    if (from.toLowerCase() === to.toLowerCase()) {
      throw new SlotbookError(trans.__('An export cannot replace the notebook %1 itself.', path));
    }
    const file = { path: PathExt.relative(PathExt.dirname(from), to), format: exportFormat(path) };
    const draft = await this.draft(file, options, trans.__('Export Anyway'), 'file');
    if (!draft) {
      return undefined;
    }
    const { request, host, warnings } = draft;
    const mayReplace = async () => overwrite || (this.source.asks && confirmReplace(path, trans));
    const text = draft.outcome.contents[0] as string;
    const isMade = draft.outcome.state === 'made';
    if (isMade && !(await saveExport(contents, path, text, mayReplace, trans))) {
      return undefined;
    }
    const outcome = await deliver(draft.outcome, { ...request, force: overwrite }, host, {
      write: IN_MEMORY.write
    });
    if (isMade) {
      announce(PathExt.basename(path), warnings, offersFor(this.app, path, trans), trans);
      return { path, warnings };
    }
    const held = outcome.held?.map(each => besideNotebook(contents, this.source.path, each));
    if (!held || !this.source.asks) {
      throw new HeldError({ ...outcome, held }, path);
    }
    const actions = offersFor(this.app, held[0], trans).slice(0, 1);
    const message = trans.__('Held for review as %1.', held[0]);
    Notification.warning(message, { autoClose: false, actions });
    return { path: held[0], warnings };
  }

  /** Renders and judges, and asks about any doubts. Only a `file` can be left held. */
  private async draft(
    file: OutputFile,
    { ranAt: lastRun, ...report }: ReportOptions,
    release: string,
    purpose?: 'file' | 'print'
  ) {
    const { trans } = this;
    const services = this.app.serviceManager;
    for (;;) {
      const { path, notebook, doubts, accept, asks, ranAt } = this.source;
      const host = serverHost(services, services.contents.resolvePath(path, '..'), trans);
      const request: RunRequest = {
        ...{ source: notebook, outputs: [file], report, accept },
        ...{ exportOf: path, mayBeUnrun: true, forPrinting: purpose === 'print' }
      };
      const warnings = [...this.source.warnings];
      const name = PathExt.basename(file.path);
      const outcome = await withProgress(name, trans, hooks =>
        draftReport(request, host, {
          ...{ ...hooks, ranAt: ranAt ?? lastRun, doubts },
          onWarning: warning => warnings.push(warning)
        })
      );
      if (outcome.error) {
        throw outcome.error;
      }
      const mayMend =
        !ranAt && outcome.doubts.some(({ code }) => ['stale', 'blank'].includes(code));
      const mend = mayMend ? trans.__('Run Afresh and Export') : undefined;
      const question = { name, release, canHold: purpose === 'file', mend };
      const answer =
        outcome.state === 'held' && asks
          ? await askAboutDoubts({ ...question, doubts: outcome.doubts }, trans)
          : 'hold';
      if (answer !== 'mend') {
        const settled = answer === 'release' ? released(outcome) : outcome;
        return answer && { outcome: settled, request, host, warnings };
      }
      this.source = await (await import('./fresh-run.js')).runAfresh(services, this.source, trans);
    }
  }
}
