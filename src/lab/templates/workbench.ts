import { Dialog, showDialog, showErrorMessage } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';
import { Poll } from '@lumino/polling';
import type { Widget } from '@lumino/widgets';
import { messageOf } from '../../core/errors.js';
import type { CatalogueEntry } from '../../core/template/catalogue/search.js';
import { inputsFromValues, type NotebookTemplate } from '../../core/template/index.js';
import {
  FOLDER_PARAMETER,
  TEMPLATE_PARAMETER
} from '../../core/template/inputs/link-parameters.js';
import { admitInputs, readLinkInputs, withoutLink } from '../../core/template/inputs/link.js';
import { readKeptForm } from '../../core/template/inputs/remembered.js';
import type { FormState } from '../../ui/templates/form.js';
import { TemplateList } from '../../ui/templates/list.js';
import { Catalogue } from './catalogue.js';
import { MAKE_REPORTS, type Mode } from './form-actions.js';
import { FormMaker } from './form-maker.js';
import { type Host, present } from './host.js';
import { InputMemory } from './memory.js';
import { besideTemplates, reachDefaults } from './paths.js';
import { RequestedForms } from './requests.js';
import { FormSession, type Opening } from './session.js';
import { tidyFolder } from './settings.js';
import { builtInSource, teamSource, WORKSPACE, workspaceSource } from './sources.js';
import { NotebookWriter } from './writer.js';

export interface TemplateArguments {
  template?: string;
  values?: object;
  form?: boolean;
  path?: string;
  cwd?: string;
}

/** Wires lists, forms, commands and links together. It loads on the first use of any of them. */
export class Workbench {
  readonly catalogue: Catalogue;
  readonly forms: FormMaker;
  readonly requests: RequestedForms;
  readonly writer: NotebookWriter;

  constructor(private readonly host: Host) {
    const { registry, settings } = host;
    const { contents, serverSettings } = host.app.serviceManager;
    const trans = (this._trans = host.translator.load('slotbook'));
    const own = [
      workspaceSource(contents, () => settings.folders, trans),
      teamSource(serverSettings, trans),
      builtInSource(trans)
    ].filter(source => source !== undefined);
    this.catalogue = new Catalogue(() => [...own, ...registry.sources.values()]);
    this.forms = new FormMaker(host);
    this.requests = new RequestedForms(host, this.forms);
    this.writer = new NotebookWriter(host, this.forms);
    this._memory = new InputMemory(host.state);

    // The server tells of changes made through this page only, so a list on screen also polls.
    const factory = async () => this.refresh();
    new Poll({ name: 'slotbook:templates', factory, frequency: { interval: 10_000 } });
    registry.changed.connect(this.refresh, this);
    settings.changed.connect(this.refresh, this);
    contents.fileChanged.connect((_, { oldValue, newValue }) => {
      const paths = [oldValue?.path, newValue?.path].filter(path => path !== undefined);
      const overlap = (a: string, b: string) => !b || `${a}/`.startsWith(`${b}/`);
      const concerns = (folder: string) =>
        paths.some(path => overlap(contents.localPath(path), folder) || overlap(folder, path));
      if (settings.folders.some(concerns)) {
        this.refresh();
      }
    });
  }

  /** With `cwd` the list is a step on the way to one form, and goes once that has opened. */
  createList(mode: Mode, cwd?: string): TemplateList {
    const { commands } = this.host.app;
    const step = async (entry: CatalogueEntry, open: () => Promise<unknown>) => {
      if ((await this.choose(entry, open)) && cwd !== undefined) {
        list.dispose();
      }
    };
    const makeReports = async (id: string) => {
      const template = await this.catalogue.load(id);
      const { folder, inputs } = await this.recall(template, this.folderOr(cwd));
      const args = { template: id, cwd: folder, inputs };
      await commands.execute(MAKE_REPORTS, args as ReadonlyPartialJSONObject);
    };
    const list = new TemplateList({
      trans: this._trans,
      shelves: () => this.catalogue.shelves,
      refresh: () => this.refresh(),
      choose: entry => step(entry, () => this.use(mode, { template: entry.id, cwd })),
      makeReports:
        mode === 'create' && commands.hasCommand(MAKE_REPORTS)
          ? entry => step(entry, () => makeReports(entry.id))
          : undefined
    });
    this.catalogue.changed.connect(list.update, list);
    this._lists.add(list);
    list.disposed.connect(() => this._lists.delete(list));
    return list;
  }

  /** Runs a command. It gives the widget that opened, or else the path of a new notebook. */
  async use(mode: Mode, args: TemplateArguments): Promise<Widget | string | undefined> {
    const { writer } = this;
    const beside = mode === 'insert' ? writer.requireTarget().context.path : args.path;
    // The launcher gives the file browser's folder as `cwd`, which nobody chose for a notebook.
    const cwd = args.template || args.cwd === undefined ? args.cwd : this.besideTemplates(args.cwd);
    const folder = beside ? writer.folderOf(beside) : this.folderOr(cwd);
    if (!args.template) {
      const list = this.createList(mode, folder);
      const trans = this._trans;
      const title = mode === 'create' ? trans.__('New from Template') : trans.__('Insert Template');
      list.addClass('slotbook-mod-gallery');
      return present(this.host, list, title) ?? list;
    }

    const template = await this.catalogue.load(args.template);
    const name = PathExt.basename(args.path ?? '');
    if (!args.values && !args.path) {
      return (await this.resume(mode, template, folder)).widget;
    }
    const state = { template, folder, inputs: inputsFromValues(template, args.values ?? {}) };
    const missing = template.slots.some(
      slot => slot.required && !Object.hasOwn(state.inputs, slot.name)
    );
    if (args.form || missing) {
      return this.open(mode, await this.reach(state), { name }).widget;
    }
    return mode === 'create' ? writer.create(state, name) : writer.insert(state).then(() => beside);
  }

  /** Opens the form that a link describes, and does no more: the rest is up to the user. */
  async followLink(query: URLSearchParams): Promise<void> {
    const trans = this._trans;
    const id = query.get(TEMPLATE_PARAMETER) ?? '';
    history.replaceState(history.state, '', withoutLink(location.href));
    try {
      const template = await this.catalogue.load(id);
      const { inputs, unknown } = readLinkInputs(query, template);
      const folder = this.folderOr(query.get(FOLDER_PARAMETER) ?? undefined);
      const state = await this.reach({ template, inputs, folder });
      const { form } = this.open('create', state, { linked: Object.keys(inputs).length > 0 });
      if (unknown.length) {
        form.notify('unknown', trans.__('The template has no use for: %1.', unknown.join(', ')));
      }
    } catch (error) {
      await showErrorMessage(trans.__('Could not open the template %1', id), messageOf(error));
    }
  }

  /** Opens a form's tab again after a reload. It rejects if that tab is to be forgotten. */
  async restore(stored: unknown): Promise<void> {
    const kept = readKeptForm(stored);
    if (!('key' in kept)) {
      const template = await this.catalogue.load(kept.template);
      await this.resume('create', template, kept.cwd, { key: kept.template });
    } else if (kept.template === undefined) {
      await this.requests.restore(kept);
    } else {
      const template = await this.catalogue.load(kept.template);
      const inputs = admitInputs(kept.inputs, template);
      this.open('create', { template, inputs, folder: kept.folder ?? '' }, kept);
    }
  }

  remember({ template, folder, inputs }: FormState): void {
    if (this.host.settings.rememberValues) {
      this._memory.remember(template, folder, inputs);
    }
  }

  private folderOr(given: string | undefined): string {
    return tidyFolder(given ?? this.besideTemplates(this.host.browser?.model.path ?? ''));
  }

  private besideTemplates(folder: string): string {
    return besideTemplates(tidyFolder(folder), this.host.settings.folders);
  }

  private async recall(template: NotebookTemplate, folder: string): Promise<FormState> {
    const remembering = this.host.settings.rememberValues;
    const inputs = remembering ? await this._memory.recall(template, folder) : {};
    return this.reach({ template, inputs, folder });
  }

  /** A default path may be written for the folder that holds the templates, or for their own. */
  private async reach(state: FormState): Promise<FormState> {
    const { template, inputs, folder } = state;
    const { source, path } = this.catalogue.locate(template.fileName);
    const own = source.id === WORKSPACE ? PathExt.dirname(path) : '';
    const homes = [this.besideTemplates(own), own, ''];
    const exists = (from: string, file: string) =>
      this.forms.files.exists(from, file).catch(() => false);
    return { ...state, inputs: await reachDefaults(template, inputs, folder, homes, exists) };
  }

  private refresh(): void {
    if ([...this._lists].some(list => list.isVisible)) {
      void this.catalogue.refresh();
    }
  }

  /** The form that is open for a template, or else a new one with its remembered values. */
  private async resume(
    mode: Mode,
    template: NotebookTemplate,
    folder: string,
    opening: Opening = {}
  ): Promise<FormSession> {
    const state = await this.recall(template, folder);
    const open = [...this._sessions].find(
      other => other.mode === mode && other.form.state.template.fileName === template.fileName
    );
    open?.resume(folder);
    return open ?? this.open(mode, state, opening);
  }

  private open(mode: Mode, state: FormState, opening: Opening): FormSession {
    const session = new FormSession(this.host, this, mode, state, opening);
    this._sessions.add(session);
    session.form.disposed.connect(() => this._sessions.delete(session));
    return session;
  }

  /** Opens what an entry was chosen for, and tells whether it could. */
  private async choose(
    { id, error }: CatalogueEntry,
    open: () => Promise<unknown>
  ): Promise<boolean> {
    try {
      await open();
      return true;
    } catch (cause) {
      const trans = this._trans;
      const mendable = error && this.catalogue.locate(id).source.id === WORKSPACE;
      const { button } = await showDialog({
        title: trans.__('Could not open the template %1', id),
        body: messageOf(cause),
        buttons: [
          Dialog.cancelButton({ label: trans.__('Close') }),
          ...(mendable ? [Dialog.okButton({ label: trans.__('Edit the Template') })] : [])
        ]
      });
      if (button.accept) {
        this.host.documents.openOrReveal(id);
      }
      this.refresh();
      return false;
    }
  }

  private readonly _trans: TranslationBundle;
  private readonly _memory: InputMemory;
  private readonly _lists = new Set<TemplateList>();
  private readonly _sessions = new Set<FormSession>();
}
