/** ipywidgets as they last stood, from the state saved in the notebook. They do not respond. */
import { SlotbookError } from '../../errors.js';
import { asText, isRecord } from '../../json/values.js';
import { checkNotebook } from '../../notebook/ipynb.js';
import type { CodeCell, Metadata, Output } from '../../notebook/types.js';
import { widgetModels } from '../../notebook/widget-state.js';
import type { Draft } from '../draft.js';
import { escapeHtml } from '../markup.js';
import { renderHtml } from '../text/rich-text.js';

type RenderOutputs = (outputs: Output[], draft: Draft) => Promise<string>;

/** The parts drawn of the widget in hand. State can make one a part of itself, or many times. */
const drawn = new WeakMap<Draft, Set<string>>();

function checkOutputs(outputs: unknown): Output[] {
  const cells = [{ cell_type: 'code', source: '', outputs }];
  return (checkNotebook({ nbformat: 4, cells }, 'An output widget').cells[0] as CodeCell).outputs;
}

function controlText({ value, index, _options_labels: labels }: Metadata): string {
  const chosen = [index].flat().filter(at => typeof at === 'number');
  const values = Array.isArray(labels) ? chosen.map(at => labels[at]) : [value].flat();
  return values.map(asText).join(', ');
}

function progressBar({ value = 0, min = 0, max = 100 }: Metadata): string {
  const fromMin = (end: unknown): number => Number(asText(end)) - Number(asText(min));
  return `<progress aria-label="Progress" value="${fromMin(value)}" max="${fromMin(max)}"></progress>`;
}

/** Every pane shows, below its title, so that paper has them all. ipywidgets 7 has `_titles`. */
function pane(html: string, index: number, { titles, _titles }: Metadata): string {
  const title = asText(Object(titles ?? _titles)[index]);
  const label = title && `<div class="slotbook-pane-title">${escapeHtml(title)}</div>`;
  return `<div class="slotbook-pane">${label}${html}</div>`;
}

async function renderModel(id: string, draft: Draft, outputs: RenderOutputs): Promise<string> {
  const seen = drawn.get(draft)!;
  if (seen.has(id)) {
    return '';
  }
  seen.add(id);
  const model = widgetModels(draft.metadata.widgets)[id];
  if (!isRecord(model) || !isRecord(model.state)) {
    throw new SlotbookError('A widget is not shown, since the notebook does not hold its state.');
  }
  const { state } = model;
  const name = asText(model.model_name).replace(/Model$/, '');
  const isStandard = asText(model.model_module).startsWith('@jupyter-widgets/');
  if (!isStandard || /^(Image|Audio|Video)$/.test(name)) {
    throw new SlotbookError(`A widget (${name}) is shown only in Jupyter.`);
  }
  const label = escapeHtml(asText(state.description));
  if (Array.isArray(state.children)) {
    let parts = '';
    for (const [index, child] of state.children.entries()) {
      const part = await renderModel(asText(child).replace('IPY_MODEL_', ''), draft, outputs);
      parts += /^(Tab|Accordion)$/.test(name) ? pane(part, index, state) : part;
    }
    return `<div class="slotbook-widget${name === 'HBox' ? '-row' : ''}">${parts}</div>`;
  }
  if (name === 'Output') {
    return outputs(checkOutputs(state.outputs), draft);
  }
  if (name.startsWith('HTML')) {
    return label + (await renderHtml(asText(state.value), draft));
  }
  if (name.endsWith('Progress')) {
    return label + progressBar(state);
  }
  const text = name === 'Password' ? '' : escapeHtml(controlText(state));
  return `<div class="slotbook-control">${label} <output>${text}</output></div>`;
}

export async function renderWidget(
  view: unknown,
  draft: Draft,
  outputs: RenderOutputs
): Promise<string> {
  const id = asText(isRecord(view) && view.model_id);
  if (drawn.has(draft)) {
    return renderModel(id, draft, outputs);
  }
  drawn.set(draft, new Set());
  try {
    return await renderModel(id, draft, outputs);
  } finally {
    drawn.delete(draft);
  }
}
