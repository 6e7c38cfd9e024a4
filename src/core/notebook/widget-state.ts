/** The state of ipywidgets that a notebook keeps in `metadata.widgets`. */
import { asText, isRecord } from '../json/values.js';
import { section } from './metadata.js';
import type { Cell, Metadata } from './types.js';

export const WIDGET_VIEW = 'application/vnd.jupyter.widget-view+json';
export const WIDGET_STATE = 'application/vnd.jupyter.widget-state+json';

/** How one widget's state names another widget, and how an output does. */
const REFERENCE = /"IPY_MODEL_([^"]+)"|"model_id":"([^"]+)"/g;

/** The saved models by id. Colab writes them with no enclosing `state`. */
export function widgetModels(widgets: unknown): Metadata {
  const saved = isRecord(widgets) ? section(widgets, WIDGET_STATE) : {};
  return isRecord(saved.state) ? saved.state : saved;
}

/** What was typed into a `Password` widget. Any other model has nothing. */
export function passwordOf(model: unknown): string | undefined {
  const isPassword = isRecord(model) && model.model_name === 'PasswordModel';
  return isPassword ? asText(section(model, 'state').value) : undefined;
}

/** The state of the widgets that `cells` show, with their parts, or nothing if they show none. */
export function keepShownWidgets(
  widgets: unknown,
  cells: readonly Cell[],
  clean: (model: unknown) => unknown
): Metadata | undefined {
  const models = widgetModels(widgets);
  const views = cells
    .flatMap(cell => (cell.cell_type === 'code' ? cell.outputs : []))
    .map(output => 'data' in output && output.data[WIDGET_VIEW]);
  const known = (value: unknown): string[] =>
    [...JSON.stringify(value).matchAll(REFERENCE)]
      .map(match => match[1] ?? match[2])
      .filter(id => Object.hasOwn(models, id));

  // A set's iterator also visits what is added on the way.
  const shown = new Set(known(views));
  for (const id of shown) {
    known(models[id]).forEach(part => shown.add(part));
  }
  if (!shown.size) {
    return undefined;
  }
  // Nothing refers to a `jslink`, which refers to the two widgets that it joins.
  for (const [id, model] of Object.entries(models)) {
    const isLink = isRecord(model) && asText(model.model_name).endsWith('LinkModel');
    if (isLink && known(model).every(end => shown.has(end))) {
      shown.add(id);
    }
  }
  const state = Object.fromEntries([...shown].map(id => [id, clean(models[id])]));
  return { [WIDGET_STATE]: { version_major: 2, version_minor: 0, state } };
}
