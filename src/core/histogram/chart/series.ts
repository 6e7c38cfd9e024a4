import { depthOf, partsOf } from '../counts/table.js';
import { MISSING_COLOR, OTHER_COLOR, SERIES_COLORS } from './colors.js';
import { categoryLabel } from './labels.js';
import type { Panel } from './panel.js';
import type { Translator } from './translator.js';

/** The counts of one category of a split, or of all rows. */
export interface Series {
  label: string;
  color: string;
  counts: Float64Array;
}

/** Each bin's count over some parts of the split, by default all. */
export function mergeParts(panel: Panel, counts: Float64Array, parts?: number[]): Float64Array {
  const depth = depthOf(panel);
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
export function seriesOf(panel: Panel, trans: Translator, limit = SERIES_COLORS.length): Series[] {
  const counts = panel.filtered ?? panel.total.counts;
  if (!panel.split) {
    return [{ label: trans.__('Count'), color: SERIES_COLORS[0], counts }];
  }
  const { categories } = panel.split;
  const sizes = new Float64Array(depthOf(panel));
  panel.total.counts.forEach((count, i) => (sizes[i % sizes.length] += count));
  const ranked = [...categories.keys()].sort((a, b) => sizes[b] - sizes[a]);
  const named = ranked
    .slice(0, limit)
    .sort((a, b) => a - b)
    .map((code, i) => ({
      label: categoryLabel(categories[code]),
      color: SERIES_COLORS[i % SERIES_COLORS.length],
      parts: [code]
    }));
  const { unlisted, missing } = partsOf(panel.split);
  const rest = [
    { label: trans.__('(other)'), color: OTHER_COLOR, parts: [...ranked.slice(limit), unlisted] },
    { label: trans.__('(missing)'), color: MISSING_COLOR, parts: [missing] }
  ].filter(({ parts }) => parts.some(part => sizes[part] !== 0));
  return [...named, ...rest].map(({ parts, ...series }) => ({
    ...series,
    counts: mergeParts(panel, counts, parts)
  }));
}
