import type { Panel } from '../../core/histogram/chart/panel.js';
import type { ViewState } from '../../core/histogram/explore/state.js';
import { canZoomIn, zoomIn, zoomOut, zoomReset } from '../../core/histogram/explore/zoom.js';
import { toolButton, piece } from './elements.js';
import type { ViewContext } from './view-context.js';

/** Zooms the chosen chart: both axes of a heatmap. */
export class ZoomButtons {
  readonly node: HTMLElement;
  private panel!: Panel;

  constructor(private readonly context: ViewContext) {
    const { trans } = context;
    const zoom = (symbol: string, name: string, next: () => ViewState) => {
      const usable = () => node.getAttribute('aria-disabled') !== 'true';
      const node = toolButton(symbol, () => usable() && context.change(next()), name);
      return node;
    };
    this.node = piece(
      'div',
      'zoom',
      {},
      zoom('+', trans.__('Zoom in'), () => zoomIn(context.state, this.panel)),
      zoom('−', trans.__('Zoom out'), () =>
        zoomOut(context.state, this.panel.axes, context.subject)
      ),
      zoom('↺', trans.__('Reset zoom'), () => zoomReset(context.state, this.panel.axes))
    );
  }

  show(panel: Panel): void {
    this.panel = panel;
    const { axes } = panel;
    const zoomed = axes.some(({ index }) => this.context.state.axes[index]?.zoom);
    // A button that was really disabled would drop the keyboard's focus.
    [axes.some(canZoomIn), zoomed, zoomed].forEach((usable, i) =>
      this.node.children[i].setAttribute('aria-disabled', String(!usable))
    );
  }
}
