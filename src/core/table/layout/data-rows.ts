/** One reading of a file's rows, which sets aside those that are not data and keeps count. */
import { isComment } from './comments.js';
import { TableError } from '../errors.js';
import { Tail } from './footer.js';
import type { Layout } from './layout.js';
import { isBlank, type TextRow } from '../delimited/text-rows.js';
import { ParsedBlock, type RowBlock } from './row-block.js';
import type { TableOptions } from '../table.js';

/** What delimited text, a sheet and JSON Lines have in common. */
export interface Rows {
  file: string;
  layout: Layout;
  /** Absent unless the file is delimited text. */
  delimiter?: string;
  /** From line `first` to before line `footer`. A block is all data, and valid until the next part. */
  parts(first: number, footer: number): AsyncIterable<{ rows: TextRow[] | RowBlock; done: number }>;
}

interface Range {
  first?: number;
  footer?: number;
  /** Lets a row have too many cells. */
  lenient?: boolean;
}

export class DataRowFilter {
  count = 0;
  /** The line of the first row with too few cells. */
  short?: number;
  readonly tail = new Tail();
  readonly footer: number;
  /** Further notes. */
  readonly remarks: string[] = [];
  private readonly comments = { count: 0, first: 0 };
  /** Empty rows count only once data follows them. */
  private readonly blanks = { seen: 0, within: 0 };

  constructor(
    private readonly rows: Rows,
    private readonly options: TableOptions,
    private readonly range: Range
  ) {
    this.footer = range.footer ?? Infinity;
  }

  /** No block is empty. */
  async *blocks(): AsyncGenerator<{ block: RowBlock; done: number }> {
    const { first = this.rows.layout.firstLine } = this.range;
    for await (const { rows, done } of this.rows.parts(first, this.footer)) {
      this.options.signal?.throwIfAborted();
      if (!Array.isArray(rows)) {
        this.blanks.within = this.blanks.seen;
      }
      const block = Array.isArray(rows) ? new ParsedBlock(rows.filter(this.admit)) : rows;
      if (block.size) {
        this.count += block.size;
        this.tail.add(block);
        yield { block, done };
      }
    }
  }

  get notes(): string[] {
    const { blanks, comments, short, footer } = this;
    const notes = [
      blanks.within > 0 && `Empty rows were skipped: ${blanks.within}.`,
      comments.count > 0 &&
        `Lines that start with # were skipped: ${comments.count}, first line ${comments.first}.`,
      short !== undefined && `Cells that a row lacks are missing, first on line ${short}.`,
      footer < Infinity && `Everything from line ${footer} on was left out.`
    ];
    return [...notes.filter(note => note !== false), ...this.remarks];
  }

  private readonly admit = (row: TextRow): boolean => {
    const { file, layout } = this.rows;
    const { length: width } = layout.names;
    if (isBlank(row)) {
      this.blanks.seen++;
      return false;
    }
    if (isComment(file, row, layout, this.options.dialect?.comments)) {
      this.comments.count++;
      this.comments.first ||= row.line;
      return false;
    }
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
