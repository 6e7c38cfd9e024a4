/** Runs in an exported page: parts a table that is too wide for paper into bands of columns. */
import { columnCount, labelCount, spansOf } from './cells.js';

/** A copy of the table with only these columns. */
function band(table: HTMLTableElement, columns: readonly number[]): HTMLTableElement {
  const copy = table.cloneNode(true) as HTMLTableElement;
  for (const { cell, from, to } of spansOf(copy)) {
    const span = columns.filter(column => from <= column && column < to).length;
    if (span) {
      cell.colSpan = span;
    } else {
      cell.remove();
    }
  }
  copy.querySelectorAll(':scope > colgroup').forEach(group => group.remove());
  return copy;
}

/** Bands that are at most `room` wide, if single columns are. Each repeats the rows' labels. */
export function bandsOf(table: HTMLTableElement, room: number): HTMLTableElement[] {
  const placed = spansOf(table);
  const widths = new Array<number>(columnCount(placed)).fill(0);
  for (const { cell, from, to } of placed) {
    widths[from] ||= to === from + 1 ? cell.getBoundingClientRect().width : 0;
  }
  const widthOf = (columns: number[]) => columns.reduce((sum, column) => sum + widths[column], 0);
  const stub = [...widths.keys()].slice(0, labelCount(placed));
  const others = [...widths.keys()].slice(stub.length);
  const free = Math.max(room - widthOf(stub), room / 2);
  // Bands of about one width look better than a last one with a single column.
  const even = widthOf(others) / Math.ceil(widthOf(others) / free);
  const groups: number[][] = [];
  for (const column of others) {
    const last = groups.at(-1);
    if (last && widthOf(last) < even && widthOf(last) + widths[column] <= free) {
      last.push(column);
    } else {
      groups.push([column]);
    }
  }
  return groups.map(group => band(table, [...stub, ...group]));
}
