/** Runs in a report and in the index: sorts, searches and saves a table. */
import { numbersIn, rowComparer } from '../../../../core/report/tables/order.js';
import { csvText } from '../../../../core/text/csv.js';
import { element } from '../../../dom.js';
import { saveFile } from '../../../saving.js';
import type { Row, TableContents } from './contents.js';

/** Puts the rows in an order, each among those between the same two fixed rows. */
function arrange({ rows }: TableContents, compare: (one: number, other: number) => number): void {
  const runs: number[][] = [];
  const parents = rows.map(({ node }) => node.parentElement!);
  rows.forEach(({ isFixed }, at) => {
    const starts = !at || isFixed || rows[at - 1].isFixed || parents[at] !== parents[at - 1];
    (starts ? (runs[runs.length] = []) : runs.at(-1)!).push(at);
  });
  runs.flatMap(run => run.sort(compare)).forEach(at => parents[at].append(rows[at].node));
}

function columnOf(contents: TableContents, column: number) {
  const texts = contents.rows.map(row => (row.isFixed ? '' : contents.textAt(row, column)));
  const given = contents.rows.map(({ cells }) => cells[column]?.dataset.number);
  return { texts, numbers: given.some(Boolean) ? given.map(Number) : numbersIn(texts) };
}

/** A first click sorts, a second reverses, and a third brings back the author's order. */
export function makeSortable(contents: TableContents, changed: () => void): void {
  contents.heads.forEach((head, column) => {
    if (!head || head.querySelector('a')) {
      return;
    }
    const button = element('button', { class: 'slotbook-sort' }, ...head.childNodes);
    head.append(button);
    button.addEventListener('click', () => {
      if (contents.separateRows()) {
        changed();
      }
      const { texts, numbers } = columnOf(contents, column);
      // A league table starts with its highest figure.
      const orders = numbers ? ['descending', 'ascending'] : ['ascending', 'descending'];
      const order = orders[orders.indexOf(head.getAttribute('aria-sort')!) + 1];
      contents.heads.forEach(each => each?.removeAttribute('aria-sort'));
      if (order) {
        head.setAttribute('aria-sort', order);
      }
      arrange(contents, order ? rowComparer(texts, numbers, order === 'descending') : () => 0);
    });
  });
}

/** Without case, accents or the marks that group digits. */
const folded = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/\p{M}|(?<=\d),(?=\d{3})/gu, '')
    .replace(/−/g, '-')
    .toLowerCase();

/** A box that leaves only the rows with all of its words. */
export function searchBox(
  contents: TableContents,
  label: string,
  changed: () => void
): HTMLElement {
  const input = element('input', { type: 'search', placeholder: 'Search', 'aria-label': label });
  const count = element('output');
  const rows = contents.rows.filter(({ isFixed }) => !isFixed);
  const lineOf = (row: Row) =>
    folded(row.cells.map((_, at) => contents.textAt(row, at)).join('\n'));
  let lines: string[] | undefined;
  input.addEventListener('input', () => {
    contents.separateRows();
    lines ??= rows.map(lineOf);
    const words = folded(input.value).split(/\s+/).filter(Boolean);
    rows.forEach(({ node }, at) => (node.hidden = !words.every(word => lines![at].includes(word))));
    const found = rows.filter(({ node }) => !node.hidden).length;
    count.value = words.length ? `${found} of ${rows.length}` : '';
    count.dataset.words = input.value.trim();
    changed();
  });
  return element('p', { class: 'slotbook-search' }, input, count);
}

/** The file is named after the table's caption, or else the heading above it. */
export function saveButton(contents: TableContents, label: string): HTMLElement {
  const { table } = contents;
  const button = element('button', {}, label);
  button.addEventListener('click', () => {
    const heading = [...document.querySelectorAll('h1, h2, h3, h4')].findLast(
      node => node.compareDocumentPosition(table) & Node.DOCUMENT_POSITION_FOLLOWING
    );
    const title = (table.querySelector('caption, .gt_title') ?? heading)?.textContent;
    saveFile(
      new Blob([csvText(contents.records())], { type: 'text/csv' }),
      title || 'table',
      'csv'
    );
  });
  return button;
}
