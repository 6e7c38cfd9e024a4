/** Which part of a sheet is the table: one that is declared, one of several, or a given range. */
import { amountOf, type SheetCell, textOfCell } from './cells.js';
import {
  chosenTable,
  type FoundTable,
  mayHaveTables,
  TableFinder,
  tableNote,
  tableQuestion
} from '../layout/stacked.js';
import type { Dialect } from '../table.js';

/** From 0, with both ends in it. */
export interface Area {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** A table as Excel's Format as Table stores it. */
export interface DeclaredTable {
  name: string;
  area: Area;
  names: string[];
  hasTotal: boolean;
}

export interface Part {
  area: Area;
  /** Where the file states them. The area then holds data only. */
  names?: string[];
  notes: string[];
}

type Table = FoundTable & Part;

const WHOLE: Area = { top: 0, left: 0, bottom: Infinity, right: Infinity };

function lettersOf(column: number): string {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : lettersOf(Math.floor(column / 26) - 1) + last;
}

/** Row 2 and column 1 are `B3`. */
export function addressOf(row: number, column: number): string {
  return lettersOf(column) + (row + 1);
}

/** From `B4:F90`, or `B4:F` for all rows from the fourth. */
export function areaOf(range: string): Area {
  const corners = Array.from(
    range.toUpperCase().matchAll(/([A-Z]+)\$?(\d*)/g),
    ([, letters, row]) => ({
      row: row ? +row - 1 : Infinity,
      column: [...letters].reduce((sum, letter) => 26 * sum + parseInt(letter, 36) - 9, 0) - 1
    })
  );
  const [rows, columns] = [corners.map(({ row }) => row), corners.map(({ column }) => column)];
  const [top, left] = [Math.min(...rows), Math.min(...columns)];
  return { top, left, bottom: Math.max(...rows), right: Math.max(...columns) };
}

const isFilled = (cell: SheetCell) => cell !== null && cell !== '';

/** The grid with nothing outside an area. Every cell keeps its place. */
export function within(grid: SheetCell[][], { top, left, bottom, right }: Area): SheetCell[][] {
  return grid
    .slice(0, bottom + 1)
    .map((row, r) => (r < top ? [] : row.slice(0, right + 1).fill(null, 0, left)));
}

function tableOf(grid: SheetCell[][], { name, area, names, hasTotal }: DeclaredTable): Table {
  const { top, left, bottom, right } = area;
  // A table can have its row of names turned off. Excel escapes a line break in a name.
  const plain = (text: string) => text.replace(/_x000[ad]_|\s/gi, '');
  const cells = names.map((_, i) => textOfCell(grid[top]?.[left + i] ?? null));
  const hasHeader = cells.some((cell, i) => plain(cell) === plain(names[i]));
  const stated = hasHeader ? cells.map((cell, i) => cell || names[i]) : names;
  return {
    name,
    first: top + 1,
    end: bottom + 2,
    header: { line: top + 1, cells: stated },
    where: `${addressOf(top, left)}:${addressOf(bottom, right)}`,
    area: { ...area, top: top + +hasHeader, bottom: bottom - +hasTotal },
    names: stated,
    notes: hasTotal ? [`Line ${bottom + 1} is the total row of ${name}, and was left out.`] : []
  };
}

/** The tables that stand one below the other between two columns. */
function stackedIn(grid: SheetCell[][], left: number, right: number): Table[] {
  const finder = new TableFinder();
  let lastRow = 0;
  grid.forEach((row, r) => {
    const cells = row.slice(left, right + 1).map(textOfCell);
    finder.add([{ line: r + 1, cells, values: cells, quoted: true }]);
    lastRow = cells.some(Boolean) ? r : lastRow;
  });
  return finder.tables.map((table, i) => {
    const { first, end, header } = table;
    const where = addressOf(header.line - 1, left + header.cells.findIndex(Boolean));
    const area = { top: i ? first - 1 : 0, left, bottom: Math.min(lastRow, end - 2), right };
    return { ...table, where, area, notes: [] };
  });
}

/** Tables side by side have an empty column between them, and do not fill the same rows. */
function undeclaredIn(grid: SheetCell[][]): Table[] {
  const used = (grid[0] ?? []).map((_, c) => grid.some(row => isFilled(row[c])));
  const bands = used.flatMap((isUsed, left) =>
    isUsed && !used[left - 1] ? { left, right: [...used, false].indexOf(false, left) - 1 } : []
  );
  const tables =
    bands.length > 1 ? bands.map(({ left, right }) => stackedIn(grid, left, right)) : [];
  const heightOf = ({ header, area }: Table) => `${header.line} ${area.bottom}`;
  const isKeyed = ({ header, area }: Table) =>
    grid
      .slice(header.line, area.bottom)
      .every(
        row => isFilled(row[area.left]) || !row.slice(area.left, area.right + 1).some(isFilled)
      );
  const beside = tables.filter(band => band.length);
  const areApart =
    new Set(beside.map(band => band.map(heightOf).join())).size > 1 && beside.flat().every(isKeyed);
  return areApart ? beside.flat() : stackedIn(grid, 0, Infinity);
}

/** The first row with a number and more, besides what is in a table and the titles above it. */
function dataBeside(grid: SheetCell[][], { area: { left, right }, first, end }: Table): number {
  const isOutside = (r: number, c: number) => r >= end - 1 || c < left || c > right;
  const rows = grid.map((row, r) => row.filter((cell, c) => isFilled(cell) && isOutside(r, c)));
  const isData = (cells: SheetCell[] = []) =>
    cells.length > 1 && cells.some(cell => amountOf(cell) !== undefined);
  // One such row is a figure worked out from the table, unless it was added right below it.
  return rows.findIndex(
    (cells, r) => r >= first - 1 && isData(cells) && (r === end - 1 || isData(rows[r + 1]))
  );
}

export function chosenArea(
  file: string,
  grid: SheetCell[][],
  declared: DeclaredTable[],
  dialect: Dialect
): Part {
  if (dialect.cells) {
    const area = areaOf(dialect.cells);
    const goesOn = grid[area.bottom + 1]?.slice(area.left, area.right + 1).some(isFilled);
    const note = `There are more rows right below ${dialect.cells}, which were not read.`;
    return { area, notes: goesOn ? [note] : [] };
  }
  // Whoever gives the line of the names says that the declared ones are not wanted.
  const isDeclared = declared.length > 0 && (!dialect.header || !!dialect.table);
  if (dialect.table === 'all' || !(isDeclared || mayHaveTables(dialect))) {
    return { area: WHOLE, notes: [] };
  }
  const tables = isDeclared ? declared.map(table => tableOf(grid, table)) : undeclaredIn(grid);
  const table = chosenTable(file, tables, dialect);
  if (!table) {
    return { area: WHOLE, notes: [] };
  }
  const beside = tables.length > 1 ? -1 : dataBeside(grid, table);
  if (beside >= 0 && !dialect.table) {
    const why = `Line ${beside + 1} has data outside the table ${table.name}, which is ${table.where}.`;
    throw tableQuestion(file, why, tables);
  }
  const filledIn = (cells: SheetCell[][]) =>
    cells.reduce((count, row) => count + row.filter(isFilled).length, 0);
  const hasMore =
    filledIn(grid) >
    filledIn(within(grid, { ...table.area, top: table.first - 1, bottom: table.end - 2 }));
  const notes =
    tables.length > 1
      ? [tableNote(tables, table)]
      : hasMore
        ? [`What is outside the table ${table.name}, ${table.where}, was skipped.`]
        : [];
  return { area: table.area, names: table.names, notes: [...notes, ...table.notes] };
}
