/** A sheet's cells as rows, with what its merged cells mean for the names and the data. */
import { DAY } from '../../day.js';
import { isWord } from '../types/cells.js';
import { addressOf, type Area, type Part, within } from './areas.js';
import {
  amountOf,
  isFormatted,
  type SheetCell,
  shownText,
  textOfCell,
  valueOfCell
} from './cells.js';
import { TableError } from '../errors.js';
import { indicesOf } from '../format.js';
import { namesOf, typedColumns } from '../layout/header.js';
import {
  headerLines,
  type Layout,
  layoutOf,
  SAMPLE_ROWS,
  titleNote,
  widthOf
} from '../layout/layout.js';
import { hundredthOf, numberOf, unmistakable } from '../types/numbers.js';
import { isBlank, type TextRow } from '../delimited/text-rows.js';
import type { Rows } from '../layout/data-rows.js';
import type { Dialect, TableOptions } from '../table.js';

export interface SheetContent {
  grid: SheetCell[][];
  merges: Area[];
  /** The columns that are hidden. */
  hidden: number[];
}

/** The part of a sheet that is read. Its rows lack the `margin` of empty columns on the left. */
interface Grid {
  grid: SheetCell[][];
  merges: Area[];
  margin: number;
  rows: TextRow[];
  /** The first row that has more than one cell. */
  firstFull: number;
}

const BLOCK_ROWS = 5000;

function rowOf(row: SheetCell[], index: number): TextRow {
  return {
    line: index + 1,
    cells: row.map(textOfCell),
    values: row.map(valueOfCell),
    quoted: true
  };
}

/** A label beside several rows belongs to each. An amount does not, or it would be counted twice. */
function fillDown(grid: SheetCell[][], merges: Area[], firstColumn: number): void {
  for (const { top, left, bottom } of merges) {
    const cell = grid[top]?.[left] ?? null;
    if (cell !== null && (amountOf(cell) === undefined || left === firstColumn)) {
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
  merges: Area[],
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

function gridOf(sheet: SheetContent, { area, names }: Part): Grid {
  const grid = within(sheet.grid, area);
  const used = grid.reduce((least, row) => {
    const first = row.findIndex(cell => cell !== null);
    return first < 0 ? least : Math.min(least, first);
  }, Infinity);
  const margin = names ? area.left : used;
  // A title is alone in its row, however many cells it covers.
  const merges = sheet.merges.filter(
    ({ top, left }) =>
      (grid[top]?.[left] ?? null) !== null && (left > margin || filledIn(grid[top]) > 1)
  );
  const firstFull = grid.findIndex(row => filledIn(row) > 1);
  fillDown(grid, merges, margin);
  const rows = grid.map((row, index) => rowOf(row.slice(margin), index));
  return { grid, merges, margin, rows, firstFull };
}

/** The names with the groups above them, where the names would not do without those. */
function groupedNames({ merges, margin, rows }: Grid, line: number, width: number) {
  const textAt = (row: number, column: number) => rows[row].cells[column - margin] ?? '';
  const headings = (above: Area[]) =>
    Array.from({ length: width }, (_, i) => headingOf(line - 1, i + margin, above, textAt));
  const above = merges.filter(({ top }) => top < line);
  const [own, grouped] = [headings([]), headings(above)];
  const count = (names: string[]) => new Set(names.filter(name => isWord(name))).size;
  const isGrouped = count(grouped) > count(own);
  const isUsed = ({ top, left }: Area) =>
    grouped[left - margin]?.includes(textAt(top, left).trim().replace(/\s+/g, ' '));
  const tops = isGrouped ? above.filter(isUsed).map(({ top }) => top + 1) : [];
  return { names: namesOf(isGrouped ? grouped : own), firstLine: Math.min(line, ...tops) };
}

function foundLayout(file: string, sheet: Grid, dialect: Dialect): Layout {
  const { grid, merges, rows, firstFull } = sheet;
  const groups = merges.filter(({ left, right }) => right > left);
  // Under a row of groups come the names, also where they are years.
  let below = firstFull;
  const hasNamesBelow = ({ top, bottom, left, right }: Area) =>
    top === below && filledIn(grid[bottom + 1]?.slice(left, right + 1)) > 1;
  const isSpanned = () => merges.some(({ top, bottom }) => top <= below && bottom > below);
  while (groups.some(hasNamesBelow) && isSpanned()) {
    below++;
  }
  const header = dialect.header ?? (below > firstFull ? String(below + 1) : undefined);
  const [from, to] = headerLines({ header });
  const filled = rows.filter(row => row.line >= from && !isBlank(row));
  if (!filled.length) {
    const cause = from > 1 ? `There is no table from line ${from} on.` : 'The sheet is empty.';
    throw new TableError(file, dialect.cells ? `There is no table in ${dialect.cells}.` : cause);
  }
  const merged = new Set(groups.map(({ top }) => top + 1));
  const start = { file, rows: filled.slice(0, SAMPLE_ROWS), merged };
  const layout = layoutOf(start, { ...dialect, header });
  if (!layout.header || to > from) {
    return layout;
  }

  const { line } = layout.header;
  const width = Math.max(layout.names.length, widthOf(rows.slice(line)));
  const { names, firstLine } = groupedNames(sheet, line, width);
  const hasTitle = !dialect.header && rows.some(row => row.line < firstLine && !isBlank(row));
  const notes = layout.notes.filter(note => note !== titleNote(line));
  return { ...layout, names, notes: hasTitle ? [titleNote(firstLine), ...notes] : notes };
}

function declaredLayout({ rows }: Grid, names: string[], { top }: Area): Layout {
  const sample = rows.filter(row => !isBlank(row)).slice(0, SAMPLE_ROWS);
  return {
    names: namesOf(names.map(name => name.replace(/\s+/g, ' '))),
    typed: typedColumns(sample),
    firstLine: top + 1,
    afterNames: top + 1,
    sample,
    notes: []
  };
}

/** Among durations, a bare number or `09:30` as text has no unit that is sure. */
function isOtherTime(cell: SheetCell): boolean {
  return typeof cell === 'number' ? cell !== 0 : typeof cell === 'string' && /\d/.test(cell);
}

/** Restates the values whose meaning depends on their column. Gives the columns of durations. */
function applyFormats({ grid, margin, rows }: Grid, layout: Layout, kept: number[]): number[] {
  const data = rows.slice(layout.afterNames - 1);
  return [...layout.names.keys()].filter(i => {
    const cells = data.map(({ line }) => grid[line - 1][i + margin] ?? null);
    const kinds = new Set(cells.filter(isFormatted).map(({ kind }) => kind));
    const isDurations = kinds.size === 1 && kinds.has('duration') && !cells.some(isOtherTime);
    data.forEach((row, r) => {
      const cell = cells[r];
      if (kept.includes(i)) {
        row.cells[i] = shownText(cell);
      } else if (isDurations && isFormatted(cell)) {
        row.values![i] = unmistakable(Math.round(cell.number * DAY) / 3_600_000);
      } else if (kinds.has('percent') && typeof cell === 'string' && cell.trim().endsWith('%')) {
        // Beside cells that are stored as fractions, 18% that was typed as text is 0.18.
        const number = numberOf(cell, cell.includes(',') && !cell.includes('.') ? ',' : '.');
        row.values![i] = Number.isNaN(number) ? cell : unmistakable(hundredthOf(number));
      }
    });
    return isDurations;
  });
}

export function rowsOfSheet(
  file: string,
  content: SheetContent,
  part: Part,
  { dialect = {}, text = [] }: TableOptions
): Rows {
  const sheet = gridOf(content, part);
  const { rows, margin } = sheet;
  const layout = part.names
    ? declaredLayout(sheet, part.names, part.area)
    : foundLayout(file, sheet, dialect);
  const durations = applyFormats(sheet, layout, indicesOf(file, layout.names, text));
  const hidden = layout.names.filter((_, i) => content.hidden.includes(i + margin));
  if (hidden.length) {
    layout.notes.push(`Columns that the sheet hides were read too: ${hidden.join(', ')}.`);
  }

  async function* parts(start: number, footer: number) {
    const end = Math.min(rows.length, footer - 1);
    for (let at = start - 1; at < end; at += BLOCK_ROWS) {
      const stop = Math.min(end, at + BLOCK_ROWS);
      yield { rows: rows.slice(at, stop), done: stop / end };
    }
  }
  const address = (line: number, column: number) => addressOf(line - 1, column + margin);
  return { file, layout, durations, addressOf: address, parts };
}
