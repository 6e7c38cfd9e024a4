import { depthOf, partsOf } from '../counts/table.js';
import { branded, MISSING_COLOR, OTHER_COLOR, SERIES_COLORS } from './colors.js';
import { categoryLabel } from './labels.js';
import type { Display, Panel } from './panel.js';
import type { Translator } from './translator.js';

/** The counts of one category of a split, or of all rows. */
export interface Series {
  label: string;
  color: string;
  counts: Float64Array;
  /** Its rows below and above the bins, where those were counted. */
  tails?: Float64Array;
  /** Its place among the categories, unless it is several or none. */
  code?: number;
}

const MOST_FACETS = 12;

/** Each bin's count over some parts of the split, by default all. */
export function mergeParts(panel: Panel, counts: Float64Array, parts?: number[]): Float64Array {
  const depth = depthOf(panel);
  if (depth === 1) {
    return counts;
  }
  const merged = new Float64Array(counts.length / depth);
  for (const part of parts ?? Array(depth).keys()) {
    for (let bin = 0; bin < merged.length; bin++) {
      merged[bin] += counts[bin * depth + part];
    }
  }
  return merged;
}

/**
 * The series to draw. Past `limit` categories the smallest are merged. They are ranked on all
 * rows, so that brushing does not change their colours.
 */
export function seriesOf(panel: Panel, trans: Translator, limit?: number): Series[] {
  const counts = panel.filtered ?? panel.total.counts;
  const tails = panel.filtered ? panel.filteredTails : panel.total.tails;
  if (!panel.split) {
    return [{ label: trans.__('Count'), color: SERIES_COLORS[0], counts, tails }];
  }
  const { categories } = panel.split;
  const { unlisted, missing } = partsOf(panel.split);
  const sizes = new Float64Array(depthOf(panel));
  // With the tails, the ranks are the same on any bins.
  for (const list of [panel.total.counts, panel.total.tails]) {
    list?.forEach((count, i) => (sizes[i % sizes.length] += Math.abs(count)));
  }
  const facets = panel.layout === 'facet';
  const room = MOST_FACETS - +!!sizes[missing];
  const fitting = categories.length + +!!sizes[unlisted] > room ? room - 1 : room;
  const kept = limit ?? (facets ? fitting : SERIES_COLORS.length);
  const ranked = [...categories.keys()].sort((a, b) => sizes[b] - sizes[a]);
  const named = ranked
    .slice(0, kept)
    .sort((a, b) => a - b)
    .map((code, i) => ({
      label: categoryLabel(categories[code]),
      color: SERIES_COLORS[facets ? 0 : i % SERIES_COLORS.length],
      code,
      parts: [code]
    }));
  const rest = [
    { label: trans.__('(other)'), color: OTHER_COLOR, parts: [...ranked.slice(kept), unlisted] },
    { label: trans.__('(missing)'), color: MISSING_COLOR, parts: [missing] }
  ].filter(({ parts }) => parts.some(part => sizes[part] !== 0));
  return [...named, ...rest].map(({ parts, ...series }) => ({
    ...series,
    counts: mergeParts(panel, counts, parts),
    tails: tails && mergeParts(panel, tails, parts)
  }));
}

/** The series in the colours that this display draws them in. */
export function paintedSeries(panel: Panel, display: Display): Series[] {
  const series = seriesOf(panel, display.trans);
  return display.branded ? series.map(own => ({ ...own, color: branded(own.color) })) : series;
}

/** One series of a tally's rows, whatever their category. */
export function wholeOf(panel: Panel, counts: Float64Array, tails?: Float64Array): Series {
  const merged = { counts: mergeParts(panel, counts), tails: tails && mergeParts(panel, tails) };
  return { label: '', color: '', ...merged };
}
