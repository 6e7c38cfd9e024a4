/** Works out, from the first rows, where a table starts and what its columns are called. */
import { isWord } from '../types/cells.js';
import { isRemark } from './comments.js';
import { headerOf, isUnits, namesOf, typedColumns } from './header.js';
import { checkHeaderRows, joinedNames } from './header-rows.js';
import { lineAfter, type TextRow } from '../delimited/text-rows.js';
import type { Dialect } from '../table.js';

export const SAMPLE_ROWS = 200;

export interface Layout {
  names: string[];
  /** The row of the names, as the file has it. */
  header?: TextRow;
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
  /** The lines of a sheet that have cells merged over several columns. */
  merged?: ReadonlySet<number>;
}

/** The first and the last line of the header that was given. Both are 0 if there is none. */
export function headerLines({ header = '0' }: Dialect): [first: number, last: number] {
  const lines = header.split('-').map(Number);
  return [Math.min(...lines), Math.max(...lines)];
}

export function titleNote(line: number): string {
  return `What is above line ${line} was skipped as a title.`;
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
  { file, rows: all, hasTitle, delimiter, merged }: Start,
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
  if (!dialect.header) {
    checkHeaderRows(file, rows, { index, typed, hasUnits: units > 0, merged });
  }
  const [, lastLine] = headerLines(dialect);
  const headers = rows.filter(
    row => row === header || (row.line > header.line && row.line <= lastLine)
  );
  const last = index + headers.length - 1;
  const sample = rows.slice(last + units + 1);
  const isIndexed = !units && last === index && hasRowNames(header, sample, delimiter);
  const widest = Math.max(...headers.map(({ cells }) => cells.length));
  const width = Math.min(widest, widthOf([...headers, ...sample]));
  const notes = [
    (header !== all[0] || hasTitle) && titleNote(header.line),
    units > 0 && `Line ${rows[index + 1].line} was skipped as a second row of the header.`,
    last > index && `Lines ${header.line} to ${rows[last].line} were read as the header.`,
    isIndexed && 'The first cell of each row has no heading, and was read as the name of the row.'
  ];
  return {
    names: namesOf(
      isIndexed
        ? ['', ...header.cells]
        : last > index
          ? joinedNames(headers, width)
          : header.cells.slice(0, width)
    ),
    header,
    typed,
    afterNames: lineAfter(rows[last]),
    firstLine: lineAfter(rows[last + units]),
    sample,
    notes: notes.filter(note => typeof note === 'string')
  };
}
