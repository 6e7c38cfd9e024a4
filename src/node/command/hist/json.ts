import { isoTime } from '../../../core/histogram/chart/time-text.js';
import type { Value } from '../../../core/histogram/counts/column.js';
import type { Bins, Histogram } from '../../../core/histogram/grid/index.js';
import type { Dimension } from './dimension.js';

function edgesOf({ column, axis }: Dimension): string {
  if (column.kind === 'category') {
    return JSON.stringify(column.categories);
  }
  const edges = (axis as Bins<Value>).edges.toArray();
  // Not through JSON.stringify, which refuses bigints and writes an infinite edge as null.
  return column.kind === 'datetime'
    ? JSON.stringify(edges.map(edge => isoTime(column, edge)))
    : `[${edges.join(',').replace('Infinity', '1e999')}]`;
}

export function histogramJson(
  { counts, missing, outside }: Histogram,
  dimensions: Dimension[]
): string {
  const columns = JSON.stringify(dimensions.map(({ column }) => column.name));
  const edges = dimensions.map(edgesOf).join(',');
  return `{"columns":${columns},"edges":[${edges}],"counts":[${counts.join(',')}],"missing":${missing},"outside":${outside}}\n`;
}
