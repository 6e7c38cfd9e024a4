/** One reading of a file's rows, which sets aside those that are not data and keeps count. */
import { isComment } from './comments.js';
import { TableError } from '../errors.js';
import { Tail } from './footer.js';
import type { Layout } from './layout.js';
import { isBlank, type TextRow } from '../delimited/text-rows.js';
import { ParsedBlock, type RowBlock } from './row-block.js';
import { looksLikeNames, ROWS_TO_NAMES, SecondTable } from './stacked.js';
import type { TableOptions } from '../table.js';

/** What delimited text, a sheet and JSON Lines have in common. */
export interface Rows {
  file: string;
  layout: Layout;
  /** Absent unless the file is delimited text. */
  delimiter?: string;
  /** Whether the file has a way of its own to store a missing value, as JSON has. */
  hasNulls?: boolean;
  /** Whether the file quotes its text and leaves `NA` bare, as R does. */
  hasBareNa?: boolean;
  /** The columns whose values are durations in hours. */
  durations?: number[];
  /** A sheet's name for a cell, such as `B3`. */
  addressOf?(line: number, column: number): string;
  /** Whether nobody has looked yet for another table below this one. */
  isUnsearched?: boolean;
  /** From line `first` to before line `footer`. A block is all data, and valid until the next part. */
  parts(first: number, footer: number): AsyncIterable<{ rows: TextRow[] | RowBlock; done: number }>;
}

export interface Range {
  first?: number;
  footer?: number;
  /** The lines of rows that are no data. */
  skipped?: ReadonlySet<number>;
  /** Lets a row have too many cells. */
  lenient?: boolean;
}

function hasLineAmong(block: RowBlock, lines: ReadonlySet<number>): boolean {
  return Array.from({ length: block.size }, (_, row) => block.lineAt(row)).some(line =>
    lines.has(line)
  );
}

export class DataRowFilter {
  count = 0;
  /** The line of the first row with too few cells. */
  short?: number;
  readonly tail = new Tail();
  readonly footer: number;
  private readonly comments = { count: 0, first: 0 };
  /** Empty rows count only once data follows them. */
  private readonly blanks = { seen: 0, within: 0 };
  private rowsSinceBlank = Infinity;

  constructor(
    private readonly rows: Rows,
    private readonly options: TableOptions,
    private readonly range: Range
  ) {
    this.footer = range.footer ?? Infinity;
  }

  /** No block is empty. */
  async *blocks(): AsyncGenerator<{ block: RowBlock; done: number }> {
    const { first = this.rows.layout.firstLine, skipped } = this.range;
    for await (const { rows, done } of this.rows.parts(first, this.footer)) {
      this.options.signal?.throwIfAborted();
      if (!Array.isArray(rows)) {
        this.blanks.within = this.blanks.seen;
        this.watchForTable(rows.size);
      }
      let block = Array.isArray(rows) ? new ParsedBlock(rows.filter(this.admit)) : rows;
      if (skipped?.size && hasLineAmong(block, skipped)) {
        block = new ParsedBlock(
          block
            .last(block.size)()
            .filter(({ line }) => !skipped.has(line))
        );
      }
      if (block.size) {
        this.count += block.size;
        this.tail.add(block);
        yield { block, done };
      }
    }
  }

  get notes(): string[] {
    const { blanks, comments, short } = this;
    const notes = [
      blanks.within > 0 && `Empty rows were skipped: ${blanks.within}.`,
      comments.count > 0 &&
        `Lines that start with # were skipped: ${comments.count}, first line ${comments.first}.`,
      short !== undefined && `Cells that a row lacks are missing, first on line ${short}.`
    ];
    return notes.filter(note => note !== false);
  }

  /** With no row, for rows whose cells are not at hand. */
  private watchForTable(count: number, row?: TextRow): void {
    const { isUnsearched, layout } = this.rows;
    const isNearBlank = this.rowsSinceBlank < ROWS_TO_NAMES;
    if (isUnsearched && isNearBlank && layout.typed.length && (!row || looksLikeNames(row))) {
      throw new SecondTable();
    }
    this.rowsSinceBlank += count;
  }

  private readonly admit = (row: TextRow): boolean => {
    const { file, layout } = this.rows;
    const { length: width } = layout.names;
    if (isBlank(row)) {
      this.blanks.seen++;
      this.rowsSinceBlank = 0;
      return false;
    }
    if (isComment(file, row, layout, this.options.dialect?.comments)) {
      this.comments.count++;
      this.comments.first ||= row.line;
      return false;
    }
    this.watchForTable(1, row);
    const extra = row.cells.length > width && row.cells.slice(width).some(cell => cell.trim());
    if (extra && !this.range.lenient) {
      const hint = this.rows.delimiter
        ? ' A cell that holds the delimiter needs quotation marks.'
        : '';
      throw new TableError(
        file,
        `The row has more cells than the ${width} columns.${hint}`,
        row.line
      );
    }
    this.short ??= row.cells.length < width ? row.line : undefined;
    this.blanks.within = this.blanks.seen;
    return true;
  };
}
