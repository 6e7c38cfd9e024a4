/** Works out, from the start of a text, how its cells are delimited and where its table starts. */
import { DATE_ORDERS, momentOf } from './dates.js';
import { AmbiguousTableError, excerpt, TableError } from './errors.js';
import { isGap, numeralOf } from './numbers.js';
import { isBlank, NO_DELIMITER, parseRows, type TextRow } from './records.js';
import type { Dialect } from './types.js';

export interface Layout {
  delimiter: string;
  names: string[];
  /** The first line that can hold data. */
  firstLine: number;
  /** The first rows of data. */
  sample: TextRow[];
  notes: string[];
}

export interface Start {
  file: string;
  text: string;
  /** Whether the text is the whole file. */
  final: boolean;
}

const SAMPLE_ROWS = 200;
const DELIMITERS = { ',': 'Commas', ';': 'Semicolons', '\t': 'Tabs', '|': 'Vertical bars' };
/** Names for what is hard to type in a shell. */
const ALIASES = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' ']
]);

export function layoutOf(start: Start, dialect: Dialect): Layout {
  const declared = /^"?sep=(.)"?\n/i.exec(start.text);
  // A title such as "Sales" by city is no well-formed cell.
  const title = !dialect.header && /^"[^"\n]*" +\w[^,;\t|\n]*\n/.test(start.text);
  const from = Math.max(declared || title ? 2 : 1, Number(dialect.header ?? 0));
  const given = dialect.delimiter ?? declared?.[1];
  const delimiter = given ? (ALIASES.get(given) ?? given) : delimiterOf(start, from);
  const rows = sampleOf(start, delimiter, from, true);
  if (!rows.length) {
    const cause = from > 1 ? `There is no table from line ${from} on.` : 'The file is empty.';
    throw new TableError(start.file, cause);
  }
  if (dialect.header === '0') {
    const names = Array.from({ length: widthOf(rows) }, (_, i) => `Column ${i + 1}`);
    return { delimiter, names, firstLine: from, sample: rows, notes: [] };
  }
  const typed = typedColumns(rows);
  const header = dialect.header ? 0 : headerOf(start.file, rows, typed);
  const units = !dialect.header && isUnits(rows[header + 1], typed) ? 1 : 0;
  const sample = rows.slice(header + units + 1);
  const { line } = rows[header + units];
  const skipped = [
    (header > 0 || title) && `What is above line ${rows[header].line} was skipped as a title.`,
    units > 0 && `Line ${line} was skipped as a second row of the header.`
  ];
  const width = Math.min(rows[header].cells.length, widthOf([rows[header], ...sample]));
  return {
    delimiter,
    names: namesOf(rows[header].cells.slice(0, width)),
    firstLine: lineAfter(rows[header + units]),
    sample,
    notes: skipped.filter(note => note !== false)
  };
}

function sampleOf(start: Start, delimiter: string, from: number, strict = false): TextRow[] {
  const text = start.text
    .split('\n')
    .slice(from - 1)
    .join('\n');
  const { rows, badLine } = parseRows(text, delimiter, from, start.final);
  const sample = rows.filter(row => !isBlank(row)).slice(0, SAMPLE_ROWS);
  if (strict && !sample.length && (badLine || !start.final)) {
    const cause = 'The first row does not end, or has a quotation mark that does not close.';
    throw new TableError(start.file, cause, badLine ?? from);
  }
  return sample;
}

function lineAfter({ line, cells }: TextRow): number {
  return line + cells.join('').split('\n').length;
}

function isNumber(text: string): boolean {
  return (numeralOf(text, '.') ?? numeralOf(text, ',')) !== undefined;
}

function isValue(cell = ''): boolean {
  const text = cell.trim();
  return isNumber(text) || DATE_ORDERS.some(order => momentOf(text, order));
}

function isWord(cell = ''): boolean {
  return !isGap(cell.trim()) && !isValue(cell);
}

function filled({ cells }: TextRow): number {
  return cells.filter(cell => cell.trim()).length;
}

/** The number of columns up to the last that has anything in it. */
function widthOf(rows: TextRow[]): number {
  return Math.max(...rows.map(({ cells }) => cells.findLastIndex(cell => cell.trim()) + 1));
}

/** The delimiter that gives the most rows of one width, then the most numbers and dates. */
function delimiterOf(start: Start, from: number): string {
  const [first, ...lines] = sampleOf(start, NO_DELIMITER, from).map(({ cells }) => cells[0].trim());
  // One column with decimal commas, or with thousands, is not two columns.
  if (lines.length && !/[,;\t|]/.test(first) && !lines.some(isWord)) {
    return NO_DELIMITER;
  }
  // The parser takes a quotation mark only at the very start of a cell.
  const spaced = [', ', '; '].filter(delimiter => start.text.includes(`${delimiter}"`));
  const trials = [...spaced, ...Object.keys(DELIMITERS)]
    .map(delimiter => trialOf(delimiter, sampleOf(start, delimiter, from)))
    .filter(({ regular }) => regular > 0)
    .sort((a, b) => b.regular - a.regular || b.values - a.values);
  const [best] = trials;
  const rivals = trials.filter(
    ({ delimiter, regular, values }) =>
      delimiter[0] !== best.delimiter[0] && regular === best.regular && values === best.values
  );
  // Tabs are not typed into a cell by chance.
  const tabs = rivals.length && [best, ...rivals].some(({ delimiter }) => delimiter === '\t');
  if (rivals.length && !tabs) {
    throw new AmbiguousTableError(start.file, {
      option: 'delimiter',
      why: 'More than one character divides every row into the same number of cells.',
      choices: [best, ...rivals].map(({ delimiter, cells }) => ({
        value: delimiter,
        label: `${DELIMITERS[delimiter[0] as ',']}: ${cells.slice(0, 4).map(excerpt).join(', ')}`
      }))
    });
  }
  return tabs ? '\t' : (best?.delimiter ?? NO_DELIMITER);
}

function trialOf(delimiter: string, rows: TextRow[]) {
  const byWidth = new Map<number, number>();
  for (const { cells } of rows) {
    byWidth.set(cells.length, (byWidth.get(cells.length) ?? 0) + 1);
  }
  const narrow = byWidth.get(1) ?? 0;
  byWidth.delete(1);
  const most = Math.max(0, ...byWidth.values());
  const cells = rows[0]?.cells ?? [];
  // A mark in a few rows, and not in the first, is only punctuation; in one row it is no table.
  const regular = cells.length > 1 || most > (narrow > 3 ? narrow / 2 : 1) ? most : 0;
  const values = rows.slice(-20).flatMap(row => row.cells.filter(isValue)).length;
  return { delimiter, regular, values, cells };
}

/** The columns that are mostly numbers or dates in the later rows. */
function typedColumns(rows: TextRow[]): number[] {
  const later = rows.slice(-Math.max(1, Math.floor(rows.length / 2)));
  const balance: number[] = [];
  for (const { cells } of later) {
    cells.forEach((cell, i) => (balance[i] = (balance[i] ?? 0) + +isValue(cell) - +isWord(cell)));
  }
  return balance.flatMap((lead, i) => (lead > 0 ? [i] : []));
}

function headerOf(file: string, rows: TextRow[], typed: number[]): number {
  const fullest = Math.max(...rows.map(filled));
  // A remark can hold a delimiter, but is marked or stands apart, and is not as wide as the table.
  const isRemark = ({ cells, line }: TextRow, next: TextRow | undefined) =>
    next &&
    cells.length !== next.cells.length &&
    (cells[0].startsWith('#') ||
      (next.line > lineAfter({ line, cells }) && cells.length < next.cells.length));
  // The first name is blank where a frame's index was written out.
  const named = (row: TextRow) => filled(row) + (row.cells[0].trim() ? 0 : 1);
  const isWide = (row: TextRow, i: number) =>
    named(row) > fullest / 2 && !isRemark(row, rows[i + 1]);
  const usual = rows[Math.floor(rows.length / 2)].cells.length;
  const data = rows.findIndex(
    ({ cells }) =>
      cells.length >= usual &&
      typed.some(i => isValue(cells[i])) &&
      !typed.some(i => isWord(cells[i]))
  );
  if (data < 0) {
    return Math.max(0, rows.findIndex(isWide));
  }
  const above = rows.slice(0, data).map((row, i) => (isWide(row, i) ? named(row) : 0));
  const most = Math.max(0, ...above);
  if (most === 0) {
    const candidates = rows.slice(Math.max(0, data - 1), data + 1);
    throw new AmbiguousTableError(file, {
      option: 'header',
      why: `Line ${rows[data].line} looks like data, and no line above it names all the columns.`,
      choices: [
        { value: '0', label: 'No line has column names' },
        ...candidates.map(({ line, cells }) => ({
          value: String(line),
          label: `Line ${line} has the names: ${excerpt(cells.join(', '))}`
        }))
      ]
    });
  }
  // Of equally full rows, the header is the first of the last run; details can stand above a gap.
  let header = above.lastIndexOf(most);
  while (above[header - 1] === most && rows[header - 1].line === rows[header].line - 1) {
    header--;
  }
  return header;
}

/** Whether a row has words where numbers belong, in several columns, and no number at all. */
function isUnits(row: TextRow | undefined, typed: number[]): boolean {
  return !!row && typed.filter(i => isWord(row.cells[i])).length > 1 && !row.cells.some(isValue);
}

/** Blank and repeated names are completed as by pandas, so that code can use them. */
function namesOf(cells: string[]): string[] {
  const given = cells.map((cell, i) => cell.trim().normalize() || `Unnamed: ${i}`);
  const taken = new Set(given);
  const repeats = new Map<string, number>();
  return given.map(name => {
    let repeat = repeats.get(name) ?? 0;
    while (repeat > 0 && taken.has(`${name}.${repeat}`)) {
      repeat++;
    }
    repeats.set(name, repeat + 1);
    const unique = repeat ? `${name}.${repeat}` : name;
    taken.add(unique);
    return unique;
  });
}
