/** Works out, from the start of a text, how its cells are delimited and where its table starts. */
import { quoted } from '../errors.js';
import { AmbiguousTableError, TableError } from './errors.js';
import { headerOf, isUnits, isValue, isWord, namesOf, typedColumns } from './header.js';
import { isBlank, lineAfter, NO_DELIMITER, parseRows, type TextRow } from './records.js';
import type { Dialect } from './types.js';

export interface Layout {
  delimiter: string;
  names: string[];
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
    return { delimiter, names, firstLine: from, afterNames: from, sample: rows, notes: [] };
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
    afterNames: lineAfter(rows[header]),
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
        label: `${DELIMITERS[delimiter[0] as ',']}: ${cells.slice(0, 4).map(quoted).join(', ')}`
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
