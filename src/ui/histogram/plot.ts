import { drawPanel, panelName, svgOf } from '../../core/histogram/chart/figure.js';
import { captionOf } from '../../core/histogram/chart/frame.js';
import {
  type Chart,
  type Display,
  type Panel,
  pixelsOf,
  type Places,
  type Size
} from '../../core/histogram/chart/panel.js';
import { hasSelection, withSelection } from '../../core/histogram/explore/selection.js';
import { zoomIn, zoomOut, zoomReset, zoomToSelection } from '../../core/histogram/explore/zoom.js';
import { setText } from '../dom.js';
import { piece, patch } from './elements.js';
import {
  binAt,
  type Brush,
  carried,
  clamp,
  clicked,
  grabs,
  spanning,
  stepped
} from './gestures.js';
import { Tooltip } from './tooltip.js';
import type { ViewContext } from './view-context.js';

/** Pixels that the pointer must travel for a press to be a drag. */
const DRAG = 3;
/** How far the wheel, or a pinch, must turn for one step of zoom. */
const WHEEL_STEP = 50;

interface Drag {
  /** The panel as it was at the press. */
  panel: Panel;
  bins: number[];
  point: [number, number];
  carrying: boolean;
  /** The last that was sent. Undefined until the pointer has moved. */
  brush?: Brush;
}

/** One chart on screen, with its tooltip, brush and keys. */
export class Plot {
  readonly node: HTMLElement;
  private readonly marker = piece('div', 'marker', { hidden: '' });
  private readonly speech = piece('div', 'speech', { 'aria-live': 'polite' });
  private readonly tooltip = new Tooltip();
  private svg?: Element;
  private panel!: Panel;
  private display!: Display;
  private chart!: Chart;
  /** The facet that the pointer was last in. */
  private facet = 0;
  private cursor?: number[];
  /** Where a selection by keyboard started. */
  private anchor?: number[];
  private drag?: Drag;
  private wheel = 0;

  /** `aim` tells that a column is about to be brushed. */
  constructor(
    private readonly context: ViewContext,
    private readonly aim: (column: number) => void
  ) {
    const attributes = { role: 'application', tabindex: '0' };
    const node = piece('div', 'plot', attributes, this.marker, this.tooltip.node, this.speech);
    this.node = node;
    node.addEventListener('pointerenter', () => aim(this.panel.axes[0].index));
    node.addEventListener('pointerdown', event => this.onPress(event));
    node.addEventListener('pointermove', event => this.onMove(event));
    node.addEventListener('pointerup', event => this.onRelease(event));
    node.addEventListener('pointercancel', event => this.onRelease(event));
    node.addEventListener(
      'pointerleave',
      ({ pointerType }) => pointerType === 'touch' || this.point()
    );
    node.addEventListener('wheel', event => this.onWheel(event), { passive: false });
    node.addEventListener('keydown', event => this.onKey(event));
    node.addEventListener('blur', () => this.point());
    node.addEventListener('focus', () => aim(this.panel.axes[0].index));
  }

  show(panel: Panel, display: Display, size: Size): void {
    if (
      panel === this.panel &&
      display.caption === this.display.caption &&
      size.width === this.chart.width &&
      size.height === this.chart.height
    ) {
      return;
    }
    const shapeOf = (shown?: Panel) =>
      `${shown?.axes.map(({ index, edges }) => [index, edges.length])}`;
    if (shapeOf(panel) !== shapeOf(this.panel)) {
      this.cursor = this.anchor = this.drag = undefined;
    }
    [this.panel, this.display] = [panel, display];
    this.chart = drawPanel(panel, display, size);
    const svg = patch(this.svg, svgOf(this.chart.shapes, size, { 'aria-hidden': 'true' }));
    if (svg !== this.svg) {
      this.node.prepend((this.svg = svg));
    }
    const { trans } = display;
    const keys = trans.__('Arrow keys move, Shift with an arrow selects, plus and minus zoom.');
    this.node.setAttribute('aria-label', panelName(panel, trans));
    const { folded, selectable } = this.context;
    const selecting = trans.__(
      'Arrow keys move, Space or Shift with an arrow selects, Escape clears.'
    );
    const help = !selectable ? trans.__('Arrow keys move.') : folded ? selecting : keys;
    this.node.setAttribute('aria-description', `${captionOf(panel, display).join(', ')}. ${help}`);
    if (!this.drag?.brush) {
      this.point(this.cursor);
    }
  }

  /** Puts the cursor and tooltip on a bin, or takes them away. Gives the tooltip's words. */
  private point(bins?: number[]): string {
    this.cursor = bins;
    this.marker.hidden = this.tooltip.node.hidden = !bins;
    if (!bins) {
      return '';
    }
    const words = this.tooltip.describe(this.panel, this.display, bins);
    const { left, right, top } = this.mark(spanning(bins, bins));
    this.tooltip.place(left, right, top + 4, this.chart);
    return words;
  }

  private get places(): Places {
    return this.chart.facets?.[this.facet] ?? this.chart;
  }

  private mark(brush: Brush) {
    const { plot } = this.places;
    const [[left, right], [top, bottom] = [plot.top, plot.bottom]] = brush.map((runs, i) =>
      pixelsOf(this.places, i, runs![0])
        .map(Math.round)
        .sort((a, b) => a - b)
    );
    Object.assign(this.marker.style, {
      translate: `${left}px ${top}px`,
      width: `${Math.max(1, right - left)}px`,
      height: `${Math.max(1, bottom - top)}px`
    });
    this.marker.hidden = false;
    return { left, right, top };
  }

  /** Focus alone does not choose a chart, since the Tab key passes them all on its way. */
  private choose(): void {
    if (this.panel.axes.length === 1) {
      this.context.choose(this.panel.axes[0].index);
    }
  }

  private select(brush: Brush, passing = false): void {
    this.aim(this.panel.axes[0].index);
    this.context.change(withSelection(this.context.state, this.panel.axes, brush), passing);
  }

  private locate({ clientX, clientY }: MouseEvent) {
    const box = this.svg!.getBoundingClientRect();
    const scale = this.chart.width / box.width;
    const point: [number, number] = [(clientX - box.left) * scale, (clientY - box.top) * scale];
    const [x, y] = point;
    const holds = ({ plot }: Places) =>
      x === clamp(x, plot.left - 8, plot.right + 8) && y === clamp(y, plot.top, plot.bottom + 20);
    // A drag stays in the facet where it began.
    const facet = this.drag ? -1 : (this.chart.facets?.findIndex(holds) ?? -1);
    if (facet >= 0 && facet !== this.facet) {
      [this.facet, this.cursor] = [facet, undefined];
    }
    const { places } = this;
    const bins = places.pixels.map((_, i) => binAt(places, i, point[i]));
    return { point, inside: holds(places), bins };
  }

  private onPress(event: PointerEvent): void {
    const { point, inside, bins } = this.locate(event);
    this.choose();
    if (!this.context.selectable) {
      this.point(inside ? bins : undefined);
    } else if (event.button === 0 && inside) {
      this.node.setPointerCapture(event.pointerId);
      this.drag = { panel: this.panel, bins, point, carrying: grabs(this.panel, bins) };
    }
  }

  private onMove(event: PointerEvent): void {
    const { point, inside, bins } = this.locate(event);
    const { drag } = this;
    if (!drag) {
      this.node.dataset.pointer =
        !inside || !this.context.selectable ? '' : grabs(this.panel, bins) ? 'carry' : 'brush';
      if (!inside || `${bins}` !== `${this.cursor}`) {
        this.point(inside ? bins : undefined);
      }
    } else if (
      drag.brush ||
      Math.hypot(point[0] - drag.point[0], point[1] - drag.point[1]) > DRAG
    ) {
      const brush = drag.carrying
        ? carried(drag.panel.axes, drag.bins, bins)
        : spanning(drag.bins, bins);
      if (`${brush}` !== `${drag.brush}`) {
        drag.brush = brush;
        this.point();
        // The marker follows at once, also while the counts are on their way.
        this.mark(brush);
        this.select(brush, true);
      }
    }
  }

  private onRelease(event: PointerEvent): void {
    const { drag } = this;
    this.drag = undefined;
    if (drag?.brush) {
      this.select(drag.brush);
    } else if (drag && event.type === 'pointerup') {
      // A finger has no Shift key, and its tooltip would stay over the chart.
      const touch = event.pointerType === 'touch';
      this.point(touch && this.panel.isFilter ? undefined : drag.bins);
      const adding = touch || event.shiftKey || event.ctrlKey || event.metaKey;
      this.select(clicked(this.panel, drag.bins, adding));
    }
  }

  /** A plain wheel is left to scroll the page. */
  private onWheel(event: WheelEvent): void {
    const { inside, bins } = this.locate(event);
    if (!inside || this.context.folded || !(event.ctrlKey || event.metaKey)) {
      return;
    }
    event.preventDefault();
    this.wheel += event.deltaMode ? event.deltaY * WHEEL_STEP : event.deltaY;
    if (Math.abs(this.wheel) >= WHEEL_STEP) {
      const { state, subject } = this.context;
      const { axes } = this.panel;
      this.context.change(
        this.wheel < 0 ? zoomIn(state, this.panel, bins) : zoomOut(state, axes, subject)
      );
      this.wheel = 0;
    }
  }

  private onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) {
      return;
    }
    const { context, panel, cursor } = this;
    const start = cursor ?? panel.axes.map(({ selection }) => selection?.[0][0] ?? 0);
    const moved = stepped(event.key, start, this.chart);
    const zoomCloser = () => context.change(zoomIn(context.state, panel, cursor));
    type Actions = Record<string, (() => void) | false>;
    const selecting: Actions = {
      ' ': () => this.select(clicked(panel, start, true)),
      Escape: hasSelection(panel) ? () => this.select([]) : !!cursor && (() => this.point())
    };
    const zooming: Actions = {
      Enter:
        !event.shiftKey &&
        hasSelection(panel) &&
        (() => context.change(zoomToSelection(context.state, [panel], context.subject))),
      '+': zoomCloser,
      '=': zoomCloser,
      '-': () => context.change(zoomOut(context.state, panel.axes, context.subject)),
      '0': () => context.change(zoomReset(context.state, panel.axes))
    };
    const action =
      (context.selectable && selecting[event.key]) || (!context.folded && zooming[event.key]);
    if (moved) {
      // The first arrow only shows the cursor.
      const to = cursor || event.shiftKey || !event.key.startsWith('Arrow') ? moved : start;
      this.anchor = event.shiftKey && context.selectable ? (this.anchor ?? start) : undefined;
      setText(this.speech, this.point(to));
      if (this.anchor) {
        this.select(spanning(this.anchor, to));
      }
    } else if (action) {
      this.anchor = undefined;
      action();
    } else {
      return;
    }
    event.preventDefault();
    this.choose();
  }
}
