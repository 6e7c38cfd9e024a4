/** From a panel's counts to how tall its bars are, and the scale that they share. */
import { nice } from 'd3-array';
import { allowsLogCounts, extentOf, measured, measuredTails, measureOf } from './measure.js';
import type { Display, Panel } from './panel.js';
import { fractionScale, type Tick } from './scale.js';
import type { Series } from './series.js';
import { heightLabels } from './ticks.js';

export interface Layer {
  color: string;
  /** Where the bars start, if not at the baseline. */
  bases?: Float64Array;
  tops: Float64Array;
}

/** What one plot draws. */
export interface Heights {
  stacked: boolean;
  bins: Layer[];
  /** The same layers for the lower and the upper tail. Empty where tails are not drawn. */
  tails: Layer[];
  /** The rows of each tail, to write on a bar that is too tall for its plot. */
  tailCounts: number[];
  /** All rows, behind those that other charts let through. */
  behind?: Heights;
}

export interface HeightScale {
  ticks: Tick[];
  /** From 0 at the foot of the plot to 1 at its top. */
  fraction(value: number): number;
  negative: boolean;
}

/** In heights of the tallest bin: the most that a tail is drawn to scale, and a cut one's least. */
const TALLEST_TAIL = 2;
const CUT_TAIL = 1.15;

function stack(layers: readonly Layer[]): Layer[] {
  let bases = new Float64Array(layers[0]?.tops.length ?? 0);
  return layers.map(({ color, tops }) => {
    const layer = { color, bases, tops: tops.map((top, bin) => top + bases[bin]) };
    bases = layer.tops;
    return layer;
  });
}

function isLog(panel: Panel, display: Display): boolean {
  return !!display.logCounts && !panel.isFilter && allowsLogCounts(panel);
}

/**
 * Groups are stacked only where heights add up, which they do not for shares of each group or on a
 * log scale. `all` is the series of all rows, for a panel that others filter.
 */
export function heightsOf(
  panel: Panel,
  display: Display,
  series: readonly Series[],
  all?: Series
): Heights {
  const measure = measureOf(panel, display);
  const adds = measure === 'count' && !isLog(panel, display) && panel.layout !== 'overlay';
  const stacked = series.length === 1 || adds;
  const layers = (tops: typeof measuredTails) => {
    const apart = series.map(({ color, counts, tails }) => ({
      color,
      tops: tops(panel, counts, measure, tails)
    }));
    return stacked ? stack(apart) : apart;
  };
  return {
    stacked,
    bins: layers(measured),
    tails: panel.drawsTails ? layers(measuredTails) : [],
    tailCounts: [0, 1].map(side =>
      series.reduce((sum, { tails }) => sum + (tails?.[side] ?? 0), 0)
    ),
    behind: all && !display.rescales ? heightsOf(panel, display, [all]) : undefined
  };
}

function topsOf(heights: Heights, part: 'bins' | 'tails'): Float64Array[] {
  const { behind } = heights;
  return heights[part].map(({ tops }) => tops).concat(behind ? topsOf(behind, part) : []);
}

/** The heights that the scale must hold. A tail that would flatten the bins is cut instead. */
function heightsToHold(plots: readonly Heights[], log: boolean): Float64Array[] {
  const [bins, tails] = (['bins', 'tails'] as const).map(part =>
    plots.flatMap(plot => topsOf(plot, part))
  );
  const tallest = extentOf(bins, top => top > 0)?.[1];
  if (log || !tallest) {
    return [...bins, ...tails];
  }
  // The bar that is cut still stands above every bin.
  const held = (top: number) => (top > TALLEST_TAIL * tallest ? CUT_TAIL * tallest : top);
  return [...bins, ...tails.map(tops => tops.map(held))];
}

function heightDomain(lists: Float64Array[], log: boolean, count: number): [number, number] {
  if (log) {
    const [low, high] = extentOf(lists, value => value > 0) ?? [1, 10];
    // The floor is under the lowest bar, which would otherwise have no height.
    const floor = Math.max(Number.MIN_VALUE, 10 ** Math.floor(Math.log10(low)) / 2);
    return [floor, Math.min(Number.MAX_VALUE, Math.max(high * 1.3, floor * 20))];
  }
  const [low, high] = extentOf(lists, value => value !== 0) ?? [0, 1];
  const domain: [number, number] = [Math.min(0, low), Math.max(0, high)];
  // Rounding to the few ticks of a low plot could leave half of it empty.
  const rounded = nice(...domain, Math.max(count, 5));
  return rounded.every(Number.isFinite) ? rounded : domain;
}

/** One scale for these plots, with about `count` ticks. */
export function heightScale(
  panel: Panel,
  display: Display,
  plots: readonly Heights[],
  count: number
): HeightScale {
  const [log, measure] = [isLog(panel, display), measureOf(panel, display)];
  const domain = heightDomain(heightsToHold(plots, log), log, count);
  const scale = fractionScale(...domain, log);
  const whole =
    (measure === 'count' || measure === 'cumulative') &&
    (domain[1] >= 5 || panel.total.counts.every(Number.isInteger));
  const suffix = measure === 'percent' ? '%' : '';
  const labels = heightLabels(domain, count + (log ? 2 : 0), { log, whole, suffix });
  return {
    ticks: labels.map(tick => ({ ...tick, at: scale(tick.value) })),
    fraction: value => (log && value <= 0 ? 0 : scale(value)),
    negative: domain[0] < 0
  };
}
