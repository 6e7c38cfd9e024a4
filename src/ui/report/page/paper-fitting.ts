/** Runs in an exported page: fits what is wide to the paper, which cannot scroll. */
import { bandsOf } from './tables/bands.js';
import { LONGEST_TERM } from './tables/cells.js';

/** Below this, a table is parted and text is wrapped, since they would be too small to read. */
const SMALLEST = 0.75;

const root = document.documentElement;
let undo: (() => void)[] = [];

const shown = <Node extends HTMLElement>(selector: string): Node[] =>
  [...document.querySelectorAll<Node>(`main ${selector}`)].filter(
    node => node.getClientRects().length && !node.parentElement!.closest('.slotbook-chart')
  );

function restyle(node: HTMLElement, style: Record<string, string>): void {
  const before = node.getAttribute('style');
  undo.push(() =>
    before === null ? node.removeAttribute('style') : node.setAttribute('style', before)
  );
  Object.entries(style).forEach(([name, value]) =>
    node.style.setProperty(name, value, 'important')
  );
}

/** A hair less than fits, since text does not scale exactly. */
function shrink(node: HTMLElement, ratio: number): void {
  if (ratio < 1) {
    restyle(node, { zoom: String(0.97 * ratio) });
  }
}

function roomFor(node: HTMLElement): number {
  const column = document.querySelector('main')!.getBoundingClientRect();
  const holder = node.closest('.slotbook-scroll') ?? node;
  return column.right - Math.max(column.left, holder.getBoundingClientRect().left) - 12;
}

function fitTable(table: HTMLTableElement): void {
  const room = roomFor(table);
  const widthOf = (node: HTMLElement): number => Math.max(node.offsetWidth, node.scrollWidth);
  if (widthOf(table) * SMALLEST <= room) {
    return shrink(table, room / widthOf(table));
  }
  restyle(table, { width: 'min-content', 'min-width': '0', 'table-layout': 'auto' });
  const bands = bandsOf(table, room / 0.9);
  if (bands.length < 2) {
    return shrink(table, room / widthOf(table));
  }
  table.after(...bands);
  undo.push(() => bands.forEach(band => band.remove()));
  restyle(table, { display: 'none' });
  bands.forEach(band => band.classList.add('slotbook-band'));
  // One size for all, so that they read as one table.
  const ratio = room / Math.max(...bands.map(widthOf));
  bands.forEach(band => shrink(band, ratio));
}

function fit(): void {
  restore();
  // The paper's measures, which the screen's layout does not have yet.
  root.classList.add('slotbook-fitted', 'slotbook-measuring');
  for (const cell of shown('td, main tbody th')) {
    if ((cell.textContent ?? '').trim().length > LONGEST_TERM) {
      cell.classList.add('slotbook-long');
    }
  }
  shown<HTMLTableElement>('table:not(table table)').forEach(fitTable);
  for (const node of shown('.slotbook-wide')) {
    restyle(node, { 'white-space': 'pre' });
    const ratio = node.clientWidth / node.scrollWidth;
    undo.pop()!();
    shrink(node, ratio < SMALLEST ? 1 : ratio);
  }
  for (const node of shown(
    ':is(.slotbook-display, .slotbook-latex, .slotbook-html, p:has(.katex))'
  )) {
    shrink(node, (node.clientWidth + 1) / node.scrollWidth);
  }
  root.classList.remove('slotbook-measuring');
}

function restore(): void {
  undo.reverse().forEach(step => step());
  undo = [];
  root.classList.remove('slotbook-fitted');
}

export function fitWhenPrinted(): void {
  addEventListener('beforeprint', fit);
  addEventListener('afterprint', restore);
}
