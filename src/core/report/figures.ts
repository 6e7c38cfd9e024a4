/**
 * Headline figures: the dict that a cell tagged `summary` gives. A report shows them, and the index
 * reads them back from the report, so it can have none that the report leaves out.
 */
import { hasTag } from '../notebook/tags.js';
import {
  joinText,
  type Cell,
  type CodeCell,
  type MultilineText,
  type Output
} from '../notebook/types.js';
import { plainValue, splitOutside } from '../python/reprs.js';
import {
  changeOf,
  CHANGES_STYLE,
  readChange,
  renderChange,
  type Change,
  type EarlierFigures,
  type Measure
} from './changes.js';
import { escapeHtml, unescapeHtml } from './markup.js';
import { valueOf } from './numerals.js';

/** A key and a value of the dict that a `summary` cell gave. */
export interface HeadlineFigure {
  name: string;
  text: string;
  change?: Change;
}

export const SUMMARY_TAG = 'summary';

export const FIGURES_STYLE =
  '.slotbook-figures{display:flex;flex-wrap:wrap;gap:.75rem;margin:1rem 0}' +
  '.slotbook-figures div{flex:1 1 8rem;padding:.6rem 1rem;border:1px solid var(--rule);border-radius:.5rem;break-inside:avoid}' +
  '.slotbook-figures dt{margin:0;color:var(--quiet);font-size:.875rem;font-weight:400}' +
  '.slotbook-figures dd{margin:0;font-size:1.4rem;font-weight:650;line-height:1.3}' +
  CHANGES_STYLE;

const OPENING = '<dl class="slotbook-figures">';

/** How `slotbook.Figure` shows itself. */
const FIGURE = /^Figure\(([^,]*), text=.*?(?:, better='(higher|lower)')?\)$/s;

function measureOf(name: string, written: string): Measure {
  const [, value, better] = FIGURE.exec(written) ?? [];
  const text = plainValue(written) ?? '';
  const number = value === undefined ? valueOf(text) : Number(value);
  return {
    name,
    text,
    ...(Number.isFinite(number) && { number }),
    ...(better && { better: better as Measure['better'] })
  };
}

/** A number with more characters may be too wide for a phone, where the page's style shrinks it. */
const LONGEST_NUMBER = 15;

function lengthStyle(text: string): string {
  const length = Math.max(0, ...(text.match(/\S+(?: \d\S*)*/g) ?? []).map(part => part.length));
  return length > LONGEST_NUMBER ? ` style="--length:${length}"` : '';
}

function figuresOf(output: Output): Measure[] | undefined {
  // Anything richer than text was made to be seen as it is.
  if (output.output_type !== 'execute_result' || Object.keys(output.data).join() !== 'text/plain') {
    return undefined;
  }
  const text = joinText(output.data['text/plain'] as MultilineText);
  const items = splitOutside(/^\{(.*)\}$/s.exec(text.trim())?.[1] ?? '', ',');
  const pairs = items.map(item => splitOutside(item, ':'));
  return pairs.every(pair => pair.length > 1)
    ? pairs.map(([name, ...value]) => measureOf(plainValue(name) ?? '', value.join(':')))
    : undefined;
}

function summaryOf(cell: CodeCell): { result?: Output; figures?: Measure[] } {
  const result = cell.outputs.findLast(({ output_type }) => output_type === 'execute_result');
  return { result, figures: result && hasTag(cell, SUMMARY_TAG) ? figuresOf(result) : undefined };
}

/** The figures of these cells, with their plain values. */
export function measuresIn(cells: readonly Cell[]): Measure[] {
  return cells.flatMap(cell => (cell.cell_type === 'code' && summaryOf(cell).figures) || []);
}

export const textsOf = (figures: readonly HeadlineFigure[]): Record<string, string> =>
  Object.fromEntries(figures.map(({ name, text }) => [name, text]));

/** The plain values of figures, by name. */
export const numbersOf = (figures: readonly Measure[]): Record<string, number> =>
  Object.fromEntries(
    figures.flatMap(({ name, number }) => (number === undefined ? [] : [[name, number]]))
  );

/** A cell's figures as HTML, which is empty for most cells, and its other outputs. */
export function splitFigures(
  cell: CodeCell,
  earlier: readonly EarlierFigures[] = []
): { outputs: Output[]; html: string } {
  const { result, figures } = summaryOf(cell);
  if (!figures) {
    return { outputs: cell.outputs, html: '' };
  }
  const items = figures.map(figure => {
    const change = changeOf(figure, earlier);
    return `<div${lengthStyle(figure.text)}><dt>${escapeHtml(figure.name)}</dt><dd>${escapeHtml(figure.text) || '–'}</dd>${change ? renderChange(change) : ''}</div>`;
  });
  const outputs = cell.outputs.filter(output => output !== result);
  return { outputs, html: `${OPENING}${items.join('')}</dl>` };
}

const ITEM = /<dt>([^<]*)<\/dt><dd>([^<]*)<\/dd>(.*?)<\/div>/gs;

/** The title and the figures that a report's page shows. */
export function headlineOf(html: string): { title?: string; figures: HeadlineFigure[] } {
  const figures = html
    .split(OPENING)
    .slice(1)
    .flatMap(rest => [...rest.split('</dl>', 1)[0].matchAll(ITEM)])
    .map(([, name, text, rest]) => ({
      name: unescapeHtml(name),
      text: text === '–' ? '' : unescapeHtml(text),
      ...(rest && { change: readChange(rest) })
    }));
  return { title: unescapeHtml(/<title>([^<]*)/.exec(html)?.[1] ?? '') || undefined, figures };
}
