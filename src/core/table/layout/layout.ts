/** Works out, from the first rows, where a table starts and what its columns are called. */
import { isWord } from '../types/cells.js';
import { isRemark } from './comments.js';
import { headerOf, isUnits, namesOf, typedColumns } from './header.js';
import { lineAfter, type TextRow } from '../delimited/text-rows.js';
import type { Dialect } from '../table.js';

export const SAMPLE_ROWS = 200;

export interface Layout {
  names: string[];
  /** The columns that start with numbers or dates. */
  typed: number[];
  /** The first line that can hold data. */
  firstLine: number;
  /** The line after the names, which is before `firstLine` where a row of units was skipped. */
  afterNames: number;
  /** The first rows of data. */
  sample: TextRow[];
  notes: string[];
}

export interface Start {
  file: string;
  /** Not empty, and with no empty row. */
  rows: TextRow[];
  /** Whether a title has been passed over already. */
  hasTitle?: boolean;
  delimiter?: string;
}

/** The number of columns up to the last that has anything in it. */
export function widthOf(rows: TextRow[]): number {
  return rows.reduce(
    (width, { cells }) => Math.max(width, cells.findLastIndex(cell => cell.trim()) + 1),
    0
  );
}

/** R writes a name before each row, and no heading for the names. */
function hasRowNames(header: TextRow, rows: TextRow[], delimiter?: string): boolean {
  const { length } = header.cells;
  // Between commas, one cell too many could be a decimal comma, unless all is quoted as R quotes.
  const isName = ({ cells, quoted }: TextRow, i: number) =>
    (quoted && header.quoted) ||
    (delimiter !== ',' && (isWord(cells[0]) || cells[0] === String(i + 1)));
  return (
    widthOf(rows) > length &&
    rows.every((row, i) => row.cells.length === length + 1 && isName(row, i)) &&
    new Set(rows.map(({ cells }) => cells[0])).size === rows.length
  );
}

export function layoutOf(
  { file, rows: all, hasTitle, delimiter }: Start,
  dialect: Dialect
): Layout {
  const isData = (row: TextRow) => dialect.comments === 'data' || !isRemark(row);
  const data = all.filter(isData);
  if (dialect.header === '0') {
    const names = Array.from({ length: widthOf(data) }, (_, i) => `Column ${i + 1}`);
    const firstLine = all[0].line;
    const typed = typedColumns(data);
    return { names, typed, firstLine, afterNames: firstLine, sample: data, notes: [] };
  }
  // The last comment above the rest can hold the names, as numpy writes them.
  const first = dialect.header ? 0 : Math.max(0, data.length ? all.indexOf(data[0]) - 1 : 0);
  const rows = all.filter((row, i) => i === first || isData(row));
  const typed = typedColumns(rows);
  const index = dialect.header ? 0 : headerOf(file, rows, typed);
  const header = rows[index];
  const units = !dialect.header && isUnits(rows.slice(index + 1), typed) ? 1 : 0;
  const sample = rows.slice(index + units + 1);
  const isIndexed = !units && hasRowNames(header, sample, delimiter);
  const width = Math.min(header.cells.length, widthOf([header, ...sample]));
  const notes = [
    (header !== all[0] || hasTitle) && `What is above line ${header.line} was skipped as a title.`,
    units > 0 && `Line ${rows[index + 1].line} was skipped as a second row of the header.`,
    isIndexed && 'The first cell of each row has no heading, and was read as the name of the row.'
  ];
  return {
    names: namesOf(isIndexed ? ['', ...header.cells] : header.cells.slice(0, width)),
    typed,
    afterNames: lineAfter(header),
    firstLine: lineAfter(rows[index + units]),
    sample,
    notes: notes.filter(note => typeof note === 'string')
  };
}
