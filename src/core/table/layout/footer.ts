/** Finds the totals and remarks below a table's data. */
import { quoted } from '../../errors.js';
import { isTotalLabel, isWord } from '../types/cells.js';
import { AmbiguousTableError } from '../errors.js';
import type { Layout } from './layout.js';
import { lineAfter, type TextRow } from '../delimited/text-rows.js';
import type { RowBlock } from './row-block.js';
import { isSumOfRows, type RowsAbove } from './totals.js';

/** What may stand between a total and the end of the file. */
const SUMMARY = /^(average|avg|mean|median|count|min|max|minimum|maximum|durchschnitt|moyenne):?$/i;

/** The last rows of the blocks that have gone by. */
export class Tail {
  private readonly parts: { size: number; rows: () => TextRow[] }[] = [];
  private size = 0;
  private last?: TextRow[];

  constructor(private readonly count = 200) {}

  add(block: RowBlock): void {
    this.parts.push({ size: block.size, rows: block.last(this.count) });
    this.size += block.size;
    this.last = undefined;
    while (this.size - this.parts[0].size >= this.count) {
      this.size -= this.parts.shift()!.size;
    }
  }

  get rows(): TextRow[] {
    return (this.last ??= this.parts.flatMap(({ rows }) => rows()).slice(-this.count));
  }
}

export interface Footer {
  /** Its first row. */
  row: TextRow;
  /** Whether there is a total in it, and not only remarks. */
  isTotal: boolean;
}

interface Seen {
  count: number;
  short?: number;
  tail: Tail;
}

function labelOf({ cells }: TextRow): string {
  return cells[0].trim() || (cells[1] ?? '').trim();
}

function isAlone({ cells }: TextRow): boolean {
  return cells.slice(1).every(cell => !cell.trim());
}

/** A spreadsheet pads a remark with empty cells, so there it must read like one, or stand apart. */
const REMARK = /^[*†©]|: |( \S+){4}/;

/** The last row, if the file ends within its line, and it lacks cells that all the others have. */
export function cutOffRow({ short, tail }: Seen, { names, sample }: Layout): TextRow | undefined {
  const { rows } = tail;
  const last = rows.at(-1);
  if (!last?.isUnended || rows.length < 2 || isTotalLabel(labelOf(last))) {
    return undefined;
  }
  const others = [...sample, ...rows].filter(({ line }) => line < last.line);
  const lacksEnd = ({ cells }: TextRow) => !cells[names.length - 1]?.trim();
  const isShort =
    short === last.line || (rows.length > 3 && lacksEnd(last) && !others.some(lacksEnd));
  const [first] = last.cells;
  const isRemark =
    isAlone(last) && isWord(first) && !others.some(({ cells }) => cells[0].startsWith(first));
  return isShort && !isRemark ? last : undefined;
}

export async function footerOf(
  { count, short = Infinity, tail }: Seen,
  { names, sample }: Layout,
  above: RowsAbove
): Promise<Footer | undefined> {
  const { rows } = tail;
  const isWide = names.length > 1;
  const isLabelled = (row: TextRow) => isWide && isTotalLabel(labelOf(row));
  const isLoose = (row: TextRow) =>
    isWide && isAlone(row) && (row.cells.length === 1 || isWord(row.cells[0]));
  /** Where the last rows that pass a test start. The first row of all is data. */
  const startOf = (test: (row: TextRow, index: number) => boolean) =>
    Math.max(1, rows.findLastIndex((row, i) => !test(row, i)) + 1);

  const end = startOf(row => isLabelled(row) || isLoose(row) || SUMMARY.test(labelOf(row)));
  const last = rows[end - 1];
  if (end > 1) {
    const first = sample.filter(({ line }) => line < rows[0].line);
    const seen = [...first, ...rows.slice(0, end - 1)];
    if (await isSumOfRows(last, seen, count, above)) {
      return { row: last, isTotal: true };
    }
  }

  const isRagged = end < rows.length && short < rows[end].line;
  const isRemark = (row: TextRow, i: number) =>
    isLoose(row) &&
    (row.cells.length === 1
      ? !isRagged
      : REMARK.test(row.cells[0]) || (i > 0 && row.line > lineAfter(rows[i - 1])));
  const start = rows.findIndex((row, i) => i >= end && (isLabelled(row) || isRemark(row, i)));
  return start < 0 ? undefined : { row: rows[start], isTotal: rows.slice(start).some(isLabelled) };
}

export function footerQuestion(file: string, { row, isTotal }: Footer): AmbiguousTableError {
  const { line, cells } = row;
  const what = isTotal ? 'a total or a remark' : 'a remark';
  return new AmbiguousTableError(file, {
    option: 'footer',
    why: `Line ${line}, ${quoted(cells.join(' ').trim())}, looks like ${what} below the data.`,
    choices: [
      {
        value: String(line),
        label: `Leave out everything from line ${line} on`
      },
      { value: '0', label: 'It is data' }
    ]
  });
}
