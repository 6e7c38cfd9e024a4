/** Tells the row of names from the titles above it and the data below. */
import { quoted } from '../../errors.js';
import { isCensored, isValue, isWord } from '../types/cells.js';
import { isRemark } from './comments.js';
import { AmbiguousTableError } from '../errors.js';
import { lineAfter, type TextRow } from '../delimited/text-rows.js';
import type { Question } from '../table.js';

export function filled({ cells }: TextRow): number {
  return cells.filter(cell => cell.trim()).length;
}

/** The columns that are mostly numbers or dates in the later rows. */
export function typedColumns(rows: TextRow[]): number[] {
  const later = rows.slice(-Math.max(1, Math.floor(rows.length / 2)));
  const balance: number[] = [];
  for (const { cells } of later) {
    cells.forEach((cell, i) => (balance[i] = (balance[i] ?? 0) + +isValue(cell) - +isWord(cell)));
  }
  return balance.flatMap((lead, i) => (lead > 0 ? [i] : []));
}

/** A remark can hold a delimiter, but is marked or stands apart, and is not as wide as the table. */
function isAside(row: TextRow, next: TextRow | undefined): boolean {
  if (!next || row.cells.length === next.cells.length) {
    return false;
  }
  return (
    row.cells[0].startsWith('#') || (next.line > lineAfter(row) && row.cells.length < filled(next))
  );
}

/** Whether the numbers in a row are years that name columns, as in `county,2030`. */
function hasYearsAsNames({ cells }: TextRow, later: TextRow[], typed: number[]): boolean {
  const isYear = (cell = '') => /^(19|20|21)\d\d$/.test(cell.trim());
  const below = (i: number) => later.map(row => (row.cells[i] ?? '').trim());
  if (!later.length || !typed.every(i => isYear(cells[i]))) {
    return false;
  }
  const steps = new Set(typed.slice(1).map((column, i) => +cells[column] - +cells[typed[i]]));
  const isSeries = steps.size === 1 && [1, -1, 5, 10].includes([...steps][0]);
  const isCount = (cell: string) => /^\d+$/.test(cell);
  // A name is often in small letters where the labels below it are not.
  const hasName = /^\p{Ll}/u.test(cells[0]) && below(0).every(cell => /^\p{Lu}/u.test(cell));
  return typed.every(i =>
    isSeries
      ? !below(i).every(isYear)
      : !below(i).some(cell => /^\d{4}\b/.test(cell)) &&
        (hasName || (later.length > 1 && !below(i).some(isCount)))
  );
}

/** The index of the row of names: the fullest above the data that has words over the numbers. */
export function headerOf(file: string, rows: TextRow[], typed: number[]): number {
  const fullest = Math.max(...rows.map(filled));
  const scores = rows.map((row, i) => {
    // The first name is blank where a frame's index was written out.
    const names = filled(row) + (row.cells[0].trim() ? 0 : 1);
    return names > fullest / 2 && !isAside(row, rows[i + 1]) ? names : 0;
  });
  const usual = rows[Math.floor(rows.length / 2)].cells.length;
  const hasWords = ({ cells }: TextRow) => typed.some(i => isWord(cells[i]));
  const data = rows.findIndex(
    row => row.cells.length >= usual && typed.some(i => isValue(row.cells[i])) && !hasWords(row)
  );
  const isCommented = isRemark(rows[0]) && scores[0] > 0 && rows.length > 1;
  if (data < 0 && isCommented) {
    const why = `Line ${rows[0].line} could be a comment, or the names of the columns.`;
    throw headerQuestion(file, why, rows.slice(0, 2));
  }
  if (data < 0) {
    return Math.max(0, scores.findIndex(Boolean));
  }
  const above = rows.slice(0, data).map((row, i) => (hasWords(row) ? scores[i] : 0));
  if (isCommented && above[1] && !rows[1].cells.some(isCensored)) {
    above[0] = 0;
  }
  const header = above.indexOf(Math.max(1, ...above));
  if (header < 0) {
    const later = rows.slice(data, data + 10).find(hasWords);
    if (!later && hasYearsAsNames(rows[data], rows.slice(data + 1), typed)) {
      return data;
    }
    const why = `Line ${rows[data].line} looks like data, and no line above it names all the columns.`;
    throw headerQuestion(file, why, [rows[data - 1], rows[data], later]);
  }
  // Details of an export, in two columns, look just like a header of two.
  const rival = rows.find(
    (row, i) => i > header && above[i] === above[header] && row.line > lineAfter(rows[i - 1])
  );
  if (rival) {
    const why = `Line ${rows[header].line} and line ${rival.line} both look like the names of the columns.`;
    throw headerQuestion(file, why, [rows[header], rival]);
  }
  return header;
}

export function headerChoice({ line, cells }: TextRow): Question['choices'][number] {
  return { value: String(line), label: `Line ${line} has the names: ${quoted(cells.join(', '))}` };
}

function headerQuestion(file: string, why: string, rows: (TextRow | undefined)[]): Error {
  const choices = rows.filter(row => row !== undefined).map(headerChoice);
  choices.push({ value: '0', label: 'No line has column names' });
  return new AmbiguousTableError(file, { option: 'header', why, choices });
}

/** Whether the first row has words over several columns of numbers, and nothing that data would have. */
export function isUnits([row, ...later]: TextRow[], typed: number[]): boolean {
  const numeric = new Set(typed);
  const recurs = (cell: string, i: number) =>
    isWord(cell) && later.some(({ cells }) => cells[i] === cell);
  const fits = (cell: string, i: number) =>
    numeric.has(i)
      ? !isValue(cell) && !isCensored(cell) && !recurs(cell, i)
      : !isWord(cell) || /^\s*[([]/.test(cell);
  const words = typed.filter(i => isWord(row?.cells[i]));
  // One word could be a stray, unless it is written as only a unit is.
  const isUnit = (i: number) => /^\s*([([].*[)\]]|[\p{Sc}%])\s*$/u.test(row.cells[i]);
  return (words.length > 1 || words.some(isUnit)) && row.cells.every(fits);
}

/** Blank and repeated names are completed as by pandas, so that code can use them. */
export function namesOf(cells: string[]): string[] {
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
