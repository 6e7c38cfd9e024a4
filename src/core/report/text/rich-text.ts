/** The one way by which a notebook's Markdown, HTML and LaTeX reach the page. */
import { messageOf } from '../../errors.js';
import { getOrInsert } from '../../grouping.js';
import { mayHoldMaths, type Formula } from '../../markdown/maths.js';
import type { Draft } from '../draft.js';
import { escapeHtml, replaceInTurn } from '../markup.js';
import { markShortened } from '../tables/shortened.js';
import { embedDiagrams } from './diagrams.js';
import { noteDownloads } from './downloads.js';
import { FORMULA_MARK, markInHtml, spellFormulas } from './formulas.js';
import { markdownToHtml } from './markdown.js';
import { embedMedia, type Attachments } from './media.js';
import { resolveReferences } from './references.js';
import { sanitize } from './sanitizer.js';
import { sheetsFor } from './shared-sheets.js';
import { scopeStyleSheet } from './style-sheet.js';

/** Colours that someone chose were chosen for white paper, so they keep it in the dark scheme. */
function paperClass(html: string, isColouredBySheet: boolean): string {
  const isColoured = / style="[^"]*(background|color)| (bg)?color="|<svg/i.test(html);
  return isColoured || isColouredBySheet ? ' slotbook-paper' : '';
}

async function typeset(html: string, formulas: readonly Formula[], draft: Draft): Promise<string> {
  if (!formulas.length) {
    return html;
  }
  const typesetter = (draft.typesetter ??= new (await import('./typesetter.js')).Typesetter());
  return replaceInTurn(html, FORMULA_MARK, async ([, index]) => {
    const { tex = '', display = false } = formulas[Number(index)] ?? {};
    try {
      const maths = await typesetter.render(resolveReferences(tex, draft.equationTags), display);
      return display ? `<span class="slotbook-display" tabindex="0">${maths}</span>` : maths;
    } catch (error) {
      const reason = messageOf(error);
      draft.warn(`A formula is shown as its source. ${reason}.`);
      return `<code class="slotbook-unset" title="${escapeHtml(reason)}">${escapeHtml(tex)}</code>`;
    }
  });
}

/** Sanitised HTML with its downloads, media and formulas as the page shows them. */
async function complete(
  html: string,
  formulas: readonly Formula[],
  draft: Draft,
  attachments: Attachments = {}
): Promise<string> {
  const noted = noteDownloads(html, message => draft.warn(message));
  return typeset(await embedMedia(noted, draft, attachments), formulas, draft);
}

function scopeOf(css: string, draft: Draft): string {
  return getOrInsert(draft.scopes, css, () => {
    const scope = `slotbook-scope-${draft.scopes.size}`;
    try {
      draft.styles.add(scopeStyleSheet(css, scope));
    } catch (error) {
      draft.warn(`A style sheet is left out, since it cannot be read: ${messageOf(error)}`);
    }
    return scope;
  });
}

/** The classes that bring HTML under its own style sheet, or else under those of other outputs. */
function styling(html: string, css: string, draft: Draft): { scopes: string; paper: string } {
  const own = css.trim() ? [{ css, colours: /background|color/i.test(css) }] : [];
  const shared = draft.sharedSheets.filter(
    sheet => sheet.css !== css && (sheet.isAlone || !own.length)
  );
  const sheets = [...sheetsFor(html, shared), ...own];
  return {
    scopes: sheets.map(sheet => ` ${scopeOf(sheet.css, draft)}`).join(''),
    paper: paperClass(
      html,
      sheets.some(({ colours }) => colours)
    )
  };
}

export async function renderMarkdown(
  source: string,
  draft: Draft,
  attachments: Attachments = {}
): Promise<string> {
  const formulas: Formula[] = [];
  // JupyterLab ignores a style sheet in Markdown too.
  const { html } = sanitize(
    await markdownToHtml(source, formulas, draft.footnotes, text => draft.warn(text))
  );
  const listed = draft.outline.entries.length;
  const linked = draft.outline
    .add(html, draft.position, heading => spellFormulas(heading, formulas))
    .replace(/<table\b/g, '<div class="slotbook-scroll" tabindex="0"><table')
    .replaceAll('</table>', '</table></div>');
  const body = await complete(linked, formulas, draft, attachments);
  for (const entry of draft.outline.entries.slice(listed)) {
    const inLine = formulas.map(formula => ({ ...formula, display: false }));
    entry.label = (await typeset(entry.label, inLine, draft)).replace(/<\/?a\b[^<>]*>/g, '');
  }
  const { scopes, paper } = styling(html, '', draft);
  return `<div class="slotbook-text${scopes}${paper}">${await embedDiagrams(body, draft)}</div>`;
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
  const { html: body, notes } = markShortened(await complete(marked, formulas, draft));
  for (const note of notes) {
    draft.warn(
      `A table is shortened: ${note} Show a smaller one, or offer the whole with slotbook.download.`
    );
  }
  const { scopes, paper } = styling(html, css, draft);
  // Two elements, so that the output's own rules cannot undo what confines it.
  return (
    `<div class="slotbook-scroll${paper}" tabindex="0">` +
    `<div class="slotbook-text slotbook-html${scopes}">${body}</div></div>` +
    notes.map(note => `<p class="slotbook-shortened">${note}</p>`).join('')
  );
}

export async function renderLatex(source: string, draft: Draft): Promise<string> {
  const formulas: Formula[] = [];
  const body = await typeset(markInHtml(escapeHtml(source), formulas), formulas, draft);
  return `<div class="slotbook-scroll slotbook-latex" tabindex="0">${body}</div>`;
}
