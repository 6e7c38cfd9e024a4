/** One cell as HTML. What was left out is already gone; here a part is shown or folded. */
import { only, SlotbookError } from '../errors.js';
import { languageOf } from '../notebook/language.js';
import { hasTag, visibilityOf } from '../notebook/tags.js';
import { joinText, type Cell, type CodeCell, type TextCell } from '../notebook/types.js';
import type { Draft } from './draft.js';
import { escapeHtml } from './markup.js';
import { renderOutputs, withoutSetUp } from './outputs/index.js';
import { highlight } from './text/highlight.js';
import { renderHtml, renderMarkdown } from './text/rich-text.js';

const MAGIC_LANGUAGE = /^%%(bash|sh|sql|html|javascript|js|latex|markdown|perl|ruby|svg|R)\b/;

function fold(label: string, html: string, isFolded: boolean): string {
  return isFolded && html
    ? `<details class="slotbook-fold"><summary>${label}</summary>${html}</details>`
    : html;
}

/** The figures of a `summary` cell are read as Python, whose parser other pages do not load. */
async function renderSummary(cell: CodeCell, draft: Draft): Promise<string> {
  const { FIGURES_STYLE, splitFigures } = await import('./figures.js');
  const { outputs, html } = splitFigures(cell, draft.options.earlier);
  if (html) {
    draft.styles.add(FIGURES_STYLE);
  }
  return (await renderOutputs(outputs, draft)) + html;
}

async function renderCode(cell: CodeCell, draft: Draft): Promise<string> {
  const { input, output } = visibilityOf(cell);
  const source = joinText(cell.source).trimEnd();
  const omitsCode = input === 'omit' || draft.options.code === 'omit';
  const code =
    source &&
    `<pre class="slotbook-code" tabindex="0"><code>${await highlight(source, MAGIC_LANGUAGE.exec(source)?.[1] ?? languageOf(draft.metadata))}</code></pre>`;
  const shown = omitsCode ? withoutSetUp(cell.outputs, draft) : cell.outputs;
  const outputs = await (hasTag(cell, 'summary')
    ? renderSummary({ ...cell, outputs: shown }, draft)
    : renderOutputs(shown, draft));
  const scrolled =
    outputs && cell.metadata.scrolled === true
      ? `<div class="slotbook-scrolled" tabindex="0">${outputs}</div>`
      : outputs;
  return (
    fold('Code', code, input === 'fold' || draft.options.code === 'fold') +
    fold('Output', scrolled, output === 'fold')
  );
}

async function renderText(cell: TextCell, draft: Draft): Promise<string> {
  const source = joinText(cell.source);
  if (!source.trim()) {
    return '';
  }
  if (cell.cell_type === 'markdown') {
    return renderMarkdown(source, draft, cell.attachments);
  }
  return [cell.metadata.raw_mimetype, cell.metadata.format].includes('text/html')
    ? renderHtml(source, draft)
    : `<pre class="slotbook-terminal" tabindex="0">\n${escapeHtml(source)}</pre>`;
}

/** The cell's element, with the further `classes`, or nothing if it has nothing to show. */
export async function renderCell(cell: Cell, classes: string, draft: Draft): Promise<string> {
  const visibility = visibilityOf(cell);
  const content =
    cell.cell_type === 'code'
      ? await renderCode(cell, draft)
      : fold(
          'Text',
          await renderText(cell, draft).catch(error =>
            draft.missing(only(SlotbookError, error).message)
          ),
          visibility.input === 'fold'
        );
  const html = fold('Details', content, visibility.cell === 'fold');
  return (
    html && `<div class="slotbook-cell slotbook-${cell.cell_type}-cell${classes}">${html}</div>\n`
  );
}
