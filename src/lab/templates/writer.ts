import { Notification } from '@jupyterlab/apputils';
import type { NotebookPanel } from '@jupyterlab/notebook';
import type { Widget } from '@lumino/widgets';
import { messageOf, SlotbookError } from '../../core/errors.js';
import type { FilledTemplate } from '../../core/template/index.js';
import type { Task } from '../../ui/templates/actions.js';
import type { FormState } from '../../ui/templates/form.js';
import { describeFailure, statusOf } from '../server-error.js';
import type { FormMaker } from './form-maker.js';
import type { Host } from './host.js';
import { findFreePath, NameTakenError } from './new-file.js';
import {
  createNotebook,
  insertCells,
  type Making,
  notebookFor,
  suggestName,
  suggestReportName
} from './notebook.js';
import { rebaseInputs } from './paths.js';

/** Puts a filled template into a new notebook or an open one, for forms and commands alike. */
export class NotebookWriter {
  constructor(
    private readonly host: Host,
    private readonly forms: FormMaker
  ) {}

  /** The notebook that cells would be inserted into: the one last used. */
  get target(): NotebookPanel | undefined {
    return this.host.notebooks?.currentWidget ?? undefined;
  }

  folderOf(path: string): string {
    return this.host.app.serviceManager.contents.resolvePath(path, '..');
  }

  /** The same values for a notebook in another folder. */
  move({ template, inputs, folder: from }: FormState, folder: string): FormState {
    const { contents } = this.host.app.serviceManager;
    const [start, end] = [from, folder].map(path => contents.localPath(path));
    return { template, folder, inputs: rebaseInputs(template, inputs, start, end) };
  }

  /** Creates and opens a notebook, and gives its path. Without a name it takes a free one. */
  async create(state: FormState, name = ''): Promise<string> {
    const path = await this.save(await this.prepare(state, name, '.ipynb'), name);
    this.open(path);
    return path;
  }

  /** It resolves once the notebook is open, where its run can be watched and stopped. */
  async createAndRun(state: FormState, name: string, task: Task): Promise<void> {
    const making = await this.prepare(state, name, '.ipynb');
    if (this.host.labShell) {
      const { runOpened } = await import('./running.js');
      const panel = this.open(await this.save(making, name));
      void (panel && runOpened(panel as NotebookPanel, this.host.translator));
    } else {
      // Notebook 7 opens it in another page, whose cells cannot be run from this one.
      const { runApart } = await import('./reporting.js');
      await this.freePath(making.path, name);
      const { notebook, warnings } = await runApart(this.host, making, task);
      const path = await this.save({ ...making, notebook }, name);
      this.open(path);
      warnings.forEach(warning => Notification.warning(warning, { autoClose: false }));
    }
  }

  async createReport(state: FormState, name: string, task: Task): Promise<string> {
    const { app, trans } = this.host;
    const { createReport } = await import('./reporting.js');
    const making = await this.prepare(state, name, '.html');
    const freePath = () => this.freePath(making.path, name);
    // A name that is taken is told before the run, which may be long.
    await freePath();
    const { pastOfForm } = await import('./feed.js');
    const settled = { ...state, inputs: (await this.forms.fill(state)).inputs };
    const past = await pastOfForm(app.serviceManager, settled, trans, task.signal);
    return createReport(this.host, { ...making, past }, freePath, task);
  }

  async insert(state: FormState): Promise<void> {
    const { app, trans } = this.host;
    const panel = this.requireTarget();
    const { context } = panel;
    await context.ready;
    const { filled } = await this.fill(this.move(state, this.folderOf(context.path)));
    if (panel.isDisposed) {
      throw new SlotbookError(trans.__('%1 was closed. Nothing was inserted.', context.path));
    }
    if (context.model.readOnly || context.contentsModel?.writable === false) {
      throw new SlotbookError(trans.__('%1 is read-only.', context.path));
    }
    const { moved, replaced } = insertCells(panel, filled);
    app.shell.activateById(panel.id);
    if (moved) {
      const where = {
        above: trans.__('The cells were inserted above the Coda, so that reports include them.'),
        below: trans.__('The cells were inserted below the Coda, which uses the same variables.')
      };
      Notification.info(where[moved], { autoClose: 8000 });
    }
    if (replaced.length) {
      const names = replaced.join(', ');
      const warning = trans.__('The inserted cells replace %1, which later cells use.', names);
      Notification.warning(warning, { autoClose: false });
    }
  }

  requireTarget(): NotebookPanel {
    if (!this.target) {
      throw new SlotbookError(this.host.trans.__('Open a notebook to insert the template into.'));
    }
    return this.target;
  }

  private async fill(state: FormState): Promise<{ filled: FilledTemplate; warnings: string[] }> {
    const warnings: string[] = [];
    const filled = await this.forms.fill(state, message => warnings.push(message));
    return { filled: { ...filled, notebook: await this.forms.format(filled.notebook) }, warnings };
  }

  private async prepare(state: FormState, name: string, extension: string): Promise<Making> {
    const services = this.host.app.serviceManager;
    if (/[/\\]|^\./.test(name)) {
      throw new SlotbookError(
        this.host.trans.__('The file name %1 may not hold a slash or start with a period.', name)
      );
    }
    const { filled, warnings } = await this.fill(state);
    const suggest = extension === '.html' ? suggestReportName : suggestName;
    const fileName = (name || suggest(filled)).replace(/(\.ipynb|\.html)?$/, extension);
    const path = services.contents.resolvePath(state.folder, fileName);
    return { notebook: await notebookFor(services, filled, path), path, warnings };
  }

  private freePath(path: string, name: string): Promise<string> {
    const { contents } = this.host.app.serviceManager;
    return findFreePath(contents, path, { numbered: !name }).catch(error =>
      Promise.reject(this.explain(error, path))
    );
  }

  private save({ notebook, path }: Making, name: string): Promise<string> {
    const { contents } = this.host.app.serviceManager;
    return createNotebook(contents, notebook, path, { numbered: !name }).catch(error =>
      Promise.reject(this.explain(error, path))
    );
  }

  private open(path: string): Widget | undefined {
    try {
      return this.host.documents.openOrReveal(path, 'Notebook');
    } catch (error) {
      Notification.error(this.host.trans.__('%1 did not open: %2', path, messageOf(error)));
      return undefined;
    }
  }

  private explain(error: unknown, path: string): Error {
    const { trans } = this.host;
    if (error instanceof NameTakenError) {
      return new SlotbookError(
        error.paired
          ? trans.__('jupytext would pair %1 with a script that exists. Choose another name.', path)
          : trans.__('%1 already exists. Choose another name.', path)
      );
    }
    const folder = this.folderOf(path) || '/';
    const status = statusOf(error);
    const cause =
      status === 403
        ? trans.__('You may not write in the folder %1.', folder)
        : status === 404
          ? trans.__('The folder %1 does not exist.', folder)
          : describeFailure(error, folder, trans);
    const message = trans.__('%1 could not be created. %2', path, cause);
    return new SlotbookError(message, { cause: error });
  }
}
