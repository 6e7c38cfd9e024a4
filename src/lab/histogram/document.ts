import type { ISessionContext } from '@jupyterlab/apputils';
import type { ICodeCellModel } from '@jupyterlab/cells';
import type { DocumentRegistry } from '@jupyterlab/docregistry';
import type { INotebookModel, NotebookPanel } from '@jupyterlab/notebook';
import type { IOutputModel, IRenderMime } from '@jupyterlab/rendermime';
import type { KernelMessage } from '@jupyterlab/services';
import { Debouncer } from '@lumino/polling';
import type { Widget } from '@lumino/widgets';
import { HISTOGRAM_MIME_TYPE } from '../../core/histogram/counts/mime.js';

/** Long enough for a cell that is moved, and so deleted and inserted, to be back. */
const SETTLE_MS = 300;

/** Code that is likely to show a histogram. */
const CALL = /\bhistogram(_from_counts)?\(/;

function ticketOf(data: unknown): string | undefined {
  type Bundle = Partial<Record<string, { ticket?: unknown } | null>> | undefined;
  const ticket = (data as Bundle)?.[HISTOGRAM_MIME_TYPE]?.ticket;
  return typeof ticket === 'string' ? ticket : undefined;
}

/**
 * The notebook or console that histograms are shown in. It has the kernel free the rows of every
 * output that is cleared, even one that was off screen and never drawn.
 */
export class HistogramDocument {
  /** Set by the plugin, since the view's code imports this file. */
  static loadView?: () => Promise<unknown>;
  private static readonly owners = new WeakMap<object, HistogramDocument>();

  private readonly panels = new Set<NotebookPanel>();
  private readonly known = new Set<string>();
  private readonly onScreen = new Map<Widget, string>();
  private readonly tickets = new WeakMap<IOutputModel, string | undefined>();
  private readonly sweeper = new Debouncer(() => this.sweep(), SETTLE_MS);
  private prepared = false;

  private constructor(
    readonly session: ISessionContext,
    readonly context?: DocumentRegistry.IContext<INotebookModel>
  ) {
    session.iopubMessage.connect(this.onMessage, this);
    context?.model.contentChanged.connect(this.sweepSoon, this);
    void context?.ready.then(() => {
      const cells = context.isDisposed ? [] : context.model.sharedModel.cells;
      return cells.some(cell => CALL.test(cell.getSource())) ? this.prepare() : undefined;
    });
  }

  /** A renderer is given its document's resolver and nothing else, so owners are found by that. */
  static register(panel: NotebookPanel): void {
    const { context } = panel;
    const owner =
      HistogramDocument.owners.get(context.urlResolver) ??
      new HistogramDocument(context.sessionContext, context);
    HistogramDocument.owners.set(context.urlResolver, owner);
    owner.panels.add(panel);
    panel.disposed.connect(() => owner.panels.delete(panel));
  }

  static find(
    renderer: Widget,
    resolver: IRenderMime.IResolver | null
  ): HistogramDocument | undefined {
    let owner = resolver ? HistogramDocument.owners.get(resolver) : undefined;
    for (let widget: Widget | null = renderer; widget && !owner; widget = widget.parent) {
      if ('sessionContext' in widget) {
        const session = widget.sessionContext as ISessionContext;
        owner = HistogramDocument.owners.get(session) ?? new HistogramDocument(session);
        HistogramDocument.owners.set(session, owner);
      }
    }
    return owner;
  }

  /** Notes what a renderer shows, which may be outside the cells, as in an ipywidgets Output. */
  show(renderer: Widget, ticket: string | undefined): void {
    void this.prepare();
    if (ticket) {
      this.known.add(ticket);
      this.onScreen.set(renderer, ticket);
    } else {
      this.onScreen.delete(renderer);
    }
    this.sweepSoon();
  }

  /** Adds a cell below the one that holds `node`, or else below the active one. */
  insertCode(node: HTMLElement, source: string): void {
    const panels = [...this.panels];
    const notebook = (panels.find(panel => panel.node.contains(node)) ?? panels[0]).content;
    const holder = notebook.widgets.findIndex(cell => cell.node.contains(node));
    const index = (holder < 0 ? notebook.activeCellIndex : holder) + 1;
    // A cell with no outputs is trusted, as JupyterLab's own new cells are.
    const cell = { cell_type: 'code', source, metadata: { trusted: true } };
    notebook.model?.sharedModel.insertCell(index, cell);
    notebook.activeCellIndex = index;
    notebook.deselectAll();
    void notebook.scrollToItem(index).then(() => notebook.activate());
  }

  /** Starts to keep views, and loads the view's code while the kernel is still counting. */
  private async prepare(): Promise<void> {
    if (!this.prepared) {
      this.prepared = true;
      const [{ keepViews }] = await Promise.all([
        import('./kept-views.js'),
        HistogramDocument.loadView?.()
      ]);
      if (this.context && !this.context.isDisposed) {
        keepViews(this.context.model);
      }
    }
  }

  private onMessage(_: unknown, message: KernelMessage.IMessage): void {
    if ('code' in message.content && CALL.test(String(message.content.code))) {
      void this.prepare();
    }
    const ticket = 'data' in message.content && ticketOf(message.content.data);
    // A cell has its output by now. One that went elsewhere is known once it is drawn.
    if (ticket && this.ticketsInCells().has(ticket)) {
      this.known.add(ticket);
    }
  }

  private ticketsInCells(): Set<string | undefined> {
    const found = new Set<string | undefined>();
    for (const cell of this.context?.model.cells ?? []) {
      const { outputs } = cell as Partial<ICodeCellModel>;
      for (let i = 0; outputs && i < outputs.length; i++) {
        const output = outputs.get(i);
        // Reading an output's data copies it.
        if (!this.tickets.has(output)) {
          this.tickets.set(output, ticketOf(output.data));
        }
        found.add(this.tickets.get(output));
      }
    }
    return found;
  }

  private sweepSoon(): void {
    if (this.known.size) {
      void this.sweeper.invoke();
    }
  }

  private async sweep(): Promise<void> {
    // A closed notebook keeps its rows, so that it is live again when it is reopened.
    if (this.session.isDisposed || this.context?.isDisposed) {
      return;
    }
    const present = new Set([...this.onScreen.values(), ...this.ticketsInCells()]);
    const tickets = [...this.known].filter(ticket => !present.has(ticket));
    tickets.forEach(ticket => this.known.delete(ticket));
    const kernel = this.session.session?.kernel;
    if (tickets.length && kernel) {
      const { KernelLink } = await import('./link.js');
      KernelLink.of(kernel).tell({ method: 'release', tickets });
    }
  }
}
