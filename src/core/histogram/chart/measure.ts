import type { DatetimeColumn } from '../counts/column.js';
import type { Measure } from '../counts/look.js';
import { distance, periodName } from './labels.js';
import { binCount, type Display, type Panel, type PanelAxis, sum } from './panel.js';
import { isUneven } from './scale.js';
import { type Period, periodWithin, ticksIn } from './time.js';

/**
 * What heights or colours stand for. The eye reads a bar's area, so uneven bins show density unless
 * something else was asked for.
 */
export function measureOf(
  { axes, isFilter }: Panel,
  { measure }: Pick<Display, 'measure'>
): Measure {
  const usable = isFilter || (measure === 'cumulative' && axes.length > 1) ? undefined : measure;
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

/**
 * One value a bin or cell. A density makes the area of the bins 1, as in numpy. A percentage is of
 * all rows that have a value, so that a zoom does not change it: `tails` are those outside.
 */
export function measured(
  { axes, drawsTails, total: all, filtered, filteredRest }: Panel,
  counts: Float64Array,
  measure: Measure,
  tails?: Float64Array
): Float64Array {
  if (measure === 'count') {
    return counts;
  }
  if (measure === 'cumulative') {
    let running = drawsTails && tails ? tails[0] : 0;
    return counts.map(count => (running += count));
  }
  if (measure === 'percent') {
    const { outside } = (counts === filtered && filteredRest) || all;
    const whole = sum(counts) + (tails ? sum(tails) : outside) || Infinity;
    return counts.map(count => (count / whole) * 100);
  }
  const total = sum(counts) || 1;
  const [across, up = [1]] = axes.map(widthsOf);
  return counts.map((count, i) => {
    const density = count / total / across[Math.floor(i / up.length)] / up[i % up.length];
    return Math.max(-Number.MAX_VALUE, Math.min(density, Number.MAX_VALUE)) || 0;
  });
}

/** The heights of the two tails. As a density, each is spread over a bin of the mean width. */
export function measuredTails(
  panel: Panel,
  counts: Float64Array,
  measure: Measure,
  tails: Float64Array = new Float64Array(2)
): Float64Array {
  const [inBins, outside] = [sum(counts), sum(tails)];
  if (measure === 'density') {
    const widths = widthsOf(panel.axes[0]);
    const mean = widths.reduce((total, width) => total + width / widths.length, 0);
    const densities = tails.map(count => count / (inBins || 1) / mean);
    return densities.map(density => (Number.isFinite(density) ? density : 0));
  }
  if (measure === 'percent') {
    return tails.map(count => (count / (inBins + outside || Infinity)) * 100);
  }
  return measure === 'count' ? tails : Float64Array.of(tails[0], inBins + outside);
}

/** What a count is called: for weights, their sum. */
export function countTitle({ weights, trans }: Display): string {
  return weights === undefined ? trans.__('Count') : trans.__('Sum of %1', weights);
}

export function measureTitle({ axes, split }: Panel, measure: Measure, display: Display): string {
  const { weights, trans } = display;
  if (measure === 'percent') {
    const whole = weights === undefined ? trans.__('Percent') : trans.__('Percent of %1', weights);
    const each =
      weights === undefined
        ? trans.__('Percent of each group')
        : trans.__('%1 in each group', whole);
    return split ? each : whole;
  }
  if (measure === 'cumulative') {
    return weights === undefined
      ? trans.__('Cumulative count')
      : trans.__('Cumulative %1', weights);
  }
  if (measure === 'count') {
    return countTitle(display);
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
