/** Values in a rendered Markdown cell. The renderer's own elements stay, since it may reuse them. */
import { MimeModel, type IRenderMimeRegistry } from '@jupyterlab/rendermime';
import type { TranslationBundle } from '@jupyterlab/translation';
import { proseDirective } from '../../core/markdown/containers.js';
import { mayHoldExpressions, PREFIX, ROLE } from '../../core/markdown/expressions-syntax.js';
import type { Result } from '../../core/markdown/results.js';
import { element, textNodes } from '../dom.js';

const EXPRESSION = 'slotbook-Expression';
const VALUE = 'slotbook-ExpressionValue';

const drawn = new WeakMap<Element, { key: string; value?: HTMLElement }>();

const AS_TEXT = /(?<!`)`((?<=\{eval\}`)[^`]+| ?\{python\}\s[^`]+)`/;

const isDirective = (code: Element): boolean =>
  !!proseDirective(code.className.replace(/^language-/, ''));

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

/** In HTML and in a directive, the renderer leaves an expression as text. This makes it a code span. */
function markUp(cell: HTMLElement): void {
  for (const rendered of cell.querySelectorAll('.jp-RenderedMarkdown')) {
    for (const text of textNodes(rendered).filter(({ data }) => mayHoldExpressions(data))) {
      const parts = text.data.split(AS_TEXT);
      const code = text.parentElement!.closest(`code, pre, .${VALUE}`);
      if (parts.length > 1 && (!code || isDirective(code))) {
        text.replaceWith(...parts.map((part, at) => (at % 2 ? element('code', {}, part) : part)));
      }
    }
  }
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
  expressions: readonly string[],
  results: Map<string, Result>,
  rendermime: IRenderMimeRegistry,
  trans: TranslationBundle
): void {
  markUp(cell);
  for (const code of cell.querySelectorAll<HTMLElement>('code')) {
    const spanned = code.matches(`pre > code, .${VALUE} *`) ? undefined : expressionOf(code);
    // Only the source tells one backtick from two.
    const expression = expressions.find(each => each === spanned?.replace(/\s*\n\s*/g, ' '));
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
