import type { BinnedColumn, Query } from '../counts/source.js';

const written = new WeakMap<BinnedColumn['edges'], string>();

function edgesKey(edges: BinnedColumn['edges']): string {
  return written.get(edges) ?? written.set(edges, edges.join()).get(edges)!;
}

/** The same text for two queries that count the same. */
export function queryKey({ axes, split, filters = [], tails, sums }: Query): string {
  const ranges = filters.map(filter =>
    'codes' in filter
      ? `${filter.column}=${filter.codes}`
      : `${filter.column}:${filter.from},${filter.to}`
  );
  const edges = axes.map(axis => `${axis.column}:${edgesKey(axis.edges)}`);
  return `${edges.join(';')}|${split}|${ranges.join(';')}|${!!tails}|${!!sums}`;
}
