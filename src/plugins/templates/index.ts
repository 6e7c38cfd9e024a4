import {
  ILabShell,
  ILayoutRestorer,
  type JupyterFrontEnd,
  type JupyterFrontEndPlugin
} from '@jupyterlab/application';
import { ICommandPalette, WidgetTracker } from '@jupyterlab/apputils';
import { IEditorServices } from '@jupyterlab/codeeditor';
import { IDocumentManager } from '@jupyterlab/docmanager';
import { IDefaultFileBrowser } from '@jupyterlab/filebrowser';
import { ILauncher } from '@jupyterlab/launcher';
import { INotebookTracker } from '@jupyterlab/notebook';
import { IRenderMimeRegistry } from '@jupyterlab/rendermime';
import { ISettingRegistry } from '@jupyterlab/settingregistry';
import { IStateDB } from '@jupyterlab/statedb';
import { ITranslator, nullTranslator } from '@jupyterlab/translation';
import { type ReadonlyPartialJSONObject, Token } from '@lumino/coreutils';
import { TEMPLATE_PARAMETER } from '../../core/template/inputs/link-parameters.js';
import { SourceRegistry } from '../../lab/templates/registry.js';
import { TemplateSettings } from '../../lab/templates/settings.js';
import type { FormTab } from '../../lab/templates/tabs.js';
import { ITemplateSources } from '../../lab/templates/tokens.js';
import type { Workbench } from '../../lab/templates/workbench.js';
import { TemplateSidebar } from '../../ui/templates/sidebar.js';
import { addCommands, CommandIDs } from './commands.js';

/** What Slotbook's own plugins share. It is not public. The workbench loads on first use. */
export interface ITemplates {
  registry: SourceRegistry;
  settings: TemplateSettings;
  tabs: WidgetTracker<FormTab>;
  workbench(): Promise<Workbench>;
}

export const ITemplates = new Token<ITemplates>('slotbook:ITemplates');

const templates: JupyterFrontEndPlugin<ITemplates> = {
  id: 'slotbook:templates',
  description: 'Finds and fills templates.',
  provides: ITemplates,
  requires: [IDocumentManager, IRenderMimeRegistry],
  optional: [
    ITranslator,
    ISettingRegistry,
    IStateDB,
    ILabShell,
    INotebookTracker,
    IEditorServices,
    IDefaultFileBrowser
  ],
  activate: (
    app: JupyterFrontEnd,
    documents: IDocumentManager,
    rendermime: IRenderMimeRegistry,
    given: ITranslator | null,
    settingRegistry: ISettingRegistry | null,
    state: IStateDB | null,
    labShell: ILabShell | null,
    notebooks: INotebookTracker | null,
    editors: IEditorServices | null,
    browser: IDefaultFileBrowser | null
  ) => {
    const translator = given ?? nullTranslator;
    const shared = {
      registry: new SourceRegistry(),
      settings: new TemplateSettings(settingRegistry?.load(templates.id)),
      tabs: new WidgetTracker<FormTab>({ namespace: 'slotbook-form' })
    };
    const services = { app, documents, rendermime, state, labShell, notebooks, editors, browser };
    let loaded: Workbench | undefined;
    const workbench = async () => {
      const [{ Workbench }] = await Promise.all([
        import('../../lab/templates/workbench.js'),
        shared.settings.ready
      ]);
      const host = { ...shared, ...services, translator, trans: translator.load('slotbook') };
      return (loaded ??= new Workbench(host));
    };
    return { ...shared, workbench };
  }
};

const commands: JupyterFrontEndPlugin<void> = {
  id: 'slotbook:template-commands',
  description: 'Adds New from Template and Insert Template.',
  autoStart: true,
  requires: [ITemplates],
  optional: [ITranslator, INotebookTracker, ICommandPalette, ILauncher, ILayoutRestorer],
  activate: (
    app: JupyterFrontEnd,
    { workbench, tabs }: ITemplates,
    translator: ITranslator | null,
    notebooks: INotebookTracker | null,
    palette: ICommandPalette | null,
    launcher: ILauncher | null,
    restorer: ILayoutRestorer | null
  ) => {
    const trans = (translator ?? nullTranslator).load('slotbook');
    addCommands(app.commands, workbench, notebooks, trans);
    for (const command of [CommandIDs.newFromTemplate, CommandIDs.insertTemplate]) {
      palette?.addItem({ command, category: trans.__('Slotbook'), args: { isPalette: true } });
    }
    launcher?.add({
      command: CommandIDs.newFromTemplate,
      args: { isLauncher: true },
      category: (translator ?? nullTranslator).load('jupyterlab').__('Other'),
      // After the terminal, since a category takes the icon of its first card.
      rank: 3
    });
    void restorer?.restore(tabs, {
      command: CommandIDs.restoreForm,
      name: tab => tab.kept().key,
      args: tab => tab.kept() as object as ReadonlyPartialJSONObject
    });
  }
};

const sidebar: JupyterFrontEndPlugin<void> = {
  id: 'slotbook:template-sidebar',
  description: 'Lists templates in the left sidebar.',
  autoStart: true,
  requires: [ITemplates],
  optional: [ITranslator, ILayoutRestorer],
  activate: (
    app: JupyterFrontEnd,
    { workbench }: ITemplates,
    translator: ITranslator | null,
    restorer: ILayoutRestorer | null
  ) => {
    const trans = (translator ?? nullTranslator).load('slotbook');
    const panel = new TemplateSidebar(async () => (await workbench()).createList(), trans);
    app.shell.add(panel, 'left', { rank: 450, type: 'Templates' });
    restorer?.add(panel, panel.id);
  }
};

const links: JupyterFrontEndPlugin<void> = {
  id: 'slotbook:template-links',
  description: "Opens the form that the page's address asks for.",
  autoStart: true,
  requires: [ITemplates],
  activate: (app: JupyterFrontEnd, { workbench }: ITemplates) => {
    // Read now, as the router rewrites the address while the layout is restored.
    const query = new URLSearchParams(window.location.search);
    if (query.has(TEMPLATE_PARAMETER)) {
      void app.restored.then(async () => (await workbench()).followLink(query));
    }
  }
};

const sources: JupyterFrontEndPlugin<ITemplateSources> = {
  id: 'slotbook:template-sources',
  description: 'Lets other extensions add sources of templates.',
  provides: ITemplateSources,
  requires: [ITemplates],
  activate: (_: JupyterFrontEnd, { registry }: ITemplates) => registry
};

export const templatesPlugins: JupyterFrontEndPlugin<unknown>[] = [
  templates,
  commands,
  sidebar,
  links,
  sources
];
