/** Runs in an exported page: fits its tables to screen and paper, and gives those of outputs their controls. */
import { element } from '../../../dom.js';
import { fitWhenPrinted } from '../paper-fitting.js';
import { TableContents } from './contents.js';
import { makeSortable, saveButton, searchBox } from './controls.js';
import { fitPrinted } from './printed.js';
import { fitTables } from './scrolling.js';

/** A table with fewer rows is taken in at a glance. */
const FEWEST_TO_SEARCH = 16;

/** Other tables lay something out, as those of Dask and scikit-learn do. */
const holdsData = (table: HTMLTableElement): boolean =>
  !!table.querySelector('td') &&
  !table.querySelector('table') &&
  !table.closest('.slotbook-scroll details');

function addControls(holder: HTMLElement, tables: HTMLTableElement[], changed: () => void): void {
  const buttons = tables.map((table, at) => {
    const contents = new TableContents(table);
    const count = contents.rows.filter(({ isFixed }) => !isFixed).length;
    // The largest of the rows that happen to be shown would pass for the largest of all.
    if (count > 1 && !('slotbookShortened' in table.dataset)) {
      makeSortable(contents, changed);
      if (count >= FEWEST_TO_SEARCH && tables.length === 1) {
        holder.before(searchBox(contents, 'Search the table', changed));
      }
    }
    return saveButton(contents, tables.length > 1 ? `Save table ${at + 1} as CSV` : 'Save as CSV');
  });
  const next = holder.nextElementSibling;
  (next?.matches('.slotbook-shortened') ? next : holder).after(
    element('p', { class: 'slotbook-save' }, ...buttons)
  );
}

for (const holder of document.querySelectorAll<HTMLElement>(
  'main .slotbook-scroll:not(.slotbook-scroll *)'
)) {
  const tables = [...holder.querySelectorAll<HTMLTableElement>('table:not(table table)')];
  if (holder.closest('.slotbook-output') && tables.some(holdsData)) {
    addControls(holder, tables.filter(holdsData), () => refit());
  }
  const refit = fitTables(holder, tables);
}
document.querySelectorAll<HTMLElement>('.slotbook-terminal').forEach(fitPrinted);
fitWhenPrinted();
