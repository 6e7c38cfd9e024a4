import { getOrInsert } from '../../grouping.js';
import type { BinnedColumn, Query } from '../counts/source.js';

const written = new WeakMap<BinnedColumn['edges'], string>();

/** The same text for two queries that count the same. */
export function queryKey({ axes, split, filters = [], tails, sums }: Query): string {
  const ranges = filters.map(filter =>
    'codes' in filter
      ? `${filter.column}=${filter.codes}`
      : `${filter.column}:${filter.from},${filter.to}`
  );
  const edges = axes.map(
    ({ column, edges }) => `${column}:${getOrInsert(written, edges, () => edges.join())}`
  );
  return `${edges.join(';')}|${split}|${ranges.join(';')}|${!!tails}|${!!sums}`;
}
