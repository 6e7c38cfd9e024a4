import type { DateOrder } from '../types/dates.js';
import type { DecimalMark } from '../types/numbers.js';
import type { TextRow } from '../delimited/text-rows.js';

export interface CellSink {
  /** The cell stands for `times` cells that say the same of their column's type. */
  add(cell: string, line: number, times: number): void;
}

/** Some rows of data, read a column at a time. `careful` converts what has no faster way. */
export interface RowBlock {
  readonly size: number;
  /** A way to get the last rows, also once the block has gone. */
  last(count: number): () => TextRow[];
  survey(column: number, sink: CellSink): void;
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

/** Rows whose cells are strings already. */
export class ParsedBlock implements RowBlock {
  constructor(private readonly rows: TextRow[]) {}

  get size(): number {
    return this.rows.length;
  }

  last(count: number): () => TextRow[] {
    const rows = this.rows.slice(-count);
    return () => rows;
  }

  survey(column: number, sink: CellSink): void {
    this.rows.forEach(row => sink.add(valueOf(row, column), row.line, 1));
  }

  numbers(column: number, _mark: DecimalMark, careful: (cell: string) => number): Float64Array {
    return new Float64Array(this.rows.map(row => careful(valueOf(row, column))));
  }

  moments(
    column: number,
    _order: DateOrder,
    _perSecond: bigint,
    careful: (cell: string) => bigint
  ): BigInt64Array {
    return new BigInt64Array(this.rows.map(row => careful(valueOf(row, column))));
  }

  distinct(column: number): { texts: string[]; indices: Int32Array } {
    const seen = new Map<string, number>();
    const indices = new Int32Array(this.rows.map(({ cells }) => codeOf(cells[column] ?? '', seen)));
    return { texts: [...seen.keys()], indices };
  }
}

/** The place of a text among those seen, to which it is added if it is new. */
export function codeOf(text: string, seen: Map<string, number>): number {
  return seen.get(text) ?? seen.set(text, seen.size).size - 1;
}
