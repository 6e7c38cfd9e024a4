import type { ILabShell, JupyterFrontEnd } from '@jupyterlab/application';
import { MainAreaWidget, type WidgetTracker } from '@jupyterlab/apputils';
import type { IEditorServices } from '@jupyterlab/codeeditor';
import type { IDocumentManager } from '@jupyterlab/docmanager';
import type { IDefaultFileBrowser } from '@jupyterlab/filebrowser';
import type { INotebookTracker } from '@jupyterlab/notebook';
import type { IRenderMimeRegistry } from '@jupyterlab/rendermime';
import type { IStateDB } from '@jupyterlab/statedb';
import type { ITranslator, TranslationBundle } from '@jupyterlab/translation';
import type { Widget } from '@lumino/widgets';
import { uniqueId } from '../../ui/dom.js';
import { templateIcon } from '../../ui/templates/icon.js';
import { showOverlay } from '../../ui/templates/overlay.js';
import type { SourceRegistry } from './registry.js';
import type { TemplateSettings } from './settings.js';
import type { FormTab } from './tabs.js';

/** What the application offers. Notebook 7 and JupyterLite lack some of it. */
export interface Host {
  app: JupyterFrontEnd;
  documents: IDocumentManager;
  rendermime: IRenderMimeRegistry;
  translator: ITranslator;
  trans: TranslationBundle;
  registry: SourceRegistry;
  settings: TemplateSettings;
  /** The forms that come back after a reload. */
  tabs: WidgetTracker<FormTab>;
  state: IStateDB | null;
  labShell: ILabShell | null;
  notebooks: INotebookTracker | null;
  editors: IEditorServices | null;
  browser: IDefaultFileBrowser | null;
}

/** Shows a view in a tab, and gives the tab; or over the page where there are no tabs. */
export function present<View extends Widget>(
  { labShell, trans }: Host,
  content: View,
  label: string
): MainAreaWidget<View> | undefined {
  content.title.label = label;
  content.title.icon = templateIcon;
  if (!labShell) {
    showOverlay(content, trans);
    return undefined;
  }
  const tab = new MainAreaWidget({ content });
  tab.id = uniqueId();
  tab.toolbar.hide();
  labShell.add(tab, 'main');
  labShell.activateById(tab.id);
  return tab;
}
