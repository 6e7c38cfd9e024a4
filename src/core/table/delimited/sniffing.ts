/** Works out, from the start of a text, how its cells are delimited. */
import { quoted } from '../../errors.js';
import { isValue, isWord } from '../types/cells.js';
import { isRemark } from '../layout/comments.js';
import type { Content } from '../source/content.js';
import { AmbiguousTableError, TableError } from '../errors.js';
import { SAMPLE_ROWS } from '../layout/layout.js';
import { LineBuffer } from '../source/line-buffer.js';
import { isBlank, NO_DELIMITER, parseRows, textOf, type TextRow } from './text-rows.js';
import type { Dialect } from '../table.js';

interface Start {
  file: string;
  text: string;
  /** The line on which the text starts. */
  line: number;
  /** Whether the text goes to the end of the file. */
  final: boolean;
  skipSpaces?: boolean;
  backslashes?: boolean;
}

export interface Sniffed {
  delimiter: string;
  backslashes: boolean;
  /** The first rows that are not empty. */
  rows: TextRow[];
  /** Whether a title has been passed over. */
  hasTitle: boolean;
  hasBareNa: boolean;
}

/** The start of a file is read until it has this many lines besides comments, or characters. */
const START = { lines: 30, characters: 16_000_000 };
const DELIMITERS = { ',': 'Commas', ';': 'Semicolons', '\t': 'Tabs', '|': 'Vertical bars' };
/** Names for what is hard to type in a shell. */
const ALIASES = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
  ['none', NO_DELIMITER]
]);

async function startOf(content: Content, line: number): Promise<Start> {
  const start = { file: content.name, text: '', line, final: true };
  let lines = 0;
  for await (const { bytes, done } of new LineBuffer(content.name).read(content.blocks(), line)) {
    const text = textOf(bytes);
    start.text += text;
    start.final = done === 1;
    lines += text.match(/^[^#\n]/gm)?.length ?? 0;
    if (lines >= START.lines || start.text.length > START.characters) {
      break;
    }
  }
  return start;
}

/** Looks at the text from line `from` on. */
export async function sniff(
  content: Content,
  dialect: Dialect,
  from: number,
  skipSpaces?: boolean
): Promise<Sniffed> {
  const top = await startOf(content, 1);
  const declared = /^"?sep=(.)"?\n/i.exec(top.text);
  // A title such as "Sales" by city is no well-formed cell.
  const hasTitle = !dialect.header && from < 2 && /^"[^"\n]*" +\w[^,;\t|\n]*\n/.test(top.text);
  const line = Math.max(declared || hasTitle ? 2 : 1, from);
  const start = { ...(line > 1 ? await startOf(content, line) : top), skipSpaces };
  const given = dialect.delimiter ?? declared?.[1];
  const delimiter = given ? (ALIASES.get(given) ?? given) : delimiterOf(start);
  const backslashes = hasBackslashes(start, delimiter);
  const { rows, badLine } = sampleOf({ ...start, backslashes }, delimiter);
  if (!rows.length && (badLine || !start.final)) {
    const cause = 'The first row does not end, or has a quotation mark that does not close.';
    throw new TableError(start.file, cause, badLine ?? line);
  }
  if (!rows.length) {
    const cause = line > 1 ? `There is no table from line ${line} on.` : 'The file is empty.';
    throw new TableError(start.file, cause);
  }
  const { text } = start;
  const hasBareNa =
    !!rows[0].quoted &&
    !text.includes('"NA"') &&
    [`${delimiter}NA${delimiter}`, `${delimiter}NA\n`, `\nNA${delimiter}`].some(na =>
      text.includes(na)
    );
  return { delimiter, backslashes, rows, hasTitle, hasBareNa };
}

/** Whether `\"` is a quotation mark within a cell, and not the end of one such as `"C:\"`. */
function hasBackslashes(start: Start, delimiter: string): boolean {
  if (!start.text.includes('\\"')) {
    return false;
  }
  const [plain, escaped] = [false, true].map(backslashes => {
    const { rows } = parseRows(start.text, { ...start, delimiter, backslashes });
    return trialOf(delimiter, rows).regular || rows.length;
  });
  return escaped > plain;
}

function sampleOf(start: Start, delimiter: string): { rows: TextRow[]; badLine?: number } {
  let count = 0;
  const until = (row: TextRow) => !isBlank(row) && !isRemark(row) && ++count > SAMPLE_ROWS;
  const { rows, line, isBad } = parseRows(start.text, { ...start, delimiter, until });
  return { rows: rows.filter(row => !isBlank(row)), badLine: isBad ? line : undefined };
}

/** The delimiter that gives the most rows of one width, then the most numbers and dates. */
function delimiterOf(start: Start): string {
  const rowsWith = (delimiter: string) => {
    const { rows } = sampleOf(start, delimiter);
    return rows.every(isRemark) ? rows : rows.filter(row => !isRemark(row));
  };
  const [first, ...lines] = rowsWith(NO_DELIMITER).map(({ cells }) => cells[0].trim());
  // One column with decimal commas, or with thousands, is not two columns.
  if (lines.length && !/[,;\t|]/.test(first) && !lines.some(isWord)) {
    return NO_DELIMITER;
  }
  // The parser takes a quotation mark only at the very start of a cell.
  const spaced = [', ', '; '].filter(delimiter => start.text.includes(`${delimiter}"`));
  // R's own choice is a space, between quoted names.
  if (/^"[^"\n]*"( "[^"\n]*")+\n/.test(start.text)) {
    return ' ';
  }
  const trials = [...spaced, ...Object.keys(DELIMITERS)]
    .map(delimiter => trialOf(delimiter, rowsWith(delimiter)))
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
