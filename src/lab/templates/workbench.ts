import { showErrorMessage } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';
import type { Widget } from '@lumino/widgets';
import { messageOf } from '../../core/errors.js';
import { inputsFromValues, type NotebookTemplate } from '../../core/template/index.js';
import {
  FOLDER_PARAMETER,
  TEMPLATE_PARAMETER
} from '../../core/template/inputs/link-parameters.js';
import { admitInputs, readLinkInputs, withoutLink } from '../../core/template/inputs/link.js';
import {
  readKeptForm,
  readRemembered,
  writeRemembered
} from '../../core/template/inputs/remembered.js';
import type { FormState } from '../../ui/templates/form.js';
import { Catalogue } from './catalogue.js';
import { MAKE_REPORTS, type Mode } from './form-actions.js';
import { FormMaker } from './form-maker.js';
import type { Host } from './host.js';
import { type ListActions, TemplateLists } from './lists.js';
import { besideTemplates, homesOf, reachDefaults, rebaseInputs } from './paths.js';
import { RequestedForms } from './requests.js';
import { FormSession, type Opening } from './session.js';
import { tidyFolder } from './settings.js';
import { builtInSource, teamSource, workspaceSource } from './sources.js';
import { NotebookWriter } from './writer.js';

export interface TemplateArguments {
  template?: string;
  values?: object;
  form?: boolean;
  path?: string;
  cwd?: string;
}

const memoryKey = ({ fileName }: NotebookTemplate): string => `slotbook-values:${fileName}`;

/** Wires lists, forms, commands and links together. It loads on the first use of any of them. */
export class Workbench {
  readonly catalogue: Catalogue;
  readonly forms: FormMaker;
  readonly lists: TemplateLists;
  readonly requests: RequestedForms;
  readonly writer: NotebookWriter;

  constructor(readonly host: Host) {
    const { registry, settings, trans } = host;
    const { contents, serverSettings } = host.app.serviceManager;
    const own = [
      workspaceSource(contents, () => settings.folders, trans),
      teamSource(serverSettings, trans),
      builtInSource(trans)
    ].filter(source => source !== undefined);
    this.catalogue = new Catalogue(() => [...own, ...registry.sources.values()]);
    this.forms = new FormMaker(host);
    this.requests = new RequestedForms(host, this.forms);
    this.writer = new NotebookWriter(host, this.forms);
    this.lists = new TemplateLists(host, this.catalogue);
  }

  /** The sidebar's list. */
  createList(): Widget {
    return this.lists.create(this.listActions('create'));
  }

  /** Runs a command. It gives the widget that opened, or else the path of a new notebook. */
  async use(mode: Mode, args: TemplateArguments): Promise<Widget | string | undefined> {
    const { writer } = this;
    const beside = mode === 'insert' ? writer.requireTarget().context.path : args.path;
    // The launcher gives the file browser's folder as `cwd`, which nobody chose for a notebook.
    const cwd = args.template || args.cwd === undefined ? args.cwd : this.besideTemplates(args.cwd);
    const folder = beside ? writer.folderOf(beside) : this.folderOr(cwd);
    if (!args.template) {
      const { trans } = this.host;
      const title = mode === 'create' ? trans.__('New from Template') : trans.__('Insert Template');
      return this.lists.gallery(title, this.listActions(mode, folder));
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
    const { trans } = this.host;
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

  /** Keeps the last values typed for a template with JupyterLab's workspace. */
  remember({ template, folder, inputs }: FormState): void {
    if (this.host.settings.rememberValues) {
      this.host.state
        ?.save(memoryKey(template), writeRemembered({ folder, inputs }))
        .catch(error => console.warn('Slotbook could not keep the values of a form.', error));
    }
  }

  folderOr(given: string | undefined): string {
    return tidyFolder(given ?? this.besideTemplates(this.host.browser?.model.path ?? ''));
  }

  /** The same, with default paths that lead to their files from its folder. */
  async reach(state: FormState): Promise<FormState> {
    const { template, inputs, folder } = state;
    const homes = homesOf(template.fileName, this.host.settings.folders);
    const exists = (from: string, file: string) =>
      this.forms.files.exists(from, file).catch(() => false);
    return { ...state, inputs: await reachDefaults(template, inputs, folder, homes, exists) };
  }

  private besideTemplates(folder: string): string {
    return besideTemplates(tidyFolder(folder), this.host.settings.folders);
  }

  private async recall(template: NotebookTemplate, folder: string): Promise<FormState> {
    const { settings, state } = this.host;
    const kept =
      settings.rememberValues && readRemembered(await state?.fetch(memoryKey(template)), template);
    const inputs = kept
      ? rebaseInputs(template, kept.inputs, kept.folder, folder, { defaults: false })
      : {};
    return this.reach({ template, inputs, folder });
  }

  private listActions(mode: Mode, cwd?: string): ListActions {
    const { commands } = this.host.app;
    const makeReports = async (id: string) => {
      const template = await this.catalogue.load(id);
      const { folder, inputs } = await this.recall(template, this.folderOr(cwd));
      const args = { template: id, cwd: folder, inputs };
      await commands.execute(MAKE_REPORTS, args as ReadonlyPartialJSONObject);
    };
    return {
      choose: id => this.use(mode, { template: id, cwd }),
      makeReports: mode === 'create' && commands.hasCommand(MAKE_REPORTS) ? makeReports : undefined
    };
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

  private readonly _sessions = new Set<FormSession>();
}
