/** A header of several rows, as surveys and cross-tables have. */
import { quoted } from '../../errors.js';
import { isCensored, isValue, isWord } from '../types/cells.js';
import { AmbiguousTableError } from '../errors.js';
import { filled, headerChoice } from './header.js';
import { lineAfter, type TextRow } from '../delimited/text-rows.js';

const MOST_BELOW = 3;

const isJson = (cell: string) => /^\{\s*"/.test(cell);
const loosely = (cell = '') => cell.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/**
 * One name for each column. A name reaches over the blanks to its right, and takes the words below
 * it only as far as it needs them to differ from the other names.
 */
export function joinedNames(rows: TextRow[], width: number): string[] {
  let names = new Array<string>(width).fill('');
  rows.forEach(({ cells }, depth) => {
    const uses = new Map<string, number>();
    names.forEach(name => uses.set(name, (uses.get(name) ?? 0) + 1));
    let part = '';
    names = names.map((name, i, above) => {
      const cell = (cells[i] ?? '').trim();
      const reaches = depth < rows.length - 1 && name === above[i - 1];
      part = isJson(cell) ? '' : cell || (reaches ? part : '');
      return name && uses.get(name) === 1 ? name : `${name} ${part}`.trim();
    });
  });
  return names;
}

function echoes(row: TextRow, header: TextRow): number {
  const isEcho = (cell: string, i: number) =>
    cell.trim().length > 1 && isWord(cell) && loosely(cell) === loosely(header.cells[i]);
  return row.cells.filter(isEcho).length;
}

function fillsBlanks({ cells }: TextRow, header: TextRow): boolean {
  return cells.some((cell, i) => i > 0 && cell.trim() && !header.cells[i]?.trim());
}

/** Whether a row below the names says more about the columns, and is no record. */
function continues(row: TextRow, header: TextRow, later: TextRow[], typed: number[]): boolean {
  const { cells } = row;
  const hasValues = typed.some(i => isValue(cells[i]));
  const lacksKey = !cells[0].trim() && later.every(other => other.cells[0].trim());
  const words = typed.filter(i => isWord(cells[i]) && !isCensored(cells[i]));
  if (fillsBlanks(row, header) && (lacksKey || (!hasValues && words.length))) {
    return true;
  }
  if (hasValues || !words.length) {
    return !typed.length && 2 * echoes(row, header) > Math.max(2, cells.length - 1);
  }
  const isNew = (i: number) => later.every(other => other.cells[i] !== cells[i]);
  const areAllNames =
    words.length === typed.length &&
    new Set(words.map(i => cells[i])).size > 1 &&
    words.every(isNew);
  return (
    areAllNames ||
    echoes(row, header) > 0 ||
    words.some(i => isJson(cells[i]) || cells[i].trim().endsWith('?'))
  );
}

/** Whether the row above the names has what they lack to tell the columns apart. */
function completes(row: TextRow, header: TextRow): boolean {
  const { length } = header.cells;
  const isDetail = row.cells.some(cell => isValue(cell) || cell.trim().endsWith(':'));
  if (row.cells.length !== length || filled(row) < 2 || isDetail) {
    return false;
  }
  // A blank first name is usual where a frame's index was written out.
  const from = filled(row) > 2 ? 0 : 1;
  const count = (names: string[]) => new Set(names.slice(from).filter(Boolean)).size;
  return count(joinedNames([row, header], length)) > count(joinedNames([header], length));
}

/** Whether a row that could be units reads like them, and not like a survey's questions. */
function isBrief(row: TextRow, header: TextRow): boolean {
  const isShort = (cell: string) => cell.length < 25 && !cell.includes('?');
  return !echoes(row, header) && !fillsBlanks(row, header) && row.cells.every(isShort);
}

interface Found {
  /** The place of the row of names among the rows. */
  index: number;
  typed: number[];
  /** Whether the row below it could be units. */
  hasUnits: boolean;
  /** The lines whose meaning the file states by merged cells. */
  merged?: ReadonlySet<number>;
}

/** Asks, if the rows beside the names look like more of the header. */
export function checkHeaderRows(
  file: string,
  rows: TextRow[],
  { index, typed, hasUnits, merged }: Found
): void {
  const header = rows[index];
  const touches = (i: number) => rows[i].line === lineAfter(rows[i - 1]);
  const hasAbove =
    index > 0 &&
    touches(index) &&
    !merged?.has(rows[index - 1].line) &&
    completes(rows[index - 1], header);
  const goesOn = (i: number) =>
    i + 1 < rows.length &&
    touches(i) &&
    ((hasUnits && i === index + 1) || continues(rows[i], header, rows.slice(i + 1), typed));
  let last = index;
  while (last < index + MOST_BELOW && goesOn(last + 1)) {
    last++;
  }
  const isOnlyUnits = hasUnits && last === index + 1 && isBrief(rows[last], header);
  if (!hasAbove && (last === index || isOnlyUnits)) {
    return;
  }

  const all = rows.slice(index - +hasAbove, last + 1);
  const end = rows[last].line;
  const questionsIn = ({ cells }: TextRow) => cells.filter(cell => cell.includes('?')).length;
  const choices = all
    .filter((row, i) => i === 0 || questionsIn(row) > questionsIn(all[0]))
    .reverse()
    .filter(({ line }) => line < end)
    .map(row => {
      const names = joinedNames(all.slice(all.indexOf(row)), header.cells.length);
      const label = `Lines ${row.line} to ${end} are the header: ${quoted(names.join(', '))}`;
      return { value: `${row.line}-${end}`, label };
    });
  const alone = all.filter(row => row === header || (row.line === end && questionsIn(row)));
  throw new AmbiguousTableError(file, {
    option: 'header',
    why: `Lines ${all[0].line} to ${end} look like one header of ${all.length} rows.`,
    choices: [...choices, ...alone.map(headerChoice)]
  });
}
