/** A sheet's cells as rows, with what its merged cells mean for the names and the data. */
import { isWord } from '../types/cells.js';
import { TableError } from '../errors.js';
import { namesOf } from '../layout/header.js';
import { layoutOf, SAMPLE_ROWS, widthOf } from '../layout/layout.js';
import { unmistakable } from '../types/numbers.js';
import { isBlank, type TextRow } from '../delimited/text-rows.js';
import type { Rows } from '../layout/data-rows.js';
import type { Dialect } from '../table.js';

export type SheetCell = string | number | boolean | Date | null;

/** From 0, with both ends in it. */
export interface Merge {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

const BLOCK_ROWS = 5000;
/** A time of day, or a duration, is stored as a date in the first weeks of Excel's calendar. */
const [DAY_ZERO, FIRST_DATE] = [Date.UTC(1899, 11, 30), Date.UTC(1900, 2, 1)];

function textOfDate(date: Date): string {
  // A fraction of a day can fall just short of its second, and the library rounds down.
  const time = date.getTime() + +(date.getUTCMilliseconds() === 999);
  const iso = (new Date(time).toJSON() ?? '').replace(/(\.000)?Z$/, '');
  if (time < DAY_ZERO || time >= FIRST_DATE) {
    return iso.replace('T00:00:00', match => (iso.endsWith(match) ? '' : match));
  }
  return String(Math.floor((time - DAY_ZERO) / 3_600_000)).padStart(2, '0') + iso.slice(13);
}

function rowOf(row: SheetCell[], index: number): TextRow {
  const cells = row.map(cell => (cell instanceof Date ? textOfDate(cell) : String(cell ?? '')));
  const values = row.map((cell, i) => (typeof cell === 'number' ? unmistakable(cell) : cells[i]));
  return { line: index + 1, cells, values, quoted: true };
}

/** A label beside several rows belongs to each. An amount does not, or it would be counted twice. */
function fillDown(grid: SheetCell[][], merges: Merge[], firstColumn: number): void {
  for (const { top, left, bottom } of merges) {
    const cell = grid[top]?.[left] ?? null;
    if (cell !== null && (typeof cell !== 'number' || left === firstColumn)) {
      grid.slice(top + 1, bottom + 1).forEach(row => (row[left] = cell));
    }
  }
}

function filledIn(row: SheetCell[] = []): number {
  return row.filter(cell => cell !== null).length;
}

/** The name in a cell, after those of the merged cells right above it: `Sales Q1`. */
function headingOf(
  last: number,
  column: number,
  merges: Merge[],
  textAt: (row: number, column: number) => string
): string {
  const parts: string[] = [];
  for (let row = last; row >= 0; row--) {
    const merge = merges.find(
      ({ top, left, bottom, right }) =>
        top <= row && row <= bottom && left <= column && column <= right
    );
    if (!merge && row < last) {
      break;
    }
    row = merge?.top ?? row;
    parts.unshift(textAt(row, merge?.left ?? column));
  }
  return parts.join(' ').replace(/\s+/g, ' ');
}

export function rowsOfSheet(
  file: string,
  grid: SheetCell[][],
  allMerges: Merge[],
  dialect: Dialect
): Rows {
  const margin = grid.reduce((least, row) => {
    const first = row.findIndex(cell => cell !== null);
    return first < 0 ? least : Math.min(least, first);
  }, Infinity);
  // A title is alone in its row, however many cells it covers.
  const merges = allMerges.filter(({ top, left }) => left > margin || filledIn(grid[top]) > 1);
  const groups = merges.filter(({ left, right }) => right > left);
  const firstFull = grid.findIndex(row => filledIn(row) > 1);
  fillDown(grid, merges, margin);
  const rows = grid.map((row, index) => rowOf(row.slice(margin), index));

  // Under a row of groups come the names, also where they are years.
  let below = firstFull;
  const hasNamesBelow = ({ top, bottom, left, right }: Merge) =>
    top === below && filledIn(grid[bottom + 1]?.slice(left, right + 1)) > 1;
  const isSpanned = () => merges.some(({ top, bottom }) => top <= below && bottom > below);
  while (groups.some(hasNamesBelow) && isSpanned()) {
    below++;
  }
  const header = dialect.header ?? (below > firstFull ? String(below + 1) : undefined);
  const from = Math.max(1, Number(header ?? 0));
  const filled = rows.filter(row => row.line >= from && !isBlank(row));
  if (!filled.length) {
    throw new TableError(
      file,
      from > 1 ? `There is no table from line ${from} on.` : 'The sheet is empty.'
    );
  }
  const layout = layoutOf({ file, rows: filled.slice(0, SAMPLE_ROWS) }, { ...dialect, header });
  if (header !== dialect.header && grid.slice(0, firstFull).some(row => filledIn(row))) {
    layout.notes.push(`What is above line ${firstFull + 1} was skipped as a title.`);
  }

  if (header !== '0') {
    const line = layout.afterNames - 1;
    const width = Math.max(layout.names.length, widthOf(rows.slice(line)));
    // Groups are part of the names only where the names would not do without them.
    const own = rows[line - 1].cells.slice(0, width);
    const areEnough = new Set(own).size === width && own.every(cell => isWord(cell));
    const above = areEnough ? [] : merges.filter(({ top }) => top < line);
    const textAt = (row: number, column: number) => rows[row].cells[column - margin] ?? '';
    const headings = Array.from({ length: width }, (_, i) =>
      headingOf(line - 1, i + margin, above, textAt)
    );
    layout.names = namesOf(headings);
  }

  async function* parts(start: number, footer: number) {
    const end = Math.min(rows.length, footer - 1);
    for (let at = start - 1; at < end; at += BLOCK_ROWS) {
      const stop = Math.min(end, at + BLOCK_ROWS);
      yield { rows: rows.slice(at, stop), done: stop / end };
    }
  }
  return { file, layout, parts };
}
