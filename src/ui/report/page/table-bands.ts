/** Runs in an exported page: parts a table that is too wide for paper into bands of columns. */

interface Placed {
  cell: HTMLTableCellElement;
  from: number;
  to: number;
}

/** Each cell with the columns that it covers, which the spans of cells above it push along. */
function placeCells(table: HTMLTableElement): Placed[] {
  const placed: Placed[] = [];
  for (const part of table.querySelectorAll<HTMLTableSectionElement>(
    ':scope > :is(thead, tbody, tfoot)'
  )) {
    const takenUntil: number[] = [];
    [...part.rows].forEach(({ cells }, row) => {
      let from = 0;
      for (const cell of cells) {
        while (takenUntil[from] > row) {
          from++;
        }
        placed.push({ cell, from, to: from + cell.colSpan });
        for (let count = 0; count < cell.colSpan; count++) {
          takenUntil[from++] = row + (cell.rowSpan || Infinity);
        }
      }
    });
  }
  return placed;
}

/** A copy of the table with only these columns. */
function band(table: HTMLTableElement, columns: readonly number[]): HTMLTableElement {
  const copy = table.cloneNode(true) as HTMLTableElement;
  for (const { cell, from, to } of placeCells(copy)) {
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
  const placed = placeCells(table);
  const count = placed.reduce((most, { to }) => Math.max(most, to), 0);
  const widths = new Array<number>(count).fill(0);
  let labels = count;
  for (const { cell, from, to } of placed) {
    widths[from] ||= to === from + 1 ? cell.getBoundingClientRect().width : 0;
    if (cell.tagName === 'TD' && !cell.closest('thead')) {
      labels = Math.min(labels, from);
    }
  }
  const widthOf = (columns: number[]) => columns.reduce((sum, column) => sum + widths[column], 0);
  // In a table with no labels, the first column says which row is which.
  const stub = [...widths.keys()].slice(0, labels < count ? Math.max(labels, 1) : 1);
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
