/**
 * Headline figures: the dict that a cell tagged `summary` gives. A report shows them, and the index
 * reads them back from the report, so it can have none that the report leaves out.
 */
import { hasTag } from '../notebook/tags.js';
import { joinText, type CodeCell, type MultilineText, type Output } from '../notebook/types.js';
import { readString } from '../python/constants.js';
import { escapeHtml, unescapeHtml } from '../report/markup.js';
import type { Figure } from './types.js';

export const SUMMARY_TAG = 'summary';

export const FIGURES_STYLE =
  '.slotbook-figures{display:flex;flex-wrap:wrap;gap:.75rem;margin:1rem 0}' +
  '.slotbook-figures div{flex:1 1 8rem;min-width:0;padding:.6rem 1rem;border:1px solid var(--rule);border-radius:.5rem;break-inside:avoid}' +
  '.slotbook-figures dt{margin:0;color:var(--quiet);font-size:.875rem;font-weight:400}' +
  '.slotbook-figures dd{margin:0;font-size:1.4rem;font-weight:650;line-height:1.3;overflow-wrap:anywhere}';

const TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^]/g;
const OPENING = '<dl class="slotbook-figures">';

/** A text cut at each `separator` that is outside all brackets and strings. */
function split(text: string, separator: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    depth += '([{'.includes(token) ? 1 : ')]}'.includes(token) ? -1 : 0;
    if (token === separator && depth === 0) {
      parts.push('');
    } else {
      parts[parts.length - 1] += token;
    }
  }
  return parts.map(part => part.trim());
}

/** A value's `repr` as a reader would write it: `np.float64(3.5)` is `3.5`. No digit is changed. */
function plain(written: string): string {
  const [, maker, inner] = /^([\w.]+)\((.*)\)$/s.exec(written) ?? [];
  const parts = inner === undefined ? [] : split(inner, ',');
  if (
    /^(?:np\.\w+|Decimal|Timestamp|Timedelta|Period)$/.test(maker) &&
    !/timedelta64/.test(maker)
  ) {
    return plain(parts[0]).replace(/^(\d{4}-\d\d-\d\d)[ T]00:00:00(?:\.0+)?$/, '$1');
  }
  if (/^datetime\.date(?:time)?$/.test(maker) && parts.every(part => /^\d+$/.test(part))) {
    const digits = parts.map(part => part.padStart(2, '0'));
    return `${digits.slice(0, 3).join('-')} ${digits.slice(3, 6).join(':')}`.trim();
  }
  if (/^(?:None|nan|NaT|<NA>)$/.test(written)) {
    return '';
  }
  return readString(written) ?? written.replace(/^np\.(True|False)_$/, '$1').replace(/\n\s*/g, ' ');
}

function figuresOf(output: Output): Figure[] | undefined {
  // Anything richer than text was made to be seen as it is.
  if (output.output_type !== 'execute_result' || Object.keys(output.data).join() !== 'text/plain') {
    return undefined;
  }
  const text = joinText(output.data['text/plain'] as MultilineText);
  const items = split(/^\{(.*)\}$/s.exec(text.trim())?.[1] ?? '', ',');
  const pairs = items.map(item => split(item, ':'));
  return pairs.every(pair => pair.length > 1)
    ? pairs.map(([name, ...value]) => ({ name: plain(name), text: plain(value.join(':')) }))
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
export function headlineOf(html: string): { title?: string; figures: Figure[] } {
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
