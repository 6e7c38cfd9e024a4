import {
  type CategoryColumn,
  type ColumnInfo,
  type ColumnValues,
  type Value,
  type Filter,
  type Query,
  type Tally,
  partsOf
} from '../counts/index.js';
import { Bins } from '../grid/bins.js';
import { Edges } from '../grid/edges.js';
import { Grid } from '../grid/grid.js';
import { Histogram } from '../grid/histogram.js';
import { queryKey } from './query.js';
import { Subset } from './subset.js';
import { addTails } from './tails.js';

/** Rows counted between two chances to stop. Each block pays once for every cell of the grid. */
const BLOCK = 1 << 20;
/** The most that is kept of earlier filters' subsets. */
const KEPT = { filters: 32, bytesPerRow: 32, bytes: 200e6 };

export function sliceRows(column: ColumnValues, start: number, end: number): ColumnValues {
  const values = column.values.subarray(start, end);
  return { values, valid: column.valid?.subarray(start, end) } as ColumnValues;
}

/** What each row adds to a sum. One with no finite value is in no bin, and adds nothing. */
function weightedValues({ values }: ColumnValues, weights?: Float64Array): Float64Array {
  const products = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const value = Number(values[row]);
    products[row] = Number.isFinite(value) ? value * (weights ? weights[row] : 1) : 0;
  }
  return products;
}

/** Columns in memory, which arrive in chunks and are counted by the Grid. */
export class Rows {
  private readonly held: ColumnValues[] = [];
  /** A subset for each block, by their filters, with the last used last. */
  private readonly subsets = new Map<string, Subset[]>();

  constructor(
    private readonly columns: readonly ColumnInfo[],
    private readonly length: number,
    /** The column of weights. */
    private readonly weights?: number
  ) {}

  write(column: number, offset: number, chunk: ColumnValues): void {
    this.subsets.clear();
    if (chunk.values.length === this.length) {
      this.held[column] = chunk;
      return;
    }
    const Values = chunk.values.constructor as typeof Float64Array;
    const held = (this.held[column] ??= { values: new Values(this.length) });
    (held.values as Float64Array).set(chunk.values as Float64Array, offset);
    if (chunk.valid) {
      (held.valid ??= new Uint8Array(this.length).fill(1)).set(chunk.valid, offset);
    }
  }

  /** Pauses after each block of rows, so that its caller can give up. */
  *count({ axes, split, filters = [], tails, sums }: Query): Generator<void, Tally> {
    const parts = split === undefined ? undefined : partsOf(this.columns[split] as CategoryColumn);
    const edges: (readonly Value[])[] = axes.map(axis => axis.edges);
    if (parts) {
      // The Grid is quickest for values that are not on an edge.
      edges.push(Array.from({ length: parts.length + 1 }, (_, code) => code - 0.5));
    }
    const histogram = new Histogram(Grid.from(edges.map(list => new Bins(Edges.from(list)))));
    const subsets = this.subsetsFor(filters);
    const sides =
      tails && new Float64Array((histogram.grid.size / (axes.at(-1)!.edges.length - 1)) * 2);
    for (let start = 0; start < this.length; start += BLOCK) {
      const subset = (subsets[start / BLOCK] ??= new Subset(
        column => this.read(column, start),
        filters
      ));
      const block = axes.map(({ column }) => subset.column(column));
      const codes = parts && subset.column(split!, parts.missing);
      const given =
        this.weights === undefined
          ? undefined
          : (subset.column(this.weights).values as Float64Array);
      const weights = sums ? weightedValues(block[0], given) : given;
      const before = histogram.outside;
      histogram.add(codes ? [...block, codes] : block, { weights });
      if (sides && (weights || histogram.outside !== before)) {
        const rows = { axes: block, parts: codes?.values as Float64Array | undefined, weights };
        addTails(sides, edges.slice(0, axes.length), parts?.length ?? 1, rows);
      }
      yield;
    }
    const { counts, missing, outside } = histogram;
    return { counts, missing, outside, ...(sides && { tails: sides }) };
  }

  private subsetsFor(filters: readonly Filter[]): Subset[] {
    const key = queryKey({ axes: [], filters });
    const wanted = this.subsets.get(key) ?? [];
    this.subsets.delete(key);
    this.subsets.set(key, wanted);
    let room = Math.min(KEPT.bytes, KEPT.bytesPerRow * this.length);
    [...this.subsets].reverse().forEach(([other, subsets], age) => {
      room -= subsets.reduce((total, { bytes }) => total + bytes, 0);
      if (room < 0 || age >= KEPT.filters) {
        this.subsets.delete(other);
      }
    });
    return wanted;
  }

  private read(column: number, start: number): ColumnValues {
    if (!this.held[column]) {
      throw new Error(`The column ${this.columns[column].name} has not arrived.`);
    }
    return sliceRows(this.held[column], start, start + BLOCK);
  }
}
