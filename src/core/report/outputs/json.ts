import { escapeHtml } from '../markup.js';
import type { Representation } from './renderer.js';

/** Deeper values are written on one line, since browsers flatten very deep pages. */
const DEEPEST = 32;

function renderValue(label: string, value: unknown, depth: number, expanded: boolean): string {
  const key = label && `<span class="hljs-attr">${escapeHtml(label)}</span> `;
  const entries = typeof value === 'object' && value ? Object.entries(value) : [];
  if (!entries.length || depth > DEEPEST) {
    const kind = typeof value === 'string' ? 'string' : 'number';
    return `<div>${key}<span class="hljs-${kind}">${escapeHtml(JSON.stringify(value))}</span></div>`;
  }
  const [brackets, noun] = Array.isArray(value) ? ['[]', 'item'] : ['{}', 'key'];
  const count = `${brackets} ${entries.length} ${noun}${entries.length > 1 ? 's' : ''}`;
  const children = entries.map(([name, child]) =>
    renderValue(`${name}:`, child, depth + 1, expanded)
  );
  return (
    `<details${expanded || depth === 0 ? ' open' : ''}>` +
    `<summary>${key}<span class="hljs-comment">${count}</span></summary>${children.join('')}</details>`
  );
}

/** A tree that folds, as in JupyterLab, with no script. */
export function renderJson({ value, metadata: { root, expanded } }: Representation): string {
  const tree = renderValue(typeof root === 'string' ? root : '', value, 0, expanded === true);
  return `<div class="slotbook-json">${tree}</div>`;
}
