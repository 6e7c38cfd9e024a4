import type { DateOrder } from '../types/dates.js';
import type { DecimalMark } from '../types/numbers.js';
import type { TextRow } from '../delimited/text-rows.js';

export interface CellSink {
  /** The cell stands for `times` cells that say the same of their column's type. */
  add(cell: string, line: number, times: number): void;
}

/** How the numbers or the dates of a column are written. */
export type Spelling = { mark: DecimalMark } | { order: DateOrder; perSecond: bigint };

/** Some rows of data, read a column at a time. `careful` converts what has no faster way. */
export interface RowBlock {
  readonly size: number;
  /** A way to get the last rows, also once the block has gone. */
  last(count: number): () => TextRow[];
  lineAt(row: number): number;
  /** Converting the column by the same spelling right after this costs next to nothing. */
  survey(column: number, sink: CellSink, spelling?: Spelling): void;
  numbers(column: number, mark: DecimalMark, careful: (cell: string) => number): Float64Array;
  moments(
    column: number,
    order: DateOrder,
    perSecond: bigint,
    careful: (cell: string) => bigint
  ): BigInt64Array;
  /** The different cells as typed, in order of appearance, and which of them each row has. */
  distinct(column: number): { texts: string[]; indices: Int32Array };
}

export function valueOf({ cells, values = cells }: TextRow, column: number): string {
  return values[column] ?? '';
}

/** Rows whose cells are strings already, however a row holds them. */
export abstract class StringBlock<Row extends { line: number }> implements RowBlock {
  constructor(private readonly rows: Row[]) {}

  protected abstract cellOf(row: Row, column: number): string;
  protected abstract valueOfCell(row: Row, column: number): string;
  protected abstract textRowOf(row: Row): TextRow;

  get size(): number {
    return this.rows.length;
  }

  last(count: number): () => TextRow[] {
    const rows = this.rows.slice(-count);
    return () => rows.map(row => this.textRowOf(row));
  }

  lineAt(row: number): number {
    return this.rows[row].line;
  }

  survey(column: number, sink: CellSink): void {
    for (const row of this.rows) {
      const value = this.valueOfCell(row, column);
      if (value) {
        sink.add(value, row.line, 1);
      }
    }
  }

  numbers(column: number, _mark: DecimalMark, careful: (cell: string) => number): Float64Array {
    return new Float64Array(this.rows.map(row => careful(this.valueOfCell(row, column))));
  }

  moments(
    column: number,
    _order: DateOrder,
    _perSecond: bigint,
    careful: (cell: string) => bigint
  ): BigInt64Array {
    return new BigInt64Array(this.rows.map(row => careful(this.valueOfCell(row, column))));
  }

  distinct(column: number): { texts: string[]; indices: Int32Array } {
    const seen = new Map<string, number>();
    const indices = new Int32Array(this.rows.map(row => codeOf(this.cellOf(row, column), seen)));
    return { texts: [...seen.keys()], indices };
  }
}

export class ParsedBlock extends StringBlock<TextRow> {
  protected cellOf({ cells }: TextRow, column: number): string {
    return cells[column] ?? '';
  }

  protected valueOfCell(row: TextRow, column: number): string {
    return valueOf(row, column);
  }

  protected textRowOf(row: TextRow): TextRow {
    return row;
  }
}

/** The place of a text among those seen, to which it is added if it is new. */
export function codeOf(text: string, seen: Map<string, number>): number {
  return seen.get(text) ?? seen.set(text, seen.size).size - 1;
}
