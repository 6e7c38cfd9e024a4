import { messageOf } from '../../core/errors.js';
import { arrange, sectionsOf } from '../../core/histogram/chart/figure.js';
import type { Display, Panel } from '../../core/histogram/chart/panel.js';
import { ENGLISH, type Translator } from '../../core/histogram/chart/translator.js';
import type { CountSource, QueryOptions, Subject } from '../../core/histogram/counts/source.js';
import { Explorer } from '../../core/histogram/explore/explorer.js';
import type { Scene } from '../../core/histogram/explore/scene.js';
import {
  restoreView,
  type SavedView,
  saveView,
  type ViewState
} from '../../core/histogram/explore/state.js';
import { CountsTable } from './counts-table.js';
import { toggle, toolButton, piece } from './elements.js';
import { type Format, FORMATS, saveScene } from './files.js';
import { Menu } from './menu.js';
import { Plot } from './plot.js';
import { StatusBar } from './status.js';
import { Toolbar } from './toolbar.js';
import type { ViewContext } from './view-context.js';
import { ZoomButtons } from './zoom-buttons.js';

export interface ViewOptions {
  /** The view does not dispose it. */
  source: CountSource;
  /** What `onViewChange` last gave. It is checked, so it may be anything. */
  view?: unknown;
  trans?: Translator;
  /** Called when the user has changed the view, and not for each step of a drag. */
  onViewChange?: (view: SavedView) => void;
  /** Makes further controls, to go beside Save. */
  actions?: (context: ViewContext) => HTMLElement[];
  /** Takes the height of its parent, instead of a height of its own. */
  fill?: boolean;
  /** Starts as a figure alone, with its controls behind an Explore button. */
  folded?: boolean;
}

/** The histogram view of outputs, the file viewer and exported pages: plain DOM around an Explorer. */
export class HistogramView implements ViewContext {
  readonly node: HTMLElement;
  readonly trans: Translator;
  folded: boolean;
  private readonly explorer: Explorer;
  private readonly toolbar: Toolbar;
  private readonly zoom: ZoomButtons;
  private readonly charts = piece('div', 'charts');
  private readonly filters = piece('div', 'filters');
  private readonly plots: Plot[] = [];
  private readonly status: StatusBar;
  private readonly table: CountsTable;
  private readonly tableButton: HTMLButtonElement;
  private readonly actions: HTMLElement;
  private readonly resizing: ResizeObserver;
  private readonly start: number;
  private room = { width: 0, height: 0 };
  private chosen?: number;
  private problem?: string;
  private saved: string;
  private disposed = false;

  constructor(private readonly options: ViewOptions) {
    const { source, trans = ENGLISH } = options;
    this.trans = trans;
    this.folded = !!options.folded;
    const { state, problem } = restoreView(options.view, source.subject);
    this.problem = problem && trans.__('%1 The first view is shown instead.', problem);
    this.saved = JSON.stringify(saveView(state));
    this.explorer = new Explorer(source, state, trans, () => this.render());

    this.toolbar = new Toolbar(this);
    this.zoom = new ZoomButtons(this);
    this.table = new CountsTable(trans);
    this.tableButton = toolButton(trans.__('Table'), () =>
      this.change({ ...this.state, table: !this.state.table })
    );
    const more = options.actions?.(this) ?? [];
    this.actions = piece('div', 'actions', {}, this.tableButton, this.saveMenu(), ...more);
    this.status = new StatusBar(
      this,
      { zoom: this.zoom.node, actions: this.actions },
      {
        onCancel: () => {
          this.explorer.cancel();
          this.save();
        },
        refocus: () => this.plots[this.chosenPanel]?.node.focus({ preventScroll: true })
      }
    );

    const { title } = source.subject;
    this.node = piece(
      'div',
      undefined,
      { class: 'slotbook-histogram', role: 'group', 'aria-label': title ?? trans.__('Histogram') },
      ...(title ? [piece('div', 'title', {}, title)] : []),
      ...(this.folded ? [this.exploreButton()] : []),
      this.toolbar.node,
      this.charts,
      this.filters,
      this.status.node,
      this.table.node
    );
    this.node.toggleAttribute('data-fill', !!options.fill);
    this.resizing = new ResizeObserver(([{ contentRect }]) => this.resize(contentRect));
    this.resizing.observe(this.charts);
    this.render();
    // The task that makes a view has often loaded its code and read an output too, and is long
    // enough. By the next one the view is in the page, so it is drawn once, at its true width.
    this.start = window.setTimeout(() => {
      this.resize(this.charts.getBoundingClientRect());
      this.explorer.refresh();
    });
  }

  get source(): CountSource {
    return this.options.source;
  }

  get subject(): Subject {
    return this.options.source.subject;
  }

  get state(): ViewState {
    return this.explorer.state;
  }

  get scene(): Scene | undefined {
    return this.explorer.scene;
  }

  get selectable(): boolean {
    const { panels = [], filters = false } = this.scene ?? {};
    const inReport = this.options.folded;
    return this.folded
      ? filters && panels.some(({ isFilter }) => isFilter)
      : !inReport || filters || panels.length === 1;
  }

  perform<T>(work: (options: QueryOptions) => Promise<T>): Promise<T> {
    return this.explorer.perform(work);
  }

  change(state: ViewState, passing = false): void {
    this.problem = undefined;
    this.explorer.update(state);
    if (!passing) {
      const { reason, level } = this.source.status;
      if (reason === 'failed' && level === 'stored') {
        this.source.retry?.();
      }
      this.save();
    }
  }

  choose(column: number): void {
    if (column !== this.chosen) {
      this.chosen = column;
      this.render();
    }
  }

  complain(message: string): void {
    this.problem = message;
    this.render();
  }

  dispose(): void {
    this.disposed = true;
    clearTimeout(this.start);
    this.resizing.disconnect();
    this.explorer.dispose();
    this.node.remove();
  }

  private get chosenPanel(): number {
    const panels = this.scene?.panels ?? [];
    return Math.max(
      0,
      panels.findIndex(({ axes }) => axes[0].index === this.chosen)
    );
  }

  private save(): void {
    const view = saveView(this.state);
    if (JSON.stringify(view) !== this.saved) {
      this.saved = JSON.stringify(view);
      this.options.onViewChange?.(view);
    }
  }

  private exploreButton(): HTMLElement {
    const button = toolButton(this.trans.__('Explore'), () => {
      this.folded = !this.folded;
      button.setAttribute('aria-expanded', String(!this.folded));
      this.render();
    });
    button.setAttribute('aria-expanded', 'false');
    return piece('div', 'explore', {}, button);
  }

  private saveMenu(): HTMLElement {
    const { trans } = this;
    const caption = toggle(trans.__('With the caption of counts'), () => undefined);
    const save = (format: Format) => {
      const [{ title }, width] = [this.subject, Math.max(560, this.room.width)];
      saveScene(this.scene!, format, { title, width, caption: caption.input.checked }).catch(
        (error: unknown) =>
          this.complain(trans.__('The file could not be saved: %1', messageOf(error)))
      );
    };
    const menu: Menu = new Menu(trans.__('Save'), () => [
      ...FORMATS.map(format =>
        menu.item(trans.__('Save as %1', format.toUpperCase()), () => save(format))
      ),
      caption.node
    ]);
    return menu.node;
  }

  private resize({ width, height }: DOMRectReadOnly): void {
    const room = { width: Math.floor(width), height: this.options.fill ? Math.floor(height) : 0 };
    // A hidden view has no size, and keeps the drawing that it has.
    if (room.width && (room.width !== this.room.width || room.height !== this.room.height)) {
      this.room = room;
      this.render();
    }
  }

  private render(): void {
    const { explorer, scene } = this;
    if (this.disposed) {
      return;
    }
    this.charts.setAttribute('aria-busy', String(explorer.counting || !(scene || explorer.error)));
    this.status.show(explorer, this.options.source.status, this.problem);
    this.node.toggleAttribute('data-folded', this.folded);
    this.toolbar.node.hidden = !scene;
    this.tableButton.setAttribute('aria-pressed', String(!!this.state.table));
    this.actions.hidden = this.zoom.node.hidden = !scene?.panels.length;
    if (!scene) {
      return;
    }
    const { panels } = scene;
    const caption = this.folded ? ('undrawn' as const) : undefined;
    const display = { ...scene.display, branded: true, caption };
    this.toolbar.show(scene, this.chosen);
    if (panels.length) {
      this.zoom.show(panels[this.chosenPanel]);
    }
    this.table.show(this.state.table ? panels[this.chosenPanel] : undefined, display);

    this.plots.splice(panels.length).forEach(({ node }) => node.remove());
    const [charts, filters] = sectionsOf(panels);
    this.filters.hidden = !filters.length;
    this.node.toggleAttribute('data-filters', filters.length > 0);
    this.draw(this.charts, charts, 0, display, this.room.height || undefined);
    this.draw(this.filters, filters, charts.length, { ...display, caption: 'undrawn' });
  }

  /** Draws the panels from the place `first` on, in one of the two sections. */
  private draw(
    section: HTMLElement,
    panels: Panel[],
    first: number,
    display: Display,
    room?: number
  ): void {
    const { perRow, width, height } = arrange(panels, this.room.width || 640, room);
    section.style.setProperty('--slotbook-across', `${perRow}`);
    panels.forEach((panel, i) => {
      const plot = (this.plots[first + i] ??= new Plot(this, column => this.explorer.aim(column)));
      if (section.children[i] !== plot.node) {
        section.insertBefore(plot.node, section.children[i] ?? null);
      }
      plot.show(panel, display, { width, height });
    });
  }
}
