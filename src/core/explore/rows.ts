import { Bins } from '../grid/bins.js';
import { Edges } from '../grid/edges.js';
import { Grid } from '../grid/grid.js';
import { Histogram } from '../grid/histogram.js';
import type { CategoryColumn, ColumnInfo, ColumnValues, Value } from '../summary/column.js';
import type { Filter, Query, Tally } from '../summary/source.js';

/** Rows counted between two chances to stop. */
const BLOCK = 1 << 18;

export function sliceRows(column: ColumnValues, start: number, end: number): ColumnValues {
  const values = column.values.subarray(start, end);
  return { values, valid: column.valid?.subarray(start, end) } as ColumnValues;
}

function emptyLike({ values }: ColumnValues, rows: number): ColumnValues {
  const Values = values.constructor as new (length: number) => typeof values;
  return { values: new Values(rows) } as ColumnValues;
}

/** Keeps, at the front of `rows`, those that pass. Gives how many did. */
function narrow(rows: Int32Array, size: number, column: ColumnValues, filter: Filter): number {
  const { values, valid } = column;
  let kept = 0;
  if ('codes' in filter) {
    const codes = values as Float64Array;
    const wanted = new Uint8Array(Math.max(0, ...filter.codes) + 2);
    filter.codes.forEach(code => (wanted[code] = 1));
    const none = wanted.length - 1;
    for (let i = 0; i < size; i++) {
      const code = codes[(rows[kept] = rows[i])];
      kept += wanted[code < none ? code | 0 : none];
    }
  } else if (values instanceof Float64Array) {
    const [from, to] = [Number(filter.from), Number(filter.to)];
    for (let i = 0; i < size; i++) {
      const value = values[(rows[kept] = rows[i])];
      kept += +(value >= from) & +(value < to);
    }
  } else {
    for (let i = 0; i < size; i++) {
      const row = (rows[kept] = rows[i]);
      kept += +(valid?.[row] !== 0 && values[row] >= filter.from && values[row] < filter.to);
    }
  }
  return kept;
}

function gather(column: ColumnValues, rows: Int32Array): ColumnValues {
  const { values, valid } = column;
  const gathered = emptyLike(column, rows.length);
  const into = gathered.values;
  for (let i = 0; i < rows.length; i++) {
    into[i] = values[rows[i]];
  }
  return { values: into, valid: valid && Uint8Array.from(rows, row => valid[row]) } as ColumnValues;
}

/** A split counts the rows of no category too, after the last one. */
function withMissingAs(code: number, { values }: ColumnValues): ColumnValues {
  const codes = (values as Float64Array).slice();
  for (let i = 0; i < codes.length; i++) {
    codes[i] = codes[i] === codes[i] ? codes[i] : code;
  }
  return { values: codes };
}

/** Columns in memory, which arrive in chunks and are counted by the Grid. */
export class Rows {
  private readonly held: ColumnValues[] = [];

  constructor(
    private readonly columns: readonly ColumnInfo[],
    private readonly length: number
  ) {}

  write(column: number, offset: number, chunk: ColumnValues): void {
    if (chunk.values.length === this.length) {
      this.held[column] = chunk;
      return;
    }
    const held = (this.held[column] ??= emptyLike(chunk, this.length));
    (held.values as Float64Array).set(chunk.values as Float64Array, offset);
    if (chunk.valid) {
      (held.valid ??= new Uint8Array(this.length).fill(1)).set(chunk.valid, offset);
    }
  }

  /** Pauses after each block of rows, so that its caller can give up. */
  *count({ axes, split, filters = [] }: Query): Generator<void, Tally> {
    const edges: (readonly Value[])[] = axes.map(axis => axis.edges);
    const parts =
      split === undefined ? 0 : (this.columns[split] as CategoryColumn).categories.length + 2;
    if (parts) {
      edges.push([...Array(parts + 1).keys()]);
    }
    const histogram = new Histogram(Grid.from(edges.map(list => new Bins(Edges.from(list)))));
    const counted = [...axes.map(({ column }) => column), ...(split === undefined ? [] : [split])];
    const passing = new Int32Array(filters.length ? Math.min(BLOCK, this.length) : 0);

    for (let start = 0; start < this.length; start += BLOCK) {
      const end = Math.min(start + BLOCK, this.length);
      let block = counted.map(column => this.read(column, start, end));
      if (filters.length) {
        let size = end - start;
        for (let i = 0; i < size; i++) {
          passing[i] = i;
        }
        for (const filter of filters) {
          size = narrow(passing, size, this.read(filter.column, start, end), filter);
        }
        block = block.map(column => gather(column, passing.subarray(0, size)));
      }
      if (parts) {
        block.push(withMissingAs(parts - 1, block.pop()!));
      }
      histogram.add(block);
      yield;
    }
    const { counts, missing, outside } = histogram;
    return { counts, missing, outside };
  }

  private read(column: number, start: number, end: number): ColumnValues {
    if (!this.held[column]) {
      throw new Error(`The column ${this.columns[column].name} has not arrived.`);
    }
    return sliceRows(this.held[column], start, end);
  }
}
