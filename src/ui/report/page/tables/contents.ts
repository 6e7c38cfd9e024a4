/** Runs in an exported page: a table's header and rows, as pandas, Polars and Great Tables write them. */
import { gridOf } from './cells.js';

type Cell = HTMLTableCellElement;

export interface Row {
  node: HTMLTableRowElement;
  /** The cell that covers each column. */
  cells: Cell[];
  /** A group's heading or a total, which keeps its place when the others are sorted. */
  isFixed: boolean;
}

const TOTAL = /^(?:all|(?:grand |sub-?)?totals?):?$/i;

function readText(cell: Cell): string {
  // `innerText` leaves out what a style sheet hides, but would give a formula twice.
  const formula = cell.querySelector('annotation')?.textContent;
  return (formula ?? (cell.firstElementChild ? cell.innerText : cell.textContent!)).trim();
}

export class TableContents {
  readonly rows: Row[];
  /** The cell that names each column, if the header is simple enough to sort by. */
  readonly heads: (Cell | undefined)[] = [];
  /** The header's rows, without titles and Polars' types. */
  private readonly header: Cell[][];
  private readonly types: string[] = [];
  private readonly texts = new Map<Cell, string>();

  constructor(readonly table: HTMLTableElement) {
    const grid = [...gridOf(table)];
    const top = grid.filter(
      ([row], at) =>
        row.parentElement === table.tHead || (!table.tHead && !at && !row.querySelector('td'))
    );
    this.header = top.flatMap(([row, cells]) => (row.querySelector('th') ? [cells] : []));
    const last = top.at(-1);
    if (table.matches('.dataframe') && last && !last[0].querySelector('th')) {
      this.types = last[1].map(cell => cell.textContent!);
    }
    this.rows = grid.slice(top.length).map(([node, cells]) => ({
      node,
      cells,
      isFixed:
        node.parentElement === table.tFoot ||
        cells.some(cell => cell.colSpan > 1) ||
        !!cells[0]?.matches('[class*=summary_row]') ||
        (node.rowIndex === grid.length - 1 &&
          cells.slice(0, 2).some(cell => TOTAL.test(cell.textContent!.trim())))
    }));
    // The name of pandas' index has a row of its own, and Great Tables groups its names.
    const named = (cell?: Cell) => cell?.textContent!.trim();
    this.heads = Array.from(this.header[0] ?? [], (_, column) => {
      const head = this.header.map(cells => cells[column]).findLast(named);
      return head?.colSpan === 1 ? head : undefined;
    });
  }

  textAt({ cells }: Row, column: number): string {
    const cell = cells[column];
    if (!cell || cell === cells[column - 1]) {
      return '';
    }
    if (!this.texts.has(cell)) {
      const text = readText(cell);
      // Polars puts quotation marks around text.
      this.texts.set(cell, this.types[column] ? text.replace(/^"(.*?)"?$/s, '$1') : text);
    }
    return this.texts.get(cell)!;
  }

  /** Repeats a label in each row that it covers, so that the rows can part. True if there was one. */
  separateRows(): boolean {
    const joined = this.rows.filter(({ cells }) => cells.some(cell => cell.rowSpan !== 1));
    for (const row of joined) {
      row.cells = row.cells.map(cell =>
        cell.parentElement === row.node ? cell : (cell.cloneNode(true) as Cell)
      );
      row.node.replaceChildren(...new Set(row.cells));
    }
    joined.forEach(({ cells }) => cells.forEach(cell => (cell.rowSpan = 1)));
    return joined.length > 0;
  }

  /** The header on one line, and then the rows that are shown, in their present order. */
  records(): string[][] {
    const isShown = (node: Element) => getComputedStyle(node).display !== 'none';
    const rows = this.rows
      .filter(({ node }) => isShown(node))
      .sort((one, other) => one.node.rowIndex - other.node.rowIndex);
    const sample = rows.find(({ isFixed }) => !isFixed)?.cells ?? this.header[0] ?? [];
    const count = rows.reduce((most, { cells }) => Math.max(most, cells.length), sample.length);
    const columns = [...Array(count).keys()].filter(at => !sample[at] || isShown(sample[at]));
    const names = columns.map(column => {
      const above = this.header.flatMap(cells => cells[column] ?? []);
      // Above the rows' labels, pandas names the levels of the columns.
      const own = sample[column]?.tagName === 'TH' ? above.slice(-1) : above;
      return [...new Set(own)].map(readText).filter(Boolean).join(' ');
    });
    // A spreadsheet reads only a hyphen as a minus.
    const body = rows.map(row => columns.map(at => this.textAt(row, at).replace(/^−/, '-')));
    return this.header.length ? [names, ...body] : body;
  }
}
