/** Finds the tables that stand one below the other, with empty rows between them. */
import { quoted } from '../../errors.js';
import { isCensored, isValue, isWord } from '../types/cells.js';
import { isRemark } from './comments.js';
import { AmbiguousTableError, TableError } from '../errors.js';
import { indicesOf } from '../format.js';
import { filled } from './header.js';
import { headerLines } from './layout.js';
import { isBlank, lineAfter, type TextRow } from '../delimited/text-rows.js';
import type { Dialect } from '../table.js';

/** The names of a table are among this many rows after an empty one. */
export const ROWS_TO_NAMES = 4;
const ROWS_JUDGED = 10;

export interface FoundTable {
  /** The line of its title, or else of its names. */
  first: number;
  /** The first line that belongs to the next table. */
  end: number;
  header: TextRow;
  /** Where the file gives it one. */
  name?: string;
  /** Where it is, for people: `line 7` or `A7:B10`. */
  where: string;
}

/** Thrown by a reading that meets what could be another table, so that the file is searched. */
export class SecondTable extends Error {}

export function looksLikeNames({ cells }: TextRow): boolean {
  const isName = (cell: string) => isWord(cell) && !isCensored(cell);
  return !cells.some(cell => isValue(cell)) && new Set(cells.filter(isName)).size > 1;
}

/** Takes rows in order, in memory that does not grow with a table. */
export class TableFinder {
  private readonly found: (FoundTable & { couldBeDetails: boolean })[] = [];
  /** The first rows since the last empty one. */
  private run: TextRow[] = [];
  private nextLine = 0;
  /** Where the latest rows that could be titles start. */
  private titles?: number;

  add(rows: TextRow[]): this {
    for (const row of rows.filter(row => !isBlank(row))) {
      if (row.line > this.nextLine) {
        this.endRun();
      }
      this.nextLine = lineAfter(row);
      if (this.run.length < ROWS_JUDGED && !isRemark(row)) {
        this.run.push(row);
      }
    }
    return this;
  }

  get tables(): FoundTable[] {
    this.endRun();
    const [first, second] = this.found;
    // The details of an export are pairs of a key and a value, above a wider table.
    const hasDetails = second && first.couldBeDetails && filled(second.header) > 2;
    return this.found.slice(hasDetails ? 1 : 0);
  }

  private endRun(): void {
    const { run, found } = this;
    this.run = [];
    const index = run.findIndex(row => filled(row) > 1);
    if (index < 0) {
      this.titles ??= run[0]?.line;
      return;
    }
    const [header, ...below] = run.slice(index);
    const first = this.titles ?? run[0].line;
    this.titles = undefined;
    if (index >= ROWS_TO_NAMES || !looksLikeNames(header)) {
      return;
    }
    const valuesBelow = (cell: string, i: number) =>
      isWord(cell) ? below.filter(({ cells }) => isValue(cells[i])).length : 0;
    const values = Math.max(...header.cells.map(valuesBelow));
    if (2 * values > below.length && (found.length || values > 1)) {
      const couldBeDetails = filled(header) === 2 && (values < 3 || values < below.length);
      found.slice(-1).forEach(previous => (previous.end = first));
      found.push({ first, end: Infinity, header, where: `line ${header.line}`, couldBeDetails });
    }
  }
}

/** Whether the answers leave it open where the table ends. */
export function mayHaveTables({ table, footer }: Dialect): boolean {
  return table === undefined ? !(Number(footer) > 0) : table !== 'all';
}

export function tableQuestion(file: string, why: string, tables: FoundTable[]): TableError {
  const choices = tables.map(({ name, where, header }, i) => ({
    value: name ?? String(i + 1),
    label: `${name ?? `Table ${i + 1}`}, at ${where}: ${quoted(header.cells.filter(Boolean).join(', '))}`
  }));
  choices.push({ value: 'all', label: 'It is all one table' });
  return new AmbiguousTableError(file, { option: 'table', why, choices });
}

/** The table that the answers choose. Undefined where all is one table. */
export function chosenTable<Found extends FoundTable>(
  file: string,
  tables: Found[],
  dialect: Dialect
): Found | undefined {
  const { table: wanted } = dialect;
  const names = tables.flatMap(({ name }) => name ?? []);
  if (wanted !== undefined && names.length && !/^\d+$/.test(wanted)) {
    return tables[indicesOf(file, names, [wanted], 'table')[0]];
  }
  const count = Math.max(1, tables.length);
  if (wanted !== undefined && !(+wanted >= 1 && +wanted <= count)) {
    const known = count > 1 ? `The tables are numbered from 1 to ${count}.` : 'There is only one.';
    throw new TableError(file, `There is no table ${quoted(wanted)}. ${known}`);
  }
  if (count === 1) {
    return names.length ? tables[0] : undefined;
  }
  // The line of a later table's names chooses that table.
  const [line] = headerLines(dialect);
  const named = tables.find(
    ({ first, end }) => first > tables[0].first && first <= line && line < end
  );
  const chosen = wanted === undefined ? named : tables[+wanted - 1];
  if (!chosen) {
    throw tableQuestion(file, `There are ${count} tables in it.`, tables);
  }
  return chosen;
}

export function tableNote(tables: FoundTable[], chosen: FoundTable): string {
  return `Of ${tables.length} tables, the one at ${chosen.where} was read.`;
}
