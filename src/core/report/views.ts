/** The switch between a report's views. Radio buttons and CSS do it, so it needs no script. */
import type { Cell } from '../notebook/types.js';
import { escapeHtml } from './markup.js';
import type { ReportView } from './options.js';
import { isInView } from './selection.js';

/** A group of radio buttons with the first one chosen. Their ids are `slotbook-NAME-INDEX`. */
export function renderSwitch(name: string, label: string, choices: readonly string[]): string {
  const buttons = choices.map(
    (choice, index) =>
      `<label><input type="radio" name="slotbook-${name}" id="slotbook-${name}-${index}"` +
      `${index ? '' : ' checked'}>${escapeHtml(choice)}</label>`
  );
  return `<div class="slotbook-switch slotbook-${name}" role="radiogroup" aria-label="${label}">${buttons.join('')}</div>`;
}

/** The classes, each after a space, that hide an element in the views for which `hides` holds. */
export function hiddenIn(
  views: readonly ReportView[],
  hides: (view: ReportView) => boolean
): string {
  return views.map((view, index) => (hides(view) ? ` slotbook-not-in-${index}` : '')).join('');
}

export function viewClasses(cell: Cell, views: readonly ReportView[]): string {
  return hiddenIn(views, view => !isInView(cell, view));
}

export function viewStyle(views: readonly ReportView[]): string {
  const rule = (_: ReportView, index: number): string =>
    `body:has(#slotbook-view-${index}:checked) .slotbook-not-in-${index}{display:none}`;
  return views.map(rule).join('');
}
