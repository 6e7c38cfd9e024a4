/** Values in a rendered Markdown cell. The renderer's own elements stay, since it may reuse them. */
import { MimeModel, type IRenderMimeRegistry } from '@jupyterlab/rendermime';
import type { TranslationBundle } from '@jupyterlab/translation';
import { PREFIX, ROLE } from '../../core/markdown/expressions-syntax.js';
import type { Result } from '../../core/markdown/results.js';
import { element } from '../dom.js';

const EXPRESSION = 'slotbook-Expression';
const VALUE = 'slotbook-ExpressionValue';

const drawn = new WeakMap<Element, { key: string; value?: HTMLElement }>();

/** The expression that a code span is, if it is one. MyST's role is taken out of the text before it. */
function expressionOf(code: HTMLElement): string | undefined {
  const text = code.textContent ?? '';
  const before = code.previousSibling;
  if (before instanceof Text && before.data.endsWith(ROLE)) {
    before.data = before.data.slice(0, -ROLE.length);
    code.dataset.role = ROLE;
  }
  return code.dataset.role
    ? text.trim()
    : PREFIX.test(text)
      ? text.replace(PREFIX, '').trim()
      : undefined;
}

function valueNode(result: Result, rendermime: IRenderMimeRegistry): HTMLElement {
  const node = element('span', { class: VALUE, 'data-kind': result.kind }, result.text);
  if (result.kind === 'markdown') {
    const renderer = rendermime.createRenderer('text/markdown');
    void renderer
      .renderModel(new MimeModel({ data: { 'text/markdown': result.text } }))
      .then(() => {
        const [only, second] = renderer.node.children;
        node.replaceChildren(
          ...(only?.localName === 'p' && !second ? only : renderer.node).childNodes
        );
        rendermime.latexTypesetter?.typeset(node);
        renderer.dispose();
      });
  }
  return node;
}

/** Shows each expression's result beside it, and hides an expression that has a value. */
export function showResults(
  cell: HTMLElement,
  results: Map<string, Result>,
  rendermime: IRenderMimeRegistry,
  trans: TranslationBundle
): void {
  for (const code of cell.querySelectorAll<HTMLElement>('code')) {
    const expression = code.closest(`pre, .${VALUE}`) ? undefined : expressionOf(code);
    const result = expression ? results.get(expression) : undefined;
    const key = JSON.stringify([expression, result]);
    const last = drawn.get(code);
    if (last?.key === key || (!last && !expression)) {
      continue;
    }
    last?.value?.remove();
    const value = result && valueNode(result, rendermime);
    drawn.set(code, { key, value });
    code.classList.toggle(EXPRESSION, !!expression);
    code.hidden = !!result && result.kind !== 'error';
    code.title = expression && !result ? trans.__('Run this cell to compute the value.') : '';
    if (value) {
      value.title = expression!;
      code.after(value);
    }
  }
}
