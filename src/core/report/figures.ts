/**
 * Headline figures: the dict that a cell tagged `summary` gives. A report shows them, and the index
 * reads them back from the report, so it can have none that the report leaves out.
 */
import { hasTag } from '../notebook/tags.js';
import { joinText, type CodeCell, type MultilineText, type Output } from '../notebook/types.js';
import { plainValue, splitOutside } from '../python/reprs.js';
import { escapeHtml, unescapeHtml } from './markup.js';

/** A key and a value of the dict that a `summary` cell gave. */
export interface HeadlineFigure {
  name: string;
  text: string;
}

export const SUMMARY_TAG = 'summary';

export const FIGURES_STYLE =
  '.slotbook-figures{display:flex;flex-wrap:wrap;gap:.75rem;margin:1rem 0}' +
  '.slotbook-figures div{flex:1 1 8rem;min-width:0;padding:.6rem 1rem;border:1px solid var(--rule);border-radius:.5rem;break-inside:avoid}' +
  '.slotbook-figures dt{margin:0;color:var(--quiet);font-size:.875rem;font-weight:400}' +
  '.slotbook-figures dd{margin:0;font-size:1.4rem;font-weight:650;line-height:1.3;overflow-wrap:anywhere}';

const OPENING = '<dl class="slotbook-figures">';

function figuresOf(output: Output): HeadlineFigure[] | undefined {
  // Anything richer than text was made to be seen as it is.
  if (output.output_type !== 'execute_result' || Object.keys(output.data).join() !== 'text/plain') {
    return undefined;
  }
  const text = joinText(output.data['text/plain'] as MultilineText);
  const items = splitOutside(/^\{(.*)\}$/s.exec(text.trim())?.[1] ?? '', ',');
  const pairs = items.map(item => splitOutside(item, ':'));
  return pairs.every(pair => pair.length > 1)
    ? pairs.map(([name, ...value]) => ({
        name: plainValue(name) ?? '',
        text: plainValue(value.join(':')) ?? ''
      }))
    : undefined;
}

/** A cell's figures as HTML, which is empty for most cells, and its other outputs. */
export function splitFigures(cell: CodeCell): { outputs: Output[]; html: string } {
  const result = cell.outputs.findLast(({ output_type }) => output_type === 'execute_result');
  const figures = result && hasTag(cell, SUMMARY_TAG) ? figuresOf(result) : undefined;
  if (!figures) {
    return { outputs: cell.outputs, html: '' };
  }
  const items = figures.map(
    ({ name, text }) => `<div><dt>${escapeHtml(name)}</dt><dd>${escapeHtml(text) || '–'}</dd></div>`
  );
  const outputs = cell.outputs.filter(output => output !== result);
  return { outputs, html: `${OPENING}${items.join('')}</dl>` };
}

/** The title and the figures that a report's page shows. */
export function headlineOf(html: string): { title?: string; figures: HeadlineFigure[] } {
  const figures = html
    .split(OPENING)
    .slice(1)
    .flatMap(rest => [...rest.split('</dl>', 1)[0].matchAll(/<dt>([^<]*)<\/dt><dd>([^<]*)/g)])
    .map(([, name, text]) => ({
      name: unescapeHtml(name),
      text: text === '–' ? '' : unescapeHtml(text)
    }));
  return { title: unescapeHtml(/<title>([^<]*)/.exec(html)?.[1] ?? '') || undefined, figures };
}
