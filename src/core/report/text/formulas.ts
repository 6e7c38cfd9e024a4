/** Formulas are set aside while their text goes through Markdown and the sanitiser. */
import { findInHtml, type Formula, type Maths } from '../../markdown/maths.js';
import { applyWritings, replace } from '../../text/edits.js';
import { escapeHtml, unescapeHtml } from '../markup.js';

/** The element that stands for a formula meanwhile. */
export const FORMULA_TAG = 'slotbook-formula';
export const FORMULA_MARK = /<slotbook-formula>(\d+)<\/slotbook-formula>/g;

/** Replaces each formula that was found in `text` with that element, and adds it to `formulas`. */
export function markFormulas(text: string, found: Maths, formulas: Formula[]): string {
  return applyWritings(text, [
    ...found.escapes.map(escape => replace(escape, '')),
    ...found.formulas.map(formula =>
      replace(formula, `<${FORMULA_TAG}>${formulas.push(formula) - 1}</${FORMULA_TAG}>`)
    )
  ]).text;
}

/** The same for HTML, which must be sanitised. */
export function markInHtml(html: string, formulas: Formula[]): string {
  return markFormulas(html, findInHtml(html, unescapeHtml), formulas);
}

/** The HTML with each formula's source in place of its element. */
export function spellFormulas(html: string, formulas: readonly Formula[]): string {
  return html.replace(FORMULA_MARK, (_, index) => escapeHtml(formulas[index]?.tex ?? ''));
}
