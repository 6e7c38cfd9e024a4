/** The state of ipywidgets as they stand on screen, which a notebook holds only as it was last saved. */
import type { NotebookPanel } from '@jupyterlab/notebook';
import type { Metadata } from '../../core/notebook/types.js';
import { WIDGET_STATE, WIDGET_VIEW, widgetModels } from '../../core/notebook/widget-state.js';

/** ipywidgets gives a notebook's manager to its renderers, and has no public way to it. */
interface WidgetRenderer {
  _manager?: { promise: Promise<{ get_state_sync(options: object): { state: Metadata } }> };
}

/** `saved`, a notebook's `metadata.widgets`, with the widgets that are alive as they are now. */
export async function widgetsOnScreen(
  { content }: NotebookPanel,
  saved: unknown
): Promise<unknown> {
  if (!content.rendermime.getFactory(WIDGET_VIEW)) {
    return saved;
  }
  const renderer = content.rendermime.createRenderer(WIDGET_VIEW);
  // The promise of a notebook that has no manager never settles.
  const manager = await Promise.race([(renderer as WidgetRenderer)._manager?.promise, undefined]);
  renderer.dispose();
  const live = manager?.get_state_sync({ drop_defaults: true });
  if (!live || Object.keys(live.state).length === 0) {
    return saved;
  }
  const state = { ...widgetModels(saved), ...JSON.parse(JSON.stringify(live.state)) };
  return { [WIDGET_STATE]: { ...live, state } };
}
