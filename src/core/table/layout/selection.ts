/** Settles which rows are data: not a footer, a subtotal, a repeated header or a row cut off. */
import { quoted } from '../../errors.js';
import { totalled } from '../types/cells.js';
import { DataRowFilter, type Range, type Rows } from './data-rows.js';
import { AmbiguousTableError } from '../errors.js';
import type { Evidence } from '../types/evidence.js';
import { cutOffRow, type Footer, footerOf, footerQuestion, Tail } from './footer.js';
import { ParsedBlock } from './row-block.js';
import { subtotalsOf } from './subtotals.js';
import type { TableOptions } from '../table.js';

/** What one reading of the rows gives. The evidence of columns can show rows that are no data. */
type Read<T> = (filter: DataRowFilter) => Promise<T & { evidence: Evidence[] }>;

class Selection {
  readonly notes: string[] = [];
  readonly skipped = new Set<number>();
  footer = Infinity;

  constructor(
    private readonly rows: Rows,
    private readonly options: TableOptions,
    private readonly first: number
  ) {}

  get range(): Range {
    return { first: this.first, footer: this.footer, skipped: new Set(this.skipped) };
  }

  filter(range: Range = {}): DataRowFilter {
    return new DataRowFilter(this.rows, this.options, { ...this.range, ...range });
  }

  endAt(line: number): void {
    this.footer = line;
    this.notes.push(`Everything from line ${line} on was left out.`);
  }

  /** The last rows need not be well formed. */
  async leaveOutLast(count: number): Promise<void> {
    const tail = new Tail(count);
    for await (const { block } of this.filter({ lenient: true }).blocks()) {
      tail.add(block);
    }
    tail.rows.slice(0, 1).forEach(({ line }) => this.endAt(line));
  }

  /** Gives whether the last row is cut off. */
  settleCutOff(seen: DataRowFilter): boolean {
    const row = cutOffRow(seen, this.rows.layout);
    if (!row) {
      return false;
    }
    const answer = this.options.dialect?.cutOff;
    const finding = `The file ends in the middle of line ${row.line}, ${quoted(row.cells.join(this.rows.delimiter))}`;
    if (!answer) {
      throw new AmbiguousTableError(this.rows.file, {
        option: 'cutOff',
        why: `${finding}, so it may have been cut off, with more rows lost.`,
        choices: [
          { value: 'skip', label: 'Leave that row out' },
          { value: 'data', label: 'It is a whole row' }
        ]
      });
    }
    this.footer = answer === 'skip' ? row.line : Infinity;
    this.notes.push(`${finding}, which was ${answer === 'skip' ? 'left out' : 'read as data'}.`);
    return true;
  }

  /** Files that were joined into one have their names again. */
  async skipRepeatedNames(column: number): Promise<void> {
    const names = this.rows.layout.header?.cells.map(cell => cell.trim()) ?? [];
    for await (const { block } of names.length > 1 ? this.filter().blocks() : []) {
      const hasName = block.distinct(column).texts.some(text => text.trim() === names[column]);
      for (const { line, cells } of hasName ? block.last(block.size)() : []) {
        if (names.every((name, i) => name === (cells[i] ?? '').trim())) {
          this.skipped.add(line);
        }
      }
    }
    const [first] = this.skipped;
    if (first) {
      this.notes.push(
        `Rows that repeat the names were skipped: ${this.skipped.size}, first line ${first}.`
      );
    }
  }

  /** Whether what has been seen is worth another reading, to look for subtotals above line `end`. */
  private async suggestsSubtotals(seen: DataRowFilter, evidence: Evidence[], end: number) {
    const { layout } = this.rows;
    const sample = layout.sample.filter(({ line }) => line < end);
    const last = seen.tail.rows.filter(({ line }) => line < end);
    const labels = [...layout.names.keys()].filter(i => !layout.typed.includes(i) || i === 0);
    const lacksLabel = (i: number) =>
      last.slice(-3).some(({ cells }) => !cells[i]?.trim()) &&
      sample.every(({ cells }) => cells[i]?.trim());
    return (
      evidence.some(({ total }) => total && total.line < end) ||
      last.some(({ cells }) => labels.some(i => totalled(cells[i] ?? '') !== undefined)) ||
      labels.some(lacksLabel) ||
      (await subtotalsOf(layout, [{ block: new ParsedBlock(sample) }])).length > 0
    );
  }

  /** Gives whether any were left out. */
  async settleSubtotals(seen: DataRowFilter, evidence: Evidence[], footer?: Footer) {
    const { file, layout } = this.rows;
    const { dialect = {} } = this.options;
    const end = Math.min(this.footer, footer?.row.line ?? Infinity);
    if (!layout.typed.length || !(await this.suggestsSubtotals(seen, evidence, end))) {
      return false;
    }
    const all = await subtotalsOf(layout, this.filter().blocks());
    const found = all.filter(({ line }) => line < end);
    if (!found.length) {
      return false;
    }
    const [{ line, text }] = found;
    const first = `line ${line}${text && `, ${quoted(text)}`}`;
    const areTotals = dialect.footer === 'totals' && found.every(({ isSure }) => isSure);
    const answer = dialect.subtotals ?? (areTotals ? 'skip' : undefined);
    if (!answer) {
      throw new AmbiguousTableError(file, {
        option: 'subtotals',
        why:
          all.length > 1
            ? `${all.length} rows look like totals of other rows, first ${first}.`
            : `A row among the data looks like a total of other rows: ${first}.`,
        choices: [
          { value: 'skip', label: 'Leave out such rows' },
          { value: 'data', label: 'They are data' }
        ]
      });
    }
    const fate = answer === 'skip' ? 'left out' : 'read as data';
    this.notes.push(`Rows that look like subtotals were ${fate}: ${found.length}, first ${first}.`);
    if (answer === 'skip') {
      found.forEach(row => this.skipped.add(row.line));
    }
    return answer === 'skip';
  }

  settleFooter(footer: Footer, answer: string | undefined): void {
    if (answer === undefined) {
      throw footerQuestion(this.rows.file, footer);
    }
    if (answer === 'totals') {
      this.endAt(footer.row.line);
    } else {
      const what = footer.isTotal ? 'total' : 'remark';
      this.notes.push(`Line ${footer.row.line} was read as data, though it looks like a ${what}.`);
    }
  }
}

/**
 * Reads the rows of data. Rows that a reading shows to be none take another reading.
 * Without `remarks`, what looks like a remark below the data is a row like any other.
 */
export async function readData<T>(
  rows: Rows,
  options: TableOptions,
  { first, remarks }: { first: number; remarks: boolean },
  read: Read<T>
): Promise<{ result: T; rowCount: number; range: Range; notes: string[] }> {
  const selection = new Selection(rows, options, first);
  const answer = options.dialect?.footer;
  const given = Number(answer);
  if (given < 0) {
    await selection.leaveOutLast(-given);
  } else if (given) {
    selection.endAt(given);
  }
  let filter = selection.filter();
  let result = await read(filter);

  const repeating = result.evidence.findIndex(({ hasOwnName }) => hasOwnName);
  if (repeating >= 0) {
    await selection.skipRepeatedNames(repeating);
  }
  const isEndSettled = given || selection.settleCutOff(filter);
  const above = (footer: number) => selection.filter({ first: undefined, footer }).blocks();
  const found = isEndSettled ? undefined : await footerOf(filter, rows.layout, above);
  const footer = found?.isTotal || remarks ? found : undefined;
  const hasSubtotals = await selection.settleSubtotals(filter, result.evidence, footer);
  if (footer) {
    selection.settleFooter(
      footer,
      answer ?? (hasSubtotals && footer.isTotal ? 'totals' : undefined)
    );
  }

  if (selection.skipped.size || selection.footer !== filter.footer) {
    filter = selection.filter();
    result = await read(filter);
  }
  const notes = [...filter.notes, ...selection.notes];
  return { result, rowCount: filter.count, range: selection.range, notes };
}
