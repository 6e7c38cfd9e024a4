/** What one cell looks like, before its column's type is known. */
import { DATE_ORDERS, momentOf } from './dates.js';
import { isGap, numeralOf } from './numbers.js';

/** Whether a cell can be read as a number or a date. */
export function isValue(cell = ''): boolean {
  const text = cell.trim();
  const numeral = numeralOf(text, '.') ?? numeralOf(text, ',');
  return numeral !== undefined || DATE_ORDERS.some(order => momentOf(text, order));
}

export function isWord(cell = ''): boolean {
  return !isGap(cell.trim()) && !isValue(cell);
}

/** A reading beyond what could be measured, such as `<5` or `>LOQ`. */
export function isCensored(cell = ''): boolean {
  return /^\s*[<>≤≥~][^>]+$/.test(cell);
}

const TOTAL = '(?:grand |sub[- ]?)?totals?|sum|(?:zwischen)?summe|gesamt|totaal|totale';
const TOTAL_LABEL = new RegExp(`^(?:${TOTAL}):?$`, 'i');
const NAMED_TOTAL = new RegExp(
  `^(?:${TOTAL})(?: for| of)?[ :-]+(.+)$|^(.+?)[ :-]+(?:${TOTAL}|ergebnis):?$`,
  'i'
);

export function isTotalLabel(cell: string): boolean {
  return TOTAL_LABEL.test(cell.trim());
}

/** What a label says it is the total of: `East` for `East Total`, and empty for `Total` alone. */
export function totalled(cell: string): string | undefined {
  const named = cell.length < 100 && !isTotalLabel(cell) && NAMED_TOTAL.exec(cell.trim());
  return named ? (named[1] ?? named[2]) : isTotalLabel(cell) ? '' : undefined;
}
