import type { DatetimeColumn } from '../counts/column.js';
import { distance, periodName } from './labels.js';
import { binCount, type Display, type Measure, type Panel, type PanelAxis, sum } from './panel.js';
import { isUneven } from './scale.js';
import { type Period, periodWithin, ticksIn } from './time.js';

/**
 * What heights or colours stand for. The eye reads a bar's area, so uneven bins show density unless
 * something else was asked for.
 */
export function measureOf({ axes }: Panel, { measure }: Pick<Display, 'measure'>): Measure {
  const usable = measure === 'cumulative' && axes.length > 1 ? undefined : measure;
  return usable ?? (axes.some(isUneven) ? 'density' : 'count');
}

/** A log scale cannot show the negative counts of a noisy release. */
export function allowsLogCounts({ total }: Panel): boolean {
  return total.counts.every(count => count >= 0);
}

/** A period of fixed length that suits the bins. */
function densityPeriod(column: DatetimeColumn, { edges }: PanelAxis): Period {
  const period = periodWithin(column, distance(edges[0], edges.at(-1)!) / binCount({ edges }));
  return period === 'month' ? 'day' : period;
}

/** Bin widths as they are drawn: in powers of ten on a log axis. */
function widthsOf(axis: PanelAxis): number[] {
  const { column, edges, log } = axis;
  const unit = column.kind === 'datetime' ? ticksIn(column, densityPeriod(column, axis)) : 1;
  return edges.slice(1).map((to, bin) => {
    const width = distance(edges[bin], to);
    return log ? Math.log1p(width / Number(edges[bin])) / Math.LN10 : width / unit;
  });
}

/** One value a bin or cell. A density makes the area of all that is drawn 1, as in numpy. */
export function measured({ axes }: Panel, counts: Float64Array, measure: Measure): Float64Array {
  if (measure === 'count') {
    return counts;
  }
  if (measure === 'cumulative') {
    let running = 0;
    return counts.map(count => (running += count));
  }
  const total = sum(counts) || 1;
  const [across, up = [1]] = axes.map(widthsOf);
  return counts.map((count, i) => {
    const density = count / total / across[Math.floor(i / up.length)] / up[i % up.length];
    return Math.max(-Number.MAX_VALUE, Math.min(density, Number.MAX_VALUE)) || 0;
  });
}

export function measureTitle({ axes }: Panel, measure: Measure, { trans }: Display): string {
  if (measure !== 'density') {
    return measure === 'count' ? trans.__('Count') : trans.__('Cumulative count');
  }
  const [axis] = axes;
  if (axes.every(({ column }) => column.kind === 'category')) {
    return trans.__('Share');
  }
  if (axes.length === 1 && axis.column.kind === 'datetime') {
    return trans.__('Density per %1', periodName(densityPeriod(axis.column, axis), trans));
  }
  return axes.length === 1 && axis.log ? trans.__('Density per power of 10') : trans.__('Density');
}

/** The lowest and highest of some values, leaving out those that `keep` refuses. */
export function extentOf(
  lists: readonly Float64Array[],
  keep: (value: number) => boolean
): [number, number] | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      if (keep(list[i])) {
        low = Math.min(low, list[i]);
        high = Math.max(high, list[i]);
      }
    }
  }
  return low <= high ? [low, high] : undefined;
}
