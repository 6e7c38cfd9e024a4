import { format } from 'd3-format';
import { distance, type ColumnInfo, type Value } from '../counts/column.js';
import { nextUp } from '../grid/order.js';
import { binsIn, type PanelAxis, type Run } from './panel.js';
import { formatTime } from './time-text.js';
import type { Period } from './time.js';
import type { Translator } from './translator.js';

/** The most categories that a selection's description names. */
const NAMED = 8;

const grouped = format(',');
const fractional = format(',.6~r');
export const formatDensity = format('.4~g');

export function formatCount(count: number): string {
  return Number.isInteger(count) ? grouped(count) : fractional(count);
}

/** A percentage that says 0% only for none, and 100% only for all. */
export function formatShare(part: number, whole: number): string {
  const share = whole ? part / whole : 0;
  if (share > 0 && share < 0.001) {
    return '<0.1%';
  }
  return share > 0.999 && share < 1 ? '>99.9%' : `${+(share * 100).toFixed(1)}%`;
}

export function periodName(period: Period, trans: Translator): string {
  return {
    nanosecond: trans.__('nanosecond'),
    microsecond: trans.__('microsecond'),
    millisecond: trans.__('millisecond'),
    second: trans.__('second'),
    minute: trans.__('minute'),
    hour: trans.__('hour'),
    day: trans.__('day'),
    week: trans.__('week'),
    month: trans.__('month'),
    year: trans.__('year')
  }[period];
}

/** What a reader knows a column as. */
export function nameOf(column: ColumnInfo): string {
  return column.label ?? column.name;
}

/** With the unit of durations, which the data decides and so no label can know. */
export function columnTitle(column: ColumnInfo): string {
  const period = column.kind === 'number' && column.period;
  return period ? `${nameOf(column)} (${period}s)` : nameOf(column);
}

/** Whether the column can hold nothing between two whole numbers. */
export function isWhole(column: ColumnInfo): boolean {
  return column.kind !== 'number' || column.dtype === 'integer' || !!(column.stats ?? column).whole;
}

export { distance };

/** A value in full, as it would be typed. */
export function exactText(column: ColumnInfo, value: Value): string {
  return column.kind === 'datetime' ? formatTime(column, value) : String(value);
}

export function categoryLabel(category: unknown): string {
  if (typeof category === 'boolean') {
    return category ? 'True' : 'False';
  }
  return String(category).trim() ? String(category) : `“${category}”`;
}

/**
 * The double just below an edge, where that is the simpler number. Being under the edge is then
 * the same as being at most this number, which is how a closed last bin is written.
 */
export function closingValue(column: ColumnInfo, edge: Value): number | undefined {
  if (column.kind !== 'number' || typeof edge !== 'number') {
    return undefined;
  }
  const below = -nextUp(-edge);
  const saved = String(edge).length - String(below).length;
  return saved > 3 || (saved >= 0 && below === column.stats?.max && !Number.isSafeInteger(edge))
    ? below
    : undefined;
}

/** A number to a hundredth of `width`, with an ellipsis where its digits go on. */
function briefly(value: number, width: number): string {
  const [mantissa, exponent] = String(value).replace(/^-/, '−').split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const decimals = Math.max(1, Math.ceil(2 + Number(exponent ?? 0) - Math.log10(width)));
  const digits =
    fraction.length > decimals + 3 ? `${whole}.${fraction.slice(0, decimals)}…` : mantissa;
  return exponent ? `${digits}e${exponent}` : digits;
}

/** One edge of an axis, for a label of its own. */
export function edgeText({ column, edges }: PanelAxis, edge: Value): string {
  if (column.kind === 'datetime') {
    return formatTime(column, edge);
  }
  const words =
    typeof edge === 'bigint' ? String(edge) : briefly(edge, distance(edges[0], edges[1]));
  return Math.abs(Number(edge)) < 1e4 ? words : words.replace(/(?<!\.\d*)\B(?=(\d{3})+\b)/g, ',');
}

/** The condition of a run that takes in a tail, and so has no end on that side. */
function openLabel(axis: PanelAxis, [start, end]: Run, name: string): string {
  const { column, edges } = axis;
  if (start < 0 && end >= edges.length) {
    return `−∞ ≤ ${name} ≤ ∞`;
  }
  const place = start < 0 ? end : start;
  const closing = place === edges.length - 1 ? closingValue(column, edges[place]) : undefined;
  const signs = closing === undefined ? '<≥' : '≤>';
  return `${name} ${signs[start < 0 ? 0 : 1]} ${edgeText(axis, closing ?? edges[place])}`;
}

/** The condition that a run of bins stands for, such as `10 ≤ delay < 20`. */
export function runLabel(axis: PanelAxis, [start, end]: Run, name: string): string {
  const { column, edges } = axis;
  if (start < 0 || end >= edges.length) {
    return openLabel(axis, [start, end], name);
  }
  const [from, to] = [edges[start], edges[end]];
  if (column.kind === 'category') {
    return column.categories.slice(Number(from), Number(to)).map(categoryLabel).join(', ');
  }
  if (column.kind === 'datetime') {
    return `${formatTime(column, from)} ≤ ${name} < ${formatTime(column, to)}`;
  }
  const width = distance(from, to);
  if (isWhole(column) && width === 1 && Number.isInteger(Number(from))) {
    return `${name} = ${String(from).replace('-', '−')}`;
  }
  const write = (value: Value) =>
    typeof value === 'bigint' ? String(value) : briefly(value, width / (end - start));
  // Only the last bin can be closed. Any other edge that is just above a number has an ellipsis.
  const upTo = end === edges.length - 1 ? closingValue(column, to) : undefined;
  const upper = upTo === undefined ? `< ${write(to)}` : `≤ ${write(upTo)}`;
  return `${write(from)} ≤ ${name} ${upper}`;
}

/** Like `runLabel` for several runs, and always naming the column. */
export function condition(axis: PanelAxis, runs: readonly Run[]): string {
  const name = columnTitle(axis.column);
  if (axis.column.kind !== 'category') {
    return runLabel(axis, runs[0], name);
  }
  const bins = binsIn(runs);
  const labels = bins.slice(0, NAMED).map(bin => runLabel(axis, [bin, bin + 1], name));
  return `${name}: ${labels.join(', ')}${bins.length > NAMED ? `, … (${bins.length})` : ''}`;
}
