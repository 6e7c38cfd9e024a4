/** Runs in an exported page: where a table's cells stand, whatever they span. */

/** A cell with more characters is text, which may wrap. A number or a date never does. */
export const LONGEST_TERM = 30;

export interface Placed {
  cell: HTMLTableCellElement;
  /** The columns that it covers. */
  from: number;
  to: number;
}

/** Each cell with the columns that it covers, which the spans of cells above it push along. */
export function spansOf(table: HTMLTableElement): Placed[] {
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

export const columnCount = (placed: readonly Placed[]): number =>
  placed.reduce((most, { to }) => Math.max(most, to), 0);

/** How many columns hold the rows' labels. In a table with none, the first says which row is which. */
export function labelCount(placed: readonly Placed[]): number {
  const firstValue = placed.reduce(
    (least, { cell, from, to }) =>
      cell.tagName === 'TD' && to === from + 1 && !cell.closest('thead')
        ? Math.min(least, from)
        : least,
    Infinity
  );
  return Number.isFinite(firstValue) ? Math.max(firstValue, 1) : 1;
}

/** For each row, the cell that covers each of its columns. */
export function gridOf(table: HTMLTableElement): Map<HTMLTableRowElement, HTMLTableCellElement[]> {
  const grid = new Map([...table.rows].map(row => [row, [] as HTMLTableCellElement[]]));
  for (const { cell, from, to } of spansOf(table)) {
    let row: Element | null = cell.parentElement;
    for (let count = 0; row && count < (cell.rowSpan || Infinity); count++) {
      for (let column = from; column < to; column++) {
        (grid.get(row as HTMLTableRowElement) ?? [])[column] = cell;
      }
      row = row.nextElementSibling;
    }
  }
  return grid;
}
