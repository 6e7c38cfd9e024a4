/** Runs in the index: its table sorts, is searched and scrolls as a report's does. */
import { TableContents } from '../../report/page/tables/contents.js';
import { makeSortable, searchBox } from '../../report/page/tables/controls.js';
import { fitTables } from '../../report/page/tables/scrolling.js';

const table = document.querySelector('table')!;
const holder = table.closest<HTMLElement>('.slotbook-scroll')!;
const changed = fitTables(holder, [table]);
const contents = new TableContents(table);
// A report that is called "All" is a row like any other.
contents.rows.forEach(row => (row.isFixed = false));
makeSortable(contents, changed);
holder.parentElement!.before(searchBox(contents, 'Search the reports', changed));
