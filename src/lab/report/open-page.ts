/**
 * Opens a report, an index or a review page. JupyterLab's HTML viewer keeps a file as it first
 * read it, turns its scripts off, and sends its links to the server with no token.
 */
import { LabShell, type JupyterFrontEnd } from '@jupyterlab/application';
import { MainAreaWidget } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import type { IDocumentWidget } from '@jupyterlab/docregistry';
import type { TranslationBundle } from '@jupyterlab/translation';
import {
  caretLeftIcon,
  html5Icon,
  launchIcon,
  refreshIcon,
  ToolbarButton,
  type LabIcon
} from '@jupyterlab/ui-components';
import type { Widget } from '@lumino/widgets';
import { escapeHtml } from '../../core/report/markup.js';
import { uniqueId } from '../../ui/dom.js';
import { announceFailure } from '../../ui/report/notices.js';
import { PageFrame } from '../../ui/report/page-frame.js';
import { showOverlay } from '../../ui/templates/overlay.js';
import { explained } from '../server-error.js';
import { besideNotebook } from './workspace.js';

const isHtml = (path: string): boolean => /\.html?$/i.test(path);

const tabs = new Set<PageTab>();

/** A link leads on within the tab, as in a browser. */
class PageTab {
  readonly widget: MainAreaWidget<PageFrame>;
  private readonly back: ToolbarButton;
  /** The files that links have led through, and last the one that is shown. */
  private readonly trail: string[];
  /** The place to go to once the file has been read. */
  private hash = '';
  private reads = 0;

  constructor(
    private readonly app: JupyterFrontEnd,
    path: string,
    private readonly trans: TranslationBundle
  ) {
    const { contents } = app.serviceManager;
    this.trail = [path];
    const content = new PageFrame(href => void this.follow(href).catch(announceFailure));
    const widget = (this.widget = new MainAreaWidget({ content }));
    widget.id = uniqueId();
    content.title.icon = html5Icon;
    const addButton = (icon: LabIcon, tooltip: string, onClick: () => unknown): ToolbarButton => {
      const button = new ToolbarButton({ icon, tooltip, onClick });
      widget.toolbar.addItem(icon.name, button);
      return button;
    };
    this.back = addButton(caretLeftIcon, trans.__('Back'), () => {
      this.trail.pop();
      return this.refresh();
    });
    addButton(refreshIcon, trans.__('Reload'), () => this.refresh());
    addButton(launchIcon, trans.__('Open in a Browser Tab'), async () =>
      window.open(await contents.getDownloadUrl(this.path), '_blank', 'noopener')
    );
    this.showPlace();

    contents.fileChanged.connect((_, { oldValue, newValue }) => {
      if (oldValue?.path === this.path || newValue?.path === this.path) {
        void this.refresh();
      }
    }, widget);
    // The command may have made the file again while the reader was elsewhere.
    const onReturn = (): void => void (widget.isVisible && this.refresh());
    document.addEventListener('visibilitychange', onReturn);
    tabs.add(this);
    widget.disposed.connect(() => {
      document.removeEventListener('visibilitychange', onReturn);
      tabs.delete(this);
    });
    if (app.shell instanceof LabShell) {
      app.shell.add(widget, 'main');
      app.shell.currentChanged.connect((_, { newValue }) => {
        if (newValue === widget) {
          void this.refresh();
        }
      }, widget);
    } else {
      showOverlay(widget, trans);
    }
  }

  get path(): string {
    return this.trail.at(-1)!;
  }

  /** What cannot be read is not shown as it was: a report that is held has left its folder. */
  async refresh(): Promise<void> {
    const { path, trans } = this;
    const read = ++this.reads;
    this.showPlace();
    const options = { type: 'file', format: 'text', content: true } as const;
    const request = this.app.serviceManager.contents.get(path, options);
    const html = await explained(request, path, trans).then(
      ({ content }) => content as string,
      (error: Error) => notice(error.message)
    );
    if (read === this.reads && !this.widget.isDisposed) {
      this.widget.content.showPage(PathExt.basename(path), html, this.hash);
      this.hash = '';
    }
  }

  private showPlace(): void {
    const title = { label: PathExt.basename(this.path), caption: this.path };
    Object.assign(this.widget.content.title, title);
    this.back.enabled = this.trail.length > 1;
  }

  private async follow(href: string): Promise<void> {
    const { app, trans } = this;
    const [, file, hash = ''] = /^([^?#]*)[^#]*(#.*)?$/s.exec(href)!;
    const name = decodeURIComponent(file) || PathExt.basename(this.path);
    const path = besideNotebook(app.serviceManager.contents, this.path, name);
    if (!isHtml(path)) {
      return openPage(app, path, trans);
    }
    this.trail.push(path);
    this.hash = hash;
    await this.refresh();
  }
}

const notice = (text: string): string =>
  `<!doctype html><body style="background: white; font: 1rem system-ui; margin: 2rem">${escapeHtml(text)}`;

/** Shows a file as it is now. One that is not HTML opens as JupyterLab opens it. */
export async function openPage(
  app: JupyterFrontEnd,
  path: string,
  trans: TranslationBundle
): Promise<void> {
  if (isHtml(path)) {
    const tab = [...tabs].find(each => each.path === path) ?? new PageTab(app, path, trans);
    app.shell.activateById(tab.widget.id);
    return tab.refresh();
  }
  const widget: (Widget & Partial<IDocumentWidget>) | undefined = await app.commands.execute(
    'docmanager:open',
    { path }
  );
  // Only a document that was open already is ready at once.
  if (widget?.context?.isReady && !widget.context.model.dirty) {
    await widget.context.revert();
  }
}
