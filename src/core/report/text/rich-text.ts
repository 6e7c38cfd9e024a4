/** The one way by which a notebook's Markdown, HTML and LaTeX reach the page. */
import { messageOf } from '../../errors.js';
import { mayHoldMaths, type Formula } from '../../markdown/maths.js';
import type { Draft } from '../draft.js';
import { escapeHtml } from '../markup.js';
import { FORMULA_MARK, markInHtml, spellFormulas } from './formulas.js';
import { markdownToHtml } from './markdown.js';
import { embedMedia, type Attachments } from './media.js';
import { sanitize } from './sanitizer.js';
import { scopeStyleSheet } from './style-sheet.js';

/** Colours that someone chose were chosen for white paper, so they keep it in the dark scheme. */
function paperClass(html: string, css = ''): string {
  const isColoured = / style="[^"]*(background|color)| (bg)?color="|<svg/i.test(html);
  return isColoured || /background|color/i.test(css) ? ' slotbook-paper' : '';
}

async function typeset(html: string, formulas: readonly Formula[], draft: Draft): Promise<string> {
  if (!formulas.length) {
    return html;
  }
  const typesetter = (draft.typesetter ??= new (await import('./typesetter.js')).Typesetter());
  return html.replace(FORMULA_MARK, (_, index) => {
    const { tex = '', display = false } = formulas[index] ?? {};
    try {
      const maths = typesetter.render(tex, display);
      return display ? `<span class="slotbook-display" tabindex="0">${maths}</span>` : maths;
    } catch (error) {
      const reason = messageOf(error).replace(/^KaTeX parse error: | at (position|end).*/gs, '');
      draft.warn(`A formula is shown as its source. ${reason}.`);
      return `<code class="slotbook-unset" title="${escapeHtml(reason)}">${escapeHtml(tex)}</code>`;
    }
  });
}

function scopeOf(css: string, draft: Draft): string {
  let scope = draft.scopes.get(css);
  if (!scope) {
    scope = `slotbook-scope-${draft.scopes.size}`;
    draft.scopes.set(css, scope);
    try {
      draft.styles.add(scopeStyleSheet(css, scope));
    } catch (error) {
      draft.warn(`A style sheet is left out, since it cannot be read: ${messageOf(error)}`);
    }
  }
  return scope;
}

export async function renderMarkdown(
  source: string,
  draft: Draft,
  attachments: Attachments = {}
): Promise<string> {
  const formulas: Formula[] = [];
  // JupyterLab ignores a style sheet in Markdown too.
  const { html } = sanitize(await markdownToHtml(source, formulas, text => draft.warn(text)));
  const linked = draft.outline
    .add(html, draft.position, heading => spellFormulas(heading, formulas))
    .replace(/<table\b/g, '<div class="slotbook-scroll" tabindex="0"><table')
    .replaceAll('</table>', '</table></div>');
  const body = await typeset(await embedMedia(linked, draft, attachments), formulas, draft);
  return `<div class="slotbook-text${paperClass(html)}">${body}</div>`;
}

/** HTML without its scripts, or nothing if it has nothing else to show. */
export async function renderHtml(source: string, draft: Draft): Promise<string> {
  const { html, css } = sanitize(source);
  const shows =
    /<(img|svg|audio|video|iframe|hr|progress|meter|input|table)\b|style="[^"]*background/;
  if (!shows.test(html) && !/(^|>)\s*[^<\s]/.test(html)) {
    return '';
  }
  const formulas: Formula[] = [];
  const wantsMaths = mayHoldMaths(html) && !/class="[^"]*(tex2jax|mathjax)_ignore/.test(html);
  const marked = wantsMaths ? markInHtml(html, formulas) : html;
  const body = await typeset(await embedMedia(marked, draft, {}), formulas, draft);
  const scope = css.trim() ? ` ${scopeOf(css, draft)}` : '';
  // Two elements, so that the output's own rules cannot undo what confines it.
  return (
    `<div class="slotbook-scroll${paperClass(html, css)}" tabindex="0">` +
    `<div class="slotbook-text slotbook-html${scope}">${body}</div></div>`
  );
}

export async function renderLatex(source: string, draft: Draft): Promise<string> {
  const formulas: Formula[] = [];
  const body = await typeset(markInHtml(escapeHtml(source), formulas), formulas, draft);
  return `<div class="slotbook-scroll slotbook-latex" tabindex="0">${body}</div>`;
}
