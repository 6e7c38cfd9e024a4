/** ipywidgets as they last stood, from the state saved in the notebook. They do not respond. */
import { SlotbookError } from '../../errors.js';
import { isRecord } from '../../notebook/json.js';
import type { Metadata, Output } from '../../notebook/types.js';
import { widgetModels } from '../../notebook/widget-state.js';
import type { Draft } from '../draft.js';
import { escapeHtml } from '../markup.js';
import { renderHtml } from '../text/rich-text.js';

type RenderOutputs = (outputs: Output[], draft: Draft) => Promise<string>;

/** The widgets being drawn. Damaged state can make one its own part, or a part many times over. */
const trails = new WeakMap<Draft, Set<string>>();

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

function controlText({ value, index, _options_labels: labels }: Metadata): string {
  const values = Array.isArray(labels) ? [index ?? []].flat().map(at => labels[Number(at)]) : value;
  return [values ?? []]
    .flat()
    .map(item => (isRecord(item) ? JSON.stringify(item) : String(item)))
    .join(', ');
}

async function renderModel(id: string, draft: Draft, outputs: RenderOutputs): Promise<string> {
  const model = widgetModels(draft.metadata.widgets)[id];
  if (!isRecord(model) || !isRecord(model.state)) {
    throw new SlotbookError('A widget is not shown, since the notebook does not hold its state.');
  }
  const { state, model_name: name, model_module: module } = model;
  if (!String(module).startsWith('@jupyter-widgets/') || /^(Image|Audio|Video)/.test(`${name}`)) {
    throw new SlotbookError(`A widget (${name}) is shown only in Jupyter.`);
  }
  const label = escapeHtml(String(state.description ?? ''));
  if (Array.isArray(state.children)) {
    let parts = '';
    for (const child of state.children) {
      parts += await renderPart(String(child).replace('IPY_MODEL_', ''), draft, outputs);
    }
    return `<div class="slotbook-widget${name === 'HBoxModel' ? '-row' : ''}">${parts}</div>`;
  }
  if (name === 'OutputModel') {
    return outputs(listOf(state.outputs) as Output[], draft);
  }
  if (/^HTML(Math)?Model$/.test(String(name))) {
    return label + (await renderHtml(String(state.value ?? ''), draft));
  }
  if (/ProgressModel$/.test(String(name))) {
    const [value, min, max] = [state.value ?? 0, state.min ?? 0, state.max ?? 100].map(Number);
    return `${label}<progress aria-label="Progress" value="${value - min}" max="${max - min}"></progress>`;
  }
  const text = name === 'PasswordModel' ? '' : escapeHtml(controlText(state));
  return `<div class="slotbook-control">${label} <output>${text}</output></div>`;
}

async function renderPart(id: string, draft: Draft, outputs: RenderOutputs): Promise<string> {
  const trail = trails.get(draft)!;
  if (trail.has(id)) {
    return '';
  }
  trail.add(id);
  return renderModel(id, draft, outputs);
}

export async function renderWidget(
  view: unknown,
  draft: Draft,
  outputs: RenderOutputs
): Promise<string> {
  const id = String(isRecord(view) && view.model_id);
  if (trails.has(draft)) {
    return renderPart(id, draft, outputs);
  }
  trails.set(draft, new Set());
  try {
    return await renderPart(id, draft, outputs);
  } finally {
    trails.delete(draft);
  }
}
