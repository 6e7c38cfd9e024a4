import { Clipboard, Notification } from '@jupyterlab/apputils';
import { PageConfig } from '@jupyterlab/coreutils';
import type { Contents } from '@jupyterlab/services';
import { editIcon, linkIcon, undoIcon } from '@jupyterlab/ui-components';
import { UUID } from '@lumino/coreutils';
import { Debouncer } from '@lumino/polling';
import type { Widget } from '@lumino/widgets';
import { messageOf } from '../../core/errors.js';
import { plainTitle } from '../../core/template/catalogue/plain-text.js';
import type { NotebookTemplate } from '../../core/template/index.js';
import { admitInputs, linkQuery } from '../../core/template/inputs/link.js';
import { type KeptForm, keepForm } from '../../core/template/inputs/remembered.js';
import { Destination } from '../../ui/templates/destination.js';
import type { FormState, TemplateForm } from '../../ui/templates/form.js';
import { statusOf } from '../server-error.js';
import type { Catalogue } from './catalogue.js';
import { formActions, type Mode } from './form-actions.js';
import type { FormMaker } from './form-maker.js';
import { type Host, present } from './host.js';
import { suggestName } from './notebook.js';
import { folderAround } from './paths.js';
import { tidyFolder } from './settings.js';
import { WORKSPACE } from './sources.js';
import type { FormTab } from './tabs.js';
import type { NotebookWriter } from './writer.js';

/** What the forms of one application share. */
interface Shared {
  readonly catalogue: Catalogue;
  readonly forms: FormMaker;
  readonly writer: NotebookWriter;
  remember(state: FormState): void;
}

export type Opening = Partial<Pick<KeptForm, 'key' | 'name' | 'linked'>>;

/** The form that creates or inserts one template, from its opening until it is used or closed. */
export class FormSession {
  readonly form: TemplateForm;
  /** The form's tab, or the form itself where there are no tabs. */
  readonly widget: Widget;

  constructor(
    private readonly host: Host,
    private readonly workbench: Shared,
    readonly mode: Mode,
    state: FormState,
    { key = UUID.uuid4(), name = '', linked = false }: Opening
  ) {
    const { forms, writer } = workbench;
    const destination = (this._destination = new Destination({
      trans: host.trans,
      name,
      files: forms.files,
      onFolder: folder => this.moveTo(folder),
      onName: () => this.keep(),
      onEnter: () => void this.form.actions.run()
    }));
    const take = () => {
      workbench.remember(this.form.state);
      return this.form.state;
    };
    const form = (this.form = forms.create({
      state,
      actions: formActions(host, writer, mode, { take, name: () => destination.name }),
      footer: mode === 'create' ? destination.node : undefined,
      tools: this.tools(state.template),
      // A file may also have changed outside JupyterLab, while the user was elsewhere.
      refresh: () => this.checkSoon()
    }));
    this._asked = state.folder;
    this.setLinked(linked);
    destination.folder = state.folder;
    this.showDestination();

    form.edited.connect(() => this.onEdited(), form);
    host.notebooks?.currentChanged.connect(() => this.onTargetChanged(), form);
    host.app.serviceManager.contents.fileChanged.connect((_, change) => this.onFile(change), form);
    form.disposed.connect(() => {
      clearTimeout(this._timer);
      this._feedCheck.dispose();
      this._feedReading.abort();
    });
    void this._feedCheck.invoke();

    const tab = present(host, form, plainTitle(state.template.title));
    this.widget = tab ?? form;
    if (tab && mode === 'create') {
      this._tab = Object.assign(tab, { kept: () => this.kept(key) });
      void host.tabs.add(this._tab);
    }
  }

  /** Brings the form forward, and takes it along if it is asked for in another folder. */
  resume(folder: string): void {
    if (folder !== this._asked) {
      this._destination.folder = this._asked = folder;
      this.moveTo(folder);
    }
    this.host.labShell?.activateById(this.widget.id);
  }

  private restart(state: FormState): void {
    this.form.state = state;
    void this._feedCheck.invoke();
    this.showDestination();
    this.keep();
  }

  private showDestination(): void {
    const { state } = this.form;
    const listed = folderAround(state.folder, this.host.settings.folders);
    this._destination.suggest(suggestName(state));
    this._destination.warning = listed
      ? this.host.trans.__('A notebook in %1/ will be listed as a template.', listed)
      : '';
  }

  private setLinked(linked: boolean): void {
    const warning = this.host.trans.__(
      'These values came from a link. Read the cells before you run them.'
    );
    this._linked = linked;
    this.form.notify('link', linked ? warning : '');
  }

  private keep(): void {
    if (this._tab) {
      void this.host.tabs.save(this._tab);
    }
  }

  private kept(key: string): KeptForm {
    const { template, folder, inputs } = this.form.state;
    const values = this.host.settings.rememberValues
      ? { inputs, name: this._destination.name, linked: this._linked }
      : { inputs: {} };
    return keepForm({ key, template: template.fileName, folder, ...values });
  }

  private tools(template: NotebookTemplate) {
    const { trans } = this.host;
    const edit = () => this.host.documents.openOrReveal(this.form.state.template.fileName);
    const reset = () => {
      this.restart({ ...this.form.state, inputs: {} });
      this.setLinked(false);
      this.form.notify('unknown', '');
      this.onEdited();
    };
    const editable = this.workbench.catalogue.locate(template.fileName).source.id === WORKSPACE;
    return [
      ...(editable ? [{ label: trans.__('Open the template'), icon: editIcon, run: edit }] : []),
      { label: trans.__('Copy a link to this form'), icon: linkIcon, run: () => this.copyLink() },
      { label: trans.__('Reset the values'), icon: undoIcon, run: reset }
    ];
  }

  private copyLink(): void {
    const { template, folder, inputs } = this.form.state;
    const options = {
      toShare: true,
      mode: 'multiple-document',
      workspace: 'default',
      treePath: ''
    };
    const url = new URL(this.host.labShell ? PageConfig.getUrl(options) : '', location.href);
    url.search = linkQuery(template.fileName, folder, inputs);
    Clipboard.copyToSystem(url.href);
    Notification.success(this.host.trans.__('The link is copied.'), { autoClose: 3000 });
  }

  private moveTo(typed: string): void {
    const { state } = this.form;
    const folder = tidyFolder(typed);
    if (folder !== state.folder) {
      this.restart(this.workbench.writer.move(state, folder));
    }
  }

  private onEdited(): void {
    this.showDestination();
    this.workbench.remember(this.form.state);
    this.keep();
    void this._feedCheck.invoke();
  }

  private onTargetChanged(): void {
    const { writer } = this.workbench;
    this.form.actions.relabel();
    if (this.mode === 'insert' && writer.target) {
      this.moveTo(writer.folderOf(writer.target.context.path));
    }
  }

  private onFile({ type, oldValue, newValue }: Contents.IChangedArgs): void {
    const renamed = (path: string) =>
      type === 'rename' && `${path}/`.startsWith(`${oldValue?.path}/`)
        ? newValue?.path + path.slice(oldValue?.path?.length)
        : path;
    const { state } = this.form;
    this._renamedTo = renamed(this._renamedTo ?? state.template.fileName);
    const folder = renamed(state.folder);
    if (folder !== state.folder) {
      // The files in a folder move with it, so the paths to them stay as they are.
      this.restart({ ...state, folder });
      this._destination.folder = folder;
    }
    this.checkSoon();
  }

  private checkSoon(): void {
    clearTimeout(this._timer);
    this._timer = window.setTimeout(() => void this.check(), 200);
  }

  /** Takes up changes to the template's file. If it is gone or broken, the form goes on as it is. */
  private async check(): Promise<void> {
    const { form } = this;
    const { trans } = this.host;
    const id = this._renamedTo ?? form.state.template.fileName;
    form.actions.relabel();
    form.inspect();
    try {
      const template = await this.workbench.catalogue.load(id);
      if (!form.isDisposed && !sameTemplate(template, form.state.template)) {
        const { inputs, folder } = form.state;
        this.restart({ template, folder, inputs: admitInputs(inputs, template) });
        form.title.label = plainTitle(template.title);
      }
      form.notify('file', '');
    } catch (error) {
      const cause =
        statusOf(error) === 404 ? trans.__('It was moved or deleted.') : messageOf(error);
      form.notify('file', trans.__('The form still uses %1 as it was. %2', id, cause));
    }
    if (!form.isDisposed) {
      void this._feedCheck.invoke();
    }
  }

  /** Says how the data files compare with those of earlier periods. */
  private async checkFeed(): Promise<void> {
    const { form } = this;
    const { trans } = this.host;
    const [{ state }, earlier] = [form, this._feedReading];
    const { signal } = (this._feedReading = new AbortController());
    let [lines, notes]: string[][] = [[], []];
    try {
      if (this.mode === 'create' && state.template.period !== undefined) {
        const { pastOfForm } = await import('./feed.js');
        const past = await pastOfForm(this.host.app.serviceManager, state, trans, signal);
        const doubts = past!.openDoubts.map(({ place, message }) => `${place}: ${message}`);
        const heading = trans.__('The data is unlike earlier periods, so a report would be held.');
        lines = [...(doubts.length ? [heading] : []), ...doubts, ...past!.warnings];
        notes = past!.notes;
      }
    } catch (error) {
      lines = [messageOf(error)];
    }
    // Not sooner, since this check may have been waiting for the same reading of a large file.
    earlier.abort();
    if (!signal.aborted && signal === this._feedReading.signal) {
      form.notify('feed', lines.join('\n'));
      form.notify('period', notes.join('\n'));
    }
  }

  private readonly _destination: Destination;
  /** The folder that the form was last asked for, whatever has been typed since. */
  private _asked: string;
  private _linked = false;
  private _tab?: FormTab;
  private _renamedTo?: string;
  private _timer = 0;
  private readonly _feedCheck = new Debouncer(() => void this.checkFeed(), 300);
  private _feedReading = new AbortController();
}

function sameTemplate(a: NotebookTemplate, b: NotebookTemplate | undefined): boolean {
  return (
    a.fileName === b?.fileName &&
    a.text === b.text &&
    [...a.nested].every(([slot, nested]) => sameTemplate(nested, b.nested.get(slot)))
  );
}
