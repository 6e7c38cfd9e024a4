/** Counts a file's chunks with a split, weights or tails, as the live level counts its rows. */
import { SlotbookError } from '../../../core/errors.js';
import {
  addTally,
  type CategoryColumn,
  partsOf,
  type ColumnInfo,
  type ColumnValues,
  type Query,
  type Tally
} from '../../../core/histogram/counts/index.js';
import { Rows } from '../../../core/histogram/explore/rows.js';
import { NAT } from '../../../core/histogram/grid/column.js';
import type { TableColumn } from '../../../core/table/table.js';

/** The chunks of the columns in `columns`, in that order. */
export interface Tallied {
  chunks(): AsyncIterable<TableColumn[]> | Iterable<TableColumn[]>;
  columns: readonly ColumnInfo[];
  weights?: number;
}

/** A row's category, also in a column of numbers. Undefined for a missing one. */
export function groupAt(chunk: TableColumn, row: number): string | undefined {
  const value = chunk.values[row];
  if (chunk.kind === 'category') {
    return chunk.labels[Number(value)];
  }
  return Number.isNaN(value) || (chunk.kind === 'integer' && !chunk.valid[row])
    ? undefined
    : String(value);
}

export function valuesOf(chunk: TableColumn, column: ColumnInfo): ColumnValues {
  if (column.kind === 'category') {
    const codes = new Map(column.categories.map((label, code) => [label, code]));
    const values = new Float64Array(chunk.values.length).map((_, row) => {
      const label = groupAt(chunk, row);
      return label === undefined ? NaN : (codes.get(label) ?? codes.size);
    });
    return { values };
  }
  if (chunk.kind === 'datetime') {
    return { values: chunk.values, valid: Uint8Array.from(chunk.values, tick => +(tick !== NAT)) };
  }
  return chunk as ColumnValues;
}

function weightsOf(chunk: TableColumn): Float64Array {
  const values = Float64Array.from(chunk.values as ArrayLike<number | bigint>, Number);
  if (!values.every(Number.isFinite) || (chunk.kind === 'integer' && chunk.valid.includes(0))) {
    throw new SlotbookError(
      `Some rows have no finite weight in ${chunk.name}. Drop them, or fill in a weight such as 0.`
    );
  }
  return values;
}

function countChunk(rows: Rows, query: Query): Tally {
  const counting = rows.count(query);
  for (;;) {
    const { done, value } = counting.next();
    if (done) {
      return value;
    }
  }
}

export async function tallyFile(
  { chunks, columns, weights }: Tallied,
  query: Query
): Promise<Tally> {
  let total = countChunk(new Rows(columns, 0), query);
  for await (const chunk of chunks()) {
    const rows = new Rows(columns, chunk[0].values.length, weights);
    columns.forEach((column, i) =>
      rows.write(i, 0, i === weights ? { values: weightsOf(chunk[i]) } : valuesOf(chunk[i], column))
    );
    total = addTally(total, countChunk(rows, query));
  }
  return total;
}

/** The mean of the first column's finite values: for all rows, then for each part of the split. */
export async function meansOf(
  { chunks, columns, weights }: Tallied,
  split?: number
): Promise<(number | null)[]> {
  const by = split === undefined ? undefined : (columns[split] as CategoryColumn);
  const [sums, sizes] = [0, 1].map(() => new Float64Array(1 + (by ? partsOf(by).length : 0)));
  for await (const chunk of chunks()) {
    const { values, valid } = valuesOf(chunk[0], columns[0]);
    const codes = by && (valuesOf(chunk[split!], by).values as Float64Array);
    const each = weights === undefined ? undefined : weightsOf(chunk[weights]);
    for (let row = 0; row < values.length; row++) {
      const [value, weight] = [Number(values[row]), each?.[row] ?? 1];
      if (valid?.[row] !== 0 && Number.isFinite(value)) {
        for (const group of codes && codes[row] >= 0 ? [0, codes[row] + 1] : [0]) {
          sums[group] += value * weight;
          sizes[group] += weight;
        }
      }
    }
  }
  return Array.from(sums, (sum, group) => (sizes[group] ? sum / sizes[group] : null));
}
