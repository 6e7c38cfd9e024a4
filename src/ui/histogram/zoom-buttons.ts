import type { PanelAxis } from '../../core/histogram/chart/panel.js';
import type { ViewState } from '../../core/histogram/explore/state.js';
import { canZoomIn, zoomIn, zoomOut, zoomReset } from '../../core/histogram/explore/zoom.js';
import { button, element } from './elements.js';
import type { Host } from './view-context.js';

/** Zooms the chosen chart: both axes of a heatmap. */
export class ZoomButtons {
  readonly node: HTMLElement;
  private axes: readonly PanelAxis[] = [];

  constructor(private readonly host: Host) {
    const { trans } = host;
    const zoom = (symbol: string, name: string, next: () => ViewState) => {
      const usable = () => node.getAttribute('aria-disabled') !== 'true';
      const node = button(symbol, () => usable() && host.change(next()), name);
      return node;
    };
    this.node = element(
      'div',
      'zoom',
      {},
      zoom('+', trans.__('Zoom in'), () => zoomIn(host.state, this.axes)),
      zoom('−', trans.__('Zoom out'), () => zoomOut(host.state, this.axes, host.subject)),
      zoom('↺', trans.__('Reset zoom'), () => zoomReset(host.state, this.axes))
    );
  }

  show(axes: readonly PanelAxis[]): void {
    this.axes = axes;
    const zoomed = axes.some(({ index }) => this.host.state.axes[index]?.zoom);
    // A button that was really disabled would drop the keyboard's focus.
    [axes.some(canZoomIn), zoomed, zoomed].forEach((usable, i) =>
      this.node.children[i].setAttribute('aria-disabled', String(!usable))
    );
  }
}
