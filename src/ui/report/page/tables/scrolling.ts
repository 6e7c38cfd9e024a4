/** Runs in an exported page: fits tables to the screen, or scrolls them past their header and labels. */
import { element } from '../../../dom.js';
import { columnCount, labelCount, LONGEST_TERM, spansOf, type Placed } from './cells.js';
import { overflows, watchEdges, type Scrolling, type Strip } from './edges.js';

/** As in `5 Jan 2024`, `2 days 03:00:00` or `12 kg`. */
const MOST_LETTERS = 4;
/** The share of the room that the rows' labels may keep. */
const MOST_PINNED = 0.5;

const STATES = ['slotbook-fits', 'slotbook-tight', 'slotbook-squeezed', 'slotbook-scrolls'];

/** Tells the style sheet which cells may wrap. */
function classify(table: HTMLTableElement): void {
  const placed = spansOf(table);
  const count = columnCount(placed);
  for (const { cell, from, to } of placed) {
    const text = cell.textContent!.trim();
    const isLong = text.length > LONGEST_TERM;
    const isNumber = !isLong && /\d/.test(text) && text.split(/\p{L}/u).length <= MOST_LETTERS + 1;
    if (count > 1 && to - from === count) {
      // A title or a note, which stays in view as the columns pass.
      cell.classList.add('slotbook-spans');
      cell.append(element('div', {}, ...cell.childNodes));
    }
    if (!isNumber || cell.querySelector('table, pre')) {
      cell.classList.add(
        'slotbook-words',
        ...(isLong && to === from + 1 ? ['slotbook-prose'] : [])
      );
    }
  }
  table.classList.add('slotbook-table');
  // With `:has()` in its place, a table of thousands of rows would take seconds to restyle.
  for (let node: Element = table; !node.matches('.slotbook-scroll');) {
    node = node.parentElement!;
    node.classList.add('slotbook-around');
  }
}

/** Keeps the labels of the rows in view, as many as there is room for, and gives their width. */
function pinLabels(placed: Placed[], scroller: HTMLElement): number {
  const single = (column: number) =>
    placed.filter(({ from, to }) => from === column && to === from + 1).map(({ cell }) => cell);
  const widthOf = (column: number) =>
    single(column)
      .find(cell => cell.offsetWidth)
      ?.getBoundingClientRect().width ?? 0;
  // The numbers that pandas gives to rows say little, so the next column stays too.
  const isNumbered = single(0).every(
    cell => cell.tagName === 'TH' && /^[\d.\s]*$/.test(cell.textContent!)
  );
  const most = MOST_PINNED * scroller.clientWidth;
  if (widthOf(0) > most) {
    single(0).forEach(cell => cell.classList.add('slotbook-first'));
    scroller.classList.add('slotbook-squeezed');
  }
  const starts = [0];
  for (let column = 0; column < labelCount(placed) + Number(isNumbered); column++) {
    const end = starts[column] + widthOf(column);
    if (end > most) {
      break;
    }
    starts.push(end);
  }
  for (const { cell, from, to } of placed.filter(({ to }) => to < starts.length)) {
    cell.classList.add('slotbook-pinned');
    cell.classList.toggle('slotbook-last-pinned', to === starts.length - 1);
    cell.style.left = `${starts[from]}px`;
  }
  return starts.at(-1)!;
}

/** The cells that hold digits and pass by, column by column. */
function stripsOf(placed: Placed[]): Strip[] {
  const strips = new Map<unknown, Strip>();
  for (const { cell, from, to } of placed) {
    if (/\d/.test(cell.textContent!) && !cell.matches('.slotbook-pinned, .slotbook-spans')) {
      const key = to === from + 1 && !cell.closest('thead') ? from : cell;
      (strips.get(key) ?? strips.set(key, []).get(key)!).push(cell);
    }
  }
  return [...strips.values()];
}

/** Shortens a box that is too low for its table, so that it ends between two rows. */
function endAtRow(table: HTMLTableElement, scroller: HTMLElement): void {
  const top = scroller.getBoundingClientRect().top - scroller.scrollTop;
  const cut = [...table.rows]
    .find(row => row.getBoundingClientRect().bottom - top > scroller.clientHeight + 1)
    ?.getBoundingClientRect();
  const excess = cut ? scroller.clientHeight - (cut.top - top) : Infinity;
  if (excess < scroller.clientHeight / 3) {
    scroller.style.maxHeight = `${scroller.offsetHeight - excess}px`;
  }
}

/** Great Tables brings a box of its own to scroll in. */
function scrollerOf(table: HTMLElement, holder: HTMLElement): HTMLElement {
  let node = table.parentElement!;
  while (node !== holder && !/auto|scroll/.test(getComputedStyle(node).overflowX)) {
    node = node.parentElement!;
  }
  return node;
}

function arrange(
  tables: HTMLTableElement[],
  scroller: HTMLElement,
  holder: HTMLElement
): Scrolling | undefined {
  [holder, scroller].forEach(node => node.classList.remove(...STATES));
  scroller
    .querySelectorAll('.slotbook-pinned')
    .forEach(cell => cell.classList.remove('slotbook-pinned', 'slotbook-last-pinned'));
  for (const table of tables.filter(each => getComputedStyle(each).tableLayout === 'fixed')) {
    const numbers = table.querySelectorAll<HTMLElement>(':is(th, td):not(.slotbook-words)');
    if ([...numbers].some(overflows)) {
      table.style.setProperty('table-layout', 'auto', 'important');
    }
  }
  scroller.classList.toggle('slotbook-tight', overflows(scroller));
  if (!overflows(scroller)) {
    // Only outside a box that scrolls does a header stay at the top of the window.
    if (scroller.scrollHeight <= scroller.clientHeight + 1 && !overflows(holder)) {
      [holder, scroller].forEach(node => node.classList.add('slotbook-fits'));
    }
    return undefined;
  }
  scroller.classList.add('slotbook-scrolls');
  scroller.tabIndex = 0;
  const room = `${scroller.clientWidth}px`;
  scroller
    .querySelectorAll<HTMLElement>('.slotbook-spans')
    .forEach(cell => cell.style.setProperty('--room', room));
  const placed = tables.map(spansOf);
  // Tables side by side would pin their labels over one another.
  const pinned = tables.length > 1 ? 0 : pinLabels(placed[0], scroller);
  scroller.style.scrollPaddingLeft = `${pinned}px`;
  endAtRow(tables[0], scroller);
  return { pinned, strips: placed.flatMap(stripsOf) };
}

/** Watches the tables of one output. The result lays them out again, after their rows change. */
export function fitTables(holder: HTMLElement, tables: HTMLTableElement[]): () => void {
  tables.forEach(classify);
  const scrollers = tables.map(table => scrollerOf(table, holder));
  const updates = [...new Set(scrollers)].map(scroller => {
    const own = tables.filter((_, at) => scrollers[at] === scroller);
    const { maxHeight } = scroller.style;
    return watchEdges(holder, scroller, () => {
      scroller.style.maxHeight = maxHeight;
      return arrange(own, scroller, holder);
    });
  });
  return () => updates.forEach(update => update());
}
