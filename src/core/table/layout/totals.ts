/** Tells by its numbers whether a row is the total of the rows above it, whatever its label. */
import { isValue, isWord } from '../types/cells.js';
import { type DecimalMark, numberOf, numeralOf } from '../types/numbers.js';
import type { TextRow } from '../delimited/text-rows.js';
import { type RowBlock, valueOf } from './row-block.js';

/** Reads the data that is above a line. */
export type RowsAbove = (line: number) => AsyncIterable<{ block: RowBlock }>;

/** With more rows than this, a column of both signs is added up only if its last cell is large. */
const FEW_ROWS = 5000;

/** Numbers added up: how many were not zero, their sum, and the sum of their sizes. */
export interface Terms {
  terms: number;
  sum: number;
  size: number;
}

/** Whether a total that is written with so many decimals is the sum of some numbers. */
export function addsUp(total: number, decimals: number, { terms, sum, size }: Terms): boolean {
  // The rows may have been rounded after they were added up.
  const rounding = terms > 2 ? 10 ** -decimals * Math.sqrt(terms) : 0;
  const slack = Math.max(1e-11 * size, rounding < Math.abs(total) / 2000 ? rounding : 0);
  return Math.abs(sum - total) <= slack;
}

/** One column added up, as read with one decimal mark. */
class Sum {
  /** How many numbers other than zero there were, and the first of them. */
  terms = 0;
  private first = 0;
  sum = 0;
  size = 0;
  readonly total: number;
  private readonly decimals: number;

  constructor(
    readonly column: number,
    readonly mark: DecimalMark,
    cell: string
  ) {
    this.total = numberOf(cell, mark);
    this.decimals = /\.(\d+)$/.exec(numeralOf(cell.trim(), mark) ?? '')?.[1].length ?? 0;
  }

  add(values: Iterable<number>): this {
    for (const value of values) {
      if (value) {
        this.first ||= value;
        this.terms++;
        this.sum += value;
        this.size += Math.abs(value);
      }
    }
    return this;
  }

  /** Whether more rows like those added could make the total. */
  couldHold(isLikely: boolean): boolean {
    const hasOneSign = Math.abs(this.sum) === this.size;
    const least = hasOneSign ? 0.99 * this.size : isLikely ? 0 : (5 * this.size) / this.terms;
    return Number.isFinite(this.total) && Math.abs(this.total) >= least;
  }

  get holds(): boolean {
    return this.terms > 1 && addsUp(this.total, this.decimals, this);
  }

  /** Small counts add up by chance, and so do 10, 20 and 30. */
  get isTelling(): boolean {
    const isSeries = this.terms === 2 && Math.abs(3 * this.first - this.total) < 1e-9 * this.size;
    return !isSeries && (Math.abs(this.total) >= 10 || !Number.isInteger(this.total));
  }
}

/** How the cells of a row that are not numbers compare with those above them. */
function labelsOf(row: TextRow, seen: TextRow[]) {
  const labels = { hasWords: false, hasNewWords: false, standsOut: false, isMarked: false };
  seen[0].cells.forEach((_, column) => {
    const cell = valueOf(row, column).trim();
    const others = seen.map(other => valueOf(other, column).trim());
    if (!cell) {
      labels.isMarked ||= others.every(Boolean);
    } else if (isWord(cell)) {
      labels.hasWords = true;
      labels.hasNewWords ||= !others.includes(cell);
      labels.isMarked ||= others.every(other => isValue(other));
      labels.standsOut ||= others.every(
        ({ length }) => length === others[0].length && length < cell.length - 1
      );
    }
  });
  return labels;
}

/** `seen` is some of the `count` rows, which is enough to rule out nearly every column. */
export async function isSumOfRows(
  row: TextRow,
  seen: TextRow[],
  count: number,
  above: RowsAbove
): Promise<boolean> {
  const { hasWords, hasNewWords, standsOut, isMarked } = labelsOf(row, seen);
  if (hasWords && !hasNewWords && !isMarked) {
    return false;
  }
  const numeric = new Set<number>();
  const sums = row.cells.flatMap((_, column) => {
    const cell = valueOf(row, column);
    const cells = seen.map(other => valueOf(other, column));
    const marks: DecimalMark[] = /[.,]/.test(cell + cells.join('')) ? ['.', ','] : ['.'];
    return marks.flatMap(mark => {
      const sum = new Sum(column, mark, cell);
      if (!sum.total) {
        return [];
      }
      numeric.add(column);
      const part = new Sum(column, mark, cell).add(cells.map(other => numberOf(other, mark)));
      const fits = cells.filter(other => !Number.isNaN(numberOf(other, mark))).length;
      const isSpelledSo = 2 * fits > cells.filter(other => isValue(other)).length;
      return isSpelledSo && part.couldHold(isMarked || count <= FEW_ROWS) ? [sum] : [];
    });
  });
  for await (const { block } of sums.length ? above(row.line) : []) {
    sums.forEach(sum =>
      sum.add(block.numbers(sum.column, sum.mark, cell => numberOf(cell, sum.mark)))
    );
  }

  const held = sums.filter(({ holds }) => holds);
  const columns = new Set(held.map(({ column }) => column)).size;
  if (!columns || isMarked) {
    return columns > 0;
  }
  const isTelling = held.some(sum => sum.isTelling);
  const isAll = columns === numeric.size;
  if (held.every(({ terms }) => terms === 2)) {
    return isAll && (hasWords ? isTelling || standsOut : isTelling && columns > 1);
  }
  return hasWords
    ? isAll || (isTelling && (standsOut || 4 * columns >= numeric.size))
    : isTelling && 2 * columns > numeric.size;
}
