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

export function isTotalLabel(cell: string): boolean {
  return /^((grand |sub-?)?totals?|sum|(zwischen)?summe|gesamt|totaal|totale):?$/i.test(
    cell.trim()
  );
}
