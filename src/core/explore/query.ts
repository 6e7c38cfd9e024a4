import type { Query } from '../summary/source.js';

/** The same text for two queries that count the same. */
export function queryKey({ axes, split, filters = [] }: Query): string {
  const ranges = filters.map(filter =>
    'codes' in filter
      ? `${filter.column}=${filter.codes}`
      : `${filter.column}:${filter.from},${filter.to}`
  );
  const edges = axes.map(axis => `${axis.column}:${axis.edges}`);
  return `${edges.join(';')}|${split}|${ranges.join(';')}`;
}
