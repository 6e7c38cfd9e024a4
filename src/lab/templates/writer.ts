import { Notification } from '@jupyterlab/apputils';
import type { NotebookPanel } from '@jupyterlab/notebook';
import type { TranslationBundle } from '@jupyterlab/translation';
import { messageOf, SlotbookError } from '../../core/errors.js';
import { type FilledTemplate, fillTemplate } from '../../core/template/index.js';
import type { FormState } from '../../ui/templates/form.js';
import { describeFailure, statusOf } from '../server-error.js';
import type { FormMaker } from './form-maker.js';
import type { Host } from './host.js';
import { NameTakenError } from './new-file.js';
import { createNotebook, insertCells, notebookFor, suggestName } from './notebook.js';
import { rebaseInputs } from './paths.js';

/** Puts a filled template into a new notebook or an open one, for forms and commands alike. */
export class NotebookWriter {
  constructor(
    private readonly host: Host,
    private readonly forms: FormMaker
  ) {
    this._trans = host.translator.load('slotbook');
  }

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
    const { app, documents } = this.host;
    if (/[/\\]|^\./.test(name)) {
      throw new SlotbookError(
        this._trans.__('The file name %1 may not hold a slash or start with a period.', name)
      );
    }
    const filled = await this.fill(state);
    const fileName = name ? name.replace(/(\.ipynb)?$/, '.ipynb') : suggestName(filled);
    const wanted = app.serviceManager.contents.resolvePath(state.folder, fileName);
    const notebook = await notebookFor(app.serviceManager, filled, wanted);
    const path = await createNotebook(app.serviceManager.contents, notebook, wanted, {
      numbered: !name
    }).catch(error => Promise.reject(this.explain(error, wanted)));
    try {
      documents.openOrReveal(path, 'Notebook');
    } catch (error) {
      Notification.error(this._trans.__('%1 did not open: %2', path, messageOf(error)));
    }
    return path;
  }

  async insert(state: FormState): Promise<void> {
    const panel = this.requireTarget();
    const { context } = panel;
    await context.ready;
    const filled = await this.fill(this.move(state, this.folderOf(context.path)));
    if (panel.isDisposed) {
      throw new SlotbookError(this._trans.__('%1 was closed. Nothing was inserted.', context.path));
    }
    if (context.model.readOnly || context.contentsModel?.writable === false) {
      throw new SlotbookError(this._trans.__('%1 is read-only.', context.path));
    }
    const { moved, replaced } = insertCells(panel, filled);
    this.host.app.shell.activateById(panel.id);
    const trans = this._trans;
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
      throw new SlotbookError(this._trans.__('Open a notebook to insert the template into.'));
    }
    return this.target;
  }

  private async fill(state: FormState): Promise<FilledTemplate> {
    const filled = fillTemplate(state.template, (await this.forms.settle(state)).inputs);
    return { ...filled, notebook: await this.forms.format(filled.notebook) };
  }

  private explain(error: unknown, path: string): Error {
    const trans = this._trans;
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

  private readonly _trans: TranslationBundle;
}
